// SPDX-License-Identifier: GPL-2.0
/* Colours, and how the switches look on their board. */
#include <stdlib.h>

#include "nkk.h"

#define MARGIN		5
#define BEZEL		6
#define BOARD_TOP	0x1b4a37
#define BOARD_BOTTOM	0x0e281e
#define CAP		0x2b2d33
#define CAP_LIGHT	0x60646e
#define CAP_SHADOW	0x101114
#define CAP_PRESSED	0xe0a030
#define GLASS		0x050507

uint32_t nkk_colour(uint16_t bgr565)
{
	const uint32_t red = bgr565 & 0x1f;
	const uint32_t green = bgr565 >> 5 & 0x3f;
	const uint32_t blue = bgr565 >> 11;

	return (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | blue << 3 | blue >> 2;
}

/* The lowest level still has to be legible in a terminal. */
static uint32_t dimmed(uint32_t colour, unsigned int brightness)
{
	return sim_colour_mix(0, colour, (int)brightness + 6, NKK_BRIGHTEST + 6);
}

static void rounded(struct sim_image *image, int x, int y, int width, int height, uint32_t colour)
{
	sim_image_fill(image, x + 2, y, width - 4, height, colour);
	sim_image_fill(image, x + 1, y + 1, width - 2, height - 2, colour);
	sim_image_fill(image, x, y + 2, width, height - 4, colour);
}

static void draw_face(struct sim_image *image, int left, const struct nkk_face *face,
		      unsigned int brightness)
{
	const struct sim_image *display = face->display;
	const int width = display->width + 2 * BEZEL;
	const int height = display->height + 2 * BEZEL;
	const int top = (image->height - height) / 2;

	if (face->is_switch) {
		rounded(image, left + 1, top + 2, width, height, CAP_SHADOW);
		rounded(image, left, top, width, height, face->pressed ? CAP_PRESSED : CAP_LIGHT);
	}
	rounded(image, left + 1, top + 1, width - 2, height - 2, CAP);
	rounded(image, left + BEZEL - 2, top + BEZEL - 2, display->width + 4, display->height + 4,
		GLASS);
	for (int y = 0; y < display->height; y++)
		for (int x = 0; x < display->width; x++)
			sim_image_set(image, left + BEZEL + x, top + BEZEL + y,
				      dimmed(display->pixels[y * display->width + x], brightness));
}

struct sim_image *nkk_portrait(struct nkk_face *faces, int count, unsigned int brightness)
{
	int width = MARGIN, height = 0, left = MARGIN;
	struct sim_image *image;

	for (int i = 0; i < count; i++) {
		width += faces[i].display->width + 2 * BEZEL + MARGIN;
		if (faces[i].display->height > height)
			height = faces[i].display->height;
	}
	image = sim_image_new(width, height + 2 * (BEZEL + MARGIN));
	sim_image_plate(image, 0, 4, BOARD_TOP, BOARD_BOTTOM);
	for (int i = 0; i < count; i++) {
		draw_face(image, left, &faces[i], brightness);
		left += faces[i].display->width + 2 * BEZEL + MARGIN;
		free(faces[i].display);
	}
	return image;
}
