// SPDX-License-Identifier: GPL-2.0
/*
 * BMP and ICO, through gdk-pixbuf. It misreads some headers, fills a short file
 * up in silence, and refuses an icon that holds a PNG. So the header is checked
 * here, and the pixels are handed on behind a plain one.
 */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "picture/decode.h"

#define ICON_HEADER	6
#define ICON_ENTRY	16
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

static uint32_t field(const struct decoding *job, size_t at, unsigned int size)
{
	return decode_number(job, at, size, false);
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

	needed = is_rle(bmp) ? MAX(field(job, 34, 4), 1) :
			       (uint64_t)pitch(job, bmp->depth) * job->height;
	if (bmp->pixels_at + needed > job->size)
		return decode_cut_short(job);

	return true;
}

static void put_field(uint8_t *to, uint32_t value)
{
	for (int i = 0; i < 4; i++)
		to[i] = value >> 8 * i & 0xff;
}

/* The library lacks 2 bits a pixel, so those become 4. */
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

bool decode_bmp(struct decoding *job)
{
	struct bitmap bmp;
	struct blob plain;

	if (!read_header(job, &bmp))
		return false;

	plain = make_plain(job, &bmp);
	job->mime_type = "image/bmp";

	return decode_instead(job, &plain, decode_pixbuf);
}

/* A picture that was drawn for the wanted size is best, then the largest, then the deepest. */
static uint64_t icon_worth(const struct decoding *job, size_t entry)
{
	struct box box = fitting_box(job->fitting);
	uint64_t side = field(job, entry + 1, 1) ?: 256;

	if (side == (uint64_t)MIN(box.width, box.height))
		side = UINT16_MAX;

	return side << 16 | field(job, entry + 6, 2);
}

bool decode_ico(struct decoding *job)
{
	size_t end = ICON_HEADER + field(job, 4, 2) * ICON_ENTRY, best = ICON_HEADER;
	struct blob icon = {};
	uint32_t size, at;

	for (size_t entry = ICON_HEADER; entry < end; entry += ICON_ENTRY)
		if (icon_worth(job, entry) > icon_worth(job, best))
			best = entry;

	size = field(job, best + 8, 4);
	at = field(job, best + 12, 4);
	if (end > job->size || (uint64_t)at + size > job->size)
		return decode_cut_short(job);
	if (end == ICON_HEADER || size < INFO_HEADER)
		return decode_damaged(job, "its header makes no sense");

	if (!memcmp(job->data + at, PNG_MAGIC, strlen(PNG_MAGIC))) {
		blob_append(&icon, job->data + at, size);
		return decode_instead(job, &icon, decode_png);
	}

	/* The height counts the mask too. */
	if (!decode_size(job, field(job, at + 4, 4), field(job, at + 8, 4) / 2))
		return false;
	if (INFO_HEADER + (uint64_t)pitch(job, field(job, at + 14, 2)) * job->height > size)
		return decode_cut_short(job);

	blob_append(&icon, "\0\0\1\0\1\0", ICON_HEADER);
	blob_append(&icon, job->data + best, ICON_ENTRY);
	put_field(icon.data + ICON_HEADER + 12, ICON_HEADER + ICON_ENTRY);
	blob_append(&icon, job->data + at, size);
	job->mime_type = "image/x-icon";

	return decode_instead(job, &icon, decode_pixbuf);
}
