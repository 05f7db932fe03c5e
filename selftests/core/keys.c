// SPDX-License-Identifier: GPL-2.0
/* Key codes, on a pair of switches that close to ground. */

#include <sys/ioctl.h>
#include <unistd.h>

#include "device.h"
#include "sim.h"
#include "system.h"

#define FIRST_SWITCH	3

static int input;

static void set_switch(unsigned int key, bool closed)
{
	sim("gpio %u %d", FIRST_SWITCH + key, !closed);
	sleep_ms(50);
}

static void set_code(unsigned int key, unsigned int code)
{
	unsigned int entry[] = { key, code };

	CHECK(!ioctl(input, EVIOCSKEYCODE, entry));
}

SETUP(keys)
{
	struct binding pair = device_binding("pair");

	set_switch(0, false);
	set_switch(1, false);
	device_unbind(&pair);
	CHECK_EQ(device_try_bind(&pair), 0);
	device_wait_online("pair", 1000);
	input = input_open("pair");
}

TEST(keys, "linux,keycodes replaces the first code and leaves the second")
{
	set_switch(0, true);
	EXPECT_KEY(input, KEY_A, 1);
	set_switch(1, true);
	EXPECT_KEY(input, KEY_F14, 1);
}

TEST(keys, "first-keycode goes before linux,keycodes")
{
	sim("gpio 42 1");
	sleep_ms(50);
	input = input_open("watched");
	sim("gpio 42 0");
	EXPECT_KEY(input, KEY_MACRO1, 1);
}

TEST(keys, "a scan code goes with the press and with the release")
{
	struct input_event events[8];

	set_switch(1, true);
	set_switch(1, false);
	CHECK_EQ(read(input, events, sizeof(events)), 6 * sizeof(events[0]));

	for (size_t i = 0; i < 6; i += 3) {
		CHECK_EQ(events[i].type, EV_MSC);
		CHECK_EQ(events[i].code, MSC_SCAN);
		CHECK_EQ(events[i].value, 1);
		CHECK_EQ(events[i + 1].value, !i);
		CHECK_EQ(events[i + 2].value, 0);
	}
}

TEST(keys, "a release that no finger made is marked")
{
	struct input_event events[6];

	set_switch(1, true);
	system_suspend(1);
	CHECK_EQ(read(input, events, sizeof(events)), sizeof(events));
	CHECK_EQ(events[3].code, MSC_SCAN);
	CHECK_EQ(events[4].value, 0);
	CHECK_EQ(events[5].type, EV_SYN);
	CHECK_EQ(events[5].value, 1);
}

TEST(keys, "a key that gets a new code while it is held does not stay down")
{
	set_code(1, KEY_A);
	set_switch(0, true);
	EXPECT_KEY(input, KEY_A, 1);

	set_code(0, KEY_B);
	set_switch(0, false);
	EXPECT_KEY(input, KEY_A, 0);
	CHECK_EQ(input_keys_down(input), 0);

	set_switch(0, true);
	EXPECT_KEY(input, KEY_B, 1);
}

TEST(keys, "a code that two keys share is down until both are up")
{
	set_code(1, KEY_A);
	set_switch(0, true);
	set_switch(1, true);
	set_switch(0, false);
	EXPECT_KEY(input, KEY_A, 1);
	CHECK(input_is_quiet(input, 100));

	set_switch(1, false);
	EXPECT_KEY(input, KEY_A, 0);
}
