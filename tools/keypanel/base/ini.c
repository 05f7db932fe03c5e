// SPDX-License-Identifier: GPL-2.0
/* Decodes a file, and hands inih one clean line at a time. */

#include <ctype.h>
#include <ini.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/ini.h"

#define UTF8_MARK	"\xef\xbb\xbf"
#define NO_BREAK_SPACE	"\xc2\xa0"
/* inih is silent about a heading until a key follows it, so each is given this one. */
#define HEADING_KEY	"\001"

struct reader {
	struct ini_place place;
	const char *next;
	bool raw;
	bool after_heading;
	char heading[INI_MAX_RAW_SECTION_BYTES + 1];
	enum status status;
	ini_visitor visit;
	void *context;
};

void ini_message(enum message_kind kind, struct ini_place place, const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	message_send(kind, "%s:%u: %s", place.path, place.line, text);
	free(text);
}

static char *put_utf8(char *out, uint32_t code)
{
	static const uint8_t lead[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	*out++ = (char)(lead[more] | code >> 6 * more);
	while (more--)
		*out++ = (char)(0x80 | (code >> 6 * more & 0x3f));

	return out;
}

/* Returns the length. What is no character becomes a NUL, which the caller refuses. */
static size_t from_utf16(char *text, const uint8_t *data, size_t size, bool big_endian)
{
	uint32_t high = 0;
	char *out = text;

	for (size_t i = 0; i + 1 < size; i += 2) {
		uint32_t unit = data[i + big_endian] | data[i + !big_endian] << 8;
		bool is_low = (unit & 0xfc00) == 0xdc00;

		if (is_low == !high)
			*out++ = '\0';
		else if (is_low)
			out = put_utf8(out, 0x10000 + ((high & 0x3ff) << 10) + (unit & 0x3ff));
		else if ((unit & 0xfc00) != 0xd800)
			out = put_utf8(out, unit);
		high = (unit & 0xfc00) == 0xd800 ? unit : 0;
	}
	if (high || size % 2)
		*out++ = '\0';

	return out - text;
}

static size_t decode(char *text, const uint8_t *data, size_t size)
{
	if (size >= 2 && ((data[0] == 0xfe && data[1] == 0xff) || !data[0]))
		return from_utf16(text, data, size, true);
	if (size >= 2 && ((data[0] == 0xff && data[1] == 0xfe) || !data[1]))
		return from_utf16(text, data, size, false);

	for (size_t i = 0; i < size; i++)
		text[i] = (char)data[i];

	return size;
}

static bool begins(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

/* Drops marks and DOS's end of file, and leaves one kind of blank and one of line end. */
static enum status clean(const char *path, char *text, size_t length)
{
	struct ini_place place = { path, 1 };
	char *out = text;

	for (const char *in = text; in < text + length; in++) {
		if (iscntrl((unsigned char)*in) && (!*in || !strchr("\r\n\t\f\032", *in)))
			return ini_fail(place, "this is not text; save the file as UTF-8");

		if (begins(in, UTF8_MARK)) {
			in += strlen(UTF8_MARK) - 1;
		} else if (begins(in, NO_BREAK_SPACE)) {
			in += strlen(NO_BREAK_SPACE) - 1;
			*out++ = ' ';
		} else if (*in == '\r' || *in == '\n') {
			in += begins(in, "\r\n");
			*out++ = '\n';
			place.line++;
		} else {
			*out++ = iscntrl((unsigned char)*in) ? ' ' : *in;
		}
	}
	*out = '\0';

	return STATUS_OK;
}

static void trim_end(char *text)
{
	for (size_t length = strlen(text); length && text[length - 1] == ' '; length--)
		text[length - 1] = '\0';
}

/* inih would cut a long name short, and ignore what follows the bracket. */
static enum status take_heading(struct reader *reader, const char *line)
{
	size_t most = reader->raw ? INI_MAX_RAW_SECTION_BYTES : INI_MAX_SECTION_BYTES;
	size_t length = strcspn(line + 1, "]"), blanks = strspn(line + 1, " ");
	struct ini_place place = reader->place;
	const char *rest = line + 1 + length;

	if (!*rest)
		return ini_fail(place, "the ] is missing");
	if (length > most)
		return ini_fail(place, "a section's name has at most %zu bytes", most);

	rest += 1 + strspn(rest + 1, " ");
	if (*rest && *rest != ';' && *rest != '#')
		return ini_fail(place, "\"%s\" needs a line of its own", rest);

	snprintf(reader->heading, sizeof(reader->heading), "%.*s", (int)(length - blanks),
		 line + 1 + blanks);
	trim_end(reader->heading);

	return STATUS_OK;
}

static char *next_line(char *line, int size, void *stream)
{
	struct reader *reader = stream;
	size_t length;

	if (reader->after_heading) {
		reader->after_heading = false;
		snprintf(line, size, HEADING_KEY "=");
		return line;
	}
	if (!*reader->next)
		return NULL;

	reader->place.line++;
	reader->next += strspn(reader->next, " ");
	length = strcspn(reader->next, "\n");
	/* A comment may have any length. */
	if (*reader->next == ';' || *reader->next == '#')
		*line = '\0';
	else if (length <= INI_MAX_LINE_BYTES)
		snprintf(line, size, "%.*s", (int)length, reader->next);
	else
		reader->status = ini_fail(reader->place, "a line has at most %d bytes",
					  INI_MAX_LINE_BYTES);
	reader->next += length + (reader->next[length] == '\n');

	if (!reader->status && *line == '[') {
		reader->status = take_heading(reader, line);
		reader->after_heading = true;
	}

	return reader->status ? NULL : line;
}

char *ini_bare_value(char *value)
{
	char *end;

	if (*value == '"') {
		const char *rest;

		end = strchr(++value, '"');
		if (!end)
			return NULL;
		*end = '\0';
		rest = end + 1 + strspn(end + 1, " ");
		return !*rest || *rest == ';' || *rest == '#' ? value : NULL;
	}

	end = *value == ';' ? value : strstr(value, " ;") ?: strstr(value, " # ");
	if (end)
		*end = '\0';
	trim_end(value);

	return value;
}

static int take(void *user, const char *section, const char *key, const char *value)
{
	struct reader *reader = user;
	const char *name = reader->heading;
	char copy[INI_MAX_LINE_BYTES + 1];

	snprintf(copy, sizeof(copy), "%s", value);
	if (!reader->raw)
		value = ini_bare_value(copy);

	if (!strcmp(key, HEADING_KEY))
		reader->status = reader->visit(reader->context, reader->place, name, NULL, NULL);
	else if (value)
		reader->status = reader->visit(reader->context, reader->place, name, key, value);
	else
		reader->status = ini_fail(reader->place, "quotes must enclose the whole value");

	return !reader->status;
}

static enum status parse(struct reader *reader)
{
	int result;

	ini_allow_multiline = false;
	ini_allow_inline_comments = false;
	ini_stop_on_first_error = true;
	ini_max_line = INI_MAX_LINE_BYTES + 3;

	result = ini_parse_stream(next_line, reader, take, reader);
	if (result && !reader->status)
		return ini_fail(reader->place, "expected [SECTION], KEY = VALUE or a ; comment");

	return reader->status;
}

static enum status read_data(struct reader reader, const void *data, size_t size)
{
	const char *path = reader.place.path;
	enum status status;
	char *text;

	if (size > INI_MAX_BYTES)
		return fail(STATUS_BAD_INPUT, "%s: an INI file has at most %d bytes", path,
			    INI_MAX_BYTES);

	/* Two bytes of UTF-16 make three of UTF-8 at most. */
	text = xalloc(2 * size + 2, 1);
	reader.next = text;
	status = clean(path, text, decode(text, data, size)) ?: parse(&reader);
	free(text);

	return status;
}

enum status ini_read(const char *path, const void *data, size_t size, ini_visitor visit,
		     void *context)
{
	struct reader reader = { .place.path = path, .visit = visit, .context = context };

	return read_data(reader, data, size);
}

enum status ini_read_raw(const char *path, const void *data, size_t size, ini_visitor visit,
			 void *context)
{
	struct reader reader = {
		.place.path = path, .raw = true, .visit = visit, .context = context,
	};

	return read_data(reader, data, size);
}
