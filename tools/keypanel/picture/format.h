/* SPDX-License-Identifier: GPL-2.0 */
/* The devices' own forms of a picture. */
#ifndef KEYPANEL_PICTURE_FORMAT_H
#define KEYPANEL_PICTURE_FORMAT_H

#include <keypanel/nkk.h>

#include "picture/picture.h"

enum layout {
	LAYOUT_MONO_FB,		/* the leftmost pixel in bit 0, a set bit black */
	LAYOUT_MONO_ROCKER,	/* the leftmost pixel in bit 7, a set bit lit */
	LAYOUT_BGR565_BIG,	/* NKK's: red is 00 1F */
	LAYOUT_RGB565,		/* this and the next in the CPU's byte order */
	LAYOUT_XRGB8888,
};

struct format {
	const char *name;
	int width;
	int height;
	enum layout layout;
	bool lcd;		/* one bit deep whatever the layout, and dark on light */
};

/* Indexed by enum nkk_format, and then the SD3624's. */
#define FORMAT_SD3624	NKK_FORMATS
extern const struct format formats[NKK_FORMATS + 1];

size_t format_size(const struct format *format);
bool format_is_mono(const struct format *format);
/* The format's size, FIT_CONTAIN, and the background of an empty display. */
struct fitting format_fitting(const struct format *format);
/* The same for an NKK display, of which only a part may show. */
struct fitting format_fitting_nkk(const struct nkk_display *display);
/* Leaves only colours that the device has. Those are kept exactly, with @dither or without. */
void format_reduce(const struct format *format, struct picture *picture, bool dither);
/* @picture has the format's size, and @bytes room for format_size(). */
void format_encode(const struct format *format, const struct picture *picture, uint8_t *bytes);
struct picture *format_decode(const struct format *format, const uint8_t *bytes);
/* Red on top. */
uint16_t pixel_rgb565(struct pixel pixel);

#endif
