// SPDX-License-Identifier: GPL-2.0
/* The CDS1 from the front: steel bezel, touch wheel, display and home button. */
#include <math.h>
#include <stdlib.h>

#include "cds1.h"

#define SIZE		252
#define CENTRE		(SIZE / 2.0)
#define BEZEL_RADIUS	119
#define WHEEL_RADIUS	112
#define GLASS_RADIUS	82
#define KEY_RADIUS	97
#define TICKS		32
#define LED_PERIOD	SIM_S

#define WHEEL_COLOUR	0x1c1e23
#define MARK_COLOUR	0x9aa0aa
#define TICK_COLOUR	0x4a4e57
#define BOOT_COLOUR	0x0040ff

static uint32_t mix(uint32_t from, uint32_t to, double fraction)
{
	return sim_colour_mix(from, to, (int)(256 * fmin(fmax(fraction, 0), 1)), 256);
}

/* A round spot, whose edge fades out over @softness pixels. */
static void spot(struct sim_image *image, double cx, double cy, double radius, double softness,
		 uint32_t colour)
{
	double reach = radius + softness;

	for (int y = (int)fmax(cy - reach, 0); y < SIZE && y < cy + reach; y++) {
		for (int x = (int)fmax(cx - reach, 0); x < SIZE && x < cx + reach; x++) {
			double cover = (reach - hypot(x + 0.5 - cx, y + 0.5 - cy)) / softness;
			uint32_t *pixel = &image->pixels[y * SIZE + x];

			*pixel = mix(*pixel, colour, cover);
		}
	}
}

static void wheel_spot(struct sim_image *image, int segment, double radius, double softness,
		       uint32_t colour)
{
	double angle = segment * 2 * M_PI / 256;

	spot(image, CENTRE - KEY_RADIUS * sin(angle), CENTRE - KEY_RADIUS * cos(angle), radius,
	     softness, colour);
}

static uint32_t face_pixel(const struct sim_image *screen, int x, int y, uint32_t panel)
{
	double dx = x + 0.5 - CENTRE, dy = y + 0.5 - CENTRE, r = sqrt(dx * dx + dy * dy);
	int sx = x - (SIZE - CDS1_SIDE) / 2, sy = y - (SIZE - CDS1_SIDE) / 2;
	double light = 0.5 - (dx + dy) / (3 * BEZEL_RADIUS);
	uint32_t colour = 0;

	if (sx >= 0 && sx < CDS1_SIDE && sy >= 0 && sy < CDS1_SIDE)
		colour = screen->pixels[sy * CDS1_SIDE + sx];
	if (r < GLASS_RADIUS - 2)
		return colour;
	colour = mix(colour, TICK_COLOUR, r - GLASS_RADIUS + 2);
	colour = mix(colour, mix(0x101114, 0x2c2e33, light), r - GLASS_RADIUS);
	colour = mix(colour, mix(0x5c6068, 0xf0f2f5, light), r - WHEEL_RADIUS);
	return mix(colour, panel, r - BEZEL_RADIUS);
}

/* The manual gives no period for the patterns. */
static uint32_t led_colour(const struct cds1 *cds1)
{
	const uint8_t *regs = cds1->ram.regs;
	double phase = (double)(sim_now() % LED_PERIOD) / LED_PERIOD;
	double level = (BRIGHTNESS(regs[REG_LED_CFG]) + 1) / 16.0;

	if (sim_powered(cds1->dev) && !cds1->ram.running)
		return BOOT_COLOUR;
	if (!cds1_has(cds1, FEATURE_LED))
		return 0;
	if (LED_PATTERN(regs[REG_LED_CFG]) == PATTERN_BLINKING && phase >= 0.5)
		level = 0;
	else if (LED_PATTERN(regs[REG_LED_CFG]) == PATTERN_PUMPING)
		level *= sin(phase * M_PI);
	return mix(0, (uint32_t)(regs[REG_LED_COLOR_R] << 16 | regs[REG_LED_COLOR_G] << 8 |
				 regs[REG_LED_COLOR_B]), sqrt(level));
}

static void draw_home(struct sim_image *image, uint32_t led)
{
	uint32_t colour = led ? led : TICK_COLOUR;
	int x = SIZE / 2, y = SIZE / 2 + KEY_RADIUS;

	if (led)
		wheel_spot(image, 128, 2, 14, mix(WHEEL_COLOUR, led, 0.5));
	for (int row = 1; row <= 8; row++)
		sim_image_fill(image, x - row, y - 9 + row, 2 * row, 1, colour);
	sim_image_fill(image, x - 6, y, 12, 2, colour);
	sim_image_fill(image, x - 6, y, 4, 7, colour);
	sim_image_fill(image, x + 2, y, 4, 7, colour);
}

struct sim_image *cds1_portrait(struct sim_device *dev)
{
	struct sim_image *image = sim_image_new(SIZE, SIZE);
	struct sim_image *screen = cds1_draw(dev, 0);
	struct cds1 *cds1 = sim_priv(dev);

	sim_image_plate(image, 0, 12, 0x484d56, 0x30343b);
	for (int y = 0; y < SIZE; y++)
		for (int x = 0; x < SIZE; x++)
			image->pixels[y * SIZE + x] = face_pixel(screen, x, y,
								 image->pixels[y * SIZE + x]);
	free(screen);

	for (int segment = 0; segment < 256; segment += 256 / TICKS) {
		if (segment % 64) {
			wheel_spot(image, segment, 1, 1, TICK_COLOUR);
		} else if (segment != 128) {
			wheel_spot(image, segment, 5, 1, MARK_COLOUR);
			wheel_spot(image, segment, 3, 1, WHEEL_COLOUR);
		}
	}
	draw_home(image, led_colour(cds1));
	if (cds1->finger.steps_left)
		wheel_spot(image, cds1->finger.segment, 4, 8, 0xd8dde6);
	return image;
}
