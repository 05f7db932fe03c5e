// SPDX-License-Identifier: GPL-2.0
/* Cuts what arrives on a file into lines. */

#include <errno.h>
#include <glib-unix.h>
#include <string.h>

#include "lines.h"

struct reader {
	GString *line;
	size_t max;
	void (*handler)(const char *line);
};

static void take(struct reader *reader, const char *data, size_t len)
{
	while (len) {
		const char *end = memchr(data, '\n', len);
		size_t part = end ? (size_t)(end - data) : len;
		size_t room = reader->max - reader->line->len;

		g_string_append_len(reader->line, data, (gssize)MIN(part, room));
		if (!end)
			return;

		reader->handler(reader->line->str);
		g_string_truncate(reader->line, 0);
		data += part + 1;
		len -= part + 1;
	}
}

static gboolean readable(int fd, GIOCondition condition, void *context)
{
	struct reader *reader = context;
	char data[16384];
	ssize_t len = read(fd, data, sizeof(data));

	if (len > 0)
		take(reader, data, (size_t)len);
	if (len > 0 || (len < 0 && (errno == EAGAIN || errno == EINTR)))
		return G_SOURCE_CONTINUE;

	if (reader->line->len)
		take(reader, "\n", 1);
	close(fd);
	g_string_free(reader->line, TRUE);
	g_free(reader);
	return G_SOURCE_REMOVE;
}

void lines_follow(int fd, size_t max, void (*handler)(const char *line))
{
	struct reader *reader = g_new(struct reader, 1);

	*reader = (struct reader){ g_string_new(NULL), max, handler };
	g_unix_fd_add(fd, G_IO_IN | G_IO_HUP, readable, reader);
}
