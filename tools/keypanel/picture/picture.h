/* SPDX-License-Identifier: GPL-2.0 */
/* Pictures in memory, and how files become them. */
#ifndef KEYPANEL_PICTURE_PICTURE_H
#define KEYPANEL_PICTURE_PICTURE_H

#include "base/base.h"

/* sRGB. Alpha is not premultiplied, and 255 is opaque. */
struct pixel {
	uint8_t red;
	uint8_t green;
	uint8_t blue;
	uint8_t alpha;
};

#define PIXEL_BLACK	((struct pixel) { 0, 0, 0, 255 })
#define PIXEL_WHITE	((struct pixel) { 255, 255, 255, 255 })
#define PIXEL_CLEAR	((struct pixel) { 0, 0, 0, 0 })

/* One allocation; free() it. */
struct picture {
	int width;
	int height;
	unsigned int delay_ms;	/* how long it shows as a frame; 0 if it is no frame */
	struct pixel pixels[];
};

struct animation {
	size_t count;		/* at least 1 */
	struct picture **frames;
	unsigned int plays;	/* how often the file asks to be played; 0 is for ever */
};

struct box {
	int x;
	int y;
	int width;
	int height;
};

enum fit {
	FIT_CONTAIN,		/* all of it, with margins */
	FIT_COVER,		/* no margins, its edges cut off */
	FIT_STRETCH,
	FIT_NONE,		/* pixel for pixel, in the middle */
};

/* For parse_word(). */
extern const char *const fit_names[];

/* What a picture is to become. One that has the size already is never scaled or moved. */
struct fitting {
	int width;
	int height;
	struct box visible;	/* the part that shows, if not all: fit into that */
	enum fit fit;
	struct pixel background; /* for margins and transparency; PIXEL_CLEAR keeps those */
	bool trim;		/* never enlarge, and leave the margins off */
};

/* picture.c */
struct picture *picture_new(int width, int height, struct pixel fill);
struct picture *picture_fit(const struct picture *source, const struct fitting *fitting);
/* Where that puts a picture of this size: all but the margins. */
struct box fitting_area(const struct fitting *fitting, int width, int height);
/* The part that shows, or else the whole. */
struct box fitting_box(const struct fitting *fitting);
/* Copies @part to @x and @y of @picture, as far as it reaches. */
void picture_paste(struct picture *picture, const struct picture *part, int x, int y);
/* The same, but what is under it shows through. */
void picture_lay(struct picture *picture, const struct picture *part, int x, int y);
/* Lays @over on @under. */
struct pixel pixel_blend(struct pixel under, struct pixel over);
uint8_t pixel_luma(struct pixel pixel);
/* From 0xRRGGBB. */
struct pixel pixel_from_rgb(uint32_t rgb);
/* The animation takes @frame over. */
void animation_add(struct animation *animation, struct picture *frame);
void animation_free(struct animation *animation);

/* colour.c: a name, #rgb, #rrggbb, rrggbb or R,G,B. Prints nothing. */
bool parse_colour(const char *text, struct pixel *colour);
/* NULL past the last. */
const char *colour_name(size_t index);

#endif
