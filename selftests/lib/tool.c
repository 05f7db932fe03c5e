// SPDX-License-Identifier: GPL-2.0
/* Running the tool in the guest. */

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tool.h"

#define SILENCE_MS	60000

char said[32768];

static void note_said(void)
{
	for (const char *line = said; *line; line += strspn(line, "\n")) {
		int length = (int)strcspn(line, "\n");

		test_note("| %.*s", length, line);
		line += length;
	}
}

void run_at(const char *file, int line, int status, const char *fmt, ...)
{
	const char *output;
	char command[1024];
	va_list args;
	int got;

	va_start(args, fmt);
	vsnprintf(command, sizeof(command), fmt, args);
	va_end(args);

	got = shell(&output, "exec 2>&1; %s", command);
	snprintf(said, sizeof(said), "%s\n", output);
	if (got != status)
		note_said();
	check_equal(file, line, command, got, status);
}

void check_said(const char *file, int line, const char *words, bool wanted)
{
	if (!strstr(said, words) == wanted) {
		note_said();
		test_fail(file, line, "\"%s\" is %s", words, wanted ? "missing" : "there");
	}
	test_checked();
}

struct attachment attach_model(const char *kind, const char *name, const char *options)
{
	struct attachment attachment;

	RUN(0, "modprobe keypanel-link");
	sim("add %s %s pty=/tmp/%s %s", kind, name, name, options);
	attachment = attach(kind, text("/tmp/%s", name), text("label=%s", name));
	device_wait_online(name, 20000);

	return attachment;
}

int64_t flash_sum(const char *model)
{
	return (int64_t)strtoull(sim_get(model, "flash_sum"), NULL, 16);
}

struct talk talk_begin(const char *command)
{
	int input[2], output[2];
	pid_t pid;

	if (pipe2(input, O_CLOEXEC) || pipe2(output, O_CLOEXEC))
		FAIL("no pipe");

	pid = fork();
	if (!pid) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		dup2(input[0], STDIN_FILENO);
		dup2(output[1], STDOUT_FILENO);
		dup2(output[1], STDERR_FILENO);
		execl("/bin/sh", "sh", "-c", text("exec %s", command), NULL);
		_exit(127);
	}
	close(input[0]);
	close(output[1]);

	return (struct talk){ pid, input[1], output[0] };
}

bool talk_until(const struct talk *talk, const char *words)
{
	struct pollfd file = { .fd = talk->output, .events = POLLIN };
	size_t length = 0, wanted = words ? strlen(words) : sizeof(said);

	said[0] = '\0';
	while (length < wanted || strcmp(said + length - wanted, words ?: "")) {
		ssize_t got;

		if (poll(&file, 1, SILENCE_MS) < 1) {
			note_said();
			FAIL("\"%s\" did not come", words ?: "the end");
		}
		got = read(talk->output, said + length, words ? 1 : sizeof(said) - length - 1);
		if (got <= 0)
			return false;
		length += got;
		said[length] = '\0';
		CHECK(length + 1 < sizeof(said));
	}

	return true;
}

int talk_end(const struct talk *talk, int signal)
{
	int status;

	if (signal) {
		kill(talk->pid, signal);
		talk_until(talk, NULL);
	}
	close(talk->input);
	close(talk->output);
	CHECK_EQ(waitpid(talk->pid, &status, 0), talk->pid);

	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
