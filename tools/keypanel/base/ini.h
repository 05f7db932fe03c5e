/* SPDX-License-Identifier: GPL-2.0 */
/* INI files as editors save them. Nothing here touches a file or a device. */
#ifndef KEYPANEL_BASE_INI_H
#define KEYPANEL_BASE_INI_H

#include <stddef.h>

#include "base/base.h"

#define INI_MAX_BYTES		(1 << 20)
#define INI_MAX_LINE_BYTES	4200
#define INI_MAX_SECTION_BYTES	48
#define INI_MAX_RAW_SECTION_BYTES 256

struct ini_place {
	const char *path;
	unsigned int line;
};

/* A section's heading comes with a NULL @key and @value. Any status but OK ends the reading. */
typedef enum status (*ini_visitor)(void *context, struct ini_place place, const char *section,
				   const char *key, const char *value);

/* Takes UTF-8 and UTF-16, with or without a byte-order mark. @path is for messages. */
enum status ini_read(const char *path, const void *data, size_t size, ini_visitor visit,
		     void *context);
/* For a file with commands in it: values keep their quotes and comments. */
enum status ini_read_raw(const char *path, const void *data, size_t size, ini_visitor visit,
			 void *context);
/* Takes away quotes, or else a comment. Returns NULL for a quote that is not closed. */
char *ini_bare_value(char *value);

/* As note() and fail(), after "PATH:LINE: ". */
__tool_printf(3, 4) void ini_message(enum message_kind kind, struct ini_place place,
				     const char *fmt, ...);
#define ini_note(...)	ini_message(MESSAGE_NOTE, __VA_ARGS__)
#define ini_fail(...)	(ini_message(MESSAGE_ERROR, __VA_ARGS__), STATUS_BAD_INPUT)

#endif
