// SPDX-License-Identifier: GPL-2.0
/* Checks, waits and short-lived texts. */

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "internal.h"

void check_equal(const char *file, int line, const char *what, int64_t value, int64_t wanted)
{
	if (value != wanted)
		test_fail(file, line, "%s is %" PRId64 ", not %" PRId64, what, value, wanted);
	test_checked();
}

void check_range(const char *file, int line, const char *what, int64_t value, int64_t min,
		 int64_t max)
{
	if (value < min || value > max)
		test_fail(file, line, "%s is %" PRId64 ", not from %" PRId64 " to %" PRId64, what,
			  value, min, max);
	test_checked();
}

void check_text(const char *file, int line, const char *what, const char *text,
		const char *wanted)
{
	if (!text || strcmp(text, wanted) != 0)
		test_fail(file, line, "%s is\n\"%.1000s\", not\n\"%.1000s\"", what,
			  text ? text : "(nothing)", wanted);
	test_checked();
}

void check_bytes(const char *file, int line, const char *what, const void *data,
		 const void *wanted, size_t len)
{
	const uint8_t *a = data, *b = wanted;

	for (size_t i = 0; i < len; i++)
		if (a[i] != b[i])
			test_fail(file, line, "byte %zu of %s is %02x, not %02x", i, what, a[i],
				  b[i]);
	test_checked();
}

uint64_t now_ns(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

static void sleep_ns(uint64_t ns)
{
	struct timespec left = { (time_t)(ns / 1000000000), (long)(ns % 1000000000) };

	while (nanosleep(&left, &left) && errno == EINTR)
		;
}

void sleep_us(unsigned int us)
{
	sleep_ns(us * 1000ULL);
}

void sleep_ms(unsigned int ms)
{
	sleep_ns(ms * 1000000ULL);
}

struct wait wait_begin(unsigned int ms)
{
	uint64_t now = now_ns();

	return (struct wait){ now, now + ms * 1000000ULL };
}

void wait_step(const struct wait *wait, const char *file, int line, const char *what)
{
	uint64_t now = now_ns(), pause = 1000000 + (now - wait->start) / 4;

	if (now >= wait->end)
		test_fail(file, line, "%s is still false after %" PRIu64 " ms", what,
			  (now - wait->start) / 1000000);

	if (pause > 50000000)
		pause = 50000000;
	sleep_ns(pause < wait->end - now ? pause : wait->end - now);
}

static const char *keep(char *allocated)
{
	static __thread char *kept[32];
	static __thread size_t next;

	free(kept[next]);
	kept[next] = allocated;
	next = (next + 1) % COUNT(kept);
	return allocated;
}

const char *text_keep(char *allocated)
{
	size_t len = strlen(allocated);

	if (len && allocated[len - 1] == '\n')
		allocated[len - 1] = '\0';
	return keep(allocated);
}

char *text_format(const char *fmt, va_list args)
{
	char *result;

	if (vasprintf(&result, fmt, args) < 0)
		FAIL("no memory");
	return result;
}

const char *text(const char *fmt, ...)
{
	va_list args;
	char *result;

	va_start(args, fmt);
	result = text_format(fmt, args);
	va_end(args);
	return keep(result);
}

int64_t text_number(const char *value, const char *what)
{
	char *end;
	int64_t number = strtoll(value, &end, strncmp(value, "0x", 2) ? 10 : 16);

	if (end == value || *end)
		FAIL("%s is \"%s\", which is no number", what, value);
	return number;
}
