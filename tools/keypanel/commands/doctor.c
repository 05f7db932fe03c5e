// SPDX-License-Identifier: GPL-2.0
/* keypanel doctor */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/command.h"
#include "doctor/doctor.h"

#define MARGIN	7
#define WIDTH	79

/* Breaks it between words. */
static void print_finding(enum severity severity, const char *finding)
{
	static const char *const margins[] = { "ok", "note", "FAULT", "" };
	size_t column = printf("%-*s", MARGIN, margins[severity]);
	char *text = xprintf("%s", finding), *rest = text;

	while (rest) {
		const char *word = strsep(&rest, " ");

		if (column > MARGIN && column + 1 + strlen(word) > WIDTH && isatty(STDOUT_FILENO))
			column = printf("\n%*s", MARGIN, "") - 1;
		else if (column > MARGIN)
			column += printf(" ");
		put_text(word, stdout);
		column += strlen(word);
	}
	putchar('\n');
	free(text);
}

static enum status run_doctor(int argc, char **argv)
{
	static const struct option none[] = { {} };
	unsigned int faults;

	next_option(argc, argv, none);
	faults = doctor_examine(argv + optind, print_finding);
	if (faults)
		printf("\n%u fault%s found.\n", faults, faults == 1 ? "" : "s");
	else
		puts("\nNo fault found.");

	return faults ? STATUS_FAILED : STATUS_OK;
}

const struct command doctor_command = {
	.name = "doctor",
	.arguments = "[NAME...]",
	.summary = "explain why a device is missing or offline, and what to change",
	.help =
"Looks at config.txt, the device tree, the serial ports, the modules, each device and\n"
"your access to it. It changes nothing. A NAME is a device that should be there. As\n"
"root it also quotes the kernel's log. The exit status is 1 if it finds a fault.\n"
"\n"
"Example:\n"
"  keypanel doctor\n",
	.run = run_doctor,
};
