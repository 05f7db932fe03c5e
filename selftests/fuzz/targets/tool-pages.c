// SPDX-License-Identifier: GPL-2.0
/* The INI file of "keypanel nkk program", and the plan that is made from it. */

#include "fuzz.h"
#include "nkk/plan.h"

/* In place of the picture files: the length of a name says how many frames it has. */
enum status nkk_load_frames(const char *ini_path, const struct nkk_page *page, size_t index,
			    const struct nkk_display *display, struct nkk_placing *placing)
{
	const char *name = page->picture_count ? page->pictures[index].text : "-";

	for (size_t i = 0; i <= (strlen(name) - 1) % 3; i++) {
		placing->frames = xgrow(placing->frames, placing->frame_count,
					sizeof(*placing->frames));
		placing->frames[placing->frame_count++] = (struct nkk_frame) {
			.ms = (unsigned char)name[i] * (unsigned int)i,
			.data = xalloc(display->picture_size, 1),
		};
	}

	return STATUS_OK;
}

static void check_links(const struct nkk_pages *pages, const struct nkk_page *page)
{
	for (size_t i = 0; i <= SET_LOOP_END_OTHER; i++) {
		const struct nkk_setting *link = &page->settings[i];

		if (link->text)
			REQUIRE(link->value < pages->count &&
				!strcasecmp(pages->pages[link->value].name, link->text));
	}
}

/* A plan holds nothing that the controller could not store. */
static void check_plan(const struct nkk_pages *pages, enum nkk_kit kind)
{
	struct nkk_info info = nkk_info_of_kind(kind);
	struct nkk_plan plan;

	if (!nkk_plan_make(pages, &info, &plan)) {
		const struct nkk_contents *contents = &plan.contents;

		REQUIRE(contents->picture_count && contents->block_count);
		for (size_t i = 0; i < contents->block_count; i++)
			REQUIRE(nkk_block_is_valid(kind, &contents->blocks[i]));
		REQUIRE(!contents->has_setup || nkk_setup_is_valid(kind, &contents->setup));
		fuzz_accepted++;
	}
	nkk_plan_free(&plan);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct nkk_pages pages;
	enum status status = nkk_pages_read("f", data, size, &pages);

	REQUIRE(status == STATUS_BAD_INPUT || (status == STATUS_OK && pages.count));
	if (!status) {
		check_links(&pages, &pages.panel);
		for (size_t i = 0; i < pages.count; i++) {
			check_links(&pages, &pages.pages[i]);
			REQUIRE(pages.pages[i].picture_count ||
				pages.pages[i].settings[SET_TEXT].text ||
				pages.pages[i].settings[SET_BACKGROUND].text);
		}
		check_plan(&pages, size % NKK_KINDS);
	}

	nkk_pages_free(&pages);
	return 0;
}
