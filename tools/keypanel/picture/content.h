/* SPDX-License-Identifier: GPL-2.0 */
/* What is to be put on a display. */
#ifndef KEYPANEL_PICTURE_CONTENT_H
#define KEYPANEL_PICTURE_CONTENT_H

#include "base/file.h"
#include "picture/font.h"
#include "picture/format.h"

enum dither {
	DITHER_AUTO,		/* on one bit, flat art gets a threshold; all else is dithered */
	DITHER_ON,
	DITHER_OFF,
};

/*
 * A file, a text, a file with a text as its caption, or with neither the
 * background alone. A colour not given is PIXEL_CLEAR. The lettering's ink is
 * also that of an icon of one colour.
 */
struct content {
	const char *path;
	struct blob file;
	const char *text;
	struct lettering lettering;
	struct pixel background;
	enum fit fit;
	enum dither dither;
};

#define CONTENT_DEFAULTS	((struct content) {})

/* parse_colour() with a message. */
enum status content_colour(const char *text, struct pixel *colour);
/* Makes up the colours of a text that were not given. @background comes as the usual one. */
void content_colours(const struct content *content, struct pixel *ink, struct pixel *background);
/* @fitting is the display's own, from format_fitting(). The frames have its colours alone. */
enum status content_render(struct content *content, const struct format *format,
			   struct fitting fitting, bool first_only, struct animation *animation);
/* The first frame as the device's bytes, with a note if there are more; free() them. */
enum status content_encode(struct content *content, const struct format *format,
			   struct fitting fitting, uint8_t **bytes);
/* Returns @status. */
enum status content_free(struct content *content, enum status status);

#endif
