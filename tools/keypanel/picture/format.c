// SPDX-License-Identifier: GPL-2.0
/* Brings a picture to a device's depth, and packs and unpacks its bytes. */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "picture/format.h"

const struct format formats[NKK_FORMATS + 1] = {
	[NKK_FORMAT_64X48] = { "nkk-64x48", 64, 48, LAYOUT_BGR565_BIG, false },
	[NKK_FORMAT_52X36] = { "nkk-52x36", 52, 36, LAYOUT_BGR565_BIG, false },
	[NKK_FORMAT_ROCKER] = { "nkk-rocker", 96, 64, LAYOUT_MONO_ROCKER, false },
	[NKK_FORMAT_96X64] = { "nkk-96x64", 96, 64, LAYOUT_BGR565_BIG, false },
	[FORMAT_SD3624] = { "sd3624", 36, 24, LAYOUT_MONO_FB, true },
};

static const unsigned int depths[] = {
	[LAYOUT_MONO_FB] = 1,
	[LAYOUT_MONO_ROCKER] = 1,
	[LAYOUT_BGR565_BIG] = 16,
	[LAYOUT_RGB565] = 16,
	[LAYOUT_XRGB8888] = 32,
};

static size_t pitch(const struct format *format)
{
	return ((size_t)format->width * depths[format->layout] + 7) / 8;
}

size_t format_size(const struct format *format)
{
	return pitch(format) * format->height;
}

bool format_is_mono(const struct format *format)
{
	return format->lcd || depths[format->layout] == 1;
}

struct fitting format_fitting(const struct format *format)
{
	return (struct fitting) {
		.width = format->width,
		.height = format->height,
		.background = format->lcd ? PIXEL_WHITE : PIXEL_BLACK,
	};
}

struct fitting format_fitting_nkk(const struct nkk_display *display)
{
	struct fitting fitting = format_fitting(&formats[display->format]);

	fitting.visible = (struct box) {
		display->visible_x, 0, display->visible_width, display->visible_height
	};

	return fitting;
}

uint16_t pixel_rgb565(struct pixel pixel)
{
	return (pixel.red >> 3) << 11 | (pixel.green >> 2) << 5 | pixel.blue >> 3;
}

static int widen(int level, int bits)
{
	int top = (1 << bits) - 1;

	return (level * 255 + top / 2) / top;
}

/*
 * Programs widen 5 or 6 bits to 8 by rounding, by rounding down, by repeating
 * the top bits or by adding zeros. Dropping the low bits undoes each of these.
 */
static bool is_level(int value, int bits)
{
	int level = value >> (8 - bits), shifted = level << (8 - bits);

	if (bits == 1)
		return value == 0 || value == 255;

	return value == widen(level, bits) || value == level * 255 / ((1 << bits) - 1) ||
	       value == (shifted | shifted >> bits) || value == shifted;
}

/* Floyd and Steinberg's weights, in sixteenths; @here and @below are a pixel's errors. */
static void spread(int error, int *here, int *below, int step)
{
	here[step] += error * 7;
	below[-step] += error * 3;
	below[0] += error * 5;
	below[step] += error;
}

/*
 * Replaces each value by one that the device has. A pixel that is exact takes
 * and gives no error, which keeps drawings and margins clean.
 */
static void reduce(struct picture *picture, const int bits[3], bool dither)
{
	size_t stride = (picture->width + 2) * 3;
	int *errors = xalloc(2 * stride, sizeof(*errors));

	for (int y = 0; y < picture->height; y++) {
		int *here = errors + y % 2 * stride + 3, *below = errors + !(y % 2) * stride + 3;

		memset(below - 3, 0, stride * sizeof(*errors));
		for (int i = 0; i < picture->width; i++) {
			int x = y % 2 ? picture->width - 1 - i : i;
			struct pixel *pixel = &picture->pixels[y * picture->width + x];
			uint8_t *values[] = { &pixel->red, &pixel->green, &pixel->blue };

			if (is_level(pixel->red, bits[0]) && is_level(pixel->green, bits[1]) &&
			    is_level(pixel->blue, bits[2]))
				continue;

			for (int c = 0, at = x * 3; c < 3; c++, at++) {
				int wanted = MIN(MAX(*values[c] + here[at] / 16, 0), 255);

				*values[c] = widen((wanted * ((1 << bits[c]) - 1) + 127) / 255,
						   bits[c]);
				if (dither)
					spread(wanted - *values[c], here + at, below + at,
					       y % 2 ? -3 : 3);
			}
		}
	}
	free(errors);
}

