// SPDX-License-Identifier: GPL-2.0
/* What a Codisplay shows: red seven-segment digits behind a filter. */
#include <stdlib.h>

#include "display.h"

#define SEGMENTS	7

#define CELL_WIDTH	8
#define CELL_HEIGHT	11

#define PORTRAIT_WIDTH	444
#define PORTRAIT_HEIGHT	132
#define DIGIT_PITCH	64
#define DIGIT_TOP	32
#define STROKE		34	/* from corner to corner */
#define HALF_WIDTH	4
#define GLOW		5
#define FINE		8	/* shapes are worked out in eighths of a pixel */
#define UNLIT		0x300909

/* Segments a to g: where each starts on a grid of strokes, and whether it stands. */
static const struct {
	int x;
	int y;
	bool upright;
} strokes[SEGMENTS] = {
	{ 0, 0, false }, { 1, 0, true }, { 1, 1, true }, { 0, 2, false },
	{ 0, 1, true }, { 0, 0, true }, { 0, 1, false },
};

/*
 * The manual's examples fix the digits, L, C, and 0A as A. The other shapes are
 * the usual ones, and a host should not count on them.
 */
uint8_t display_glyph(uint8_t character)
{
	static const uint8_t shapes[] = {
		0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f,
		0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71, 0x3d, 0x76, 0x30, 0x1e, 0x75, 0x38, 0x55,
		0x54, 0x5c, 0x73, 0x67, 0x50, 0x6d, 0x78, 0x1c, 0x3e, 0x6a, 0x76, 0x6e, 0x5b,
	};
	int letter = character | 0x20;

	if (character < 0x10)
		return shapes[character];
	if (character >= '0' && character <= '9')
		return shapes[character - '0'];
	if (letter >= 'a' && letter <= 'z')
		return shapes[letter - 'a' + 10];
	return character == '-' ? 0x40 : 0;
}

static uint8_t pattern(const struct display *display, int digit)
{
	return display->pwm && digit < display->switches.digits ? display->segments[digit] : 0;
}

static uint32_t light(const struct display *display)
{
	return sim_colour_mix(0x900c08, 0xff3820, display->pwm, DISPLAY_PWM_MAX);
}

struct sim_image *display_draw(struct sim_device *dev, int number)
{
	const struct display *display = sim_priv(dev);
	uint32_t colour = light(display);
	struct sim_image *image;

	if (number != 0)
		return NULL;

	image = sim_image_new(DISPLAY_INDICATORS * CELL_WIDTH, CELL_HEIGHT);
	for (int digit = 0; digit < DISPLAY_INDICATORS; digit++) {
		uint8_t bits = pattern(display, digit);
		int left = digit * CELL_WIDTH + 1;

		for (int i = 0; i < SEGMENTS; i++) {
			int x = left + 4 * strokes[i].x;
			int y = 1 + 4 * strokes[i].y;

			if (!(bits >> i & 1))
				continue;
			if (strokes[i].upright)
				sim_image_fill(image, x, y + 1, 1, 3, colour);
			else
				sim_image_fill(image, x + 1, y, 3, 1, colour);
		}
		if (bits & DISPLAY_POINT)
			sim_image_set(image, left + 6, CELL_HEIGHT - 2, colour);
	}
	return image;
}

static int larger(int a, int b)
{
	return a > b ? a : b;
}

/* How far a place lies outside a segment with pointed ends, or the point; negative within. */
static int distance(int segment, int x, int y)
{
	int along, across;

	if (segment == SEGMENTS) {
		x = abs(x - FINE * (STROKE + 13));
		y = abs(y - FINE * 2 * STROKE);
		return larger(larger(x, y), (x + y) * 5 / 7) - FINE * HALF_WIDTH;
	}

	x -= FINE * STROKE * strokes[segment].x;
	y -= FINE * STROKE * strokes[segment].y;
	along = abs((strokes[segment].upright ? y : x) - FINE * STROKE / 2);
	across = abs(strokes[segment].upright ? x : y);
	return larger(across - FINE * HALF_WIDTH,
		      (along + across - FINE * (STROKE / 2 - 1)) * 5 / 7);
}

static uint32_t shade(uint32_t colour, uint32_t lit, uint8_t bits, int x, int y)
{
	for (int i = 0; i <= SEGMENTS; i++) {
		int away = distance(i, x, y);
		bool on = bits >> i & 1;

		if (on && away < FINE * GLOW)
			colour = sim_colour_mix(colour, lit, FINE * GLOW - larger(away, 0),
						5 * FINE * GLOW);
		if (away < FINE / 2)
			colour = sim_colour_mix(colour, on ? lit : UNLIT,
						FINE / 2 - larger(away, -FINE / 2), FINE);
	}
	return colour;
}

static void paint_digit(struct sim_image *image, int left, uint8_t bits, uint32_t lit)
{
	const int margin = HALF_WIDTH + GLOW;

	for (int y = -margin; y <= 2 * STROKE + margin; y++) {
		uint32_t *row = &image->pixels[(DIGIT_TOP + y) * image->width + left];
		int slant = y - STROKE;

		for (int x = -2 * margin; x <= STROKE + 2 * margin; x++)
			row[x] = shade(row[x], lit, bits, FINE * x + slant, FINE * y);
	}
}

struct sim_image *display_portrait(struct sim_device *dev)
{
	struct sim_image *image = sim_image_new(PORTRAIT_WIDTH, PORTRAIT_HEIGHT);
	const int left = (PORTRAIT_WIDTH - (DISPLAY_INDICATORS - 1) * DIGIT_PITCH - STROKE) / 2;
	const struct display *display = sim_priv(dev);

	sim_image_plate(image, 0, 10, 0x4a4c52, 0x1b1c1f);
	sim_image_plate(image, 3, 8, 0x2c2e32, 0x1d1e21);
	sim_image_plate(image, 12, 5, 0x060606, 0x3a3b40);
	sim_image_plate(image, 14, 4, 0x200505, 0x140303);
	for (int digit = 0; digit < DISPLAY_INDICATORS; digit++)
		paint_digit(image, left + digit * DIGIT_PITCH, pattern(display, digit),
			    light(display));
	return image;
}
