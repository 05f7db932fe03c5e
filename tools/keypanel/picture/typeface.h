/* SPDX-License-Identifier: GPL-2.0 */
/* Fonts, and the picture of a glyph. Fonts stay open, so all of this needs the lock. */
#ifndef KEYPANEL_PICTURE_TYPEFACE_H
#define KEYPANEL_PICTURE_TYPEFACE_H

#include <hb.h>

#include "picture/picture.h"

#define SMALLEST_PIXEL_FONT	6
/* The smallest again, whose m and w look like an H. At this size the next font lends its own. */
#define MIXED_PIXEL_FONT	7
#define LARGEST_PIXEL_FONT	17
#define SMALLEST_OUTLINE	7

struct typeface;

/* @image holds just the ink, or is NULL for a blank. Its corner is at @x and @y, downward. */
struct glyph {
	struct picture *image;
	int x;
	int y;
};

/* A typeface is good until the lock is given back. */
void typefaces_lock(void);
void typefaces_unlock(void);

/* @name is a file or a family, or NULL for DejaVu Sans. */
enum status typeface_open(const char *name, struct typeface **face);
/* The largest font up to @size that was drawn pixel by pixel. NULL if it is not installed. */
struct typeface *typeface_of_pixels(int size, bool latin1);
/* That font's own size. */
int pixel_font_size(int size);
/* Any installed font that has @code, in colours or not as wished if there is a choice; or NULL. */
struct typeface *typeface_find(uint32_t code, bool colours);
bool typeface_has(const struct typeface *face, uint32_t code);

/* Sets the size for the three below. A font of bitmaps takes the nearest that it has. */
bool typeface_prepare(struct typeface *face, int size, bool mono);
hb_font_t *typeface_shaper(const struct typeface *face);
/* One of the shaper's distances, in pixels. */
int typeface_pixels(const struct typeface *face, hb_position_t distance);
/* Counted from the pen on the baseline. free() its image. */
struct glyph typeface_draw(const struct typeface *face, uint32_t index, struct pixel ink);

#endif