static struct pixel swap_red_and_blue(struct pixel pixel)
{
	return (struct pixel) { pixel.blue, pixel.green, pixel.red, pixel.alpha };
}

static void put(enum layout kind, uint8_t *row, size_t x, struct pixel pixel)
{
	uint32_t word = pixel.red << 16 | pixel.green << 8 | pixel.blue;
	uint16_t half = pixel_rgb565(pixel);

	switch (kind) {
	case LAYOUT_MONO_FB:
		row[x / 8] |= !pixel.green << x % 8;
		break;
	case LAYOUT_MONO_ROCKER:
		row[x / 8] |= !!pixel.green << (7 - x % 8);
		break;
	case LAYOUT_BGR565_BIG:
		half = pixel_rgb565(swap_red_and_blue(pixel));
		row[2 * x] = half >> 8;
		row[2 * x + 1] = half & 0xff;
		break;
	case LAYOUT_RGB565:
		memcpy(row + 2 * x, &half, sizeof(half));
		break;
	case LAYOUT_XRGB8888:
		memcpy(row + 4 * x, &word, sizeof(word));
		break;
	}
}

static struct pixel from_rgb565(uint16_t half)
{
	return (struct pixel) {
		widen(half >> 11, 5), widen(half >> 5 & 63, 6), widen(half & 31, 5), 255
	};
}

static struct pixel get(enum layout kind, const uint8_t *row, size_t x)
{
	uint32_t word;
	uint16_t half;

	switch (kind) {
	case LAYOUT_MONO_FB:
		return row[x / 8] >> x % 8 & 1 ? PIXEL_BLACK : PIXEL_WHITE;
	case LAYOUT_MONO_ROCKER:
		return row[x / 8] >> (7 - x % 8) & 1 ? PIXEL_WHITE : PIXEL_BLACK;
	case LAYOUT_BGR565_BIG:
		return swap_red_and_blue(from_rgb565(row[2 * x] << 8 | row[2 * x + 1]));
	case LAYOUT_RGB565:
		memcpy(&half, row + 2 * x, sizeof(half));
		return from_rgb565(half);
	default:
		memcpy(&word, row + 4 * x, sizeof(word));
		return pixel_from_rgb(word);
	}
}

static struct pixel grey(uint8_t level)
{
	return (struct pixel) { level, level, level, 255 };
}

void format_reduce(const struct format *format, struct picture *picture, bool dither)
{
	static const int mono_bits[] = { 1, 1, 1 }, colour_bits[] = { 5, 6, 5 };
	bool mono = format_is_mono(format);

	for (int i = 0; mono && i < picture->width * picture->height; i++)
		picture->pixels[i] = grey(pixel_luma(picture->pixels[i]));
	reduce(picture, mono ? mono_bits : colour_bits, dither);
}

void format_encode(const struct format *format, const struct picture *picture, uint8_t *bytes)
{
	struct picture *copy = picture_new(format->width, format->height, PIXEL_CLEAR);

	picture_paste(copy, picture, 0, 0);
	format_reduce(format, copy, false);

	memset(bytes, 0, format_size(format));
	for (int y = 0; y < format->height; y++)
		for (int x = 0; x < format->width; x++)
			put(format->layout, bytes + y * pitch(format), x,
			    copy->pixels[y * format->width + x]);
	free(copy);
}

struct picture *format_decode(const struct format *format, const uint8_t *bytes)
{
	struct picture *picture = picture_new(format->width, format->height, PIXEL_CLEAR);

	for (int y = 0; y < format->height; y++) {
		for (int x = 0; x < format->width; x++) {
			struct pixel pixel = get(format->layout, bytes + y * pitch(format), x);

			if (format->lcd)
				pixel = pixel_luma(pixel) < 128 ? PIXEL_BLACK : PIXEL_WHITE;
			picture->pixels[y * format->width + x] = pixel;
		}
	}

	return picture;
}
