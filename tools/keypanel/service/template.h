/* SPDX-License-Identifier: GPL-2.0 */
/* Values into texts, and readings into values. */
#ifndef KEYPANEL_SERVICE_TEMPLATE_H
#define KEYPANEL_SERVICE_TEMPLATE_H

#include "service/config.h"

#define MAX_READING_BYTES	65536

/* Where the text goes. */
enum filling {
	FILL_TEXT,
	FILL_MESSAGE,		/* if the template is JSON, a value cannot change its structure */
	FILL_TOPIC,		/* a value cannot add a level or a wildcard */
};

/*
 * @texts has the text of each value, or NULL. Returns a text to g_free(). With
 * dashes in place of a value, it sets *@missing to that one, and else to NULL.
 */
char *template_fill(const struct piece *template, char *const *texts, enum filling filling,
		    const struct value **missing);

/* Whether @size bytes can be a value. */
enum status text_check(const char *text, size_t size);
/*
 * What a file, a command or a message gave, after the value's member and scale;
 * g_free() it. Fails with STATUS_UNSUPPORTED for sound JSON without the member.
 */
enum status reading_text(const struct value *value, const char *data, size_t size, char **text);

#endif
