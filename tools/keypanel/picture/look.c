// SPDX-License-Identifier: GPL-2.0
/* Tells icons, flat art and photos apart, and gives each what it needs to show. */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "picture/look.h"

#define LEVELS		256
/* Colours that differ by no more than this look the same on a key. */
#define ALIKE		12

/* Flat art has so many colours, give or take the noise of a JPEG, and edges between them. */
#define FLAT_COLOURS	6
#define NOISE		2
#define EDGE		24
#define SHADED_PERCENT	12
#define SAMPLES_A_SIDE	128

enum channel { LUMA, RED, GREEN, BLUE, CHANNELS };

struct split {
	enum channel channel;
	int last_low;
	double merit;
	bool low_is_dark;
};

/* The levels of one channel, and the luma of the pixels that have each. */
struct histogram {
	uint64_t count[LEVELS];
	uint64_t luma[LEVELS];
};

static int distance(struct pixel a, struct pixel b)
{
	return MAX(abs(a.red - b.red), MAX(abs(a.green - b.green), abs(a.blue - b.blue)));
}

struct pixel look_contrast(struct pixel colour)
{
	return pixel_luma(colour) < 128 ? PIXEL_WHITE : PIXEL_BLACK;
}

static int level_at(const struct picture *picture, int x, int y)
{
	struct pixel pixel = picture->pixels[MIN(y, picture->height - 1) * picture->width +
					     MIN(x, picture->width - 1)];

	return (pixel_luma(pixel) * pixel.alpha + 128 * (255 - pixel.alpha)) / 255;
}

static bool is_on_edge(const struct picture *picture, int x, int y)
{
	int level = level_at(picture, x, y);

	return abs(level - level_at(picture, x + 1, y)) >= EDGE ||
	       abs(level - level_at(picture, x, y + 1)) >= EDGE ||
	       abs(level - level_at(picture, MAX(x - 1, 0), y)) >= EDGE ||
	       abs(level - level_at(picture, x, MAX(y - 1, 0))) >= EDGE;
}

bool look_is_shaded(const struct picture *picture)
{
	int counts[LEVELS] = {}, samples = 0, shaded = 0;

	for (int y = 0; y < picture->height; y += picture->height / SAMPLES_A_SIDE + 1) {
		for (int x = 0; x < picture->width; x += picture->width / SAMPLES_A_SIDE + 1) {
			counts[level_at(picture, x, y)] += !is_on_edge(picture, x, y);
			samples++;
		}
	}

	for (int colour = 0; colour < FLAT_COLOURS; colour++) {
		int peak = 0;

		for (int i = 0; i < LEVELS; i++)
			peak = counts[i] > counts[peak] ? i : peak;
		for (int i = MAX(peak - NOISE, 0); i <= MIN(peak + NOISE, LEVELS - 1); i++)
			counts[i] = 0;
	}
	for (int i = 0; i < LEVELS; i++)
		shaded += counts[i];

	return shaded * 100 > samples * SHADED_PERCENT;
}

static size_t area_count(const struct decoding *job)
{
	return job->animation.count * job->area.width * job->area.height;
}

/* Counts through the pixels of all frames, without their margins. */
static struct pixel *area_pixel(const struct decoding *job, size_t i)
{
	const struct box *area = &job->area;
	size_t row = i / area->width;
	struct picture *frame = job->animation.frames[row / area->height];

	return &frame->pixels[(area->y + row % area->height) * frame->width + area->x +
			      i % area->width];
}

static bool is_icon(const struct decoding *job, struct pixel *colour)
{
	int least_alpha = 255;

	*colour = PIXEL_CLEAR;
	for (size_t i = 0; i < area_count(job); i++) {
		struct pixel pixel = *area_pixel(job, i);

		least_alpha = MIN(least_alpha, pixel.alpha);
		if (pixel.alpha > colour->alpha)
			*colour = pixel;
	}
	if (least_alpha >= colour->alpha / 2)
		return false;

	/* The fainter a pixel, the less exact its colour. */
	for (size_t i = 0; i < area_count(job); i++) {
		struct pixel pixel = *area_pixel(job, i);

		if (distance(pixel, *colour) * pixel.alpha > ALIKE * 255)
			return false;
	}

	return true;
}

