// SPDX-License-Identifier: GPL-2.0
/* Chooses a palette by splitting, again and again, the cluster of colours that varies most. */

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "picture/encode.h"

/* Of a long animation, only so many frames are looked at. */
#define SAMPLE_FRAMES	32
#define CACHE_SIZE	4093

struct cluster {
	struct pixel *first;
	size_t count;
	struct pixel mean;
	int channel;		/* the one that varies most */
	uint64_t spread;	/* its sum of squared deviations, rounded up: 0 if all are alike */
	int cut;		/* its mean, rounded down */
};

static int channel_of(struct pixel pixel, int channel)
{
	return channel == 0 ? pixel.red : channel == 1 ? pixel.green : pixel.blue;
}

static struct cluster make_cluster(struct pixel *first, size_t count)
{
	struct cluster cluster = { .first = first, .count = count };
	uint8_t mean[3];

	for (int channel = 0; channel < 3; channel++) {
		uint64_t sum = 0, squares = 0, spread;

		for (size_t i = 0; i < count; i++) {
			uint64_t value = channel_of(first[i], channel);

			sum += value;
			squares += value * value;
		}
		mean[channel] = (sum + count / 2) / count;
		spread = squares - sum * sum / count;
		if (spread > cluster.spread) {
			cluster.spread = spread;
			cluster.channel = channel;
			cluster.cut = sum / count;
		}
	}
	cluster.mean = (struct pixel) { mean[0], mean[1], mean[2], 255 };

	return cluster;
}

static void split(struct cluster *cluster, struct cluster *upper)
{
	struct pixel *pixels = cluster->first;
	size_t low = 0;

	for (size_t i = 0; i < cluster->count; i++) {
		struct pixel pixel = pixels[i];

		if (channel_of(pixel, cluster->channel) <= cluster->cut) {
			pixels[i] = pixels[low];
			pixels[low++] = pixel;
		}
	}
	*upper = make_cluster(pixels + low, cluster->count - low);
	*cluster = make_cluster(pixels, low);
}

static struct cluster *widest(struct cluster *clusters, int count)
{
	struct cluster *found = clusters;

	for (int i = 1; i < count; i++)
		if (clusters[i].spread > found->spread)
			found = &clusters[i];

	return found;
}

void palette_choose(struct picture *const *pictures, size_t count, int most,
		    struct palette *palette)
{
	size_t area = (size_t)pictures[0]->width * pictures[0]->height, opaque = 0;
	size_t step = (count + SAMPLE_FRAMES - 1) / SAMPLE_FRAMES;
	struct pixel *pixels = xalloc((count + step - 1) / step * area, sizeof(*pixels));
	struct cluster clusters[PALETTE_SIZE] = {};
	int made = 0;

	*palette = (struct palette) {};
	for (size_t frame = 0; frame < count; frame += step) {
		for (size_t i = 0; i < area; i++) {
			if (pictures[frame]->pixels[i].alpha)
				pixels[opaque++] = pictures[frame]->pixels[i];
			else
				palette->transparent = true;
		}
	}

	palette->count = palette->transparent;
	if (opaque)
		clusters[made++] = make_cluster(pixels, opaque);
	while (palette->count + made < most && widest(clusters, made)->spread) {
		split(widest(clusters, made), &clusters[made]);
		made++;
	}

	palette->exact = step == 1 && !widest(clusters, made)->spread;
	for (int i = 0; i < made; i++)
		palette->colours[palette->count++] = clusters[i].mean;
	free(pixels);
}

static uint8_t nearest(const struct palette *palette, struct pixel pixel)
{
	int least = INT_MAX, found = 0;

	for (int i = palette->transparent; i < palette->count; i++) {
		int red = pixel.red - palette->colours[i].red;
		int green = pixel.green - palette->colours[i].green;
		int blue = pixel.blue - palette->colours[i].blue;
		int distance = red * red + green * green + blue * blue;

		if (distance < least) {
			least = distance;
			found = i;
		}
	}

	return found;
}

uint8_t *palette_apply(const struct palette *palette, const struct picture *picture)
{
	size_t area = (size_t)picture->width * picture->height;
	uint8_t *indices = xalloc(area, 1), found[CACHE_SIZE];
	uint32_t cached[CACHE_SIZE] = {};

	for (size_t i = 0; i < area; i++) {
		uint32_t key;

		if (!picture->pixels[i].alpha)
			continue;

		memcpy(&key, &picture->pixels[i], sizeof(key));
		if (cached[key % CACHE_SIZE] != key) {
			cached[key % CACHE_SIZE] = key;
			found[key % CACHE_SIZE] = nearest(palette, picture->pixels[i]);
		}
		indices[i] = found[key % CACHE_SIZE];
	}

	return indices;
}
