// SPDX-License-Identifier: GPL-2.0
/* Numbers and bytes as the words of a command. */

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

int sim_error(FILE *out, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vfprintf(out, fmt, args);
	va_end(args);
	fputc('\n', out);
	return 1;
}

bool sim_parse_number(const char *text, long min, long max, long *value)
{
	long number;
	char *end;

	errno = 0;
	number = strtol(text, &end, strpbrk(text, "xX") ? 16 : 10);
	if (errno || end == text || *end || number < min || number > max)
		return false;

	*value = number;
	return true;
}

static int hex_digit(char c)
{
	static const char digits[] = "0123456789abcdef";
	const char *at = c ? strchr(digits, tolower((unsigned char)c)) : NULL;

	return at ? (int)(at - digits) : -1;
}

long sim_parse_hex(const char *text, uint8_t *data, size_t size)
{
	size_t len = 0;

	for (; *(text += strspn(text, " ,:\n")); text += 2) {
		int high = hex_digit(text[0]), low = hex_digit(text[1]);

		if (high < 0 || low < 0 || len == size)
			return -1;
		data[len++] = (uint8_t)(high << 4 | low);
	}

	return (long)len;
}

void sim_print_hex(FILE *out, const uint8_t *data, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		if (i)
			fputc(' ', out);
		fputc("0123456789abcdef"[data[i] >> 4], out);
		fputc("0123456789abcdef"[data[i] & 15], out);
	}
}
