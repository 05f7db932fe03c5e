// SPDX-License-Identifier: GPL-2.0
/* keypanel: finds the command, and prints help and errors. */

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "keypanel.h"

static const struct command *const commands[] = {
	&attach_command,
};

enum status fail(enum status status, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	fputs("keypanel: ", stderr);
	vfprintf(stderr, fmt, args);
	fputc('\n', stderr);
	va_end(args);

	return status;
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
		return STATUS_NO_DEVICE;
	default:
		return STATUS_FAILED;
	}
}

static void print_commands(FILE *to)
{
	fputs("Usage: keypanel COMMAND [ARGUMENT...]\n\n", to);
	for (size_t i = 0; i < COUNT(commands); i++)
		fprintf(to, "  %-12s%s\n", commands[i]->name, commands[i]->summary);
	fputs("\n\"keypanel COMMAND --help\" gives the details.\n", to);
}

static enum status run(const struct command *command, int argc, char **argv)
{
	if (argc < 2 || strcmp(argv[1], "--help") != 0)
		return command->run(argc, argv);

	printf("Usage: keypanel %s %s\n\n%s", command->name, command->arguments, command->help);

	return STATUS_OK;
}

int main(int argc, char **argv)
{
	if (argc < 2) {
		print_commands(stderr);
		return STATUS_USAGE;
	}
	if (!strcmp(argv[1], "--help")) {
		print_commands(stdout);
		return STATUS_OK;
	}

	for (size_t i = 0; i < COUNT(commands); i++)
		if (!strcmp(argv[1], commands[i]->name))
			return run(commands[i], argc - 1, argv + 1);

	return fail(STATUS_USAGE, "no command \"%s\"; see \"keypanel --help\"", argv[1]);
}
