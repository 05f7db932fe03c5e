// SPDX-License-Identifier: GPL-2.0
/* From a line's letters to its glyphs: ordered by FriBidi, shaped by HarfBuzz, and kept apart. */

#include <fribidi.h>
#include <glib.h>
#include <limits.h>
#include <stdlib.h>

#include "picture/letters.h"

/* Below this, shaded letters are a blur, and a colour display gets the pixel fonts too. */
#define SMALLEST_SHADED	13
/* From this size on, digits keep their even places, and a decimal point its room. */
#define ROOMY_DIGITS	12

struct shaping {
	const struct lettering *lettering;
	int size;
	int room;
	struct typeface *pixel_face;
	struct typeface *wide_face;	/* that of m and w */

	int count;
	struct letter *letters;
	FriBidiChar *codes;
	FriBidiLevel *levels;
	FriBidiStrIndex *order;		/* of the letters, from left to right */

	struct glyphs *glyphs;
	size_t first_glyph;
	int pen;
	int left;			/* of all ink so far; INT_MAX while there is none */
	int right;
	int gap;			/* that the next letter must leave */
};

static bool takes_pixel_fonts(const struct lettering *lettering, int size)
{
	return !lettering->font &&
	       (lettering->mono ? size <= LARGEST_PIXEL_FONT : size < SMALLEST_SHADED);
}

int shape_size(const struct lettering *lettering, int size)
{
	return takes_pixel_fonts(lettering, size) ? pixel_font_size(size) : size;
}

/* In other scripts, such as Arabic and Devanagari, letters are meant to touch. */
static bool letters_stand_apart(hb_script_t script)
{
	static const hb_script_t scripts[] = {
		HB_SCRIPT_COMMON, HB_SCRIPT_LATIN, HB_SCRIPT_GREEK, HB_SCRIPT_CYRILLIC,
		HB_SCRIPT_HEBREW, HB_SCRIPT_HAN, HB_SCRIPT_HIRAGANA, HB_SCRIPT_KATAKANA,
		HB_SCRIPT_HANGUL,
	};

	for (size_t i = 0; i < COUNT(scripts); i++)
		if (script == scripts[i])
			return true;

	return false;
}

/* Moves the glyphs of one letter, from @first on, clear of the letter before. */
static void space_letter(struct shaping *shaping, size_t first, const struct letter *letter)
{
	struct glyphs *glyphs = shaping->glyphs;
	int left = INT_MAX, right = INT_MIN, shift = 0;

	for (size_t i = first; i < glyphs->count; i++) {
		left = MIN(left, glyphs->at[i].x);
		right = MAX(right, glyphs->at[i].x + glyphs->at[i].image->width);
	}
	if (left > right) {
		shaping->gap += MAX(shaping->size / 3, 2);
		return;
	}

	/* A pixel font needs no more than the gap, which leaves room for a larger size. */
	if (shaping->left != INT_MAX && letters_stand_apart(letter->script)) {
		shift = shaping->right + shaping->gap - left;
		if ((letter->face != shaping->pixel_face && letter->face != shaping->wide_face) ||
		    (shaping->size >= ROOMY_DIGITS && !g_unichar_isalpha(letter->code)))
			shift = MAX(shift, 0);
	}

	for (size_t i = first; i < glyphs->count; i++)
		glyphs->at[i].x += shift;
	shaping->pen += shift;
	shaping->right = MAX(shaping->right, right + shift);
	shaping->left = MIN(shaping->left, left + shift);
	shaping->gap = 1;
}

static void add_glyph(struct shaping *shaping, const struct typeface *face, uint32_t index,
		      const hb_glyph_position_t *position)
{
	struct glyph glyph = typeface_draw(face, index, shaping->lettering->ink);
	struct glyphs *glyphs = shaping->glyphs;

	glyph.x += shaping->pen + typeface_pixels(face, position->x_offset);
	glyph.y -= typeface_pixels(face, position->y_offset);
	shaping->pen += typeface_pixels(face, position->x_advance);
	if (glyph.image) {
		glyphs->at = xgrow(glyphs->at, glyphs->count, sizeof(glyph));
		glyphs->at[glyphs->count++] = glyph;
	}
}

static int width_of(const struct shaping *shaping)
{
	return shaping->left == INT_MAX ? 0 : shaping->right - shaping->left;
}

