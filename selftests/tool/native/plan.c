// SPDX-License-Identifier: GPL-2.0
/* Pages become the blocks that each manual's playback rules need. */

#include <stdlib.h>

#include "native.h"

#define LINKED	"[panel]\nstart1=b\nstart2=c\n" \
		"[a]\npicture=A\n" \
		"[b]\npicture=B\npicture=C\npicture=D\nframe_ms=200\n" \
		"press=a\npress_other=d\nend=e\nend_other=c\n" \
		"[c]\npicture=E\n[d]\npicture=F\n[e]\npicture=G\n"

static struct nkk_pages pages;
static struct nkk_info info;
static struct nkk_plan plan;

SETUP(plan)
{
	catch_messages();
}

static const char *complaint_for(struct nkk_info controller, const char *ini)
{
	nkk_plan_free(&plan);
	nkk_pages_free(&pages);
	info = controller;
	CHECK_EQ(nkk_pages_read("p.ini", ini, strlen(ini), &pages), STATUS_OK);

	return nkk_plan_make(&pages, &info, &plan) ? last_message() : "";
}

static const char *complaint(enum nkk_kit kind, const char *ini)
{
	return complaint_for(nkk_info_of_kind(kind), ini);
}

/* The byte of each slot's picture, from slot 1 on; "." where there is none. */
static const char *slots(enum nkk_format format)
{
	char bytes[32] = "";

	for (size_t i = 0; i < plan.contents.picture_count; i++) {
		const struct nkk_stored_picture *picture = &plan.contents.pictures[i];

		if (picture->format != format)
			continue;
		CHECK_IN(picture->address, 1, sizeof(bytes) - 1);
		while (strlen(bytes) < picture->address)
			bytes[strlen(bytes)] = '.';
		CHECK_EQ(bytes[picture->address - 1], '.');
		bytes[picture->address - 1] = (char)picture->data[0];
	}

	return text("%s", bytes);
}

static const char *block(unsigned int address)
{
	for (size_t i = 0; i < plan.contents.block_count; i++) {
		const struct nkk_attributes *found = &plan.contents.blocks[i];

		CHECK(nkk_block_is_valid(info.kit, found));
		if (found->address == address)
			return text("to %u, %u ms, press %u %u %u, jump %u %u", found->end,
				    found->timer1 * found->timer2, found->press[0], found->press[1],
				    found->press[2], found->jump[0], found->jump[1]);
	}

	return "none";
}

TEST(plan, "a kit has one block a page, and switch 1 starts at slot 1")
{
	CHECK_STR(complaint(NKK_KIT_FS, LINKED), "");
	CHECK_STR(slots(NKK_FORMAT_96X64), "BCDA..G");
	CHECK_STR(slots(NKK_FORMAT_64X48), "....EF");
	CHECK_STR(block(1), "to 3, 200 ms, press 4 6 0, jump 7 5");
	CHECK_STR(block(3), "none");
	CHECK_STR(block(4), "to 4, 0 ms, press 0 0 0, jump 0 0");
	CHECK_EQ(plan.contents.setup.start[1], 5);
	CHECK_EQ(plan.contents.setup.brightness, 15);
}

TEST(plan, "a CL01 has the end of a loop in the block of its last slot")
{
	CHECK_STR(complaint(NKK_KIT_CL01_SWITCH, LINKED), "");
	CHECK_STR(slots(NKK_FORMAT_64X48), "BCDAEFG");
	CHECK_STR(block(1), "to 3, 200 ms, press 4 6 0, jump 0 0");
	CHECK_STR(block(2), "to 0, 0 ms, press 0 0 0, jump 0 0");
	CHECK_STR(block(3), "to 0, 0 ms, press 7 5 0, jump 0 0");
}

TEST(plan, "a timed picture takes two slots of a CL01, so that a press is not its end")
{
	const char *ini = "[panel]\nstart2=b\n[a]\npicture=A\nframe_ms=3000\nend=b\n[b]\npicture=B";

	CHECK_STR(complaint(NKK_KIT_CL01_DISPLAY, ini), "");
	CHECK_STR(slots(NKK_FORMAT_64X48), "AAB");
	CHECK_STR(block(1), "to 2, 1500 ms, press 0 0 0, jump 0 0");
	CHECK_STR(block(2), "to 0, 0 ms, press 3 0 0, jump 0 0");
	CHECK_STR(complaint(NKK_KIT_FF, ini), "");
	CHECK_STR(block(1), "to 1, 3000 ms, press 0 0 0, jump 2 0");
}

TEST(plan, "a page with links gets slots for each switch, and one without is shared")
{
	const char *ini = "[a]\npicture=A\npress=b\n[b]\npicture=B\n";

	CHECK_STR(complaint(NKK_KIT_FF, ini), "");
	CHECK_STR(slots(NKK_FORMAT_96X64), "AAB");
	CHECK_STR(block(1), "to 1, 0 ms, press 3 0 0, jump 0 0");
	CHECK_STR(block(2), "to 2, 0 ms, press 0 3 0, jump 0 0");
	CHECK_STR(complaint(NKK_KIT_DS, ini), "");
	CHECK_STR(slots(NKK_FORMAT_52X36), "A.B");
	CHECK_STR(slots(NKK_FORMAT_64X48), ".AB");
	CHECK_EQ(plan.contents.block_count, 3);
}

