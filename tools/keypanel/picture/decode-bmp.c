// SPDX-License-Identifier: GPL-2.0
/*
 * BMP, through stb_image and libgd. Neither takes every header: libgd misplaces
 * the palette of a V4 or V5 file and has no bit fields, and stb_image misreads
 * OS/2's palette, has no RLE, and fills a short file up in silence. So the
 * header is checked here, and the pixels are handed on behind a plain one.
 */

#include <dlfcn.h>
#include <gd.h>
#include <stb/stb_image.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "picture/decode.h"

/* It brings some fifty libraries with it, so it is loaded only for the files that need it. */
#define LIBGD		"libgd.so.3"

#define FILE_HEADER	14
#define CORE_HEADER	12
#define INFO_HEADER	40
#define V3_HEADER	56
#define V4_HEADER	108

enum compression {
	BI_RGB,
	BI_RLE8,
	BI_RLE4,
	BI_BITFIELDS,
	BI_ALPHABITFIELDS = 6,
};

struct bitmap {
	uint32_t header_size;
	uint32_t pixels_at;
	int32_t width;
	int32_t height;		/* negative if the top row comes first */
	uint32_t depth;
	uint32_t compression;
	uint32_t masks[4];
};

/* Zero past the end of the file. */
static uint32_t field(const struct decoding *job, size_t at, unsigned int size)
{
	uint32_t value = 0;

	while (size--)
		value = value << 8 | (at + size < job->size ? job->data[at + size] : 0);

	return value;
}

static size_t pitch(const struct decoding *job, unsigned int depth)
{
	return ((uint64_t)job->width * depth + 31) / 32 * 4;
}

static bool is_rle(const struct bitmap *bmp)
{
	return bmp->compression == BI_RLE8 || bmp->compression == BI_RLE4;
}

static bool depth_suits(const struct bitmap *bmp)
{
	switch (bmp->compression) {
	case BI_RGB:
		return bmp->depth == 24 || (bmp->depth && bmp->depth <= 32 && powerof2(bmp->depth));
	case BI_RLE8:
		return bmp->depth == 8;
	case BI_RLE4:
		return bmp->depth == 4;
	case BI_BITFIELDS:
		return bmp->depth == 16 || bmp->depth == 32;
	default:
		return false;
	}
}

static bool read_header(struct decoding *job, struct bitmap *bmp)
{
	uint32_t size = field(job, 14, 4);
	bool core = size == CORE_HEADER;
	uint64_t needed;

	if (job->size < FILE_HEADER + (core ? CORE_HEADER : INFO_HEADER))
		return decode_cut_short(job);

	bmp->header_size = size;
	bmp->pixels_at = field(job, 10, 4);
	bmp->width = field(job, 18, core ? 2 : 4);
	bmp->height = core ? field(job, 20, 2) : field(job, 22, 4);
	bmp->depth = field(job, core ? 24 : 28, 2);
	bmp->compression = core ? BI_RGB : field(job, 30, 4);
	if ((!core && size < INFO_HEADER) || bmp->pixels_at < (uint64_t)FILE_HEADER + size)
		return decode_damaged(job, "its header makes no sense");
	if (!decode_size(job, bmp->width, llabs(bmp->height)))
		return false;

	for (size_t i = 0; i < COUNT(bmp->masks); i++)
		bmp->masks[i] = field(job, FILE_HEADER + INFO_HEADER + 4 * i, 4);
	if (bmp->compression == BI_ALPHABITFIELDS)
		bmp->compression = BI_BITFIELDS;
	else if (size < V3_HEADER)
		bmp->masks[3] = 0;
	if (!depth_suits(bmp))
		return decode_refuse(job, "a BMP of %u bits with compression %u; save it as PNG",
				     bmp->depth, bmp->compression);

	needed = is_rle(bmp) ? 1 : (uint64_t)pitch(job, bmp->depth) * job->height;
	if (bmp->pixels_at + needed > job->size)
		return decode_cut_short(job);

	return true;
}

static void put_field(uint8_t *to, uint32_t value)
{
	for (int i = 0; i < 4; i++)
		to[i] = value >> 8 * i & 0xff;
}