static bool is_grey(struct pixel colour)
{
	return distance(colour, (struct pixel) { colour.green, colour.blue, colour.red, 255 }) < 64;
}

/* Blue is dark but shows on black, and a grey needs more contrast than a colour does. */
static bool shows_on(struct pixel colour, struct pixel behind)
{
	int contrast = abs(pixel_luma(colour) - pixel_luma(behind));

	if (!is_grey(colour))
		return contrast >= 64 || distance(colour, behind) >= 128;

	return contrast >= (is_grey(behind) ? 112 : 64);
}

bool look_ink(struct decoding *job, bool always, struct pixel behind)
{
	struct pixel own, ink = job->current_colour;

	if (!is_icon(job, &own) || (!always && shows_on(own, behind)))
		return false;

	for (size_t i = 0; i < area_count(job); i++) {
		ink.alpha = area_pixel(job, i)->alpha;
		*area_pixel(job, i) = ink;
	}

	return true;
}

void look_back(struct animation *animation, struct pixel background)
{
	for (size_t i = 0; i < animation->count; i++) {
		struct picture *frame = animation->frames[i];

		for (int at = 0; at < frame->width * frame->height; at++)
			frame->pixels[at] = pixel_blend(background, frame->pixels[at]);
	}
}

static uint8_t channel_of(struct pixel pixel, enum channel channel)
{
	const uint8_t levels[] = { pixel_luma(pixel), pixel.red, pixel.green, pixel.blue };

	return levels[channel];
}

/* Otsu's method: the cut that puts the two sides' means furthest apart, weighted by their sizes. */
static void find_split(const struct histogram *histogram, enum channel channel, struct split *best)
{
	double count = 0, sum = 0, luma = 0, low_count = 0, low_sum = 0, low_luma = 0;

	for (int i = 0; i < LEVELS; i++) {
		count += histogram->count[i];
		sum += (double)histogram->count[i] * i;
		luma += histogram->luma[i];
	}

	for (int i = 0; i < LEVELS; i++) {
		double apart, merit;

		low_count += histogram->count[i];
		low_sum += (double)histogram->count[i] * i;
		low_luma += histogram->luma[i];
		if (!low_count || low_count == count)
			continue;

		/* A single colour's channel is for art whose colours are about equally bright. */
		apart = (sum - low_sum) / (count - low_count) - low_sum / low_count;
		merit = apart * apart * low_count * (count - low_count);
		merit /= channel == LUMA ? 1 : 16;
		if (apart > ALIKE && merit > best->merit)
			*best = (struct split) {
				channel, i, merit, low_luma / low_count <= luma / count
			};
	}
}

bool look_threshold(struct decoding *job)
{
	struct split split = {};

	for (enum channel channel = LUMA; channel < CHANNELS; channel++) {
		struct histogram histogram = {};

		for (size_t i = 0; i < area_count(job); i++) {
			struct pixel pixel = *area_pixel(job, i);

			histogram.count[channel_of(pixel, channel)]++;
			histogram.luma[channel_of(pixel, channel)] += pixel_luma(pixel);
		}
		find_split(&histogram, channel, &split);
	}
	if (!split.merit)
		return false;

	for (size_t i = 0; i < area_count(job); i++) {
		bool low = channel_of(*area_pixel(job, i), split.channel) <= split.last_low;

		*area_pixel(job, i) = low == split.low_is_dark ? PIXEL_BLACK : PIXEL_WHITE;
	}

	return true;
}

bool look_is_blank(const struct animation *animation, struct pixel background)
{
	for (size_t i = 0; i < animation->count; i++) {
		const struct picture *frame = animation->frames[i];

		for (int at = 0; at < frame->width * frame->height; at++) {
			struct pixel seen = pixel_blend(background, frame->pixels[at]);

			if (distance(seen, background) > ALIKE)
				return false;
		}
	}

	return true;
}

void look_warn_if_blank(const char *path, const struct animation *animation,
			struct pixel background)
{
	if (look_is_blank(animation, background))
		note("%s: it comes out blank on #%02x%02x%02x; try another color or background",
		     path, background.red, background.green, background.blue);
}
