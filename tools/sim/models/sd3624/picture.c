// SPDX-License-Identifier: GPL-2.0
/* What an SD3624 shows. A dark pixel is black, and a clear one never is, even unlit. */
#include "key.h"

#define AMBIENT		0x28

#define PITCH		4
#define PORTRAIT_WIDTH	204
#define PORTRAIT_HEIGHT	168
#define WINDOW_INSET	22
#define BLEND_HEIGHT	28

/* "Bit/Pixel-Mapping-Tabelle", in its printed order: column 35 is on the left. */
static bool is_clear(const struct key *key, int x, int y)
{
	static const uint8_t band_offset[KEY_ROWS / 4] = { 6, 7, 0, 1, 2, 3 };
	const struct key_chip *chip = &key->chip;
	int column = KEY_COLUMNS - 1 - x;
	bool set = chip->shown[8 * column + band_offset[y / 4]] >> y % 4 & 1;

	/* The glass is inverse: dark unless it is driven. */
	if (!(chip->mode & KEY_MODE_DISPLAY))
		return false;
	return chip->mode & KEY_MODE_POSITIVE ? !set : set;
}

static uint32_t light(const struct key *key, int segment)
{
	const uint8_t *rgb = key->chip.shown_light.rgb[segment];
	uint32_t range = key->chip.mode & KEY_MODE_BACKLIGHT ? 0xff - AMBIENT : 0;
	uint32_t colour = 0;

	for (int i = 0; i < 3; i++)
		colour = colour << 8 | (AMBIENT + rgb[i] * range / KEY_COLOUR_MAX);
	return colour;
}

struct sim_image *key_draw(struct sim_device *dev, int display)
{
	const struct key *key = sim_priv(dev);
	struct sim_image *image;

	if (display != 0)
		return NULL;

	image = sim_image_new(KEY_COLUMNS, KEY_ROWS);
	for (int y = 0; y < KEY_ROWS; y++) {
		uint32_t colour = light(key, y >= KEY_ROWS / 2);

		for (int x = 0; x < KEY_COLUMNS; x++)
			if (is_clear(key, x, y))
				sim_image_set(image, x, y, colour);
	}
	return image;
}

/* The two colours run together where they meet ("Multi-Segment Color"). */
static uint32_t light_at(const struct key *key, int y)
{
	int part = y - (PORTRAIT_HEIGHT - BLEND_HEIGHT) / 2;

	if (part < 0)
		part = 0;
	if (part > BLEND_HEIGHT)
		part = BLEND_HEIGHT;
	return sim_colour_mix(light(key, 0), light(key, 1), part, BLEND_HEIGHT);
}

struct sim_image *key_portrait(struct sim_device *dev)
{
	struct sim_image *image = sim_image_new(PORTRAIT_WIDTH, PORTRAIT_HEIGHT);
	const int left = (PORTRAIT_WIDTH - PITCH * KEY_COLUMNS) / 2;
	const int top = (PORTRAIT_HEIGHT - PITCH * KEY_ROWS) / 2;
	const struct key *key = sim_priv(dev);

	sim_image_plate(image, 0, 14, 0x3c3e43, 0x1b1c1f);
	sim_image_plate(image, 6, 10, 0x0a0a0b, 0x0a0a0b);
	sim_image_plate(image, 8, 9, key->pressed ? 0x1e1f22 : 0x55585f, 0x232428);
	sim_image_plate(image, 11, 7, 0x2c2e32, 0x1d1e21);

	for (int y = WINDOW_INSET; y < PORTRAIT_HEIGHT - WINDOW_INSET; y++)
		sim_image_fill(image, WINDOW_INSET, y, PORTRAIT_WIDTH - 2 * WINDOW_INSET, 1,
			       sim_colour_mix(0x040405, light_at(key, y), 1, 10));

	for (int y = 0; y < PITCH * KEY_ROWS; y++) {
		uint32_t lit = light_at(key, top + y);
		uint32_t seam = sim_colour_mix(lit, 0, 1, 7);

		for (int x = 0; x < PITCH * KEY_COLUMNS; x++)
			if (is_clear(key, x / PITCH, y / PITCH))
				sim_image_set(image, left + x, top + y,
					      x % PITCH && y % PITCH ? lit : seam);
	}
	return image;
}
