// SPDX-License-Identifier: GPL-2.0
/* Resets, outages and suspend. */

#include <string.h>
#include <time.h>

#include "../lib/attach.h"
#include "fixture.h"

TEST(suite, "all state returns after a power cycle and after reset, and a menu keeps its place")
{
	dress();
	expect_dressed();
	sim("power %s cycle", cds1);
	expect_dressed();

	attr_write(cds1, "reset", "1");
	WAIT_FOR(strstr(attr_read(cds1, "reset_reason"), "software"), RECOVERY_MS);
	expect_dressed();
	CHECK_EQ(device_stat(cds1, "resets"), 2);
	strike(2);
	expect_stroke(2);

	show("menu 1 1 snap");
	sim("swipe %s next", cds1);
	EXPECT_ATTR("menu", "2");
	sim("power %s cycle", cds1);
	EXPECT_MODEL("scene", "menu 1 2 snap");
	CHECK_STR(attr_read(cds1, "scene"), "menu 1 1 snap");
}

TEST(suite, "keys work by the time the scene is back, though a setting was written in the reset")
{
	show("image 1");
	cds1_wait_settled();
	sim("power %s cycle", cds1);
	file_write(backlight_path("brightness"), "3");

	/* Touch would be late by one transaction, so this looks often. */
	for (int ms = 0; ms < RECOVERY_MS && !sim_is(cds1, "scene", "image 1"); ms++)
		sleep_ms(1);
	CHECK_STR(sim_get(cds1, "features"), "0x39");
	strike(0);
	expect_stroke(0);
}

TEST(suite, "an error that is no reset is reported, and restarts nothing")
{
	int64_t videos;

	show("video 1 loop");
	cds1_wait_settled();
	videos = model_count("videos");
	sim("error %s 0x13", cds1);
	EXPECT_ATTR("error", "buffer overflow");
	cds1_wait_settled();
	CHECK_EQ(model_count("videos"), videos);
	CHECK_EQ(device_stat(cds1, "resets"), 0);
}

SETUP(recovery)
{
	cds1_setup();
}

TEST(recovery, "without power it takes state, refuses commands, logs once and comes back")
{
	const char *value;

	sim("power %s off", cds1);
	dress();
	WAIT_FOR(!device_is_online(cds1), RECOVERY_MS);
	CHECK_EQ(attr_try_write(cds1, "reset", "1"), ENOTCONN);
	CHECK_EQ(file_try_read(attr_path(cds1, "registers/id"), &value), ENOTCONN);
	CHECK_STR(attr_read(cds1, "registers/display_cfg"), "0x07");

	sleep_ms(20000);
	CHECK_EQ(log_count("check the power"), 1);
	sim("power %s on", cds1);
	expect_dressed();
}

TEST(recovery, "a stroke made while the wire is cut is counted, not delivered late")
{
	sim("fault %s cut=0", cds1);
	strike(4);
	dress();
	WAIT_FOR(!device_is_online(cds1), RECOVERY_MS);
	sim("fault %s off", cds1);
	expect_dressed();

	CHECK(input_is_quiet(input, 100));
	CHECK(device_stat(cds1, "lost_events") > 0);
	CHECK_EQ(input_keys_down(input), 0);
	strike(0);
	expect_stroke(0);
}

TEST(recovery, "suspend turns the lights off, and resume brings all back")
{
	int64_t writes;

	dress();
	expect_dressed();
	cds1_wait_settled();
	if (file_exists(attr_path(cds1, "device/power/wakeup")))
		file_write(attr_path(cds1, "device/power/wakeup"), "disabled");
	writes = sim_number(cds1, "writes");
	sim("mark %s", cds1);

	system_suspend(1);
	expect_dressed();
	CHECK(model_count("writes") >= writes + 2);
	CHECK(strstr(sim("wire %s", cds1), "01 10 00"));
	strike(3);
	expect_stroke(3);
}

TEST(recovery, "unbinding leaves the display and the LED dark")
{
	struct binding binding = device_binding(cds1);

	dress();
	expect_dressed();
	device_unbind(&binding);
	CHECK_STR(sim_get(cds1, "features"), "0x00");
	CHECK_EQ(device_try_bind(&binding), 0);
}

TEST(recovery, "a scene that keeps resetting the device is dropped; power cycles drop none")
{
	show("video 1 loop");
	for (int i = 1; i <= 4; i++) {
		sim("power %s cycle", cds1);
		EXPECT_MODEL("scene", "video 1 loop");
	}

	for (int i = 1; i <= 3; i++) {
		EXPECT_MODEL("scene", "video 1 loop");
		sim("reset %s 0x10 0", cds1);
		WAIT_FOR(device_stat(cds1, "resets") == 4 + i, RECOVERY_MS);
	}
	EXPECT_ATTR("scene", "black");
	CHECK_EQ(attr_number(cds1, "video_playing"), 0);
	CHECK_EQ(device_stat(cds1, "dropped_scenes"), 1);
}

TEST(recovery, "a good scene hard on the heels of a missing one stays")
{
	int64_t missing = model_count("missing");

	attr_write(cds1, "scene", "image 99");
	WAIT_FOR(model_count("missing") > missing, RECOVERY_MS);
	show("menu 1 1 snap");
	sleep_ms(RECOVERY_MS);
	CHECK_STR(attr_read(cds1, "scene"), "menu 1 1 snap");
	CHECK_STR(sim_get(cds1, "scene"), "menu 1 1 snap");
}

static time_t seconds_asleep(unsigned int most)
{
	struct timespec before, after;

	clock_gettime(CLOCK_BOOTTIME, &before);
	system_suspend(most);
	clock_gettime(CLOCK_BOOTTIME, &after);
	return after.tv_sec - before.tv_sec;
}

TEST(wakeup, "with wakeup-source a touch wakes the host, and the end of a video does not")
{
	static const char *const devices[] = { "i2c", "spi2", "serdev" };

	for (size_t i = 0; i < COUNT(devices); i++) {
		cds1_inhibit_all();
		cds1_start(devices[i], "landing=quiet");
		dress();
		expect_dressed();

		sim("turn %s 2 4000", cds1);
		sleep_ms(200);
		CHECK_IN(seconds_asleep(20), 2, 9);
		expect_dressed();
		WAIT_FOR(!model_count("steps_left"), 10000);
	}

	show("video 1 once");
	CHECK(seconds_asleep(3) >= 5);
}

TEST(usb, "unplugging USB removes the device, and it comes back when attached again")
{
	struct attachment attachment;

	cds1 = "usb";
	sim("add cds1 usb pty=/tmp/cds1-usb irq-packet=on boot-ms=20");
	for (int round = 0; round < 2; round++) {
		attachment = attach("cds1", "/tmp/cds1-usb", "label=usb");
		input = input_open(cds1);
		dress();
		expect_dressed();
		strike(0);
		expect_stroke(0);

		sim("unplug usb");
		CHECK(attach_hangs_up(&attachment, RECOVERY_MS));
		CHECK(!file_exists(attr_path(cds1, "online")));
		detach(&attachment);
		sim("plug usb");
	}
	sim("remove usb");
}
