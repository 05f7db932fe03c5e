// SPDX-License-Identifier: GPL-2.0
/* A display that is dark because nobody touches it, or because no program writes to it. */

#include "fixture.h"

SETUP(dark)
{
	cds1_setup();
}

TEST(dark, "a scene that nobody writes again goes dark, and keys still work")
{
	attr_write(cds1, "stale_timeout_ms", "500");
	for (int i = 0; i < 8; i++) {
		if (i < 4)
			show("image 1");
		else
			attr_write(cds1, "registers/background", "1");
		sleep_ms(300);
		CHECK_EQ(model_count("lit"), 1);
	}

	EXPECT_MODEL("lit", "0");
	strike(0);
	expect_stroke(0);
	file_write(backlight_path("brightness"), "3");
	EXPECT_REGISTER(0x12, 3);
	CHECK_EQ(model_count("lit"), 0);

	attr_write(cds1, "scene", "image 1");
	EXPECT_MODEL("lit", "1");
}

TEST(dark, "the stale scene is never lit again before the new one is there")
{
	show("image 1");
	attr_write(cds1, "stale_timeout_ms", "500");
	EXPECT_MODEL("lit", "0");
	cds1_wait_settled();

	attr_write(cds1, "scene", "image 2");
	WAIT_FOR(model_count("lit"), RECOVERY_MS);
	CHECK_STR(sim_get(cds1, "scene"), "image 2");
}

static void fall_idle(void)
{
	attr_write(cds1, "wake_only", "1");
	attr_write(cds1, "idle_timeout", "5");
	attr_write(cds1, "idle", "1");
	EXPECT_MODEL("lit", "0");
}

static void expect_only_to_wake(void)
{
	EXPECT_MODEL("lit", "1");
	CHECK(input_is_quiet(input, 1000));
}

TEST(dark, "with wake_only the stroke that wakes is not reported, though its finger landed first")
{
	fall_idle();
	strike(4);
	expect_only_to_wake();
	strike(4);
	expect_stroke(4);

	fall_idle();
	sim("touch %s 64", cds1);
	expect_only_to_wake();
	strike(5);
	expect_only_to_wake();
	strike(5);
	expect_stroke(5);
}

TEST(dark, "with wake_only the whole turn that wakes is not reported, and the next one is")
{
	int segment;

	fall_idle();
	sim("turn %s 60 10", cds1);
	expect_only_to_wake();
	sleep_ms(500);
	sim("turn %s 20 10", cds1);
	CHECK_EQ(wheel_steps(&segment), 20);
}

TEST(dark, "with wake_only the swipe that wakes leaves the menu where it was")
{
	show("menu 1 1 snap");
	EXPECT_EVENT(input, EV_ABS, ABS_MISC, 1);
	fall_idle();
	sim("swipe %s next", cds1);
	expect_only_to_wake();
	CHECK_EQ(attr_number(cds1, "menu"), 1);
	CHECK_EQ(model_count("menu"), 1);

	sim("swipe %s next", cds1);
	EXPECT_EVENT(input, EV_ABS, ABS_MISC, 2);
}
