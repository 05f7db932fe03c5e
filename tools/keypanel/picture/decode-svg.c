// SPDX-License-Identifier: GPL-2.0
/*
 * SVG, through rsvg-convert. A few bytes of SVG can ask for any amount of work,
 * and only a process can be stopped. It gets the file on its standard input:
 * with no place to start from, librsvg follows no path and no address.
 */

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "picture/decode.h"

#define PROGRAM		"/usr/bin/rsvg-convert"
#define MAX_SVG_MIB	16
#define MAX_CPU_S	5
#define MAX_WAIT_S	60
#define MAX_MEMORY_MIB	256
#define NOT_STARTED	127

/* The program's file descriptors, each a file in memory. */
enum stream { SVG, PNG, COMPLAINT, STYLE, STREAMS };

/* Between fork() and execve(), so it must not allocate. */
static void become_program(const int *fds, char **argv, char **environment)
{
	static const struct rlimit cpu = { MAX_CPU_S, MAX_CPU_S }, no_core = {};
	static const struct rlimit memory = { MAX_MEMORY_MIB << 20, MAX_MEMORY_MIB << 20 };
	int moved[STREAMS];
	sigset_t none;

	for (int i = 0; i < STREAMS; i++)
		moved[i] = fcntl(fds[i], F_DUPFD_CLOEXEC, STREAMS);
	for (int i = 0; i < STREAMS; i++)
		if (dup2(moved[i], i) < 0)
			_exit(NOT_STARTED);

	/* These fail only where a lower limit holds already. */
	setrlimit(RLIMIT_CPU, &cpu);
	setrlimit(RLIMIT_DATA, &memory);
	setrlimit(RLIMIT_CORE, &no_core);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	alarm(MAX_WAIT_S);

	execve(PROGRAM, argv, environment);
	_exit(NOT_STARTED);
}

/* Returns the status from waitpid(), or -1. A @width or @height of 0 is left to the file. */
static int run_program(const int *fds, int width, int height, bool keep_shape)
{
	char **environment = g_environ_setenv(g_get_environ(), "RAYON_NUM_THREADS", "1", true);
	char *argv[6] = { PROGRAM, "--stylesheet=/proc/self/fd/3" }, **next = argv + 2;
	char across[32], down[32];
	int status = -1;
	pid_t child;

	snprintf(across, sizeof(across), "--width=%d", width);
	snprintf(down, sizeof(down), "--height=%d", height);
	if (width)
		*next++ = across;
	if (height)
		*next++ = down;
	if (keep_shape)
		*next++ = "--keep-aspect-ratio";

	child = fork();
	if (!child)
		become_program(fds, argv, environment);
	while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
		continue;
	g_strfreev(environment);

	return status;
}

static bool write_stream(int fd, const void *data, size_t size)
{
	return pwrite(fd, data, size, 0) == (ssize_t)size;
}

/* A NUL follows the data. */
static struct blob read_stream(int fd)
{
	off_t size = MAX(lseek(fd, 0, SEEK_END), 0);
	uint8_t *data = xalloc(size + 1, 1);

	size = pread(fd, data, size, 0);

	return (struct blob) { data, MAX(size, 0) };
}

static bool explain(struct decoding *job, int status, int complaint_fd)
{
	struct blob complaint = read_stream(complaint_fd);
	char *text = (char *)complaint.data, *reason = strstr(text, "stdin: ");

	if (status < 0) {
		decode_problem(job, "cannot run " PROGRAM);
	} else if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_STARTED) {
		decode_problem(job, "to read SVG, install librsvg2-bin");
	} else if (WIFSIGNALED(status) || strstr(text, "emory") || strstr(text, "limit") ||
		   strstr(text, "exceeded")) {
		decode_problem(job, "stopped: too costly for an SVG, which has %d s and %d MiB",
			       MAX_CPU_S, MAX_MEMORY_MIB);
	} else {
		reason = reason ? reason + strlen("stdin: ") : text;
		decode_problem(job, "an SVG that cannot be drawn: %.*s", (int)strcspn(reason, "\n"),
			       reason);
	}
	free(complaint.data);

	return false;
}

/* Replaces *@png, and sets the job's size to that one's. */
static bool draw(struct decoding *job, int width, int height, struct blob *png)
{
	struct pixel ink = job->current_colour;
	char *style = xprintf(":root { color: #%02x%02x%02x }", ink.red, ink.green, ink.blue);
	int fds[STREAMS], status = -1;
	struct decoding header;
	bool ready = true;

	for (int i = 0; i < STREAMS; i++) {
		fds[i] = memfd_create("svg", MFD_CLOEXEC);
		ready &= fds[i] >= 0;
	}
	if (ready && write_stream(fds[SVG], job->data, job->size) &&
	    write_stream(fds[STYLE], style, strlen(style)))
		status = run_program(fds, width, height, job->fitting->fit != FIT_STRETCH);
	if (status)
		explain(job, status, fds[COMPLAINT]);

	free(png->data);
	*png = read_stream(fds[PNG]);
	header = (struct decoding) { .data = png->data, .size = png->size };
	job->width = decode_number(&header, 16, 4, true);
	job->height = decode_number(&header, 20, 4, true);

	for (int i = 0; i < STREAMS; i++)
		if (fds[i] >= 0)
			close(fds[i]);
	free(style);

	return !status;
}

/* Where the right size depends on the file's own, a first drawing tells that. */
static bool draw_to_fit(struct decoding *job, struct blob *png)
{
	const struct fitting *fitting = job->fitting;
	struct box box = fitting_box(fitting);

	if (fitting->fit == FIT_NONE || fitting->trim) {
		if (!draw(job, 0, 0, png))
			return false;
		if (!fitting->trim || (job->width <= box.width && job->height <= box.height))
			return true;
	}

	if (!draw(job, box.width, box.height, png))
		return false;
	if (fitting->fit == FIT_COVER && job->width < box.width)
		return draw(job, box.width, 0, png);
	if (fitting->fit == FIT_COVER && job->height < box.height)
		return draw(job, 0, box.height, png);

	return true;
}

bool decode_svg(struct decoding *job)
{
	struct blob png = {};

	if (job->size > MAX_SVG_MIB << 20)
		return decode_refuse(job, "over the limit of %d MiB for an SVG", MAX_SVG_MIB);

	job->left_out = memmem(job->data, job->size, "<animate", strlen("<animate")) ||
			memmem(job->data, job->size, "@keyframes", strlen("@keyframes"));
	if (draw_to_fit(job, &png))
		return decode_instead(job, &png, decode_png);

	free(png.data);

	return false;
}
