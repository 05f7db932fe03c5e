// SPDX-License-Identifier: GPL-2.0
/* Messages, on their way to the front. */

#include <errno.h>
#include <stdlib.h>

#include "base/user.h"

struct front front;

static __thread const char *context;
static __thread struct held_errors *holder;

void message_context(const char *text)
{
	context = text;
}

void errors_hold(struct held_errors *held)
{
	*held = (struct held_errors) { .outer = holder };
	holder = held;
}

char *errors_take(struct held_errors *held)
{
	holder = held->outer;

	return held->text;
}

/* Frees @second. */
static char *join(const char *first, const char *between, char *second)
{
	char *both = xprintf("%s%s%s", first, between, second);

	free(second);

	return both;
}

void message_send(enum message_kind kind, const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	if (context && kind != MESSAGE_RESULT && kind != MESSAGE_GUIDE)
		text = join(context, ": ", text);

	if (holder && (kind == MESSAGE_ERROR || kind == MESSAGE_USAGE)) {
		char *earlier = holder->text;

		holder->text = earlier ? join(earlier, "; ", text) : text;
		free(earlier);
		return;
	}

	if (front.message)
		front.message(kind, text);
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
