// SPDX-License-Identifier: GPL-2.0
/* Where a text may break, and which of those breaks make lines of like length. */

#include <glib.h>
#include <string.h>

#include "picture/letters.h"

/* The smallest font has room for a word of eight on the smallest key. */
#define LONG_WORD	9
#define SHORTEST_PART	3

static bool is_blank(uint32_t code)
{
	return code == ' ' || code == '\n';
}

static bool is_hyphen(uint32_t code)
{
	return code == '-' || code == 0x2010 || code == 0x2013;
}

/* In lower case, and without its accents. */
static uint32_t bare(const struct letter *letter)
{
	gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];

	g_unichar_fully_decompose(g_unichar_tolower(letter->code), false, parts, COUNT(parts));

	return parts[0];
}

static bool is_vowel(const struct letter *letter)
{
	return g_utf8_strchr("aeiouyæøαεηιουωаеиіоуыэюя", -1, bare(letter));
}

/* How many of the consonants before @vowel open its syllable, of the @count that there are. */
static int onset(const struct letter *vowel, int count)
{
	static const char *const groups[] = {
		"sch", "str", "bl", "br", "ch", "cl", "cr", "dr", "fl", "fr", "gl", "gr", "kl",
		"kr", "pf", "ph", "pl", "pr", "sh", "sp", "st", "th", "tr",
	};

	for (size_t i = 0; i < COUNT(groups); i++) {
		int length = strlen(groups[i]), same = 0;

		while (same < length && length <= count &&
		       bare(vowel - length + same) == (uint32_t)groups[i][same])
			same++;
		if (same == length)
			return length;
	}

	return 1;
}

/* The text's language is not known, so this goes by vowels, and may miss a dictionary's place. */
static void find_syllables(struct letter *word, int length)
{
	for (int i = 0, last_vowel = -1; i < length; i++) {
		int consonants = i - last_vowel - 1, first;

		if (!is_vowel(&word[i]))
			continue;

		first = last_vowel >= 0 && consonants ? i - onset(&word[i], consonants) : 0;
		if (first >= SHORTEST_PART && length - first >= SHORTEST_PART) {
			word[first].opening = OPENS_IN_NEED;
			word[first].hyphen = true;
		}
		last_vowel = i;
	}
}

static bool parts_ideographs(uint32_t before, uint32_t code)
{
	GUnicodeBreakType type = g_unichar_break_type(code);

	return g_unichar_iswide(before) && g_unichar_iswide(code) && !g_unichar_ispunct(code) &&
	       g_unichar_break_type(before) != G_UNICODE_BREAK_OPEN_PUNCTUATION &&
	       type != G_UNICODE_BREAK_NON_STARTER &&
	       type != G_UNICODE_BREAK_CONDITIONAL_JAPANESE_STARTER;
}

static enum opening opening_of(const struct letter *letters, int i)
{
	uint32_t code = letters[i].code, before = letters[i - 1].code;

	if (before == '\n')
		return OPENS_ALWAYS;
	if (is_blank(code) || letters[i].joined)
		return OPENS_NEVER;
	if (before == ' ' || before == SOFT_HYPHEN || parts_ideographs(before, code) ||
	    g_unichar_break_type(before) == G_UNICODE_BREAK_ZERO_WIDTH_SPACE)
		return OPENS_FREELY;

	/* A minus stays with its number, and "E-Stop" together for as long as it can. */
	if (is_hyphen(before) && i >= 2 && g_unichar_isalnum(letters[i - 2].code))
		return i >= 3 && g_unichar_isalnum(letters[i - 3].code) && g_unichar_isalpha(code) ?
		       OPENS_FREELY : OPENS_IN_NEED;

	/* Thai and its neighbours put nothing between words. */
	if (g_unichar_break_type(code) == G_UNICODE_BREAK_COMPLEX_CONTEXT ||
	    ((before == '/' || before == '_') && g_unichar_isalpha(code)))
		return OPENS_IN_NEED;

	return OPENS_NEVER;
}

void lines_find_openings(struct letters *letters)
{
	struct letter *at = letters->at;

	for (int i = 1; i < letters->count; i++) {
		at[i].opening = opening_of(at, i);
		at[i].hyphen = at[i].opening == OPENS_FREELY && at[i - 1].code == SOFT_HYPHEN;
	}

	for (int first = 0, end = 0; first < letters->count; first = ++end) {
		while (end < letters->count && g_unichar_isalpha(at[end].code))
			end++;
		if (end - first >= LONG_WORD)
			find_syllables(at + first, end - first);
	}
}

static int columns_of(const struct letter *letter)
{
	if (letter->joined || letter->code == SOFT_HYPHEN || g_unichar_iszerowidth(letter->code))
		return 0;

	return g_unichar_iswide(letter->code) ? 2 : 1;
}

/* Takes all that fits in @columns from @first on. Returns where the next line begins, or -1. */
static int fill_line(const struct letters *letters, int first, bool in_need, int columns,
		     struct line *line)
{
	int next = -1, used = 0, length = 0, end = first;

	for (int i = first + 1; i <= letters->count && length <= columns; i++) {
		const struct letter *letter = &letters->at[i];
		enum opening opening = i < letters->count ? letter->opening : OPENS_ALWAYS;
		bool hyphen = i < letters->count && letter->hyphen;

		used += columns_of(letter - 1);
		if (!is_blank(letter[-1].code)) {
			length = used;
			end = i;
		}
		if (opening == OPENS_NEVER || (opening == OPENS_IN_NEED && !in_need))
			continue;

		if (length + hyphen <= columns) {
			*line = (struct line) { first, end, hyphen };
			next = i;
		}
		if (opening == OPENS_ALWAYS)
			break;
	}

	return next;
}

static int fill_lines(const struct letters *letters, bool in_need, int columns, int most,
		      struct line *lines)
{
	int count = 0;

	for (int first = 0; first < letters->count; count++) {
		if (count == most)
			return 0;
		first = fill_line(letters, first, in_need, columns, &lines[count]);
		if (first < 0)
			return 0;
	}

	return count;
}

/* It counts letters, not pixels. By pixels "CAM 1 LIVE" would break before the narrow 1. */
int lines_balance(const struct letters *letters, bool in_need, int most, struct line *lines)
{
	int low = 1, high = 2 * letters->count;

	while (low < high) {
		int columns = (low + high) / 2;

		if (fill_lines(letters, in_need, columns, most, lines))
			high = columns;
		else
			low = columns + 1;
	}

	return fill_lines(letters, in_need, low, most, lines);
}
