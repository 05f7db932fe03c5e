// SPDX-License-Identifier: GPL-2.0
/* Writes PNG through libpng and GIF through giflib. Into memory, only a lack of it can fail. */

#include <gif_lib.h>
#include <png.h>
#include <stdlib.h>
#include <sys/param.h>

#include "picture/encode.h"

#define BEST_COMPRESSION	9

/* The libraries write sound pictures to memory, so they can fail only for lack of it. */
static void must(bool worked)
{
	if (!worked)
		out_of_memory();
}

static void on_png_error(png_struct *png, const char *message)
{
	must(false);
}

static void on_png_write(png_struct *png, png_byte *data, size_t size)
{
	blob_append(png_get_io_ptr(png), data, size);
}

static void on_png_flush(png_struct *png)
{
}

static int png_type(const struct picture *picture, const struct palette *palette)
{
	if (palette)
		return PNG_COLOR_TYPE_PALETTE;

	for (int i = 0; i < picture->width * picture->height; i++)
		if (picture->pixels[i].alpha != 255)
			return PNG_COLOR_TYPE_RGB_ALPHA;

	return PNG_COLOR_TYPE_RGB;
}

static void set_png_palette(png_struct *png, png_info *info, const struct palette *palette)
{
	png_color colours[PALETTE_SIZE];
	png_byte clear = 0;

	for (int i = 0; i < palette->count; i++) {
		colours[i].red = palette->colours[i].red;
		colours[i].green = palette->colours[i].green;
		colours[i].blue = palette->colours[i].blue;
	}
	png_set_PLTE(png, info, colours, palette->count);
	if (palette->transparent)
		png_set_tRNS(png, info, &clear, 1, NULL);
}

struct blob encode_png(const struct picture *picture, const struct palette *palette)
{
	png_struct *png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_png_error, NULL);
	uint8_t *indices = palette ? palette_apply(palette, picture) : NULL;
	png_info *info = png_create_info_struct(png);
	int type = png_type(picture, palette);
	struct blob file = {};

	must(info);
	png_set_write_fn(png, &file, on_png_write, on_png_flush);
	png_set_compression_level(png, BEST_COMPRESSION);
	png_set_IHDR(png, info, picture->width, picture->height, 8, type, PNG_INTERLACE_NONE,
		     PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	if (palette)
		set_png_palette(png, info, palette);
	png_write_info(png, info);
	if (type == PNG_COLOR_TYPE_RGB)
		png_set_filler(png, 0, PNG_FILLER_AFTER);

	for (int at = 0; at < picture->width * picture->height; at += picture->width)
		png_write_row(png, indices ? indices + at : (const png_byte *)&picture->pixels[at]);
	png_write_end(png, info);
	png_destroy_write_struct(&png, &info);
	free(indices);

	return file;
}

enum status save_png(const char *path, const struct picture *picture)
{
	struct blob file = encode_png(picture, NULL);
	enum status status = file_save(path, file.data, file.size);

	free(file.data);

	return status;
}

static int on_gif_write(GifFileType *gif, const GifByteType *data, int size)
{
	blob_append(gif->UserData, data, size);

	return size;
}

static void put_gif_header(GifFileType *gif, const struct picture *first,
			   const struct palette *palette)
{
	GifColorType colours[PALETTE_SIZE] = {};
	int bits = GifBitSize(palette->count);
	ColorMapObject map = { .ColorCount = 1 << bits, .BitsPerPixel = bits, .Colors = colours };

	for (int i = 0; i < palette->count; i++) {
		colours[i].Red = palette->colours[i].red;
		colours[i].Green = palette->colours[i].green;
		colours[i].Blue = palette->colours[i].blue;
	}
	EGifSetGifVersion(gif, true);
	must(EGifPutScreenDesc(gif, first->width, first->height, 8, 0, &map));
}

/* The box around what differs from @before, of one pixel at least. */
static struct box changed_box(const struct picture *frame, const uint8_t *now,
			      const uint8_t *before)
{
	int left = frame->width - 1, top = frame->height - 1, right = 0, bottom = 0;

	for (int i = 0; i < frame->width * frame->height; i++) {
		if (before && now[i] == before[i])
			continue;
		left = MIN(left, i % frame->width);
		right = MAX(right, i % frame->width);
		top = MIN(top, i / frame->width);
		bottom = i / frame->width;
	}

	return (struct box) { left, top, MAX(right - left + 1, 1), MAX(bottom - top + 1, 1) };
}

static void put_gif_frame(GifFileType *gif, const struct picture *frame, uint8_t *now,
			  const uint8_t *before)
{
	struct box box = changed_box(frame, now, before);
	GraphicsControlBlock control = {
		.DisposalMode = DISPOSE_DO_NOT,
		.DelayTime = MIN(frame->delay_ms / 10, UINT16_MAX),
		.TransparentColor = NO_TRANSPARENT_COLOR,
	};
	GifByteType block[4];
	int length = EGifGCBToExtension(&control, block);

	must(EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, length, block) &&
	     EGifPutImageDesc(gif, box.x, box.y, box.width, box.height, false, NULL));
	for (int y = box.y; y < box.y + box.height; y++)
		must(EGifPutLine(gif, now + y * frame->width + box.x, box.width));
}

struct blob encode_gif(const struct animation *animation, const struct palette *palette)
{
	struct blob file = {};
	GifFileType *gif = EGifOpen(&file, on_gif_write, NULL);
	uint8_t *before = NULL;

	must(gif);
	put_gif_header(gif, animation->frames[0], palette);
	for (size_t i = 0; i < animation->count; i++) {
		uint8_t *now = palette_apply(palette, animation->frames[i]);

		put_gif_frame(gif, animation->frames[i], now, before);
		free(before);
		before = now;
	}
	free(before);
	must(EGifCloseFile(gif, NULL));

	return file;
}
