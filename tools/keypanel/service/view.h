/* SPDX-License-Identifier: GPL-2.0 */
/* What a control is to show at one moment, before it is drawn. */
#ifndef KEYPANEL_SERVICE_VIEW_H
#define KEYPANEL_SERVICE_VIEW_H

#include "service/config.h"

#define NO_BRIGHTNESS	(-1)

/* The setting that counts for each key of a control, or NULL. */
struct look {
	const struct setting *settings[SECTION_KEYS];
	bool has_section;
	bool has_own_content;	/* not that of the whole device */
};

/* It owns its texts, so it can outlast its file and go to another thread. */
struct view {
	char *text;		/* this and the next three may be NULL */
	char *picture;
	char *font;
	char *scene;
	struct pixel color;	/* this and the next are PIXEL_CLEAR if not given */
	struct pixel background;
	int size;
	enum fit fit;
	int brightness;
	int slot;
	bool blank;		/* the page has no section for it */
	bool spans;		/* its content is that of the whole device */
	bool blinked;		/* in the dark half of a blink */
	bool dark;		/* the panel is idle */
};

#define VIEW_BLANK \
	((struct view) { .brightness = NO_BRIGHTNESS, .blank = true, .spans = true })

/* Lays a section over what the control has so far. */
void look_add(struct look *look, const struct section *section);
/* @texts is as for template_fill(). */
struct view view_from(const struct look *look, char *const *texts);
struct view view_copy(const struct view *view);
bool view_equal(const struct view *a, const struct view *b);
/* Whether they have the same pixels, if the colour is no light's. */
bool view_same_content(const struct view *a, const struct view *b);
void view_clear(struct view *view);

#endif
