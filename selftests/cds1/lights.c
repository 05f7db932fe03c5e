// SPDX-License-Identifier: GPL-2.0
/* Backlight, LED and light sensor. */

#include <string.h>

#include "fixture.h"

TEST(suite, "the backlight, the LED and the light sensor work")
{
	show("image 1");
	CHECK_STR(file_read(backlight_path("max_brightness")), "15");
	file_write(backlight_path("brightness"), "0");
	EXPECT_REGISTER(0x12, 0);
	CHECK_EQ(model_count("lit"), 1);

	file_write(led_path("multi_intensity"), "255 128 1");
	file_write(led_path("brightness"), "64");
	EXPECT_MODEL("led_on", "1");
	CHECK_STR(sim("reg %s 0x13 4", cds1), "03 ff 80 01");
	file_write(led_path("trigger"), "cds1-pump");
	EXPECT_MODEL("led_pattern", "pumping");
	CHECK_EQ(model_register(0x13), 0x23);
	file_write(led_path("brightness"), "0");
	EXPECT_MODEL("led_on", "0");

	sim("light %s 4660", cds1);
	CHECK_STR(file_read(text("%s/in_illuminance_raw", iio_path())), "4660");

	/* The sensor goes on working in the dark, and the LED stays dark. */
	file_write(backlight_path("bl_power"), "4");
	EXPECT_MODEL("lit", "0");
	CHECK_STR(sim_get(cds1, "led_colour"), "0 0 0");
	sim("light %s 7", cds1);
	CHECK_STR(file_read(text("%s/in_illuminance_raw", iio_path())), "7");
}

SETUP(lights)
{
	cds1_setup();
}

/* Distributions build these as modules, which nothing loads by itself. */
static void set_trigger(const char *name)
{
	if (!strstr(file_read(led_path("trigger")), name))
		CHECK_EQ(shell(NULL, "modprobe ledtrig-%s", name), 0);
	file_write(led_path("trigger"), name);
}

TEST(lights, "brightness between the LED's steps dims its colours")
{
	file_write(led_path("multi_intensity"), "200 100 9999");
	file_write(led_path("brightness"), "8");
	EXPECT_MODEL("led_on", "1");
	CHECK_STR(sim("reg %s 0x13 4", cds1), "00 64 32 80");
}

TEST(lights, "the timer trigger blinks in the device at its default rate, and by writes at others")
{
	int64_t writes;

	set_trigger("timer");
	EXPECT_MODEL("led_pattern", "blinking");
	CHECK_EQ(model_count("led_on"), 1);
	writes = model_count("writes");
	sleep_ms(2000);
	CHECK_EQ(model_count("writes"), writes);

	file_write(led_path("delay_on"), "200");
	EXPECT_MODEL("led_pattern", "constant");
	EXPECT_MODEL("led_on", "0");
	EXPECT_MODEL("led_on", "1");
	file_write(led_path("trigger"), "none");
	EXPECT_MODEL("led_on", "0");
}

TEST(lights, "hw_pattern takes pumping and blinking, and nothing else")
{
	static const char *const refused[] = { "0 100 255 100", "9 500 255 500", "0 500 0 500" };

	set_trigger("pattern");
	file_write(led_path("hw_pattern"), "0 500 255 500");
	EXPECT_REGISTER(0x13, 0x2f);
	file_write(led_path("hw_pattern"), "0 500 0 0 32 500 32 0");
	EXPECT_REGISTER(0x13, 0x11);

	for (size_t i = 0; i < COUNT(refused); i++)
		CHECK_EQ(file_try_write(led_path("hw_pattern"), refused[i], strlen(refused[i])),
			 EINVAL);
}

TEST(lights, "evtest and iio_info work on it")
{
	const char *node = file_find(attr_path(cds1, "device/input/input*/event*"));
	const char *out;

	shell(&out, "(sleep 1; sim stroke %s top short; sim turn %s 3 30) & %s%s", cds1, cds1,
	      "timeout 2 evtest /dev/input", strrchr(node, '/'));
	CHECK(strstr(out, "(KEY_UP), value 1"));
	CHECK(strstr(out, "(REL_WHEEL), value 1"));
	CHECK(strstr(out, text("(ABS_WHEEL), value %s\n", sim_get(cds1, "segment"))));

	/* It reads every sensor of the panel; the one with no CDS1 behind it gives an error. */
	sim("light %s 31337", cds1);
	CHECK_EQ(shell(&out, "iio_info -u local:"), 0);
	CHECK(strstr(out, text("cds1 (label: %s)", cds1)));
	CHECK(strstr(out, "raw value: 31337"));
}
