/* SPDX-License-Identifier: GPL-2.0 */
/* The way to the user, for code that knows neither a terminal nor a log. */
#ifndef KEYPANEL_BASE_USER_H
#define KEYPANEL_BASE_USER_H

#include "base/base.h"

struct question {
	const char *text;
	/* If not NULL, it is called whenever @fd can be read while the answer is awaited. */
	void (*meanwhile)(void *context);
	void *context;
	int fd;
};

/*
 * The program sets this once, before all else. Where a member is NULL, messages
 * and progress are dropped, questions get no answer, and nobody asks to stop.
 */
extern struct front {
	/* @line has no newline of its own, and may hold any bytes: see put_text(). */
	void (*message)(enum message_kind kind, const char *line);
	bool (*ask)(const struct question *question, char *answer, size_t size);
	/* A NULL @what ends the work. */
	void (*progress_begin)(const char *what, uint64_t total, uint64_t expected_ms);
	void (*progress_advance)(uint64_t amount);
	void (*catch_stop)(void);
	bool (*stop_asked)(void);
	/* Must not return. */
	void (*out_of_memory)(void);
} front;

/* Gets a line, without its blanks. False if there is no one to answer, or on Ctrl-C. */
bool ask(const struct question *question, char *answer, size_t size);
/* Unless @yes, says what is about to happen, and fails if the user does not agree. */
__tool_printf(2, 3) enum status confirm(bool yes, const char *fmt, ...);

/*
 * @total is in any unit that grows evenly with time. @expected_ms, or 0, gives
 * the time left until there is a pace to go by. The caller keeps @what.
 */
void progress_begin(const char *what, uint64_t total, uint64_t expected_ms);
void progress_advance(uint64_t amount);
void progress_end(void);

/* From here on a request to stop only sets stop_asked(), so that the work can tidy up. */
void catch_stop(void);
bool stop_asked(void);

#endif
