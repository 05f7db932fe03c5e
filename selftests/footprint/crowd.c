// SPDX-License-Identifier: GPL-2.0
/* Ten times the usual panel, and more framebuffers than the kernel has. */

#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "../all-devices/works.h"
#include "bench.h"
#include "memory.h"

#define PANEL		4
#define PANELS		10
/* How much more than ten times one panel the ten may take. */
#define SLACK		1.25

struct cost {
	double memory;
	double bytes;
	double wakeups;
	double seconds;
};

static struct subject crowd[PANELS * PANEL];

/* The wires are those of crowd-overlay.dts. */
static void panel_prepare(unsigned int n)
{
	static const char *const models[PANEL] = {
		"sd3624-gpio", "codisplay-uart", "cds1-i2c", "cl01-uart",
	};
	const char *const wirings[PANEL] = {
		strdup(text("clock=%u data=%u switch=%u min-hz=0", 10 + 3 * n, 11 + 3 * n,
			    12 + 3 * n)),
		strdup(text("uart=%u", 10 + n)),
		strdup(text("i2c=0 address=%u irq=%u i2c-probing=always", 0x20 + n, 50 + n)),
		strdup(text("uart=%u boot-ms=50", 20 + n)),
	};

	for (unsigned int i = 0; i < PANEL; i++) {
		struct subject *subject = &crowd[n * PANEL + i];

		*subject = *subject_named(models[i]);
		subject->name = strdup(text("%s-%u", subject->kind->driver, n));
		subject->wiring = wirings[i];
		subject_prepare(subject);
	}
}

static void use_device(void *subject)
{
	subject_check_works(subject);
}

/* Binds the devices, and then a process for each uses them all at once. */
static struct cost run_panels(unsigned int panels)
{
	unsigned int devices = panels * PANEL;
	pid_t users[COUNT(crowd)];
	struct cost cost = { };
	int64_t without;
	uint64_t start;

	for (unsigned int n = 0; n < panels; n++)
		panel_prepare(n);
	without = kernel_memory();

	start = now_ns();
	for (unsigned int i = 0; i < devices; i++)
		subject_add(&crowd[i]);
	for (unsigned int i = 0; i < devices; i++)
		users[i] = child_start(use_device, &crowd[i]);
	for (unsigned int i = 0; i < devices; i++)
		child_join(users[i]);
	cost.seconds = (double)(now_ns() - start) / 1e9;
	cost.memory = (double)(kernel_memory() - without);

	for (unsigned int i = 0; i < devices; i++) {
		CHECK(device_is_online(crowd[i].name));
		cost.bytes += (double)device_stat(crowd[i].name, "tx_bytes");
		cost.wakeups += (double)device_stat(crowd[i].name, "wakeups");
	}
	for (unsigned int i = 0; i < devices; i++)
		subject_finish(&crowd[i]);

	test_note("%u devices: %.0f KiB, %.0f bytes sent, %.0f wake-ups, %.3f s", devices,
		  cost.memory / 1024, cost.bytes, cost.wakeups, cost.seconds);
	return cost;
}

/* The first run leaves behind what the kernel sets up only once. */
static struct cost run_one_panel(void)
{
	run_panels(1);
	return run_panels(1);
}

TEST(crowd, "forty devices work at once, with ten times the work and memory of four")
{
	struct cost one = run_one_panel(), ten = run_panels(PANELS);

	CHECK_IN(ten.memory, one.memory * PANELS / SLACK, one.memory * PANELS * SLACK);
	CHECK_IN(ten.bytes, one.bytes * PANELS / SLACK, one.bytes * PANELS * SLACK);
	/* How many changes one wake-up serves depends on timing. */
	CHECK_IN(ten.wakeups, one.wakeups, one.wakeups * PANELS * 2);
}

TEST(crowd_bench, "forty devices take no more than ten times as long as four")
{
	struct cost one = run_one_panel(), ten = run_panels(PANELS);
	struct samples seconds = { };

	samples_add(&seconds, ten.seconds);
	bench_report(&(struct figure){
		.name = "40 devices, from binding to a change and a key on each", .unit = "s",
		.samples = &seconds, .limit = one.seconds,
		.baseline_name = "4 devices", .baseline = one.seconds,
		.target = PANELS * one.seconds,
	});
}

TEST(limit, "a device past the kernel's limit on framebuffers is refused, and the log says why")
{
	struct subject *subject = subject_named("cl01-tty");
	/* The last one finds room for one of its two framebuffers. */
	struct attachment others[FB_MAX / 2];
	int master;

	subject_prepare(subject);
	for (size_t i = 0; i < COUNT(others); i++)
		others[i] = attach("nkk-cl01", pty_create(&master),
				   i ? subject->settings : "nkk,framebuffer=mirror");

	CHECK_EQ(subject_try_add(subject), ENXIO);
	CHECK_EQ(log_count("no framebuffer is free"), 1);
	subject_check_gone(subject);

	detach(&others[0]);
	subject_add(subject);
	subject_check_works(subject);
	subject_finish(subject);
}
