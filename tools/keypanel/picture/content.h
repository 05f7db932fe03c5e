/* SPDX-License-Identifier: GPL-2.0 */
/* What is to be put on a display. */
#ifndef KEYPANEL_PICTURE_CONTENT_H
#define KEYPANEL_PICTURE_CONTENT_H

#include "base/file.h"
#include "picture/font.h"
#include "picture/format.h"

/* A file, a text, or with neither the background alone. A colour not given is PIXEL_CLEAR. */
struct content {
	const char *path;
	struct blob file;
	const char *text;
	struct lettering lettering;
	struct pixel background;
	enum fit fit;
	bool dither;
};

#define CONTENT_DEFAULTS	((struct content) { .dither = true })

/* parse_colour() with a message. */
enum status content_colour(const char *text, struct pixel *colour);
/* Makes up the colours of a text that were not given. @background comes as the usual one. */
void content_colours(const struct content *content, struct pixel *ink, struct pixel *background);
/* @fitting is the display's own, from format_fitting(). */
enum status content_render(struct content *content, const struct format *format,
			   struct fitting fitting, bool first_only, struct animation *animation);
/* The first frame as the device's bytes, with a note if there are more; free() them. */
enum status content_encode(struct content *content, const struct format *format,
			   struct fitting fitting, uint8_t **bytes);
/* Returns @status. */
enum status content_free(struct content *content, enum status status);

#endif
