// SPDX-License-Identifier: GPL-2.0
/* The line of progress. A thread draws it, since the caller may wait in the kernel. */

#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include "commands/command.h"

#define REDRAW_MS	500

/* Guards @work, and the line on the terminal. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static struct work {
	const char *what;	/* NULL between two pieces of work */
	uint64_t total;
	uint64_t done;
	uint64_t expected_ms;
	uint64_t began_ms;
	uint64_t advanced_ms;
	int drawn;		/* the length of the line on the terminal */
} work;

static void wipe(void)
{
	if (work.drawn)
		fprintf(stderr, "\r%*s\r", work.drawn, "");
	work.drawn = 0;
}

static void draw(void)
{
	uint64_t spent = clock_ms() - work.began_ms, whole = work.expected_ms;
	unsigned int percent = work.done * 100 / work.total;
	char left[DURATION_SIZE];

	if (spent < REDRAW_MS)
		return;

	if (work.done)
		whole = (double)(work.advanced_ms - work.began_ms) * work.total / work.done;
	else if (whole > spent && work.total == 1)
		percent = spent * 100 / whole;

	wipe();
	work.drawn = fprintf(stderr, "%.48s: %u%%", work.what, percent);
	if (whole > spent)
		work.drawn += fprintf(stderr, ", %s left", duration_text(whole - spent, left));
	fflush(stderr);
}

static void *keep_drawing(void *unused)
{
	while (true) {
		usleep(REDRAW_MS * 1000);
		pthread_mutex_lock(&lock);
		if (work.what)
			draw();
		pthread_mutex_unlock(&lock);
	}

	return NULL;
}

/* It takes no signal, or it would get those that the main thread holds off to save a file. */
static bool start_drawing(void)
{
	sigset_t all, before;
	pthread_t thread;
	int error;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	error = pthread_create(&thread, NULL, keep_drawing, NULL);
	pthread_sigmask(SIG_SETMASK, &before, NULL);

	return !error;
}

void progress_line_begin(const char *what, uint64_t total, uint64_t expected_ms)
{
	static bool started;

	pthread_mutex_lock(&lock);
	wipe();
	fflush(stderr);
	work = (struct work) {
		.what = what,
		.total = total ?: 1,
		.expected_ms = expected_ms,
		.began_ms = clock_ms(),
	};
	pthread_mutex_unlock(&lock);

	if (what && !started && isatty(STDERR_FILENO))
		started = start_drawing();
}

void progress_line_advance(uint64_t amount)
{
	pthread_mutex_lock(&lock);
	work.done = work.done + amount < work.total ? work.done + amount : work.total;
	work.advanced_ms = clock_ms();
	pthread_mutex_unlock(&lock);
}

void progress_line_clear(void)
{
	pthread_mutex_lock(&lock);
	wipe();
	fflush(stderr);
	pthread_mutex_unlock(&lock);
}
