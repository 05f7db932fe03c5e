/* SPDX-License-Identifier: GPL-2.0 */
/* What all of the tool shares: errors and messages, memory, text and time. */
#ifndef KEYPANEL_BASE_BASE_H
#define KEYPANEL_BASE_BASE_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define COUNT(array)		(sizeof(array) / sizeof((array)[0]))
#define __tool_printf(f, a)	__attribute__((__format__(__printf__, f, a)))

/* Errors, and the exit codes too. A function that returns one has said why, by fail(). */
enum status {
	STATUS_OK,
	STATUS_FAILED,		/* also: a check has found a fault */
	STATUS_USAGE,
	STATUS_NO_DEVICE,	/* missing or offline */
	STATUS_DENIED,
	STATUS_BAD_INPUT,	/* a file or a text cannot be read or used */
	STATUS_UNSUPPORTED,	/* this device cannot do that */
};

/* message.c: each call makes one line, which goes to the program's front (user.h). */

enum message_kind {
	MESSAGE_ERROR,
	MESSAGE_USAGE,		/* an error in what was typed */
	MESSAGE_NOTE,		/* a warning, or something worth knowing */
	MESSAGE_RESULT,		/* what was asked for */
	MESSAGE_GUIDE,		/* leads the user through questions */
};

__tool_printf(2, 3) void message_send(enum message_kind kind, const char *fmt, ...);
/* Macros, so that the static analyser sees which status they give. */
#define fail(code, ...)		(message_send(MESSAGE_ERROR, __VA_ARGS__), (enum status)(code))
#define usage(...)		(message_send(MESSAGE_USAGE, __VA_ARGS__), STATUS_USAGE)
#define note(...)		message_send(MESSAGE_NOTE, __VA_ARGS__)
#define tell(...)		message_send(MESSAGE_RESULT, __VA_ARGS__)
#define guide(...)		message_send(MESSAGE_GUIDE, __VA_ARGS__)

/* While @text is not NULL, it opens this thread's errors and notes. The caller keeps it. */
void message_context(const char *text);

struct held_errors {
	struct held_errors *outer;
	char *text;
};

/*
 * Between these two, which nest, this thread's errors do not reach the front.
 * The second returns their texts, joined by "; ", or NULL; free() that.
 */
void errors_hold(struct held_errors *held);
char *errors_take(struct held_errors *held);

/* For an error from a device, not from a user's file. */
enum status status_of_errno(int error);

/* memory.c: these do not return when memory runs out. New memory from xalloc() is zero. */

__attribute__((__noreturn__)) void out_of_memory(void);
void *xalloc(size_t count, size_t size);
void *xresize(void *memory, size_t count, size_t size);
/* Makes room for one more in an @array of @count that has only ever grown this way. */
void *xgrow(void *array, size_t count, size_t size);
__tool_printf(1, 2) char *xprintf(const char *fmt, ...);
__tool_printf(1, 0) char *xvprintf(const char *fmt, va_list args);

/* text.c */

#define NOT_UTF8		UINT32_MAX

/* Steps over one character, or over one byte and returns NOT_UTF8. */
uint32_t utf8_next(const char **text);

/* Writes a text from outside, with control characters and broken UTF-8 as \xNN. */
void put_text(const char *text, FILE *to);
/* Writes it as a JSON string. Broken UTF-8 becomes U+FFFD. */
void put_json(const char *text, FILE *to);
/* Makes a line break of each \n, and \n of \\n. Other backslashes stay. free() the result. */
char *text_unescape(const char *typed);
/* Decimal, or hexadecimal after 0x. */
bool parse_number(const char *text, long min, long max, long *number);
/* The index of @text, in any letter case, in @words, which ends with NULL; or -1. */
int parse_word(const char *text, const char *const *words);

/* clock.c */

#define DURATION_SIZE	32

/* Writes "40 s", "2 min 05 s" or "1 h 45 min" to @text, and returns it. */
const char *duration_text(uint64_t ms, char text[DURATION_SIZE]);
/* CLOCK_MONOTONIC */
uint64_t clock_ms(void);

#endif
