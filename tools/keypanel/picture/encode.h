/* SPDX-License-Identifier: GPL-2.0 */
/* Pictures as PNG and GIF files in memory. free() each result's data. */
#ifndef KEYPANEL_PICTURE_ENCODE_H
#define KEYPANEL_PICTURE_ENCODE_H

#include "base/file.h"
#include "picture/picture.h"

#define PALETTE_SIZE	256

struct palette {
	int count;
	struct pixel colours[PALETTE_SIZE];
	bool exact;		/* it holds every colour of the pictures */
	bool transparent;	/* colours[0] is PIXEL_CLEAR */
};

/* For these, a pixel is transparent if its alpha is 0, and else opaque. */
void palette_choose(struct picture *const *pictures, size_t count, int most,
		    struct palette *palette);
/* Returns an index for each pixel; free() them. */
uint8_t *palette_apply(const struct palette *palette, const struct picture *picture);

/* Eight bits a sample and not interlaced. With no @palette, in true colour. */
struct blob encode_png(const struct picture *picture, const struct palette *palette);
/* The frames are opaque and of one size. */
struct blob encode_gif(const struct animation *animation, const struct palette *palette);

enum status save_png(const char *path, const struct picture *picture);

#endif
