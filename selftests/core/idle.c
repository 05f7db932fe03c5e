// SPDX-License-Identifier: GPL-2.0
/* A display that nobody touches, on a CL01, whose keys have a press and a release. */

#include "attach.h"
#include "device.h"
#include "sim.h"

#define EXPECT_DISPLAY(state, ms)	WAIT_FOR(sim_is("pad", "display", state), ms)

static int input;

static void begin(const char *settings)
{
	attach("nkk-cl01", "/dev/pad-line", text("label=pad %s", settings));
	device_wait_online("pad", 15000);
	input = input_open("pad");
}

static void expect_stroke(void)
{
	sim("press pad 1");
	EXPECT_KEY(input, KEY_F13, 1);
	sim("release pad 1");
	EXPECT_KEY(input, KEY_F13, 0);
}

TEST(idle, "poll wakes as a display goes dark, and a program lights it for another time")
{
	int idle;

	begin("");
	idle = attr_watch("pad", "idle");
	attr_write("pad", "idle_timeout", "2");
	CHECK(!attr_changed(idle, 1900));
	CHECK(attr_changed(idle, 300));
	CHECK_EQ(attr_number("pad", "idle"), 1);
	EXPECT_DISPLAY("off", 300);

	attr_write("pad", "idle", "0");
	CHECK(attr_changed(idle, 0));
	EXPECT_DISPLAY("on", 300);
	CHECK(attr_changed(idle, 2300));
}

TEST(idle, "a program darkens a display, and the touch that wakes it is reported")
{
	begin("");
	CHECK_EQ(attr_number("pad", "wake_only"), 0);
	CHECK_EQ(attr_try_write("pad", "idle", "2"), ERANGE);
	attr_write("pad", "idle", "1");
	EXPECT_DISPLAY("off", 300);
	expect_stroke();
	CHECK_EQ(attr_number("pad", "idle"), 0);
	EXPECT_DISPLAY("on", 300);
}

TEST(idle, "with wake_only, neither the press that wakes nor its release is reported")
{
	begin("idle-timeout-sec=2 touch-wakes-only");
	CHECK_EQ(attr_number("pad", "idle_timeout"), 2);
	WAIT_FOR(attr_number("pad", "idle"), 2300);
	EXPECT_DISPLAY("off", 300);

	sim("press pad 1");
	EXPECT_DISPLAY("on", 300);
	sim("release pad 1");
	CHECK(input_is_quiet(input, 300));
	expect_stroke();

	attr_write("pad", "wake_only", "0");
	attr_write("pad", "idle", "1");
	expect_stroke();
}

TEST(idle, "a key that is held while the display goes dark gets its release")
{
	begin("touch-wakes-only");
	sim("press pad 1");
	EXPECT_KEY(input, KEY_F13, 1);
	attr_write("pad", "idle", "1");
	sim("release pad 1");
	EXPECT_KEY(input, KEY_F13, 0);
}
