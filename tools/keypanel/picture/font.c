// SPDX-License-Identifier: GPL-2.0
/* Lays text out and draws it, through FreeType. */

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <freetype/freetype.h>

#include "picture/font.h"

#define DEJAVU		"/usr/share/fonts/truetype/dejavu/DejaVuSans"
#define SMALLEST	7
/* Below this, bold letters run together. */
#define SMALLEST_BOLD	11

/* A character of the text. Distances are in pixels from the pen, and y grows downward. */
struct letter {
	uint32_t code;
	int advance;
	struct box ink;
	int line;
	int x;			/* of the pen, in the picture */
};

struct setting {
	FT_Face face;
	int load_flags;
	struct letter *letters;
	int count;
	struct box box;
	int line_height;
	int first_baseline;
};

static enum status split(const char *text, struct setting *setting)
{
	if (strlen(text) > MAX_TEXT_BYTES)
		return fail(STATUS_BAD_INPUT, "the text is over %d bytes", MAX_TEXT_BYTES);

	setting->letters = xalloc(strlen(text), sizeof(*setting->letters));
	while (*text) {
		uint32_t code = utf8_next(&text);

		if (code == NOT_UTF8)
			return fail(STATUS_BAD_INPUT, "the text is not UTF-8");
		if (code != '\r' && code != 0xfeff)
			setting->letters[setting->count++].code = code == '\t' ? ' ' : code;
	}

	return STATUS_OK;
}

static bool is_blank(const struct letter *letter)
{
	return letter->code == ' ' || letter->code == '\n';
}

static bool load(const struct setting *setting, const struct letter *letter, int flags)
{
	return !FT_Load_Char(setting->face, is_blank(letter) ? ' ' : letter->code,
			     setting->load_flags | flags);
}

static bool measure(struct setting *setting, int size)
{
	const FT_GlyphSlotRec *glyph = setting->face->glyph;

	if (FT_Set_Pixel_Sizes(setting->face, 0, size))
		return false;

	for (int i = 0; i < setting->count; i++) {
		struct letter *letter = &setting->letters[i];

		if (!load(setting, letter, 0))
			return false;
		letter->advance = (glyph->advance.x + 32) / 64;
		letter->ink = (struct box) {
			glyph->bitmap_left, -glyph->bitmap_top, glyph->bitmap.width,
			is_blank(letter) ? 0 : glyph->bitmap.rows,
		};
	}

	return true;
}

/* Centres the ink of letters @first to @end - 1 on a line; false if it is too wide. */
static bool place_line(struct setting *setting, int first, int end, int line)
{
	int left = INT_MAX, right = INT_MIN, pen = 0;

	for (int i = first; i < end; i++) {
		struct letter *letter = &setting->letters[i];

		letter->line = line;
		letter->x = pen;
		pen += letter->advance;
		if (letter->ink.height) {
			left = MIN(left, letter->x + letter->ink.x);
			right = MAX(right, letter->x + letter->ink.x + letter->ink.width);
		}
	}
	if (left > right)
		return true;

	for (int i = first; i < end; i++)
		setting->letters[i].x += setting->box.x + (setting->box.width - left - right) / 2;

	return right - left <= setting->box.width;
}

/* The end of the word that follows @at. */
static int word_end(const struct setting *setting, int at)
{
	while (at < setting->count && setting->letters[at].code == ' ')
		at++;
	while (at < setting->count && !is_blank(&setting->letters[at]))
		at++;

	return at;
}

static bool break_lines(struct setting *setting)
{
	for (int first = 0, line = 0; first < setting->count; line++) {
		int end = word_end(setting, first);

		while (word_end(setting, end) > end &&
		       place_line(setting, first, word_end(setting, end), line))
			end = word_end(setting, end);
		if (!place_line(setting, first, end, line))
			return false;
		first = end + 1;
	}

	return true;
}

/* Lines stand as close as their ink allows, and the whole is centred by its ink. */
static bool stack_lines(struct setting *setting, int size)
{
	int highest = 0, lowest = 0, top = INT_MAX, bottom = INT_MIN;
	const struct letter *letter, *end = setting->letters + setting->count;

	for (letter = setting->letters; letter < end; letter++) {
		highest = MIN(highest, letter->ink.height ? letter->ink.y : 0);
		lowest = MAX(lowest, letter->ink.height ? letter->ink.y + letter->ink.height : 0);
	}
	setting->line_height = lowest - highest + MAX(size / 8, 1);

	for (letter = setting->letters; letter < end; letter++) {
		int y = letter->line * setting->line_height + letter->ink.y;

		if (letter->ink.height) {
			top = MIN(top, y);
			bottom = MAX(bottom, y + letter->ink.height);
		}
	}
	if (top > bottom)
		return true;

	setting->first_baseline = setting->box.y + (setting->box.height - top - bottom) / 2;

	return bottom - top <= setting->box.height;
}

static bool fits(struct setting *setting, int size)
{
	return measure(setting, size) && break_lines(setting) && stack_lines(setting, size);
}

