// SPDX-License-Identifier: GPL-2.0
/* Finds the lines and the size at which a text fits best, and draws it. */

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "picture/letters.h"

#define MAX_LINES	64
/* On a display lower than this, strokes of two pixels look bold beside those of one. */
#define LOW_DISPLAY	32
/* For the second smallest pixel font. */
#define LOWEST_CAPTION	8

/* A place for the text, and what it may do to fit there. */
struct attempt {
	struct box box;
	bool in_need;		/* break long words */
	int caption_size;	/* if not 0, the largest; and its baseline is that of any text */
};

struct setting {
	struct letters letters;
	struct lettering lettering;
	struct attempt attempt;
	struct glyphs glyphs;	/* the best so far, placed in the picture */
	int size;		/* theirs, or 0 */
};

/* A line's glyphs end before @end. Its ink reaches from @top to @bottom about its baseline. */
struct row {
	size_t end;
	int width;
	int top;
	int bottom;
};

static int capital_height(int size)
{
	return (size * 3 + 1) / 4;
}

static int descender_depth(int size)
{
	return (size + 2) / 5;
}

static void measure_row(const struct glyphs *glyphs, size_t first, struct row *row)
{
	row->end = glyphs->count;
	for (size_t i = first; i < row->end; i++) {
		const struct glyph *glyph = &glyphs->at[i];
		int bottom = glyph->y + glyph->image->height;

		row->top = i == first ? glyph->y : MIN(row->top, glyph->y);
		row->bottom = i == first ? bottom : MAX(row->bottom, bottom);
	}
}

/* Lines stand evenly and as close as their ink allows, and the whole is centred by its ink. */
static bool stack_rows(const struct attempt *attempt, const struct row *rows, int count, int size,
		       struct glyphs *glyphs)
{
	int pitch = capital_height(size), top = rows[0].top, bottom = rows[count - 1].bottom;
	const struct box *box = &attempt->box;
	size_t next = 0;
	int height;

	if (attempt->caption_size) {
		top = MIN(top, -capital_height(size));
		bottom = MAX(bottom, descender_depth(size));
	}
	for (int i = 1; i < count; i++)
		pitch = MAX(pitch, rows[i - 1].bottom - rows[i].top);
	pitch += MAX(size / 8, 1);
	if (count > 1 && (count - 1) * (pitch + 1) + bottom - top <= box->height)
		pitch++;
	height = (count - 1) * pitch + bottom - top;

	for (int i = 0; i < count; i++) {
		for (; next < rows[i].end; next++) {
			glyphs->at[next].x += box->x + (box->width - rows[i].width) / 2;
			glyphs->at[next].y += box->y + (box->height - height) / 2 - top + i * pitch;
		}
	}

	return height <= box->height;
}

/* Keeps the result if it fits. */
static bool try_size(struct setting *setting, const struct line *lines, int count, int size)
{
	struct row rows[MAX_LINES] = {};
	struct glyphs glyphs = {};
	bool fits = true;

	size = shape_size(&setting->lettering, size);
	for (int i = 0; fits && i < count; i++) {
		size_t first = glyphs.count;

		rows[i].width = shape_line(&setting->letters, &lines[i], &setting->lettering, size,
					   setting->attempt.box.width, &glyphs);
		measure_row(&glyphs, first, &rows[i]);
		fits = rows[i].width >= 0;
	}

	if (!fits || !stack_rows(&setting->attempt, rows, count, size, &glyphs)) {
		glyphs_free(&glyphs);
		return false;
	}

	glyphs_free(&setting->glyphs);
	setting->glyphs = glyphs;
	setting->size = size;

	return true;
}

static int smallest_size(const struct setting *setting)
{
	return setting->lettering.size ?:
	       setting->lettering.font ? SMALLEST_OUTLINE : SMALLEST_PIXEL_FONT;
}

static int largest_size(const struct setting *setting)
{
	const struct lettering *lettering = &setting->lettering;
	int height = setting->attempt.box.height;

	if (lettering->size || setting->attempt.caption_size)
		return lettering->size ?: setting->attempt.caption_size;
	if (lettering->mono && !lettering->font && height < LOW_DISPLAY &&
	    setting->letters.count > 1)
		return LARGEST_PIXEL_FONT;

	return MAX(height, SMALLEST_OUTLINE);
}

/* Finds the largest size from @low on at which @lines fit. */
static void try_lines(struct setting *setting, const struct line *lines, int count, int low)
{
	int high = largest_size(setting);

	if (setting->lettering.size) {
		if (!setting->size)
			try_size(setting, lines, count, high);
		return;
	}

	while (shape_size(&setting->lettering, low) < low)
		low++;

	while (low <= high) {
		int size = (low + high) / 2;

		if (try_size(setting, lines, count, size))
			low = size + 1;
		else
			high = shape_size(&setting->lettering, size) - 1;
	}
}

