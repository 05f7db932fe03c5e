// SPDX-License-Identifier: GPL-2.0
/* A black and white picture at 1, 16 and 32 bits a pixel. */
#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/math.h>
#include <linux/string.h>

#include "fb_private.h"

u32 keypanel_fb_pitch(u32 width, u32 depth)
{
	return DIV_ROUND_UP(width * depth, BITS_PER_BYTE);
}

/* Below half of white's luma, with the weights of ITU-R BT.601 in 256ths. */
static bool is_dark(u32 red, u32 green, u32 blue)
{
	return 77 * red + 150 * green + 29 * blue < 128 * 256;
}

static bool rgb565_is_dark(u16 pixel)
{
	return is_dark(FIELD_GET(0xf800, pixel) << 3, FIELD_GET(0x07e0, pixel) << 2,
		       FIELD_GET(0x001f, pixel) << 3);
}

static bool xrgb8888_is_dark(u32 pixel)
{
	return is_dark(FIELD_GET(0xff0000, pixel), FIELD_GET(0x00ff00, pixel),
		       FIELD_GET(0x0000ff, pixel));
}

void keypanel_fb_to_mono(u8 *mono, const void *pixels, u32 width, u32 height, u32 depth)
{
	u32 pitch = keypanel_fb_pitch(width, 1);
	const u16 *rgb565 = pixels;
	const u32 *xrgb = pixels;
	u32 x, y;

	if (depth == 1) {
		memcpy(mono, pixels, pitch * height);
		return;
	}

	memset(mono, 0, pitch * height);
	for (y = 0; y < height; y++, mono += pitch)
		for (x = 0; x < width; x++)
			if (depth == 16 ? rgb565_is_dark(*rgb565++) : xrgb8888_is_dark(*xrgb++))
				mono[x / BITS_PER_BYTE] |= BIT(x % BITS_PER_BYTE);
}

void keypanel_fb_from_mono(void *pixels, const u8 *mono, u32 width, u32 height, u32 depth)
{
	u32 pitch = keypanel_fb_pitch(width, 1);
	u16 *rgb565 = pixels;
	u32 *xrgb = pixels;
	u32 x, y;

	if (depth == 1) {
		memcpy(pixels, mono, pitch * height);
		return;
	}

	for (y = 0; y < height; y++, mono += pitch) {
		for (x = 0; x < width; x++) {
			bool black = mono[x / BITS_PER_BYTE] & BIT(x % BITS_PER_BYTE);

			if (depth == 16)
				*rgb565++ = black ? 0 : 0xffff;
			else
				*xrgb++ = black ? 0 : 0xffffff;
		}
	}
}
