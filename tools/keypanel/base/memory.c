// SPDX-License-Identifier: GPL-2.0
/* Memory that cannot fail. */

#include <stdlib.h>

#include "base/user.h"

void out_of_memory(void)
{
	if (front.out_of_memory)
		front.out_of_memory();
	abort();
}

static void *checked(void *memory)
{
	if (!memory)
		out_of_memory();

	return memory;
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
