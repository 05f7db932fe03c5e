// SPDX-License-Identifier: GPL-2.0
/* UTF-8, numbers and words. */

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"

uint32_t utf8_next(const char **text)
{
	static const uint32_t lowest[] = { 0, 0x80, 0x800, 0x10000 };
	const uint8_t *bytes = (const uint8_t *)(*text)++;
	unsigned int more = (bytes[0] >= 0xc0) + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
	uint32_t code = bytes[0] & (0x3f >> more);

	if (bytes[0] < 0x80)
		return bytes[0];
	if (!more || bytes[0] >= 0xf8)
		return NOT_UTF8;

	for (unsigned int i = 1; i <= more; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return NOT_UTF8;
		code = code << 6 | (bytes[i] & 0x3f);
	}
	if (code < lowest[more] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
		return NOT_UTF8;

	*text += more;

	return code;
}

void put_text(const char *text, FILE *to)
{
	while (*text) {
		const char *byte = text;
		uint32_t code = utf8_next(&text);
		bool plain = code != NOT_UTF8 && code >= ' ' && (code < 0x7f || code >= 0xa0);

		for (; byte < text; byte++)
			fprintf(to, plain ? "%c" : "\\x%02x", (uint8_t)*byte);
	}
}

void put_json(const char *text, FILE *to)
{
	fputc('"', to);
	while (*text) {
		const char *start = text;
		uint32_t code = utf8_next(&text);

		if (code == '"' || code == '\\')
			fprintf(to, "\\%c", *start);
		else if (code == NOT_UTF8)
			fputs("\\ufffd", to);
		else if (code < ' ' || (code >= 0x7f && code < 0xa0))
			fprintf(to, "\\u%04x", code);
		else
			fwrite(start, 1, text - start, to);
	}
	fputc('"', to);
}

char *text_unescape(const char *typed)
{
	char *text = xalloc(strlen(typed) + 1, 1), *to = text;

	for (; *typed; typed++) {
		bool line_break = !strncmp(typed, "\\n", 2);

		typed += line_break || !strncmp(typed, "\\\\n", 3);
		*to++ = line_break ? '\n' : *typed;
	}

	return text;
}

bool parse_number(const char *text, long min, long max, long *number)
{
	const char *digits = text + (*text == '-');
	char *end;
	long value;

	errno = 0;
	value = strtol(text, &end, strncasecmp(digits, "0x", 2) ? 10 : 16);
	if (!isdigit((unsigned char)*digits) || *end || errno || value < min || value > max)
		return false;

	*number = value;

	return true;
}

int parse_word(const char *text, const char *const *words)
{
	for (int i = 0; words[i]; i++)
		if (!strcasecmp(text, words[i]))
			return i;

	return -1;
}
