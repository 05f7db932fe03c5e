// SPDX-License-Identifier: GPL-2.0
/* An attribute that follows a device says what was just asked for, wherever the worker stands. */

#include <sched.h>
#include <time.h>
#include <unistd.h>

#include "attach.h"
#include "device.h"
#include "sim.h"

#define PAUSE_STEP_NS	100
#define PAUSE_MAX_NS	50000

/*
 * The test outranks the worker, which so runs only in its pauses. These grow
 * from nothing, so that it is first stopped every few instructions, and in the
 * end has the time to send the command.
 */
static void expect_all_along(const char *name, const char *attribute, const char *value)
{
	int file = attr_watch(name, attribute);

	for (long ns = 0; ns < PAUSE_MAX_NS; ns += PAUSE_STEP_NS) {
		const struct timespec pause = { .tv_nsec = ns };
		char got[32] = "";

		CHECK(pread(file, got, sizeof(got) - 1, 0) > 0);
		CHECK_STR(got, value);
		nanosleep(&pause, NULL);
	}
}

static void begin(const char *kind, const char *tty, const char *name)
{
	const struct sched_param lowest = { .sched_priority = 1 };

	attach(kind, tty, text("label=%s", name));
	device_wait_online(name, 20000);
	CHECK_ERRNO(sched_setscheduler(0, SCHED_FIFO, &lowest), 0);
}

TEST(readback, "an NKK's playback and slot do not fall back while the command is on its way")
{
	begin("nkk-cl01", "/dev/pad-line", "pad");
	attr_write("pad", "playback", "0");
	expect_all_along("pad", "playback", "0\n");
	sim_wait_quiet("pad", 200);

	attr_write("pad", "image1", "7");
	expect_all_along("pad", "image1", "7\n");
	sim_wait_quiet("pad", 200);

	attr_write("pad", "playback", "1");
	expect_all_along("pad", "playback", "1\n");
	CHECK_STR(sim_get("pad", "playing"), "1");
}

TEST(readback, "nor do a CDS1's menu and video_playing")
{
	begin("cds1", "/dev/wheel", "wheel");
	attr_write("wheel", "scene", "menu 1 2 snap");
	expect_all_along("wheel", "menu", "2\n");
	WAIT_FOR(sim_is("wheel", "menu", "2"), 1000);

	attr_write("wheel", "scene", "video 1 once");
	expect_all_along("wheel", "video_playing", "1\n");
	WAIT_FOR(sim_is("wheel", "playing", "1"), 1000);
}
