// SPDX-License-Identifier: GPL-2.0
/* Text as seven-segment patterns. */

#include <linux/string.h>
#include <linux/types.h>

#include "text.h"

#define PATTERN_POINT	0x80
#define PATTERN_DEGREE	0x63

#define UTF8_DEGREE	"\xc2\xb0"
#define UTF8_MINUS	"\xe2\x88\x92"

/* The kernel's table, in which R is A and D is 0, with the most legible shape for each letter. */
void codisplay_text_default_map(struct seg7_conversion_map *map)
{
	static const SEG7_DEFAULT_MAP(usual);
	static const u8 letters[] = {
		0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71, 0x3d, 0x76, 0x30,	/* A b C d E F G H I */
		0x1e, 0x75, 0x38, 0x37, 0x54, 0x5c, 0x73, 0x67, 0x50,	/* J K L M n o P q r */
		0x6d, 0x78, 0x3e, 0x1c, 0x7e, 0x76, 0x6e, 0x5b,		/* S t U v W X y Z */
	};

	*map = usual;
	memcpy(&map->table['A'], letters, sizeof(letters));
	memcpy(&map->table['a'], letters, sizeof(letters));
}

/* The length of what a user wrote, up to a NUL and without the LF or CRLF at its end. */
size_t codisplay_text_length(const char *text, size_t size)
{
	size_t len = strnlen(text, size);

	if (len && text[len - 1] == '\n') {
		len--;
		if (len && text[len - 1] == '\r')
			len--;
	}

	return len;
}

/* A broken sequence of UTF-8 ends where it breaks, so that it swallows nothing. */
static size_t character_length(const u8 *text, size_t len)
{
	size_t full = 1, i;

	if (text[0] >= 0xc2 && text[0] <= 0xf4)
		full = 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);

	for (i = 1; i < full && i < len; i++)
		if ((text[i] & 0xc0) != 0x80)
			break;

	return i;
}

static bool character_is(const u8 *character, size_t len, const char *wanted)
{
	return len == strlen(wanted) && !memcmp(character, wanted, len);
}

static u8 character_pattern(const struct seg7_conversion_map *map, const u8 *character, size_t len)
{
	if (character[0] < sizeof(map->table))
		return map->table[character[0]];
	if (character_is(character, len, UTF8_DEGREE))
		return PATTERN_DEGREE;
	if (character_is(character, len, UTF8_MINUS))
		return map->table['-'];

	/* Any mark in its place could be misread as part of a number. */
	return 0;
}

/* Returns how many digits the text takes, which is at most @len. */
size_t codisplay_text_render(const struct seg7_conversion_map *map, const char *text, size_t len,
			     u8 *patterns)
{
	const u8 *next = (const u8 *)text;
	bool point_is_free = false;
	size_t count = 0, step;

	for (; len; next += step, len -= step) {
		bool is_point = *next == '.' || *next == ',';

		step = character_length(next, len);
		if (!is_point)
			patterns[count++] = character_pattern(map, next, step);
		else if (point_is_free)
			patterns[count - 1] |= PATTERN_POINT;
		else
			patterns[count++] = PATTERN_POINT;
		point_is_free = !is_point;
	}

	return count;
}

/* What @width digits show: short text with blanks after it, long text as a ring from @first. */
void codisplay_text_window(const u8 *patterns, size_t count, size_t first, u8 *digits,
			   size_t width)
{
	size_t i;

	for (i = 0; i < width; i++) {
		if (count > width)
			digits[i] = patterns[(first + i) % count];
		else
			digits[i] = i < count ? patterns[i] : 0;
	}
}
