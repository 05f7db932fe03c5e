// SPDX-License-Identifier: GPL-2.0

#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "canvas.h"

void canvas_open(struct canvas *canvas, const struct rig *rig, unsigned int index)
{
	struct fb_var_screeninfo var;

	memset(canvas, 0, sizeof(*canvas));
	canvas->fd = fb_open(rig->name, index);
	CHECK_ERRNO(ioctl(canvas->fd, FBIOGET_VSCREENINFO, &var), 0);
	CHECK(var.bits_per_pixel == 16 && var.red.offset == 11);
	canvas->width = (int)var.xres;
	canvas->height = (int)var.yres;
}

void canvas_scribble(struct canvas *canvas, int x, int y, int width, int height)
{
	size_t size = sizeof(uint16_t) * canvas->width * canvas->height;

	for (int row = y; row < y + height; row++)
		for (int column = x; column < x + width; column++)
			canvas->pixels[row * canvas->width + column] ^= 1 + test_random(0xffff);

	CHECK_EQ(pwrite(canvas->fd, canvas->pixels, size, 0), size);
}

void canvas_scribble_all(struct canvas *canvas)
{
	canvas_scribble(canvas, 0, 0, canvas->width, canvas->height);
}

void canvas_paint(struct canvas *canvas, int number)
{
	for (size_t i = 0; i < COUNT(canvas->pixels); i++)
		canvas->pixels[i] = (uint16_t)(i * (number + 1));
	canvas_scribble(canvas, 0, 0, 0, 0);
}

void canvas_sync(const struct canvas *canvas)
{
	CHECK_ERRNO(fsync(canvas->fd), 0);
}

bool canvas_is_shown(const struct canvas *canvas, const struct rig *rig, int display)
{
	struct picture *shown = sim_picture(rig->name, display);
	bool same = shown->width == canvas->width && shown->height == canvas->height;

	for (int i = 0; same && i < canvas->width * canvas->height; i++) {
		uint32_t rgb = shown->pixels[i];

		same = canvas->pixels[i] == ((rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) |
					     (rgb >> 3 & 0x001f));
	}
	free(shown);

	return same;
}
