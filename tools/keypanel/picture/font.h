/* SPDX-License-Identifier: GPL-2.0 */
/* Text as a picture. */
#ifndef KEYPANEL_PICTURE_FONT_H
#define KEYPANEL_PICTURE_FONT_H

#include "picture/picture.h"

#define MAX_TEXT_BYTES	4000

struct lettering {
	const char *font;	/* a file or a family's name, or NULL for the usual fonts */
	int size;		/* in pixels, or 0 for the largest that fits */
	struct pixel ink;
	bool mono;		/* no shades at the edges */
	/* Refuses no text: it shrinks, then ends in an ellipsis, and a missing letter is a box. */
	bool lenient;
};

/*
 * Centres UTF-8 @text in a new picture, in lines of like length. What does not
 * fit is refused. Any thread may call these.
 */
enum status font_draw(const char *text, const struct lettering *lettering,
		      const struct fitting *fitting, struct picture **picture);
/* The same at the picture's foot, and *@rest is the room above it. */
enum status font_draw_caption(const char *text, const struct lettering *lettering,
			      const struct fitting *fitting, struct picture **picture,
			      struct box *rest);

#endif
