/* SPDX-License-Identifier: GPL-2.0 */
/* What all commands of the tool share. */
#ifndef KEYPANEL_TOOL_H
#define KEYPANEL_TOOL_H

#include <getopt.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define COUNT(array)		(sizeof(array) / sizeof((array)[0]))
#define __tool_printf(f, a)	__attribute__((__format__(__printf__, f, a)))

/* The exit codes. A function that returns one other than STATUS_OK has printed why. */
enum status {
	STATUS_OK,
	STATUS_FAILED,		/* also: a check has found a fault */
	STATUS_USAGE,
	STATUS_NO_DEVICE,	/* missing or offline */
	STATUS_DENIED,
	STATUS_BAD_INPUT,	/* a file or a text cannot be read or used */
	STATUS_UNSUPPORTED,	/* this device cannot do that */
};

struct command {
	const char *name;	/* one word, or two: "cds1 pack" */
	const char *arguments;
	const char *summary;
	const char *help;	/* options and examples */
	/* argv[0] is the last word of the command's name. */
	enum status (*run)(int argc, char **argv);
};

extern const struct command attach_command;
extern const struct command cds1_lint_command;
extern const struct command cds1_pack_command;
extern const struct command color_command;
extern const struct command convert_command;
extern const struct command check_command;
extern const struct command doctor_command;
extern const struct command list_command;
extern const struct command monitor_command;
extern const struct command nkk_backup_command;
extern const struct command nkk_erase_command;
extern const struct command nkk_plan_command;
extern const struct command nkk_program_command;
extern const struct command nkk_restore_command;
extern const struct command nkk_set_kit_command;
extern const struct command screenshot_command;
extern const struct command show_command;
extern const struct command text_command;

/* message.c */

/* These print "keypanel: " and one line on stderr, as put_text() does. */
__tool_printf(1, 2) void note(const char *fmt, ...);
/* A macro, so that the static analyser sees that it gives @code. */
#define fail(code, ...)		(note(__VA_ARGS__), (enum status)(code))
/* While @text is not NULL, it opens each message: "panel.ini:12". The caller keeps it. */
void message_context(const char *text);
/* Prints a text from outside, with control characters and broken UTF-8 as \xNN. */
void put_text(const char *text, FILE *to);
/* Prints it as a JSON string. Broken UTF-8 becomes U+FFFD. */
void put_json(const char *text, FILE *to);
/* For an error from a device, not from a user's file. */
enum status status_of_errno(int error);

/* These end the program when memory runs out. New memory from xalloc() is zero. */
void *xalloc(size_t count, size_t size);
void *xresize(void *memory, size_t count, size_t size);
/* Makes room for one more in an @array of @count that has only ever grown this way. */
void *xgrow(void *array, size_t count, size_t size);
__tool_printf(1, 2) char *xprintf(const char *fmt, ...);
__tool_printf(1, 0) char *xvprintf(const char *fmt, va_list args);

#define NOT_UTF8		UINT32_MAX

/* Steps over one character, or over one byte and returns NOT_UTF8. */
uint32_t utf8_next(const char **text);

/* options.c */

/* The command that runs, for messages. */
extern const struct command *current_command;

/* Prints the message and where to find help, and returns STATUS_USAGE. */
__tool_printf(1, 2) enum status usage(const char *fmt, ...);
/* getopt_long(): returns an option's val, or -1 at the end. A bad option ends the program. */
int next_option(int argc, char **argv, const struct option *options);
/* After the options: fails unless @min to @max arguments are left, from argv[optind] on. */
enum status need_arguments(int argc, int min, int max);
/* Decimal, or hexadecimal after 0x. Prints nothing. */
bool parse_number(const char *text, long min, long max, long *number);
/* The index of @text, in any letter case, in @words, which ends with NULL; or -1. */
int parse_word(const char *text, const char *const *words);
/* The same two for optarg, with a message that names @option. */
enum status option_number(const char *option, long min, long max, long *number);
enum status option_word(const char *option, const char *const *words, int *index);

#endif
