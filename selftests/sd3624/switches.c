// SPDX-License-Identifier: GPL-2.0
/* The switch contact, and the GPIO lines as libgpiod sees them. */

#include "key.h"

static int input;

SETUP(switches)
{
	key_setup();
	input = input_open(key);
}

TEST(switches, "a bouncing contact gives one press and one release")
{
	sim("press %s 6", key);
	EXPECT_KEY(input, KEY_F13, 1);
	CHECK(input_is_quiet(input, 100));
	sim("release %s 6", key);
	EXPECT_KEY(input, KEY_F13, 0);
	CHECK(input_is_quiet(input, 100));
}

TEST(switches, "a bouncing contact on gpio-sim, whose lines sleep, gives one press")
{
	const char *pull = file_find("/sys/devices/platform/expander/gpiochip*/sim_gpio0/pull");
	int expander;

	if (!pull)
		test_skip("this kernel has no gpio-sim");
	pull = strdup(pull);
	expander = input_open("expanded");

	for (int edge = 0; edge < 7; edge++) {
		file_write(pull, edge % 2 ? "pull-down" : "pull-up");
		sleep_ms(1);
	}
	EXPECT_KEY(expander, KEY_F13, 1);
	CHECK(input_is_quiet(expander, 100));

	file_write(pull, "pull-down");
	sleep_ms(1);
	file_write(pull, "pull-up");
	CHECK(input_is_quiet(expander, 100));

	file_write(pull, "pull-down");
	EXPECT_KEY(expander, KEY_F13, 0);
}

TEST(switches, "a release whose interrupt is lost is found and counted, and the next press counts")
{
	int64_t lost = device_stat(key, "lost_events");

	sim("press %s", key);
	EXPECT_KEY(input, KEY_F13, 1);
	CHECK(input_is_quiet(input, 1200));
	sim("fault %s irq=dead", key);
	sim("release %s", key);
	EXPECT_KEY(input, KEY_F13, 0);
	CHECK_EQ(device_stat(key, "lost_events"), lost + 1);

	sim("fault %s off", key);
	sim("press %s", key);
	EXPECT_KEY(input, KEY_F13, 1);
	sim("release %s", key);
	EXPECT_KEY(input, KEY_F13, 0);
	CHECK_EQ(device_stat(key, "lost_events"), lost + 1);
}

TEST(switches, "a key that is held when the driver binds is down")
{
	struct binding binding = device_binding(key);

	device_unbind(&binding);
	sim("press %s", key);
	CHECK_EQ(device_try_bind(&binding), 0);
	input = input_open(key);
	WAIT_FOR(input_keys_down(input) == 1, 200);
	sim("release %s", key);
	WAIT_FOR(input_keys_down(input) == 0, 200);
}

TEST(switches, "after a suspend in which the key lost power, it is redrawn and its switch works")
{
	uint8_t picture[PICTURE_SIZE] = { 0x24 };

	fb_draw(fb, picture, sizeof(picture));
	sim("power %s cycle", key);
	system_suspend(1);
	WAIT_FOR(shows(picture), 1000);
	CHECK_STR(sim_get(key, "upper"), "127 127 127");

	sim("press %s", key);
	EXPECT_KEY(input, KEY_F13, 1);
	sim("release %s", key);
	EXPECT_KEY(input, KEY_F13, 0);
}
