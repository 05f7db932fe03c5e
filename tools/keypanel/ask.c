// SPDX-License-Identifier: GPL-2.0
/* Questions to the user, and the request to stop. */

#include <ctype.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ask.h"
#include "progress.h"

static volatile sig_atomic_t stopping;

static void note_stop(int number)
{
	stopping = true;
}

bool signal_is_ignored(int number)
{
	struct sigaction action;

	return !sigaction(number, NULL, &action) && action.sa_handler == SIG_IGN;
}

void catch_stop(void)
{
	static const int numbers[] = { SIGINT, SIGTERM, SIGHUP, SIGPIPE };
	struct sigaction action = { .sa_handler = note_stop };

	for (size_t i = 0; i < COUNT(numbers); i++) {
		/* A second Ctrl-C ends the program at once. What nohup ignores stays ignored. */
		action.sa_flags = numbers[i] == SIGINT ? SA_RESETHAND : 0;
		if (!signal_is_ignored(numbers[i]))
			sigaction(numbers[i], &action, NULL);
	}
}

bool stop_asked(void)
{
	return stopping;
}

bool ask_line(const char *question, char *answer, size_t size)
{
	size_t length = 0;
	int byte = EOF;

	fflush(stdout);
	progress_clear();
	put_text(question, stderr);
	fputc(' ', stderr);
	fflush(stderr);

	while (!stopping) {
		byte = getchar();
		if (byte == EOF || byte == '\n')
			break;
		if (length + 1 < size && (length || !isspace(byte)))
			answer[length++] = (char)byte;
	}
	while (length && isspace((unsigned char)answer[length - 1]))
		length--;
	answer[length] = '\0';
	if (byte != '\n' || !isatty(STDIN_FILENO))
		fputc('\n', stderr);

	return !stopping && (length || byte == '\n');
}

enum status confirm(bool yes, const char *fmt, ...)
{
	static const char *const agreements[] = { "y", "yes", NULL };
	char answer[16], *text;
	va_list args;

	if (yes)
		return STATUS_OK;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);
	note("%s", text);
	free(text);

	if (!ask_line("Go on? [y/N]", answer, sizeof(answer)))
		return fail(STATUS_FAILED,
			    "no answer, so nothing was changed; --yes agrees unasked");
	if (parse_word(answer, agreements) < 0)
		return fail(STATUS_FAILED, "nothing was changed");

	return STATUS_OK;
}