/* Leaves the text laid out at the largest size that fits. */
static bool find_size(struct setting *setting, int smallest, int largest)
{
	if (!fits(setting, smallest))
		return false;

	while (smallest < largest) {
		int size = (smallest + largest + 1) / 2;

		if (fits(setting, size))
			smallest = size;
		else
			largest = size - 1;
	}

	return fits(setting, smallest);
}

static uint8_t coverage(const FT_Bitmap *bitmap, unsigned int x, unsigned int y)
{
	const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;

	if (bitmap->pixel_mode == FT_PIXEL_MODE_MONO)
		return row[x / 8] & 0x80 >> x % 8 ? 255 : 0;

	return bitmap->pixel_mode == FT_PIXEL_MODE_GRAY ? row[x] : 0;
}

static void draw_letter(const struct setting *setting, const struct letter *letter,
			struct pixel ink, struct picture *picture)
{
	const FT_GlyphSlotRec *glyph = setting->face->glyph;
	int baseline = setting->first_baseline + letter->line * setting->line_height;

	if (is_blank(letter) || !load(setting, letter, FT_LOAD_RENDER))
		return;

	for (unsigned int row = 0; row < glyph->bitmap.rows; row++) {
		for (unsigned int column = 0; column < glyph->bitmap.width; column++) {
			int x = letter->x + glyph->bitmap_left + (int)column;
			int y = baseline - glyph->bitmap_top + (int)row;
			struct pixel *pixel;

			if (x < 0 || x >= picture->width || y < 0 || y >= picture->height)
				continue;
			pixel = &picture->pixels[y * picture->width + x];
			ink.alpha = coverage(&glyph->bitmap, column, row);
			*pixel = pixel_blend(*pixel, ink);
		}
	}
}

static enum status open_font(FT_Library library, const char *path, struct setting *setting)
{
	if (FT_New_Face(library, path, 0, &setting->face))
		return fail(STATUS_BAD_INPUT, "%s: missing, or not a font%s", path,
			    strncmp(path, DEJAVU, strlen(DEJAVU)) ? "" :
			    "; install fonts-dejavu-core, or give --font");

	for (int i = 0; i < setting->count; i++) {
		const struct letter *letter = &setting->letters[i];

		if (!is_blank(letter) && !FT_Get_Char_Index(setting->face, letter->code))
			return fail(STATUS_BAD_INPUT, "%s has no character U+%04X; try --font",
				    path, letter->code);
	}

	return STATUS_OK;
}

static enum status lay_out(FT_Library library, const struct lettering *lettering,
			   struct setting *setting)
{
	int smallest = lettering->size ?: SMALLEST;
	int largest = lettering->size ?: MAX(setting->box.height, SMALLEST);
	enum status status;

	if (!lettering->font && largest >= SMALLEST_BOLD) {
		status = open_font(library, DEJAVU "-Bold.ttf", setting);
		if (status || find_size(setting, MAX(smallest, SMALLEST_BOLD), largest))
			return status;
	}

	status = open_font(library, lettering->font ?: DEJAVU ".ttf", setting);
	if (status)
		return status;

	/* A bitmap font comes in one size. */
	if (!FT_IS_SCALABLE(setting->face) && setting->face->num_fixed_sizes) {
		smallest = (setting->face->available_sizes[0].y_ppem + 32) / 64;
		largest = smallest;
	}
	if (find_size(setting, smallest, largest))
		return STATUS_OK;

	return fail(STATUS_BAD_INPUT,
		    "the text does not fit on %dx%d pixels at size %d; shorten it or its words",
		    setting->box.width, setting->box.height, smallest);
}

/* A display that can spare it gets a margin. */
static struct box text_box(const struct fitting *fitting)
{
	struct box box = { 0, 0, fitting->width, fitting->height };
	int margin;

	if (fitting->visible.width)
		box = fitting->visible;
	margin = MIN(box.width, box.height) / 32;

	return (struct box) {
		box.x + margin, box.y + margin, box.width - 2 * margin, box.height - 2 * margin
	};
}

enum status font_draw(const char *text, const struct lettering *lettering,
		      const struct fitting *fitting, struct picture **picture)
{
	struct setting setting = {
		.load_flags = lettering->mono ? FT_LOAD_TARGET_MONO : FT_LOAD_TARGET_NORMAL,
		.box = text_box(fitting),
	};
	FT_Library library;
	enum status status;

	*picture = NULL;
	if (FT_Init_FreeType(&library))
		return fail(STATUS_FAILED, "FreeType cannot start");

	status = split(text, &setting) ?: lay_out(library, lettering, &setting);
	if (!status) {
		*picture = picture_new(fitting->width, fitting->height, fitting->background);
		for (int i = 0; i < setting.count; i++)
			draw_letter(&setting, &setting.letters[i], lettering->ink, *picture);
	}
	FT_Done_FreeType(library);
	free(setting.letters);

	return status;
}
