// SPDX-License-Identifier: GPL-2.0
/* Numbers as users write them in attributes. */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/export.h>

#include <keypanel/parse.h>

static const char *keypanel_skip_blanks(const char *text)
{
	while (isspace(*text))
		text++;
	return text;
}

/* Steps over a number and the white space around it. One over 32 bits stays over. */
static int keypanel_next_number(const char **rest, u64 *number)
{
	const char *text = keypanel_skip_blanks(*rest);
	unsigned int base = 10, digits = 0;
	int digit;

	if (text[0] == '0' && tolower(text[1]) == 'x') {
		base = 16;
		text += 2;
	}

	for (*number = 0; isxdigit(*text); text++, digits++) {
		digit = isdigit(*text) ? *text - '0' : tolower(*text) - 'a' + 10;
		if (digit >= base)
			return -EINVAL;
		if (!(*number >> 32))
			*number = *number * base + digit;
	}
	if (!digits || (*text && !isspace(*text)))
		return -EINVAL;

	*rest = keypanel_skip_blanks(text);
	return 0;
}

/**
 * keypanel_parse_uint() - read a number in decimal, or in hexadecimal after 0x
 * @text: the number, with nothing but white space around it
 * @min: the least that is allowed
 * @max: the most
 * @value: set on success alone
 *
 * Unlike kstrtouint() with base 0, it reads 010 as ten.
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int keypanel_parse_uint(const char *text, unsigned int min, unsigned int max,
			unsigned int *value)
{
	u64 number;

	if (keypanel_next_number(&text, &number) || *text)
		return -EINVAL;
	if (number < min || number > max)
		return -ERANGE;

	*value = number;
	return 0;
}
EXPORT_SYMBOL_GPL(keypanel_parse_uint);

/**
 * keypanel_parse_list() - read numbers with white space between them
 * @text: one number or more, each as for keypanel_parse_uint()
 * @max: the most that each may be
 * @values: gets them; an error may leave some there
 * @room: how many there may be
 *
 * Return: how many there are, -EINVAL or -ERANGE.
 */
int keypanel_parse_list(const char *text, u8 max, u8 *values, unsigned int room)
{
	unsigned int count = 0;
	u64 number;

	do {
		if (count == room || keypanel_next_number(&text, &number))
			return -EINVAL;
		if (number > max)
			return -ERANGE;
		values[count++] = number;
	} while (*text);

	return count;
}
EXPORT_SYMBOL_GPL(keypanel_parse_list);
