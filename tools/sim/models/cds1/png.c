// SPDX-License-Identifier: GPL-2.0
/* The CDS1's pictures (6.6.1). */
#include <png.h>
#include <stdlib.h>

#include "drive.h"

struct rgba {
	uint8_t red;
	uint8_t green;
	uint8_t blue;
	uint8_t alpha;
};

static const char *read_header(const struct cds1_file *file, png_image *png)
{
	*png = (png_image){ .version = PNG_IMAGE_VERSION };
	if (!png_image_begin_read_from_file(png, file->path))
		return "not a PNG";
	if (png->width > CDS1_SIDE || png->height > CDS1_SIDE)
		return "over 128x128";
	if (file->kind == KIND_BACKGROUND && (png->width < CDS1_SIDE || png->height < CDS1_SIDE))
		return "not 128x128";
	return NULL;
}

const char *cds1_png_inspect(const struct cds1_file *file)
{
	png_image png;
	const char *flaw = read_header(file, &png);

	png_image_free(&png);
	return flaw;
}

struct sim_image *cds1_png_decode(const struct cds1_file *file)
{
	struct rgba *pixels = calloc((size_t)CDS1_SIDE * CDS1_SIDE, sizeof(*pixels));
	struct sim_image *image = NULL;
	png_image png = { 0 };

	if (pixels && !read_header(file, &png)) {
		png.format = PNG_FORMAT_RGBA;
		png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
		if (png_image_finish_read(&png, NULL, pixels, 0, NULL))
			image = sim_image_new((int)png.width, (int)png.height);
	}
	/* A pixel that is at all transparent is wholly so. */
	for (int i = 0; image && i < image->width * image->height; i++) {
		const struct rgba *p = &pixels[i];

		image->pixels[i] = p->alpha < UINT8_MAX ? CDS1_CLEAR :
				   (uint32_t)(p->red << 16 | p->green << 8 | p->blue);
	}
	png_image_free(&png);
	free(pixels);
	return image;
}
