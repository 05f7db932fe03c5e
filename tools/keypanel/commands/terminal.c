// SPDX-License-Identifier: GPL-2.0
/* The front of a command: messages and questions on the standard streams, and Ctrl-C. */

#include <ctype.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "commands/command.h"

const struct command *current_command;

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

static void catch_signals(void)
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

static bool is_stopping(void)
{
	return stopping;
}

static void print(enum message_kind kind, const char *line)
{
	FILE *to = kind == MESSAGE_RESULT ? stdout : stderr;

	if (to == stderr)
		fflush(stdout);
	progress_line_clear();
	if (kind != MESSAGE_RESULT && kind != MESSAGE_GUIDE)
		fputs("keypanel: ", to);
	put_text(line, to);
	if (kind == MESSAGE_USAGE)
		fprintf(to, "; see \"keypanel %s --help\"", current_command->name);
	fputc('\n', to);
}

static void await_answer(const struct question *question)
{
	struct pollfd files[] = {
		{ .fd = STDIN_FILENO, .events = POLLIN },
		{ .fd = question->fd, .events = POLLIN },
	};

	while (!stopping && poll(files, COUNT(files), -1) > 0 && !files[0].revents &&
	       files[1].revents == POLLIN)
		question->meanwhile(question->context);
}

static bool ask_line(const struct question *question, char *answer, size_t size)
{
	size_t length = 0;
	int byte = EOF;

	fflush(stdout);
	progress_line_clear();
	put_text(question->text, stderr);
	fputc(' ', stderr);
	fflush(stderr);

	if (question->meanwhile)
		await_answer(question);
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

/* What has been said so far should be seen before the wait, through a pipe too. */
static void begin_work(const char *what, uint64_t total, uint64_t expected_ms)
{
	fflush(stdout);
	progress_line_begin(what, total, expected_ms);
}

static void give_up(void)
{
	fputs("keypanel: out of memory\n", stderr);
	exit(STATUS_FAILED);
}

void use_terminal(void)
{
	/* Without a buffer, poll() tells the truth about what has been typed. */
	setvbuf(stdin, NULL, _IONBF, 0);
	setvbuf(stderr, NULL, _IOLBF, 0);

	front = (struct front) {
		.message = print,
		.ask = ask_line,
		.progress_begin = begin_work,
		.progress_advance = progress_line_advance,
		.catch_stop = catch_signals,
		.stop_asked = is_stopping,
		.out_of_memory = give_up,
	};
}
