// SPDX-License-Identifier: GPL-2.0
/* From the sections that apply to a control, to what it shows. */

#include <string.h>

#include "service/view.h"
#include "service/template.h"

void look_add(struct look *look, const struct section *section)
{
	look->has_section = true;
	for (int key = 0; key < SECTION_KEYS; key++) {
		const struct setting *setting = section->settings[key];

		if (!setting)
			continue;
		look->settings[key] = *setting->text ? setting : NULL;
		if (key != KEY_OF_TEXT && key != KEY_OF_PICTURE && key != KEY_OF_SLOT)
			continue;

		look->has_own_content = section->element->part;
		/* A slot shows in place of a text or a picture, until another of those comes. */
		if (key != KEY_OF_SLOT && *setting->text)
			look->settings[KEY_OF_SLOT] = NULL;
	}
}

static char *text_of(const struct look *look, enum key key)
{
	return look->settings[key] ? g_strdup(look->settings[key]->text) : NULL;
}

static int number_of(const struct look *look, enum key key, int otherwise)
{
	return look->settings[key] ? look->settings[key]->number : otherwise;
}

static struct pixel colour_of(const struct look *look, enum key key)
{
	return look->settings[key] ? look->settings[key]->colour : PIXEL_CLEAR;
}

struct view view_from(const struct look *look, char *const *texts)
{
	const struct setting *text = look->settings[KEY_OF_TEXT];
	const struct value *missing;

	return (struct view) {
		.text = text ? template_fill(text->template, texts, FILL_TEXT, &missing) : NULL,
		.picture = text_of(look, KEY_OF_PICTURE),
		.font = text_of(look, KEY_OF_FONT),
		.scene = text_of(look, KEY_OF_SCENE),
		.color = colour_of(look, KEY_OF_COLOR),
		.background = colour_of(look, KEY_OF_BACKGROUND),
		.size = number_of(look, KEY_OF_SIZE, 0),
		.fit = number_of(look, KEY_OF_FIT, FIT_CONTAIN),
		.brightness = number_of(look, KEY_OF_BRIGHTNESS, NO_BRIGHTNESS),
		.slot = number_of(look, KEY_OF_SLOT, 0),
		.blank = !look->has_section,
		.spans = !look->has_own_content,
	};
}

struct view view_copy(const struct view *view)
{
	struct view copy = *view;

	copy.text = g_strdup(view->text);
	copy.picture = g_strdup(view->picture);
	copy.font = g_strdup(view->font);
	copy.scene = g_strdup(view->scene);

	return copy;
}

bool view_same_content(const struct view *a, const struct view *b)
{
	return !g_strcmp0(a->text, b->text) && !g_strcmp0(a->picture, b->picture) &&
	       !g_strcmp0(a->font, b->font) && !g_strcmp0(a->scene, b->scene) &&
	       !memcmp(&a->color, &b->color, sizeof(a->color)) &&
	       !memcmp(&a->background, &b->background, sizeof(a->background)) &&
	       a->size == b->size && a->fit == b->fit && a->slot == b->slot;
}

bool view_equal(const struct view *a, const struct view *b)
{
	return view_same_content(a, b) && a->brightness == b->brightness && a->blank == b->blank &&
	       a->spans == b->spans && a->blinked == b->blinked && a->dark == b->dark;
}

void view_clear(struct view *view)
{
	g_free(view->text);
	g_free(view->picture);
	g_free(view->font);
	g_free(view->scene);
	*view = VIEW_BLANK;
}
