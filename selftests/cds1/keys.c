// SPDX-License-Identifier: GPL-2.0
/* The suite that runs on every bus: keys and wheel. */

#include <sys/ioctl.h>
#include <unistd.h>

#include "fixture.h"

SETUP(suite)
{
	cds1_setup();
}

TEST(suite, "five keys give ten strokes, each with its scan code, and can be remapped")
{
	unsigned int remap[] = { 4, KEY_OK };
	struct input_event events[6];

	for (unsigned int kind = 0; kind < STROKE_KINDS; kind++) {
		strike(kind);
		expect_stroke(kind);
	}
	CHECK(input_is_quiet(input, 100));

	CHECK_ERRNO(ioctl(input, EVIOCSKEYCODE, remap), 0);
	strike(4);
	sleep_ms(100);
	CHECK_EQ(read(input, events, sizeof(events)), sizeof(events));
	CHECK_EQ(events[0].code, MSC_SCAN);
	CHECK_EQ(events[0].value, 4);
	CHECK_EQ(events[1].code, KEY_OK);
}

TEST(suite, "the wheel counts clockwise across the wrap; a landing or a swipe is no turn")
{
	int segment = -1;

	sim("touch %s 128", cds1);
	CHECK_EQ(wheel_steps(&segment), 0);

	/* Where a landing raises no flag, the first step only tells where the finger is. */
	sim("touch %s 11", cds1);
	sim("turn %s 1", cds1);
	CHECK_IN(wheel_steps(&segment), 0, 1);
	CHECK_EQ(segment, 10);

	sim("turn %s 30 10", cds1);
	CHECK_EQ(wheel_steps(&segment), 30);
	CHECK_EQ(segment, 236);
	sim("turn %s -25 10", cds1);
	CHECK_EQ(wheel_steps(&segment), -25);
	CHECK_EQ(segment, 5);

	sim("swipe %s next", cds1);
	CHECK(input_is_quiet(input, 200));
}

TEST(suite, "touch is on only while the device is open or a menu shows")
{
	cds1_inhibit(true);
	EXPECT_MODEL("features", "0x01");
	show("menu 1 0 snap");
	EXPECT_MODEL("features", "0x39");
	sim("swipe %s next", cds1);
	EXPECT_ATTR("menu", "1");
	show("image 1");
	EXPECT_MODEL("features", "0x01");
	cds1_inhibit(false);
	EXPECT_MODEL("features", "0x39");
}

SETUP(wheel)
{
	cds1_setup();
}

TEST(wheel, "with wheel_steps a turn gives that many steps, however slowly it is made")
{
	int segment, steps = 0;

	CHECK_EQ(attr_number(cds1, "wheel_steps"), 256);
	sim("touch %s 101", cds1);
	sim("turn %s 1", cds1);
	wheel_steps(&segment);

	attr_write(cds1, "wheel_steps", "24");
	sim("turn %s 256 5", cds1);
	CHECK_EQ(wheel_steps(&segment), 24);

	for (int i = 0; i < 16; i++) {
		sim("turn %s -2", cds1);
		steps += wheel_steps(&segment);
	}
	CHECK_EQ(steps, -3);
	CHECK_EQ(segment, 132);
}

SETUP(flood)
{
	cds1_setup();
}

TEST(flood, "no stroke is lost, doubled or invented under a flood of writes and reads")
{
	unsigned int count = test_scale(30, 1000);
	int64_t made = model_count("strokes_made");
	int64_t scenes = model_count("scenes");
	pid_t floods[] = {
		child_start(flood_led, NULL),
		child_start(flood_scenes, NULL),
		child_start(flood_registers, NULL),
	};

	sim("strokes %s %u 7", cds1, count);
	for (unsigned int i = 0; i < count; i++)
		expect_stroke(i % STROKE_KINDS);
	CHECK(input_is_quiet(input, 100));

	for (size_t i = 0; i < COUNT(floods); i++)
		child_stop(floods[i]);
	CHECK_EQ(model_count("strokes_made") - made, count);
	CHECK_EQ(device_stat(cds1, "lost_events"), 0);

	/* The keys did not starve the display either. */
	CHECK(model_count("scenes") - scenes >= count / 10);
	EXPECT_MODEL("scene", attr_read(cds1, "scene"));
	EXPECT_MODEL("led_colour", file_read(led_path("multi_intensity")));
}