/* Neither library has 2 bits a pixel, so those become 4. */
static void widen_pixels(const struct decoding *job, const struct bitmap *bmp, uint8_t *to)
{
	for (size_t y = 0; y < (size_t)job->height; y++) {
		const uint8_t *row = job->data + bmp->pixels_at + y * pitch(job, 2);

		for (int x = 0; x < job->width; x++)
			to[y * pitch(job, 4) + x / 2] |= (row[x / 4] >> (6 - x % 4 * 2) & 3) <<
							 (4 - x % 2 * 4);
	}
}

/* The same picture with a full palette, the shortest header that holds it, and no gaps. */
static struct blob make_plain(const struct decoding *job, const struct bitmap *bmp)
{
	size_t header = bmp->compression == BI_BITFIELDS ? V4_HEADER : INFO_HEADER;
	unsigned int depth = bmp->depth == 2 ? 4 : bmp->depth;
	size_t colours = depth <= 8 ? 1 << depth : 0;
	size_t entry = bmp->header_size == CORE_HEADER ? 3 : 4;
	size_t palette_at = FILE_HEADER + bmp->header_size;
	size_t pixels_at = FILE_HEADER + header + 4 * colours;
	size_t pixels_size = is_rle(bmp) ? job->size - bmp->pixels_at :
					   pitch(job, depth) * job->height;
	struct blob plain = { .size = pixels_at + pixels_size };
	uint8_t *to = xalloc(plain.size, 1);

	memcpy(to, job->data, 2);
	put_field(to + 2, plain.size);
	put_field(to + 10, pixels_at);
	put_field(to + 14, header);
	put_field(to + 18, bmp->width);
	put_field(to + 22, bmp->height);
	put_field(to + 26, 1 | depth << 16);
	put_field(to + 30, bmp->compression);
	put_field(to + 46, colours);
	for (size_t i = 0; header == V4_HEADER && i < COUNT(bmp->masks); i++)
		put_field(to + FILE_HEADER + INFO_HEADER + 4 * i, bmp->masks[i]);
	for (size_t i = 0; i < MIN(colours, (bmp->pixels_at - palette_at) / entry); i++)
		memcpy(to + FILE_HEADER + header + 4 * i, job->data + palette_at + entry * i, 3);
	if (depth == bmp->depth)
		memcpy(to + pixels_at, job->data + bmp->pixels_at, pixels_size);
	else
		widen_pixels(job, bmp, to + pixels_at);
	plain.data = to;

	return plain;
}

static bool use_stb(struct decoding *job, const struct blob *plain, struct picture *picture)
{
	int width, height, planes;
	uint8_t *pixels = stbi_load_from_memory(plain->data, plain->size, &width, &height, &planes,
						sizeof(struct pixel));

	if (!pixels)
		return decode_refuse(job, "a BMP that cannot be read (%s); save it as PNG",
				     stbi_failure_reason() ?: "no reason given");

	memcpy(picture->pixels, pixels, sizeof(struct pixel) * width * height);
	stbi_image_free(pixels);

	return true;
}

#define IMPORT(library, name)	((typeof(name) *)dlsym(library, #name))

static bool use_gd(struct decoding *job, const struct blob *plain, struct picture *picture)
{
	void *library = dlopen(LIBGD, RTLD_LAZY);
	gdImage *image;

	if (!library)
		return decode_refuse(job, "this kind of BMP needs libgd3: %s", dlerror());

	image = IMPORT(library, gdImageCreateFromBmpPtr)(plain->size, plain->data);
	if (!image)
		return decode_damaged(job, "its pixels are cut short or make no sense");

	for (int y = 0; y < picture->height; y++) {
		for (int x = 0; x < picture->width; x++) {
			uint8_t i = gdImagePalettePixel(image, x, y);

			picture->pixels[y * picture->width + x] = (struct pixel) {
				image->red[i], image->green[i], image->blue[i], 255
			};
		}
	}
	IMPORT(library, gdImageDestroy)(image);

	return true;
}

bool decode_bmp(struct decoding *job)
{
	struct picture *picture;
	struct bitmap bmp;
	struct blob plain;
	bool done;

	if (!read_header(job, &bmp))
		return false;

	plain = make_plain(job, &bmp);
	picture = picture_new(job->width, job->height, PIXEL_CLEAR);
	done = (is_rle(&bmp) ? use_gd : use_stb)(job, &plain, picture);
	free(plain.data);
	if (done)
		decode_add(job, picture);
	free(picture);

	return done;
}
