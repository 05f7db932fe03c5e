// SPDX-License-Identifier: GPL-2.0
/* The Codisplay's message attribute. */

#include "codisplay/text.h"
#include "fuzz.h"

static const SEG7_DEFAULT_MAP(map);

static size_t count_points(const char *text, size_t len, const u8 *patterns, size_t count)
{
	size_t points = 0;

	for (size_t i = 0; i < len; i++)
		points += text[i] == '.' || text[i] == ',';
	for (size_t i = 0; i < count; i++)
		points -= patterns[i] >> 7;
	return points;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct input input = { data, size };
	size_t choice = take(&input), width = choice % 2 ? 4 : 6;
	const char *text = (const char *)input.data;
	size_t len = codisplay_text_length(text, input.size), count;
	u8 *patterns = malloc(len ?: 1), digits[6];

	REQUIRE(len <= input.size && !memchr(text, 0, len));

	/* No character takes more than four bytes, or more than one digit; no point is lost. */
	count = codisplay_text_render(&map, text, len, patterns);
	REQUIRE(count <= len && len <= 5 * count);
	REQUIRE(!count_points(text, len, patterns, count));

	codisplay_text_window(patterns, count, count > width ? choice % count : 0, digits, width);
	if (count > width)
		REQUIRE(digits[0] == patterns[choice % count]);
	else
		REQUIRE(!memcmp(digits, patterns, count) && (count == width || !digits[width - 1]));
	fuzz_accepted += count > width;

	free(patterns);
	return 0;
}
