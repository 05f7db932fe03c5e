// SPDX-License-Identifier: GPL-2.0
/* What the CDS1's 128x128 OLED shows. */
#include <string.h>

#include "cds1.h"

#define GLYPH_WIDTH	5
#define GLYPH_HEIGHT	7
#define GLYPH_PITCH	6

/* One centred line. */
void cds1_print(struct sim_image *image, int y, int scale, uint32_t colour, const char *text)
{
	int x = (image->width - ((int)strlen(text) * GLYPH_PITCH - 1) * scale) / 2;

	for (; *text; text++, x += GLYPH_PITCH * scale)
		for (int row = 0; row < GLYPH_HEIGHT; row++)
			for (int column = 0; column < GLYPH_WIDTH; column++)
				if (sim_font_row(*text, row) & 0x10 >> column)
					sim_image_fill(image, x + column * scale, y + row * scale,
						       scale, scale, colour);
}

static void lay(struct sim_image *screen, const struct sim_image *image, int left, int top)
{
	for (int y = 0; image && y < image->height; y++) {
		for (int x = 0; x < image->width; x++) {
			uint32_t colour = image->pixels[y * image->width + x];

			if (colour != CDS1_CLEAR)
				sim_image_set(screen, left + x, top + y, colour);
		}
	}
}

static const struct sim_image *picture(struct cds1 *cds1, enum cds1_kind kind, int group,
				       int number)
{
	struct cds1_file *file = cds1_drive_find(&cds1->drive, kind, group, number);

	return file ? cds1_file_image(file, 0) : NULL;
}

/* The manual gives a small menu picture no position: it is assumed to be centred. */
static void lay_menu_picture(struct cds1 *cds1, struct sim_image *screen, int number, int offset)
{
	const struct cds1_scene *scene = &cds1->ram.scene;
	const struct sim_image *image = picture(cds1, KIND_ROTATION, scene->group, number);
	bool vertical = scene->parameter == MENU_VERTICAL;

	if (image)
		lay(screen, image, (CDS1_SIDE - image->width) / 2 + (vertical ? 0 : offset),
		    (CDS1_SIDE - image->height) / 2 + (vertical ? offset : 0));
}

static void draw_menu(struct cds1 *cds1, struct sim_image *screen)
{
	const struct cds1_scene *scene = &cds1->ram.scene;
	int current = cds1->ram.regs[REG_MENU_PICTURE];
	int direction = scene->angle < 0 ? -1 : 1;
	int neighbour = cds1_menu_neighbour(cds1, direction);
	int offset = 0;

	/* Pictures slide under a moving finger, and come to rest whole. */
	if (scene->parameter != MENU_SNAP && cds1->finger.steps_left && neighbour != current)
		offset = -scene->angle * CDS1_SIDE / cds1_menu_pitch(cds1);
	lay_menu_picture(cds1, screen, current, offset);
	if (offset)
		lay_menu_picture(cds1, screen, neighbour, offset + direction * CDS1_SIDE);
}

static void draw_video(struct cds1 *cds1, struct sim_image *screen)
{
	const struct cds1_scene *scene = &cds1->ram.scene;
	struct cds1_file *file = cds1_drive_find(&cds1->drive, KIND_VIDEO, 0, scene->video);
	uint64_t time = sim_now() - scene->video_start;

	if (!file || file->flaw)
		return;
	if (scene->parameter == VIDEO_ONCE && time >= file->duration)
		time = file->duration - 1;
	lay(screen, cds1_file_image(file, time % file->duration), 0, 0);
}

static void draw_scene(struct cds1 *cds1, struct sim_image *screen)
{
	const struct cds1_scene *scene = &cds1->ram.scene;

	if (scene->message) {
		cds1_print(screen, 44, 2, 0xff3030, "ERROR");
		cds1_print(screen, 70, 1, 0xffffff, scene->message);
		return;
	}
	if (scene->mode == MODE_IMAGE || scene->mode == MODE_MENU)
		lay(screen, picture(cds1, KIND_BACKGROUND, 0, scene->background), 0, 0);
	for (unsigned int i = 0; scene->mode == MODE_IMAGE && i < scene->parameter; i++)
		lay(screen, picture(cds1, KIND_PART, 0, scene->parts[i].number), scene->parts[i].x,
		    scene->parts[i].y);
	if (scene->mode == MODE_MENU)
		draw_menu(cds1, screen);
	else if (scene->mode == MODE_VIDEO)
		draw_video(cds1, screen);
}

bool cds1_lit(const struct cds1 *cds1)
{
	return cds1_has(cds1, FEATURE_DISPLAY) && !(cds1->ram.regs[REG_SWITCH_MODE] & SWITCH_SAVER);
}

struct sim_image *cds1_draw(struct sim_device *dev, int display)
{
	struct cds1 *cds1 = sim_priv(dev);
	int level = BRIGHTNESS(cds1->ram.regs[REG_DISPLAY_CFG]) + 1;
	struct sim_image *screen;

	if (display != 0)
		return NULL;
	screen = sim_image_new(CDS1_SIDE, CDS1_SIDE);
	if (!cds1_lit(cds1))
		return screen;
	draw_scene(cds1, screen);
	for (int i = 0; level < 16 && i < CDS1_SIDE * CDS1_SIDE; i++)
		screen->pixels[i] = sim_colour_mix(0, screen->pixels[i], level, 16);
	return screen;
}
