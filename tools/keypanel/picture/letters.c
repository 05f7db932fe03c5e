// SPDX-License-Identifier: GPL-2.0
/* From UTF-8 to letters, each with its script and a font that has it. */

#include <fribidi.h>
#include <glib.h>
#include <string.h>

#include "picture/letters.h"

#define JOINER		0x200d
#define EMOJI_STYLE	0xfe0f
#define BYTE_ORDER_MARK	0xfeff

/* These steer the shaping or the lines, and need no glyph. */
static bool is_invisible(uint32_t code)
{
	return code == '\n' || g_unichar_type(code) == G_UNICODE_FORMAT ||
	       (code >= 0xfe00 && code <= EMOJI_STYLE) || (code >= 0xe0100 && code <= 0xe01ef);
}

static bool joins(uint32_t before, uint32_t code)
{
	return before == JOINER || code == JOINER || g_unichar_ismark(code) ||
	       g_unichar_break_type(code) == G_UNICODE_BREAK_EMOJI_MODIFIER ||
	       (code >= 0xe0020 && code <= 0xe007f);
}

static bool has_script(hb_script_t script)
{
	return script != HB_SCRIPT_COMMON && script != HB_SCRIPT_INHERITED;
}

static bool is_emoji(uint32_t code)
{
	return (code >= 0x1f000 && code <= 0x1faff) ||
	       (g_unichar_iswide(code) && code < 0x2e80 && !g_unichar_isalpha(code));
}

static enum status refuse_letter(uint32_t code, bool mono)
{
	const char *package = g_unichar_iswide(code) ? "fonts-noto-cjk" : "fonts-noto-core";

	if (!g_unichar_isprint(code))
		return fail(STATUS_BAD_INPUT, "there is no character U+%04X to draw", code);
	if (is_emoji(code))
		package = mono ? "fonts-symbola" : "fonts-noto-color-emoji";

	return fail(STATUS_BAD_INPUT, "the fonts have no character U+%04X; install %s", code,
		    package);
}

/* @letter is followed by another, or by one that is all zero. */
static struct typeface *choose_face(const struct letter *letter, struct typeface *before,
				    struct typeface *usual, const struct lettering *lettering)
{
	bool colours = !lettering->mono &&
		       (is_emoji(letter->code) || letter[1].code == EMOJI_STYLE);

	if (is_invisible(letter->code) || (letter->joined && typeface_has(before, letter->code)))
		return before;
	if (g_unichar_iscntrl(letter->code))
		return NULL;
	if (typeface_has(usual, letter->code) && (!colours || lettering->font))
		return usual;

	return typeface_find(letter->code, colours) ?:
	       typeface_has(usual, letter->code) ? usual : NULL;
}

static enum status choose_faces(struct letters *letters, const struct lettering *lettering)
{
	struct typeface *usual, *before;
	enum status status = typeface_open(lettering->font, &usual);

	before = usual;
	for (struct letter *letter = letters->at; !status && letter->code; letter++) {
		letter->face = choose_face(letter, before, usual, lettering);
		if (!letter->face && !lettering->lenient)
			return refuse_letter(letter->code, lettering->mono);
		letter->face = letter->face ?: usual;
		before = letter->face;
	}

	return status;
}

/* Digits and signs take the script of the letters before them. */
static void add_letters(struct letters *letters, const char *text)
{
	hb_script_t script = HB_SCRIPT_COMMON;
	bool has_direction = false;
	uint32_t before = 0;

	letters->at = xalloc(strlen(text) + 1, sizeof(*letters->at));
	while (*text) {
		uint32_t code = utf8_next(&text);
		hb_script_t own = hb_unicode_script(hb_unicode_funcs_get_default(), code);
		FriBidiCharType type = fribidi_get_bidi_type(code);

		if (code == '\r' || code == BYTE_ORDER_MARK)
			continue;
		if (!has_direction && FRIBIDI_IS_LETTER(type)) {
			letters->right_to_left = FRIBIDI_IS_RTL(type);
			has_direction = true;
		}

		script = has_script(own) ? own : script;
		letters->latin1 &= code <= 0xff;
		letters->at[letters->count++] = (struct letter) {
			.code = code == '\t' ? ' ' : code,
			.script = script,
			.joined = before && joins(before, code),
		};
		before = code;
	}
}

enum status letters_read(const char *text, const struct lettering *lettering,
			 struct letters *letters)
{
	char *valid, *composed;

	*letters = (struct letters) { .latin1 = true };
	if (!lettering->lenient && strlen(text) > MAX_TEXT_BYTES)
		return fail(STATUS_BAD_INPUT, "the text is over %d bytes", MAX_TEXT_BYTES);
	if (!lettering->lenient && !g_utf8_validate(text, -1, NULL))
		return fail(STATUS_BAD_INPUT, "the text is not UTF-8");

	valid = g_utf8_make_valid(text, strnlen(text, MAX_TEXT_BYTES));
	composed = g_utf8_normalize(g_strstrip(valid), -1, G_NORMALIZE_NFC);
	add_letters(letters, composed);
	g_free(composed);
	g_free(valid);
	lines_find_openings(letters);

	return choose_faces(letters, lettering);
}