static bool try_attempt(struct setting *setting, const struct attempt *attempt)
{
	int most = MIN(attempt->box.height / capital_height(smallest_size(setting)) + 1, MAX_LINES);
	struct line lines[MAX_LINES];

	setting->attempt = *attempt;
	setting->size = 0;
	for (int count = 1; count <= most; count++) {
		/* One more line has to earn its place, with letters larger by a fifth. */
		int low = setting->size ? setting->size + MAX(setting->size / 5, 1) :
					  smallest_size(setting);

		if (lines_balance(&setting->letters, attempt->in_need, count, lines) == count)
			try_lines(setting, lines, count, low);
	}

	return setting->size;
}

/* Keeps as many letters as fit before an ellipsis, which may be none. */
static void cut_short(struct setting *setting, const struct attempt *attempt)
{
	struct letters *letters = &setting->letters, whole = *letters;

	letters->at = xalloc(whole.count + 1, sizeof(*whole.at));
	letters->latin1 = false;
	for (int low = 0, high = whole.count - 1; low <= high;) {
		int kept = (low + high) / 2;

		memcpy(letters->at, whole.at, kept * sizeof(*whole.at));
		letters->at[kept] = (struct letter) {
			.code = ELLIPSIS, .face = whole.at->face, .script = HB_SCRIPT_COMMON
		};
		letters->at[kept + 1] = (struct letter) {};
		letters->count = kept + 1;
		if (try_attempt(setting, attempt))
			low = kept + 1;
		else
			high = kept - 1;
	}
	free(whole.at);
}

static bool try_attempts(struct setting *setting, const struct attempt *attempts, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (try_attempt(setting, &attempts[i]))
			return true;

	return false;
}

static enum status lay_out(struct setting *setting, const struct attempt *attempts, size_t count)
{
	const struct attempt *last = &attempts[count - 1];

	if (!setting->letters.count || try_attempts(setting, attempts, count))
		return STATUS_OK;
	if (!setting->lettering.lenient)
		return fail(STATUS_BAD_INPUT,
			    "the text does not fit on %dx%d pixels at size %d; shorten it or its words",
			    last->box.width, last->box.height, smallest_size(setting));

	setting->lettering.size = 0;
	if (!try_attempts(setting, attempts, count))
		cut_short(setting, last);

	return STATUS_OK;
}

/* Takes the first of @attempts in which the text fits, and leaves that one's box in *@used. */
static enum status draw(const char *text, const struct lettering *lettering,
			const struct fitting *fitting, const struct attempt *attempts, size_t count,
			struct picture **picture, struct box *used)
{
	struct setting setting = { .lettering = *lettering, .attempt = attempts[0] };
	enum status status;

	typefaces_lock();
	status = letters_read(text, lettering, &setting.letters) ?:
		 lay_out(&setting, attempts, count);
	typefaces_unlock();

	*used = setting.attempt.box;
	*picture = status ? NULL :
			    picture_new(fitting->width, fitting->height, fitting->background);
	for (size_t i = 0; !status && i < setting.glyphs.count; i++) {
		const struct glyph *glyph = &setting.glyphs.at[i];

		picture_lay(*picture, glyph->image, glyph->x, glyph->y);
	}
	glyphs_free(&setting.glyphs);
	free(setting.letters.at);

	return status;
}

static struct box inside_margin(struct box box)
{
	int margin = MAX(MIN(box.width, box.height) / 24, 1);

	return (struct box) {
		box.x + margin, box.y + margin, box.width - 2 * margin, box.height - 2 * margin
	};
}

enum status font_draw(const char *text, const struct lettering *lettering,
		      const struct fitting *fitting, struct picture **picture)
{
	struct box all = fitting_box(fitting), inner = inside_margin(all);
	const struct attempt attempts[] = {
		{ inner, false, 0 }, { inner, true, 0 }, { all, true, 0 }
	};

	return draw(text, lettering, fitting, attempts, COUNT(attempts), picture, &all);
}

static struct box foot_of(struct box box, int height)
{
	return (struct box) { box.x, box.y + box.height - height, box.width, height };
}

/* The band is as high for any one line, so that the pictures on a row of keys match. */
enum status font_draw_caption(const char *text, const struct lettering *lettering,
			      const struct fitting *fitting, struct picture **picture,
			      struct box *rest)
{
	struct box all = fitting_box(fitting), inner = inside_margin(all), used;
	int size = lettering->size ?: MAX(all.height / 4, LOWEST_CAPTION);
	int most = inner.height * 3 / 5;
	int line = MIN(capital_height(size) + descender_depth(size) + size / 10, most);
	const struct attempt attempts[] = {
		{ foot_of(inner, line), false, size },
		{ foot_of(inner, MIN(line + 2, most)), false, size },
		{ foot_of(inner, MIN(2 * line, most)), false, size },
		{ foot_of(inner, most), true, size },
	};
	enum status status = draw(text, lettering, fitting, attempts, COUNT(attempts), picture,
				  &used);

	*rest = (struct box) { all.x, all.y, all.width, MAX(used.y - all.y - 1, 1) };

	return status;
}
