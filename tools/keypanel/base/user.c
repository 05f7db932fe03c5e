// SPDX-License-Identifier: GPL-2.0
/* Questions, progress and the request to stop, as far as the front has them. */

#include <stdlib.h>

#include "base/user.h"

bool ask(const struct question *question, char *answer, size_t size)
{
	return front.ask && front.ask(question, answer, size);
}

enum status confirm(bool yes, const char *fmt, ...)
{
	static const char *const agreements[] = { "y", "yes", NULL };
	static const struct question go_on = { .text = "Go on? [y/N]" };
	char answer[16], *text;
	va_list args;

	if (yes)
		return STATUS_OK;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);
	note("%s", text);
	free(text);

	if (!ask(&go_on, answer, sizeof(answer)))
		return fail(STATUS_FAILED,
			    "no answer, so nothing was changed; --yes agrees unasked");
	if (parse_word(answer, agreements) < 0)
		return fail(STATUS_FAILED, "nothing was changed");

	return STATUS_OK;
}

void progress_begin(const char *what, uint64_t total, uint64_t expected_ms)
{
	if (front.progress_begin)
		front.progress_begin(what, total, expected_ms);
}

void progress_advance(uint64_t amount)
{
	if (front.progress_advance)
		front.progress_advance(amount);
}

void progress_end(void)
{
	progress_begin(NULL, 0, 0);
}

void catch_stop(void)
{
	if (front.catch_stop)
		front.catch_stop();
}

bool stop_asked(void)
{
	return front.stop_asked && front.stop_asked();
}
