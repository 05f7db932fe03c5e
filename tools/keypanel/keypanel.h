/* SPDX-License-Identifier: GPL-2.0 */
/* What all commands of the tool share. */
#ifndef KEYPANEL_TOOL_H
#define KEYPANEL_TOOL_H

#define COUNT(array)		(sizeof(array) / sizeof((array)[0]))
#define __tool_printf(f, a)	__attribute__((__format__(__printf__, f, a)))

enum status {
	STATUS_OK,
	STATUS_FAILED,
	STATUS_USAGE,
	STATUS_NO_DEVICE,
	STATUS_DENIED,
};

struct command {
	const char *name;
	const char *arguments;
	const char *summary;
	const char *help;	/* options and examples */
	/* argv[0] is the command's name. */
	enum status (*run)(int argc, char **argv);
};

extern const struct command attach_command;

/* Prints "keypanel: " and the message as one line on stderr, and returns @status. */
__tool_printf(2, 3) enum status fail(enum status status, const char *fmt, ...);
enum status status_of_errno(int error);

#endif
