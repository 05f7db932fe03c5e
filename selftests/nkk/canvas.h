/* SPDX-License-Identifier: GPL-2.0 */
/* A CL01's framebuffer, and what a test has drawn on it. */
#ifndef SELFTESTS_NKK_CANVAS_H
#define SELFTESTS_NKK_CANVAS_H

#include "rig.h"

struct canvas {
	int fd;
	int width;
	int height;
	uint16_t pixels[64 * 48];
};

void canvas_open(struct canvas *canvas, const struct rig *rig, unsigned int index);
/* Gives each pixel of the rectangle another colour, and writes the framebuffer. */
void canvas_scribble(struct canvas *canvas, int x, int y, int width, int height);
void canvas_scribble_all(struct canvas *canvas);
/* Writes one of a series of pictures, which is the same for the same number. */
void canvas_paint(struct canvas *canvas, int number);
void canvas_sync(const struct canvas *canvas);
bool canvas_is_shown(const struct canvas *canvas, const struct rig *rig, int display);

#endif
