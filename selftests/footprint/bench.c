// SPDX-License-Identifier: GPL-2.0
/* What a device costs while nothing happens, and the memory that it takes. */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "../all-devices/works.h"
#include "bench.h"
#include "memory.h"

#define TRACING		"/sys/kernel/tracing/"
#define IDLE_MS		60000
#define SETTLE_MS	5000
#define UPDATES		10
#define SAMPLES		3
#define KIB		1024.0

static void report(const struct subject *subject, const char *what, struct figure figure)
{
	figure.name = text("%s, %s", subject->name, what);
	bench_report(&figure);
}

/* A trace names a function's module after it. */
static bool names_our_module(const char *line)
{
	static const char *const modules[] = {
		"[keypanel]", "[keypanel_link]", "[keypanel_fb]", "[sd3624", "[codisplay]", "[cds1",
		"[nkk]", "fb_deferred_io_work",
	};

	for (size_t i = 0; i < COUNT(modules); i++)
		if (strstr(line, modules[i]))
			return true;
	return false;
}

/* A worker that sleeps in a loop starts no work anew, but it starts timers. */
static bool is_sleeping_worker(const char *line)
{
	return strstr(line, "kworker/") && strstr(line, "_start:") &&
	       (strstr(line, "=hrtimer_wakeup") || strstr(line, "=process_timeout"));
}

/* Returns how often the drivers' timers and work items ran, by the kernel's own tracepoints. */
static unsigned int wakeups_within(unsigned int ms)
{
	unsigned int count = 0;
	char line[512];
	FILE *trace;

	file_write(TRACING "tracing_on", "1");
	sleep_ms(ms);
	file_write(TRACING "tracing_on", "0");

	trace = fopen(TRACING "trace_pipe", "re");
	CHECK(trace && !fcntl(fileno(trace), F_SETFL, O_NONBLOCK));
	while (fgets(line, sizeof(line), trace))
		count += names_our_module(line) || is_sleeping_worker(line);
	fclose(trace);

	return count;
}

SETUP(idle)
{
	static const char *const events[] = {
		"timer/timer_start", "timer/timer_expire_entry", "timer/hrtimer_start",
		"timer/hrtimer_expire_entry", "workqueue/workqueue_execute_start",
	};

	file_write(TRACING "tracing_on", "0");
	for (size_t i = 0; i < COUNT(events); i++)
		file_write(text(TRACING "events/%s/enable", events[i]), "1");

	/* The tick would drown the rest. */
	file_write(TRACING "events/timer/hrtimer_start/filter", "common_pid != 0");
	file_write(TRACING "events/timer/hrtimer_expire_entry/filter",
		   "function.function != tick_nohz_handler");
}

static int64_t traffic(const struct subject *subject)
{
	return sim_number(subject->name, "rx_bytes") + sim_number(subject->name, "tx_bytes");
}

static void measure_idle(const struct subject *subject)
{
	static const char refreshing[] = "with refresh_ms=10000";
	struct samples bytes = { }, wakeups = { };
	struct figure figure = { .baseline_name = refreshing };
	double busy_wakeups;

	/* Only an SD3624 starts with a refresh. */
	attr_write(subject->name, "refresh_ms", "0");
	for (int i = 0; i < SAMPLES; i++) {
		subject_check_works(subject);
		sleep_ms(SETTLE_MS);
		sim("mark %s", subject->name);
		samples_add(&wakeups, wakeups_within(IDLE_MS));
		samples_add(&bytes, (double)traffic(subject));
	}

	/* The baseline also shows that both can be seen. */
	sim("mark %s", subject->name);
	attr_write(subject->name, "refresh_ms", "10000");
	busy_wakeups = wakeups_within(IDLE_MS);
	attr_write(subject->name, "refresh_ms", "0");
	sleep_ms(SETTLE_MS);
	CHECK(busy_wakeups > 0 && traffic(subject) > 0);

	/* The target is for a device whose interrupt is wired, and a tty has no such line. */
	if (subject->kind == &cds1_kind && !subject->bus) {
		test_note("%s has no IRQ line: idle, %g bytes and %g wake-ups a minute",
			  subject->name, samples_median(&bytes), samples_median(&wakeups));
		return;
	}

	figure.unit = "bytes a minute";
	figure.samples = &bytes;
	figure.baseline = (double)traffic(subject);
	report(subject, "idle traffic", figure);

	figure.unit = "a minute";
	figure.samples = &wakeups;
	figure.baseline = busy_wakeups;
	report(subject, "idle wake-ups", figure);
}

TEST(idle, "an idle device with its keys listened to causes no traffic and no wake-up")
{
	struct subject *subject;

	for_each_subject(subject) {
		int input;

		subject_prepare(subject);
		subject_add(subject);
		input = subject->kind->press ? input_open(subject->name) : -1;
		measure_idle(subject);
		subject_finish(subject);
		if (input >= 0)
			close(input);
	}

	file_write(TRACING "events/enable", "0");
}

static void make_traffic(const struct subject *subject, unsigned int updates)
{
	for (unsigned int i = 0; i < updates; i++) {
		subject_check_works(subject);
		if (i % UPDATES == 0 && file_exists(attr_path(subject->name, "device/graphics")))
			subject_check_draws(subject);
	}
}

static void measure_memory(struct subject *subject)
{
	struct samples size = { }, growth = { };
	int64_t without, pictures, with;

	/* What the first device of a kind makes the kernel set up is not its own. */
	subject_prepare(subject);
	subject_add(subject);
	make_traffic(subject, 1);
	pictures = framebuffer_memory(subject->name);
	subject_remove(subject);
	without = kernel_memory();

	subject_add(subject);
	make_traffic(subject, UPDATES);
	with = kernel_memory();
	make_traffic(subject, 9 * UPDATES);
	samples_add(&growth, (double)(kernel_memory() - with) / KIB);
	CHECK(with > without + pictures);
	samples_add(&size, (double)(with - without - pictures) / KIB);
	subject_finish(subject);

	report(subject, "memory, framebuffer aside",
	       (struct figure){ .unit = "KiB", .samples = &size, .target = 64 });
	/* Flat means within a page. The rest of the kernel moves this by a few pages either way. */
	report(subject, "more memory after ten times the traffic",
	       (struct figure){ .unit = "KiB", .samples = &growth, .target = 4 });
}

TEST(memory, "a device takes little memory, and no more for more traffic")
{
	struct subject *subject, bare = *subject_named("cl01-tty");

	for_each_subject(subject)
		measure_memory(subject);

	/* Only the pixels were set aside above, and not the driver's copies of them. */
	bare.name = "cl01-no-fb";
	bare.settings = "";
	measure_memory(&bare);
}
