// SPDX-License-Identifier: GPL-2.0
/* Messages, and memory that cannot fail. */

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>

#include "keypanel.h"
#include "progress.h"

static const char *context;

static void *checked(void *memory)
{
	if (memory)
		return memory;

	fputs("keypanel: out of memory\n", stderr);
	exit(STATUS_FAILED);
}

void *xalloc(size_t count, size_t size)
{
	return checked(calloc(count ?: 1, size ?: 1));
}

void *xresize(void *memory, size_t count, size_t size)
{
	return checked(reallocarray(memory, count ?: 1, size ?: 1));
}

void *xgrow(void *array, size_t count, size_t size)
{
	/* The room doubles, so it is full when the count is a power of two. */
	return count & (count - 1) ? array : xresize(array, 2 * count, size);
}

char *xvprintf(const char *fmt, va_list args)
{
	char *text;

	return checked(vasprintf(&text, fmt, args) < 0 ? NULL : text);
}

char *xprintf(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	return text;
}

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

void message_context(const char *text)
{
	context = text;
}

void note(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	fflush(stdout);
	progress_clear();
	fputs("keypanel: ", stderr);
	if (context) {
		put_text(context, stderr);
		fputs(": ", stderr);
	}
	put_text(text, stderr);
	fputc('\n', stderr);
	free(text);
}

enum status status_of_errno(int error)
{
	switch (error) {
	case EACCES:
	case EPERM:
		return STATUS_DENIED;
	case ENODEV:
	case ENOENT:
	case ENOTCONN:
	case ENXIO:
	case ETIMEDOUT:
		return STATUS_NO_DEVICE;
	case EOPNOTSUPP:
		return STATUS_UNSUPPORTED;
	default:
		return STATUS_FAILED;
	}
}
