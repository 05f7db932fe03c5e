// SPDX-License-Identifier: GPL-2.0
/* Debian's own programs, and a waveform for sigrok. */

#include "key.h"

SETUP(programs)
{
	key_setup();
}

TEST(programs, "fbset describes the framebuffer, and changes its depth")
{
	const char *output;

	CHECK_EQ(shell(NULL, "/usr/bin/fbset -fb %s -depth 16", fb_path()), 0);
	CHECK_EQ(shell(&output, "/usr/bin/fbset -fb %s -i", fb_path()), 0);
	CHECK(strstr(output, "geometry 36 24 36 24 16"));
	CHECK(strstr(output, "rgba 5/11,6/5,5/0"));
	CHECK(strstr(output, "LineLength  : 72"));
}

static void press_soon(void *arg)
{
	sleep_ms(500);
	sim("press %s", key);
	sleep_ms(100);
	sim("release %s", key);
}

TEST(programs, "evtest names the device and shows a press")
{
	const char *event = file_find(attr_path(key, "device/input/input*/event*"));
	pid_t finger = child_start(press_soon, NULL);
	const char *output;

	shell(&output, "timeout 2 evtest /dev/input%s 2>&1", strrchr(event, '/'));
	child_join(finger);
	CHECK(strstr(output, text("Input device name: \"%s\"", key)));
	CHECK(strstr(output, "(MSC_SCAN), value 00"));
	CHECK(strstr(output, "(KEY_F13), value 1"));
	CHECK(strstr(output, "(KEY_F13), value 0"));
}

/* waveform.sh has sigrok decode the recording, and compares. */
TEST(programs, "the datasheet's picture, a colour and a mode are recorded as a waveform")
{
	uint8_t picture[PICTURE_SIZE];

	example_picture(picture);
	fb_draw(fb, picture, sizeof(picture));
	led_set("upper", "32 0 32");
	led_set("lower", "64 64 0");
	new_bytes();

	sim("record /out/key.vcd clock=23 data=24");
	attr_write(key, "refresh_ms", "1000");
	sleep_ms(1500);
	attr_write(key, "refresh_ms", "0");
	sim("record stop");
	CHECK(shows(picture));

	CHECK_EQ(shell(NULL, "echo ff 47 00 47 00 47 00 47 00 47 00 %s 40 00 00 00 %s 43 %s >%s",
		       "48 20 00 20 40 40 00 00 00 00", example_bytes(), "47 01 f0 43",
		       "/out/key.hex"), 0);
}

TEST(programs, "gpioinfo shows the lines under useful names, and none after unloading")
{
	static const char *const names[] = {
		"\"key clock\"", "\"key data\"", "\"key switch\"",
		"\"wall clock\"", "\"wall data-0\"", "\"wall switch-31\"",
	};
	const char *output;

	CHECK_EQ(shell(&output, "gpioinfo"), 0);
	for (size_t i = 0; i < COUNT(names); i++)
		CHECK(strstr(output, names[i]));

	/* The framebuffer is still open. */
	CHECK_EQ(shell(&output, "rmmod sd3624_gpio sd3624_spi sd3624 && gpioinfo"), 0);
	CHECK(strstr(output, "unused"));
	CHECK(!strstr(output, "[used"));
	CHECK_ERRNO(fsync(fb), ENODEV);
}
