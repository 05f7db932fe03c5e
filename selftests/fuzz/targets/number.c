// SPDX-License-Identifier: GPL-2.0
/* Numbers in attributes, against the C library. */

#include <errno.h>
#include <keypanel/parse.h>
#include <linux/ctype.h>

#include "fuzz.h"

#define UNTOUCHED	0xdeadbeef

static int expected(const char *text, unsigned int min, unsigned int max, unsigned int *value)
{
	unsigned long long number;
	size_t digits;
	bool hex;

	while (isspace(*text))
		text++;
	hex = !strncasecmp(text, "0x", 2);
	digits = hex ? strspn(text + 2, "0123456789abcdefABCDEF") : strspn(text, "0123456789");
	number = strtoull(text, NULL, hex ? 16 : 10);

	for (text += digits + 2 * hex; isspace(*text); text++)
		;
	if (!digits || *text)
		return -EINVAL;
	if (number < min || number > max)
		return -ERANGE;

	*value = number;
	return 0;
}

/* A list reads as its words do one by one. */
static void check_list(char *text, u8 max)
{
	u8 values[4];
	int result = keypanel_parse_list(text, max, values, sizeof(values)), count = 0, error = 0;
	unsigned int value = 0;
	const char *word;

	while (!error && (word = strsep(&text, " \t\n\v\f\r\xa0"))) {
		if (!*word)
			continue;
		error = count == sizeof(values) ? -EINVAL : expected(word, 0, max, &value);
		REQUIRE(error || values[count] == value);
		count++;
	}
	REQUIRE(result == (error ?: count ?: -EINVAL));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	unsigned int value = UNTOUCHED, wanted = UNTOUCHED, min, max;
	struct input input = { data, size };
	char *text;
	int result;

	min = take(&input);
	max = UINT32_MAX >> take(&input) % 32;
	text = take_text(&input);

	result = keypanel_parse_uint(text, min, max, &value);
	REQUIRE(result == expected(text, min, max, &wanted));
	REQUIRE(value == wanted);
	fuzz_accepted += !result;
	check_list(text, min);

	free(text);
	return 0;
}
