/* SPDX-License-Identifier: GPL-2.0 */
/* Text as a picture. */
#ifndef KEYPANEL_PICTURE_FONT_H
#define KEYPANEL_PICTURE_FONT_H

#include "picture/picture.h"

#define MAX_TEXT_BYTES	4000

struct lettering {
	const char *font;	/* a file, or NULL for DejaVu Sans */
	int size;		/* in pixels, or 0 for the largest that fits */
	struct pixel ink;
	bool mono;		/* no shades at the edges */
};

/* Centres UTF-8 @text, broken at blanks and newlines. What does not fit is refused, never cut. */
enum status font_draw(const char *text, const struct lettering *lettering,
		      const struct fitting *fitting, struct picture **picture);

#endif
