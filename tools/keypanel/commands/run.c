// SPDX-License-Identifier: GPL-2.0
/* keypanel run */

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "commands/command.h"
#include "picture/encode.h"
#include "service/service.h"

/* The panel's commands share standard error, and one that fills it must hold up no key. */
static void log_line(enum message_kind kind, const char *line)
{
	struct pollfd log = { .fd = STDERR_FILENO, .events = POLLOUT };
	static unsigned int lost;

	flockfile(stderr);
	if (poll(&log, 1, lost ? 0 : 20) <= 0) {
		lost++;
	} else {
		if (lost)
			fprintf(stderr, "keypanel: %u messages are lost\n", lost);
		lost = 0;
		fputs("keypanel: ", stderr);
		put_text(line, stderr);
		fputc('\n', stderr);
	}
	funlockfile(stderr);
}

static enum status preview(const struct config *config, const char *path)
{
	struct picture *sheet = NULL;
	enum status status = service_preview(config, &sheet) ?: save_png(path, sheet);

	free(sheet);

	return status;
}

static enum status run(int argc, char **argv)
{
	static const struct option options[] = {
		FLAG("check", 'c'), OPTION("preview", 'p'), FLAG("verbose", 'v'), {}
	};
	const char *path, *out = NULL;
	struct config *config;
	enum status status;
	bool check = false, verbose = false;

	for (int letter; (letter = next_option(argc, argv, options)) != -1;) {
		check |= letter == 'c';
		verbose |= letter == 'v';
		out = letter == 'p' ? optarg : out;
	}
	if (need_arguments(argc, 1, 1))
		return STATUS_USAGE;

	path = argv[optind];
	if (!check && !out && !strcmp(path, "-"))
		return usage("a panel needs a file that it can read again");
	if (!check && !out) {
		front = (struct front) {
			.message = log_line, .out_of_memory = front.out_of_memory,
		};
		return service_run(path, verbose);
	}
	if (out && file_is_same(path, out))
		return usage("the preview would replace %s", path);

	status = service_load(path, true, &config);
	if (!status && out)
		status = preview(config, out);
	else if (!status)
		tell("%s has no fault", path);
	config_free(config);

	return status;
}

const struct command run_command = {
	.name = "run",
	.arguments = "FILE [OPTION...]",
	.summary = "keep a panel showing and doing what a file says",
	.help =
"Runs until Ctrl-C. SIGHUP reads the file again; a faulty one leaves the old one running.\n"
"/usr/share/doc/keypanel/service.md describes the file. A small one:\n"
"\n"
"  [value lamp]\n"
"  initial = off\n"
"\n"
"  [main sd3624-0]\n"
"  text = Lamp {lamp}\n"
"  press = toggle lamp on off\n"
"  press = run echo \"the lamp is $VALUE_lamp\"\n"
"\n"
"  --check              only name each fault, with its line\n"
"  --preview OUT.png    only draw every page and state on one sheet\n"
"  --verbose            log each key and turn, which \"monitor\" cannot see meanwhile\n"
"\n"
"Example:\n"
"  keypanel run panel.ini\n",
	.run = run,
};
