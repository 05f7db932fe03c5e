// SPDX-License-Identifier: GPL-2.0
/* Colours as people type them. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "picture/picture.h"

/* At full strength, since they are for lamps: green is the web's "lime". */
static const struct {
	const char *name;
	uint32_t rgb;
} names[] = {
	{ "off", 0x000000 }, { "black", 0x000000 }, { "white", 0xffffff },
	{ "grey", 0x808080 }, { "gray", 0x808080 }, { "red", 0xff0000 },
	{ "green", 0x00ff00 }, { "blue", 0x0000ff }, { "yellow", 0xffff00 },
	{ "cyan", 0x00ffff }, { "magenta", 0xff00ff }, { "orange", 0xff8000 },
	{ "amber", 0xffbf00 }, { "purple", 0x8000ff }, { "pink", 0xff80c0 },
};

const char *colour_name(size_t index)
{
	return index < COUNT(names) ? names[index].name : NULL;
}

static bool parse_name(const char *text, uint32_t *rgb)
{
	for (size_t i = 0; i < COUNT(names); i++) {
		if (!strcasecmp(text, names[i].name)) {
			*rgb = names[i].rgb;
			return true;
		}
	}

	return false;
}

/* Three digits need their #: "255" is more likely a slip than a colour. */
static bool parse_hex(const char *text, uint32_t *rgb)
{
	const char *digits = text + (*text == '#' ? 1 : strncasecmp(text, "0x", 2) ? 0 : 2);
	size_t count = strspn(digits, "0123456789abcdefABCDEF");

	if (digits[count] || (count != 6 && (count != 3 || *text != '#')))
		return false;

	*rgb = strtoul(digits, NULL, 16);
	if (count == 3)
		*rgb = ((*rgb & 0xf00) << 8 | (*rgb & 0xf0) << 4 | (*rgb & 0xf)) * 0x11;

	return true;
}

static bool parse_numbers(const char *text, uint32_t *rgb)
{
	*rgb = 0;
	for (int i = 0; i < 3; i++) {
		unsigned long value;
		char *end;

		text += strspn(text, " ");
		value = strtoul(text, &end, 10);
		if (!isdigit((unsigned char)*text) || value > 255)
			return false;
		*rgb = *rgb << 8 | value;
		text = end + strspn(end, " ");
		text += i < 2 && *text == ',';
	}

	return !*text;
}

bool parse_colour(const char *text, struct pixel *colour)
{
	uint32_t rgb;

	if (!parse_name(text, &rgb) && !parse_hex(text, &rgb) && !parse_numbers(text, &rgb))
		return false;

	*colour = pixel_from_rgb(rgb);

	return true;
}
