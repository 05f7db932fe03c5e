// SPDX-License-Identifier: GPL-2.0
/* keypanel check: questions go to stderr, and the report to stdout when all is put back. */

#include <stdlib.h>

#include "check/check.h"
#include "commands/command.h"

static enum status run_check(int argc, char **argv)
{
	static const struct option options[] = { FLAG("list", 'l'), {} };
	enum status status;
	char *report = NULL;

	if (next_option(argc, argv, options) == 'l') {
		check_tell_steps();
		return STATUS_OK;
	}

	status = need_arguments(argc, 1, 1) ?: check_device(argv[optind], &report);
	fputs(report ?: "", stdout);
	free(report);

	return status;
}

const struct command check_command = {
	.name = "check",
	.arguments = "NAME",
	.summary = "try the driver's assumptions on a real device, and print a report",
	.help =
"The drivers were written from manuals. This goes through all that they assume, asks\n"
"what you see, and prints a report to paste into a bug. Stop your own program first.\n"
"It restarts the device, stores nothing unasked, and puts back what it changed. As\n"
"root it can read counters and record bytes. The exit status is 1 if something fails.\n"
"\n"
"  --list  print the steps for all devices instead\n"
"\n"
"Example:\n"
"  sudo keypanel check cds1-0 > report.txt\n",
	.run = run_check,
};
