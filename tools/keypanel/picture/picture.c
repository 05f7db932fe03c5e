// SPDX-License-Identifier: GPL-2.0
/* Scales and places pictures. All in integers, so that every machine gives the same bytes. */

#include <stdlib.h>
#include <sys/param.h>

#include "picture/picture.h"

const char *const fit_names[] = { "contain", "cover", "stretch", "none", NULL };

/* One direction of a scaling: @source pixels become @length, from @start on. */
struct axis {
	int64_t source;
	int64_t start;
	int64_t length;
};

struct picture *picture_new(int width, int height, struct pixel fill)
{
	size_t count = (size_t)width * height;
	struct picture *picture = xalloc(1, sizeof(*picture) + count * sizeof(fill));

	picture->width = width;
	picture->height = height;
	for (size_t i = 0; fill.alpha && i < count; i++)
		picture->pixels[i] = fill;

	return picture;
}

static void place(struct picture *picture, const struct picture *part, int x, int y, bool blend)
{
	for (int row = MAX(y, 0); row < MIN(y + part->height, picture->height); row++) {
		for (int column = MAX(x, 0); column < MIN(x + part->width, picture->width);
		     column++) {
			struct pixel over = part->pixels[(row - y) * part->width + column - x];
			struct pixel *under = &picture->pixels[row * picture->width + column];

			*under = blend ? pixel_blend(*under, over) : over;
		}
	}
}

void picture_paste(struct picture *picture, const struct picture *part, int x, int y)
{
	place(picture, part, x, y, false);
}

void picture_lay(struct picture *picture, const struct picture *part, int x, int y)
{
	place(picture, part, x, y, true);
}

void animation_add(struct animation *animation, struct picture *frame)
{
	animation->frames = xresize(animation->frames, animation->count + 1, sizeof(void *));
	animation->frames[animation->count++] = frame;
}

void animation_free(struct animation *animation)
{
	for (size_t i = 0; i < animation->count; i++)
		free(animation->frames[i]);
	free(animation->frames);
	*animation = (struct animation) {};
}

struct pixel pixel_from_rgb(uint32_t rgb)
{
	return (struct pixel) { rgb >> 16 & 0xff, rgb >> 8 & 0xff, rgb & 0xff, 255 };
}

uint8_t pixel_luma(struct pixel pixel)
{
	return (77 * pixel.red + 150 * pixel.green + 29 * pixel.blue + 128) >> 8;
}

/* Colours, each weighted by its alpha: what is transparent must not tint its neighbours. */
struct mix {
	uint64_t red;
	uint64_t green;
	uint64_t blue;
	uint64_t alpha;
};

static void mix_add(struct mix *mix, struct pixel pixel, uint64_t weight)
{
	weight *= pixel.alpha;
	mix->red += pixel.red * weight;
	mix->green += pixel.green * weight;
	mix->blue += pixel.blue * weight;
	mix->alpha += weight;
}

static struct pixel mix_result(const struct mix *mix, uint64_t total_weight)
{
	if (!mix->alpha || !total_weight)
		return PIXEL_CLEAR;

	return (struct pixel) {
		.red = (mix->red + mix->alpha / 2) / mix->alpha,
		.green = (mix->green + mix->alpha / 2) / mix->alpha,
		.blue = (mix->blue + mix->alpha / 2) / mix->alpha,
		.alpha = (mix->alpha + total_weight / 2) / total_weight,
	};
}

struct pixel pixel_blend(struct pixel under, struct pixel over)
{
	struct mix mix = {};

	if (over.alpha == 255)
		return over;

	mix_add(&mix, over, 255);
	mix_add(&mix, under, 255 - over.alpha);

	return mix_result(&mix, 255);
}

/* How much of source pixel @i lies under scaled pixel @at; together they make axis->source. */
static int64_t overlap(const struct axis *axis, int64_t at, int64_t i)
{
	return MIN((at + 1) * axis->source, (i + 1) * axis->length) -
	       MAX(at * axis->source, i * axis->length);
}

/* The mean of the area under a pixel. Enlarging by a whole number keeps edges sharp. */
static struct pixel sample(const struct picture *source, const struct axis *across,
			   const struct axis *down, int64_t x, int64_t y)
{
	int64_t left = x * across->source / across->length, height, width;
	struct mix mix = {};

	for (int64_t row = y * down->source / down->length; row < down->source; row++) {
		const struct pixel *pixels = source->pixels + row * source->width;

		height = overlap(down, y, row);
		if (height <= 0)
			break;
		for (int64_t column = left; column < across->source; column++) {
			width = overlap(across, x, column);
			if (width <= 0)
				break;
			mix_add(&mix, pixels[column], width * height);
		}
	}

	return mix_result(&mix, across->source * down->source);
}

static void choose_size(enum fit fit, const struct box *box, struct axis *across,
			struct axis *down)
{
	bool wider = across->source * box->height > down->source * box->width;

	across->length = fit == FIT_NONE ? across->source : box->width;
	down->length = fit == FIT_NONE ? down->source : box->height;
	if (fit == FIT_NONE || fit == FIT_STRETCH)
		return;

	if (fit == FIT_CONTAIN ? wider : !wider)
		down->length = (down->source * box->width + across->source / 2) / across->source;
	else
		across->length = (across->source * box->height + down->source / 2) / down->source;
	across->length = MAX(across->length, 1);
	down->length = MAX(down->length, 1);
}

struct box fitting_box(const struct fitting *fitting)
{
	return fitting->visible.width ? fitting->visible :
					(struct box) { 0, 0, fitting->width, fitting->height };
}

/* Completes both axes from their sources, and returns the part of the result that they cover. */
static struct box lay_axes(const struct fitting *fitting, struct axis *across, struct axis *down)
{
	bool small = across->source <= fitting->width && down->source <= fitting->height;
	struct box box = { 0, 0, fitting->width, fitting->height };

	if (across->source != box.width || down->source != box.height)
		box = fitting_box(fitting);

	choose_size(fitting->trim && small ? FIT_NONE : fitting->fit, &box, across, down);
	if (fitting->trim) {
		box = (struct box) { .width = MIN(fitting->width, across->length) };
		box.height = MIN(fitting->height, down->length);
	}
	across->start = box.x + (box.width - across->length) / 2;
	down->start = box.y + (box.height - down->length) / 2;

	return (struct box) {
		MAX(box.x, across->start), MAX(box.y, down->start),
		MIN(box.width, across->length), MIN(box.height, down->length)
	};
}

struct box fitting_area(const struct fitting *fitting, int width, int height)
{
	struct axis across = { .source = width }, down = { .source = height };

	return lay_axes(fitting, &across, &down);
}

struct picture *picture_fit(const struct picture *source, const struct fitting *fitting)
{
	struct axis across = { .source = source->width }, down = { .source = source->height };
	struct box area = lay_axes(fitting, &across, &down);
	struct picture *picture = picture_new(fitting->trim ? area.width : fitting->width,
					      fitting->trim ? area.height : fitting->height,
					      fitting->background);

	picture->delay_ms = source->delay_ms;
	for (int y = area.y; y < area.y + area.height; y++) {
		struct pixel *row = picture->pixels + y * picture->width;

		for (int x = area.x; x < area.x + area.width; x++)
			row[x] = pixel_blend(row[x], sample(source, &across, &down,
							    x - across.start, y - down.start));
	}

	return picture;
}