/* Letters @first to @end - 1 have one font, script and direction. */
static bool shape_run(struct shaping *shaping, int first, int end)
{
	static const hb_feature_t no_ligatures = {
		HB_TAG('l', 'i', 'g', 'a'), 0, HB_FEATURE_GLOBAL_START, HB_FEATURE_GLOBAL_END
	};
	const struct letter *letter = &shaping->letters[first];
	size_t letter_begins = shaping->glyphs->count;
	const hb_glyph_position_t *positions;
	const hb_glyph_info_t *infos;
	hb_buffer_t *buffer;
	unsigned int count;

	if (!typeface_prepare(letter->face, shaping->size, shaping->lettering->mono))
		return false;

	buffer = hb_buffer_create();
	hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
	hb_buffer_add_utf32(buffer, shaping->codes, shaping->count, first, end - first);
	hb_buffer_set_script(buffer, letter->script);
	hb_buffer_set_direction(buffer, shaping->levels[first] % 2 ? HB_DIRECTION_RTL :
								     HB_DIRECTION_LTR);
	hb_shape(typeface_shaper(letter->face), buffer, &no_ligatures,
		 letters_stand_apart(letter->script));

	infos = hb_buffer_get_glyph_infos(buffer, &count);
	positions = hb_buffer_get_glyph_positions(buffer, NULL);
	for (unsigned int i = 0; i < count && width_of(shaping) <= shaping->room; i++) {
		add_glyph(shaping, letter->face, infos[i].codepoint, &positions[i]);
		if (i + 1 < count && infos[i + 1].cluster == infos[i].cluster)
			continue;
		space_letter(shaping, letter_begins, &shaping->letters[infos[i].cluster]);
		letter_begins = shaping->glyphs->count;
	}
	hb_buffer_destroy(buffer);

	return width_of(shaping) <= shaping->room;
}

static bool share_a_run(const struct shaping *shaping, int a, int b)
{
	return shaping->levels[a] == shaping->levels[b] &&
	       shaping->letters[a].face == shaping->letters[b].face &&
	       shaping->letters[a].script == shaping->letters[b].script;
}

static bool shape_runs(struct shaping *shaping, bool right_to_left)
{
	FriBidiParType direction = right_to_left ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR;

	if (!fribidi_log2vis(shaping->codes, shaping->count, &direction, NULL, NULL, shaping->order,
			     shaping->levels))
		return false;

	for (int i = 0; i < shaping->count;) {
		int first = shaping->order[i], last = first;

		for (; i < shaping->count && share_a_run(shaping, first, shaping->order[i]); i++) {
			first = MIN(first, shaping->order[i]);
			last = MAX(last, shaping->order[i]);
		}
		if (!shape_run(shaping, first, last + 1))
			return false;
	}

	return true;
}

/* A pixel font cannot place accents or join letters. False if an outline would be too small. */
static bool take_letters(struct shaping *shaping, const struct letter *from, bool hyphen)
{
	for (int i = 0; i < shaping->count; i++) {
		struct letter *letter = &shaping->letters[i];
		bool added = hyphen && i == shaping->count - 1;
		bool alone = added || (!from[i].joined && !from[i + 1].joined);
		bool wide = !added && shaping->wide_face &&
			    (from[i].code == 'm' || from[i].code == 'w');

		*letter = from[i - added];
		if (added)
			letter->code = '-';
		shaping->codes[i] = letter->code;

		if (alone && typeface_has(shaping->pixel_face, letter->code) &&
		    letters_stand_apart(letter->script))
			letter->face = wide ? shaping->wide_face : shaping->pixel_face;
		else if (shaping->size < SMALLEST_OUTLINE && !shaping->lettering->size)
			return false;
	}

	return true;
}

int shape_line(const struct letters *letters, const struct line *line,
	       const struct lettering *lettering, int size, int room, struct glyphs *glyphs)
{
	int count = line->end - line->first + line->hyphen;
	struct shaping shaping = {
		.lettering = lettering,
		.size = size,
		.room = room,
		.count = count,
		.letters = xalloc(count, sizeof(*shaping.letters)),
		.codes = xalloc(count, sizeof(*shaping.codes)),
		.levels = xalloc(count, sizeof(*shaping.levels)),
		.order = xalloc(count, sizeof(*shaping.order)),
		.glyphs = glyphs,
		.first_glyph = glyphs->count,
		.left = INT_MAX,
		.right = INT_MIN,
	};
	bool fits;

	if (takes_pixel_fonts(lettering, size))
		shaping.pixel_face = typeface_of_pixels(size, letters->latin1);
	if (shaping.pixel_face && size == MIXED_PIXEL_FONT)
		shaping.wide_face = typeface_of_pixels(size + 1, letters->latin1);
	fits = !count || (take_letters(&shaping, letters->at + line->first, line->hyphen) &&
			  shape_runs(&shaping, letters->right_to_left));
	for (size_t i = shaping.first_glyph; fits && i < glyphs->count; i++)
		glyphs->at[i].x -= shaping.left;

	free(shaping.letters);
	free(shaping.codes);
	free(shaping.levels);
	free(shaping.order);

	return fits ? width_of(&shaping) : -1;
}

void glyphs_free(struct glyphs *glyphs)
{
	for (size_t i = 0; i < glyphs->count; i++)
		free(glyphs->at[i].image);
	free(glyphs->at);
	*glyphs = (struct glyphs) {};
}