TEST(plan, "a page that nothing leads to is stored for both switches, or for its own")
{
	CHECK_STR(complaint(NKK_KIT_DS, "[a]\npicture=A\n[b]\npicture=B\n[c]\npicture=C\nswitch=2"),
		  "");
	CHECK_STR(slots(NKK_FORMAT_52X36), "AB");
	CHECK_STR(slots(NKK_FORMAT_64X48), "ABC");
}

TEST(plan, "the rocker has three presses, and an uneven GIF becomes a ring of loops")
{
	const char *ini = "[a]\npicture=A100 B100 C900\npress=a\npress_top=b\n[b]\npicture=D";

	CHECK_STR(complaint(NKK_KIT_ROCKER, ini), "");
	CHECK_STR(slots(NKK_FORMAT_ROCKER), "ABCD");
	CHECK_STR(block(1), "to 2, 100 ms, press 4 1 1, jump 3 0");
	CHECK_STR(block(3), "to 3, 900 ms, press 4 1 1, jump 1 0");
	CHECK(nkk_setup_is_valid(NKK_KIT_ROCKER, &plan.contents.setup));
}

TEST(plan, "only the last loop of a page takes its end")
{
	const char *ini = "[a]\npicture=A100 B900\nend=b\n[b]\npicture=C";

	CHECK_STR(complaint(NKK_KIT_ROCKER, ini), "");
	CHECK_STR(block(1), "to 1, 100 ms, press 0 0 0, jump 2 0");
	CHECK_STR(block(2), "to 2, 900 ms, press 0 0 0, jump 3 0");
}

TEST(plan, "every frame time is met within 0.4 %")
{
	for (int ms = 1; ms <= NKK_MAX_FRAME_MS; ms += ms < 600 || ms > 64900 ? 1 : 61) {
		const struct nkk_attributes *made;

		CHECK_STR(complaint(NKK_KIT_ROCKER, text("[a]\npicture=A B\nframe_ms=%d", ms)), "");
		made = &plan.contents.blocks[0];
		CHECK_IN(abs(made->timer1 * made->timer2 - ms) * 250, 0, ms);
	}
}

TEST(plan, "a CL01 keeps the flags that the file does not name")
{
	struct nkk_setup setup = { .flags = NKK_CL01_NO_TIMERS | NKK_CL01_NO_ADDRESSES };

	CHECK_STR(complaint(NKK_KIT_CL01_SWITCH,
			    "[panel]\nbeep=No\nreport_addresses=yes\n[a]\npicture=A"), "");
	nkk_plan_setup(&plan, &setup);
	CHECK_EQ(setup.flags, NKK_CL01_NO_TIMERS | NKK_CL01_NO_BUZZER);
}

TEST(plan, "no loop touches the scratch slots of the framebuffers")
{
	struct nkk_info controller = nkk_info_of_kind(NKK_KIT_CL01_SWITCH);

	controller.scratch_first = 3;
	controller.scratch_count = 4;
	CHECK_STR(complaint_for(controller, "[a]\npicture=A\n[b]\npicture=B50 C50"), "");
	CHECK_STR(slots(NKK_FORMAT_64X48), "A.....BC");
	CHECK_STR(block(7), "to 8, 50 ms, press 0 0 0, jump 0 0");
}

TEST(plan, "a kit takes 511 frames and no more")
{
	char frames[2 * 511 + 1] = "";

	for (int i = 0; i < 511; i++)
		strcat(frames, "A ");
	CHECK_STR(complaint(NKK_KIT_ROCKER, text("[a]\nframe_ms=9\npicture=%s", frames)), "");
	CHECK_STR(block(1), "to 511, 9 ms, press 0 0 0, jump 0 0");
	CHECK_STR(complaint(NKK_KIT_ROCKER,
			    text("[a]\nframe_ms=9\npicture=%s\n[b]\npicture=B", frames)),
		  "p.ini:4: [b] does not fit: the controller has 511 slots");
}

TEST(plan, "what a controller cannot play is refused at its line")
{
	CHECK_STR(complaint(NKK_KIT_ROCKER, "[a]\npicture=A\npress_other=a"),
		  "p.ini:3: a controller of the kind rocker has no use for press_other");
	CHECK_STR(complaint(NKK_KIT_FF, "[a]\npicture=A\npress_top=a"),
		  "p.ini:3: a controller of the kind ff has no use for press_top");
	CHECK_STR(complaint(NKK_KIT_CL01_SWITCH, "[panel]\nbrightness=3\n[a]\npicture=A"),
		  "p.ini:2: a controller of the kind cl01-switch has no use for brightness");
	CHECK_STR(complaint(NKK_KIT_FF, "[a]\npicture=A B"),
		  "p.ini:1: [a] needs frame_ms, the time that a picture shows");
	CHECK_STR(complaint(NKK_KIT_FF, "[a]\npicture=A9 B70000"),
		  "p.ini:1: [a] needs frame_ms: frame 2 lasts 70000 ms, over the limit of 65025");
}
