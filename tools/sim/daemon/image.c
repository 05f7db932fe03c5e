// SPDX-License-Identifier: GPL-2.0
/* Pictures in memory. */

#include <err.h>
#include <stdlib.h>

#include "model.h"

struct sim_image *sim_image_new(int width, int height)
{
	size_t pixels = (size_t)width * (size_t)height;
	struct sim_image *image = calloc(1, sizeof(*image) + pixels * sizeof(uint32_t));

	if (!image)
		err(1, "a picture of %dx%d", width, height);

	image->width = width;
	image->height = height;
	return image;
}

void sim_image_set(struct sim_image *image, int x, int y, uint32_t colour)
{
	if (x >= 0 && x < image->width && y >= 0 && y < image->height)
		image->pixels[y * image->width + x] = colour;
}

void sim_image_fill(struct sim_image *image, int x, int y, int width, int height, uint32_t colour)
{
	for (int row = y; row < y + height; row++)
		for (int column = x; column < x + width; column++)
			sim_image_set(image, column, row, colour);
}
