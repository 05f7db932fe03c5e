// SPDX-License-Identifier: GPL-2.0
/* Shows displays to people: in a terminal, and as PNG files. */

#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "simd.h"

#define TERMINAL_COLUMNS	78
#define TERMINAL_ROWS		64
#define PANEL_WIDTH		1000
#define PANEL_MARGIN		24
#define CAPTION_SCALE		2
#define CAPTION_HEIGHT		(12 * CAPTION_SCALE)
#define CAPTION_COLOUR		0xd8dce0

static int larger(int a, int b)
{
	return a > b ? a : b;
}

static struct sim_image *portrait(struct sim_device *dev)
{
	if (dev->model->portrait)
		return dev->model->portrait(dev);
	return dev->model->draw ? dev->model->draw(dev, 0) : NULL;
}

/* The mean of the square of @step pixels at a place. */
static void print_mean(const struct sim_image *image, int left, int top, int step, FILE *out)
{
	unsigned int sum[3] = { }, area = (unsigned int)(step * step);

	for (int y = top; y < top + step && y < image->height; y++)
		for (int x = left; x < left + step && x < image->width; x++)
			for (int i = 0; i < 3; i++)
				sum[i] += image->pixels[y * image->width + x] >> (16 - 8 * i) & 255;

	fprintf(out, ";2;%u;%u;%um", sum[0] / area, sum[1] / area, sum[2] / area);
}

static void print_image(const struct sim_image *image, FILE *out)
{
	int step = 1 + larger((image->width - 1) / TERMINAL_COLUMNS,
			      (image->height - 1) / TERMINAL_ROWS);

	/* An upper half block shows two pixels: its own colour, and the background's. */
	for (int y = 0; y < image->height; y += 2 * step) {
		for (int x = 0; x < image->width; x += step) {
			fputs("\033[38", out);
			print_mean(image, x, y, step, out);
			fputs("\033[48", out);
			print_mean(image, x, y + step, step, out);
			fputs("\u2580", out);
		}
		fputs("\033[0m\n", out);
	}
}

int render_terminal(struct sim_device *dev, FILE *out)
{
	struct sim_image *image;

	for (int i = 0; dev->model->draw && (image = dev->model->draw(dev, i)); i++) {
		if (i)
			fputc('\n', out);
		print_image(image, out);
		free(image);
	}

	return 0;
}

/* Frees the picture. */
static int write_png(struct sim_image *image, const char *path, FILE *out)
{
	png_image png = {
		.version = PNG_IMAGE_VERSION,
		.width = (png_uint_32)image->width,
		.height = (png_uint_32)image->height,
		.format = PNG_FORMAT_RGB,
	};
	size_t pixels = (size_t)png.width * png.height;
	uint8_t *rgb = sim_alloc(3 * pixels);
	bool written;

	for (size_t i = 0; i < 3 * pixels; i++)
		rgb[i] = (uint8_t)(image->pixels[i / 3] >> (16 - 8 * (i % 3)));

	written = png_image_write_to_file(&png, path, 0, rgb, 0, NULL);
	free(rgb);
	free(image);

	return written ? 0 : sim_error(out, "%s: %s", path, png.message);
}

int render_png(struct sim_device *dev, const char *path, FILE *out)
{
	struct sim_image *image = portrait(dev);

	return image ? write_png(image, path, out) : sim_error(out, "%s has no display", dev->name);
}

static void draw_caption(struct sim_image *panel, int left, int top, const char *text)
{
	for (; *text; text++, left += 6 * CAPTION_SCALE)
		for (int y = 0; y < 7; y++)
			for (int x = 0; x < 5; x++)
				if (sim_font_row(*text, y) & 0x10 >> x)
					sim_image_fill(panel, left + x * CAPTION_SCALE,
						       top + y * CAPTION_SCALE, CAPTION_SCALE,
						       CAPTION_SCALE, CAPTION_COLOUR);
}

/* Sets the devices in rows. Without a panel it only measures. */
static void lay_out(struct sim_image *panel, int *width, int *height)
{
	int left = PANEL_MARGIN, top = PANEL_MARGIN;
	struct sim_device *dev;

	*width = 2 * PANEL_MARGIN;
	*height = 2 * PANEL_MARGIN;

	for (dev = sim_devices; dev; dev = dev->next) {
		struct sim_image *image = portrait(dev);
		int room;

		if (!image)
			continue;

		room = larger(image->width, 6 * CAPTION_SCALE * (int)strlen(dev->name));
		if (left > PANEL_MARGIN && left + room + PANEL_MARGIN > PANEL_WIDTH) {
			left = PANEL_MARGIN;
			top = *height;
		}

		if (panel) {
			draw_caption(panel, left, top, dev->name);
			for (int i = 0; i < image->width * image->height; i++)
				sim_image_set(panel, left + i % image->width,
					      top + CAPTION_HEIGHT + i / image->width,
					      image->pixels[i]);
		}

		left += room + PANEL_MARGIN;
		*width = larger(*width, left);
		*height = larger(*height, top + CAPTION_HEIGHT + image->height + PANEL_MARGIN);
		free(image);
	}
}

int render_panel(const char *path, FILE *out)
{
	struct sim_image *panel;
	int width, height;

	lay_out(NULL, &width, &height);
	panel = sim_image_new(width, height);
	sim_image_fill(panel, 0, 0, width, height, SIM_PANEL_COLOUR);
	lay_out(panel, &width, &height);

	return write_png(panel, path, out);
}
