// SPDX-License-Identifier: GPL-2.0
/* Reads the pages of a program, and checks all that does not depend on the controller. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "nkk/pages.h"

#define PANEL	"panel"

enum value_type {
	VALUE_PAGE,
	VALUE_NUMBER,
	VALUE_YES_NO,
	VALUE_TEXT,
};

static const struct key {
	const char *name;
	bool of_panel;
	enum value_type type;
	unsigned int min;
	unsigned int max;
} keys[NKK_KEYS] = {
	[SET_START1] = { .name = "start1", .of_panel = true },
	[SET_START2] = { .name = "start2", .of_panel = true },
	[SET_PRESS] = { .name = "press" },
	[SET_PRESS_OTHER] = { .name = "press_other" },
	[SET_PRESS_TOP] = { .name = "press_top" },
	[SET_PRESS_MIDDLE] = { .name = "press_middle" },
	[SET_PRESS_BOTTOM] = { .name = "press_bottom" },
	[SET_LOOP_END] = { .name = "end" },
	[SET_LOOP_END_OTHER] = { .name = "end_other" },
	[SET_BRIGHTNESS] = { "brightness", true, VALUE_NUMBER, 0, NKK_MAX_BRIGHTNESS },
	[SET_BEEP] = { "beep", true, VALUE_YES_NO, 0, 1 },
	[SET_REPORT_ADDRESSES] = { "report_addresses", true, VALUE_YES_NO, 0, 1 },
	[SET_FRAME_MS] = { "frame_ms", false, VALUE_NUMBER, 1, NKK_MAX_FRAME_MS },
	[SET_SWITCH] = { "switch", false, VALUE_NUMBER, 1, NKK_MAX_DISPLAYS },
	[SET_TEXT] = { .name = "text", .type = VALUE_TEXT },
	[SET_COLOR] = { .name = "color", .type = VALUE_TEXT },
	[SET_BACKGROUND] = { .name = "background", .type = VALUE_TEXT },
	[SET_FIT] = { .name = "fit", .type = VALUE_TEXT },
};

struct reading {
	struct nkk_pages *pages;
	struct nkk_page *page;
};

const char *nkk_key_name(enum nkk_key key)
{
	return keys[key].name;
}

static struct nkk_page *find_page(const struct nkk_pages *pages, const char *name)
{
	for (size_t i = 0; i < pages->count; i++)
		if (!strcasecmp(pages->pages[i].name, name))
			return &pages->pages[i];

	return NULL;
}

static enum status begin_section(struct reading *reading, struct ini_place place, const char *name)
{
	struct nkk_pages *pages = reading->pages;
	bool is_panel = !strcasecmp(name, PANEL);
	struct nkk_page *page = is_panel ? &pages->panel : find_page(pages, name);

	if (!*name)
		return ini_fail(place, "a page needs a name");
	if ((is_panel || page) && page->line)
		return ini_fail(place, "[%s] is already on line %u", name, page->line);
	if (!is_panel && !page && pages->count == NKK_MAX_PAGES)
		return ini_fail(place, "a file has at most %d pages", NKK_MAX_PAGES);

	if (!is_panel && !page) {
		pages->pages = xgrow(pages->pages, pages->count, sizeof(*page));
		page = &pages->pages[pages->count++];
	}
	reading->page = page;
	*page = (struct nkk_page){ .line = place.line };
	snprintf(page->name, sizeof(page->name), "%s", name);

	return STATUS_OK;
}

static enum status read_value(const struct key *key, struct ini_place place, const char *text,
			      struct nkk_setting *setting)
{
	static const char *const truths[] = {
		"no", "yes", "off", "on", "false", "true", "0", "1", NULL
	};
	long number = parse_word(text, truths);

	if (key->type == VALUE_PAGE || key->type == VALUE_TEXT)
		setting->text = xprintf("%s", text);
	else if (key->type == VALUE_YES_NO && number >= 0)
		setting->value = number % 2;
	else if (key->type == VALUE_YES_NO)
		return ini_fail(place, "%s is yes or no, not \"%s\"", key->name, text);
	else if (parse_number(text, key->min, key->max, &number))
		setting->value = number;
	else
		return ini_fail(place, "%s is a whole number from %u to %u, not \"%s\"", key->name,
				key->min, key->max, text);

	return STATUS_OK;
}

static enum status unknown_key(struct ini_place place, bool of_panel, const char *name)
{
	char known[256] = "picture";
	char *end = of_panel ? known : strchr(known, '\0');

	for (size_t i = 0; i < COUNT(keys); i++)
		if (keys[i].of_panel == of_panel)
			end = stpcpy(stpcpy(end, end == known ? "" : ", "), keys[i].name);

	return ini_fail(place, "%s has no key \"%s\"; it has %s",
			of_panel ? "[" PANEL "]" : "a page",
			name, known);
}

static enum status visit(void *context, struct ini_place place, const char *section,
			 const char *name, const char *value)
{
	struct reading *reading = context;
	struct nkk_page *page = reading->page;
	bool of_panel = page == &reading->pages->panel;

	if (!name)
		return begin_section(reading, place, section);
	if (!page)
		return ini_fail(place, "\"%s\" needs a [PAGE] or [" PANEL "] above it", name);
	if (!*value)
		return ini_fail(place, "\"%s\" has no value", name);

	if (!of_panel && !strcasecmp(name, "colour"))
		name = keys[SET_COLOR].name;
	if (!of_panel && !strcasecmp(name, "picture")) {
		page->pictures = xgrow(page->pictures, page->picture_count,
				       sizeof(*page->pictures));
		page->pictures[page->picture_count++] =
			(struct nkk_setting){ .line = place.line, .text = xprintf("%s", value) };
		return STATUS_OK;
	}

	for (size_t i = 0; i < COUNT(keys); i++) {
		struct nkk_setting *setting = &page->settings[i];

		if (keys[i].of_panel != of_panel || strcasecmp(name, keys[i].name))
			continue;
		if (setting->line)
			return ini_fail(place, "%s is already on line %u", name, setting->line);

		setting->line = place.line;
		return read_value(&keys[i], place, value, setting);
	}

	return unknown_key(place, of_panel, name);
}

static enum status find_links(const struct nkk_pages *pages, struct nkk_page *page)
{
	for (size_t i = 0; i < COUNT(keys); i++) {
		struct nkk_setting *link = &page->settings[i];
		const struct nkk_page *target;

		if (!link->text || keys[i].type != VALUE_PAGE)
			continue;

		target = find_page(pages, link->text);
		if (!target)
			return ini_fail((struct ini_place){ pages->path, link->line },
					"%s leads to [%s], and there is no such page", keys[i].name,
					link->text);
		link->value = target - pages->pages;
	}

	return STATUS_OK;
}

enum status nkk_pages_read(const char *path, const void *data, size_t size,
			   struct nkk_pages *pages)
{
	struct reading reading = { .pages = pages };
	enum status status;

	*pages = (struct nkk_pages){ .path = path };
	status = ini_read(path, data, size, visit, &reading) ?: find_links(pages, &pages->panel);
	if (!status && !pages->count)
		return ini_fail((struct ini_place){ path, 1 },
				"there is no page; one is [NAME], and then picture = FILE or text = WORDS");

	for (size_t i = 0; i < pages->count && !status; i++) {
		struct nkk_page *page = &pages->pages[i];

		if (!page->picture_count && !page->settings[SET_TEXT].line &&
		    !page->settings[SET_BACKGROUND].line)
			return ini_fail((struct ini_place){ path, page->line },
					"[%s] has no picture, text or background", page->name);
		status = find_links(pages, page);
	}

	return status;
}

static void free_page(struct nkk_page *page)
{
	for (size_t i = 0; i < COUNT(page->settings); i++)
		free(page->settings[i].text);
	for (size_t i = 0; i < page->picture_count; i++)
		free(page->pictures[i].text);
	free(page->pictures);
}

void nkk_pages_free(struct nkk_pages *pages)
{
	free_page(&pages->panel);
	for (size_t i = 0; i < pages->count; i++)
		free_page(&pages->pages[i]);
	free(pages->pages);
}
