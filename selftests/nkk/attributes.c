// SPDX-License-Identifier: GPL-2.0
/* sysfs and the backlight. */

#include <linux/fb.h>
#include <string.h>

#include "rig.h"

TEST(attributes, "each controller says what it is")
{
	rig_wired("kit", "kit=ds");
	CHECK_STR(attr_read("kit", "model"), "S02L2");
	CHECK_STR(attr_read("kit", "firmware_version"), "1.12");
	CHECK_STR(attr_read("kit", "kit"), "ds");

	rig_wired("cl01", "mode=display firmware=1.2");
	CHECK_STR(attr_read("cl01", "model"), "CL01");
	CHECK_STR(attr_read("cl01", "firmware_version"), "1.2");
	CHECK_STR(attr_read("cl01", "mode"), "display");
}

TEST(attributes, "a mixed kit selects pictures by whichever command it takes")
{
	static const char *const readings[] = { "switch1", "switch2", "2e", "either" };
	struct rig rig = rig_wired("kit", "kit=fs");

	for (int i = 0; i < (int)COUNT(readings); i++) {
		sim("set kit select-id=%s", readings[i]);
		attr_write("kit", "image2", "%d", 20 + i);
		attr_write("kit", "image1", "%#x", 0x1f0 + i);
		rig_expect_images(&rig, 0x1f0 + i, 20 + i, 2000);

		rig_settle(&rig);
		sim("mark kit");
		attr_write("kit", "image1", "1");
		rig_expect_images(&rig, 1, 20 + i, 2000);
		CHECK_EQ(sim_number("kit", "refused"), 0);
	}
}

TEST(attributes, "a kit that can select one picture leaves the other switch alone")
{
	struct rig rig = rig_wired("kit", "");
	struct nkk_setup setup = { .start = { 1, 30 } };

	sim("slot kit attr 30 00 1e 00 1e 00 00 00 00 00 00 00 00 00 00 00 00");
	CHECK_EQ(request(&rig, NKK_IOC_WRITE_SETUP, &setup), 0);
	rig_power_cycle(&rig);
	CHECK_EQ(sim_number("kit", "image2"), 30);
	CHECK_EQ(slots_show(&rig, 5, 0), 0);
	rig_settle(&rig);
	CHECK_EQ(sim_number("kit", "image2"), 30);
}

TEST(attributes, "an erased kit, whose pictures are white, is dim until it is given one")
{
	struct rig rig = rig_wired("rocker", "");
	uint8_t picture[768] = { 0 };

	CHECK_EQ(flash_erase(&rig), 0);
	rig_power_cycle(&rig);
	CHECK(sim_number("rocker", "white") > 0);
	CHECK_EQ(sim_number("rocker", "brightness"), 0);

	CHECK_EQ(picture_write(&rig, NKK_FORMAT_ROCKER, 1, picture), 0);
	WAIT_FOR(sim_is("rocker", "brightness", "15"), 500);

	CHECK_EQ(flash_erase(&rig), 0);
	WAIT_FOR(sim_is("rocker", "brightness", "0"), 500);
	rig_backlight(&rig, "brightness", 7);
	WAIT_FOR(sim_is("rocker", "brightness", "7"), 500);
}

TEST(attributes, "bad values are refused and change nothing")
{
	static const char *const bad[][4] = {
		{ "kit", "image1", "0" }, { "kit", "image2", "512" }, { "cl01", "image1", "65536" },
		{ "kit", "image1", "one" }, { "kit", "playback", "2" }, { "cl01", "dim", "-1" },
		{ "rocker", "image2", "1" }, { "kit", "kit", "switch" }, { "kit", "kit", "0" },
	};

	rig_wired("kit", "");
	rig_wired("rocker", "");
	rig_wired("cl01", "");
	for (size_t i = 0; i < COUNT(bad); i++) {
		int err = attr_try_write(bad[i][0], bad[i][1], bad[i][2]);

		CHECK(err == EINVAL || err == ERANGE);
		sleep_ms(20);
		CHECK_EQ(sim_number(bad[i][0], "rx_bytes"), 0);
	}
}

TEST(attributes, "image1 follows playback, and wakes those who poll it")
{
	int watch;

	rig_wired("cl01", "flags=0");
	watch = attr_watch("cl01", "image1");
	CHECK(attr_changed(watch, 3000));
	CHECK_EQ(attr_number("cl01", "image1"), sim_number("cl01", "image1"));
	CHECK(attr_number("cl01", "image1") > 1);
}

static void expect_playback_to_stop_and_start(const struct rig *rig, int reboots)
{
	int64_t boots = sim_number(rig->name, "boots");
	struct nkk_setup setup;
	int watch;

	CHECK(sim_is(rig->name, "playing", "1"));
	CHECK_EQ(attr_number(rig->name, "playback"), 1);
	watch = attr_watch(rig->name, "playback");

	request(rig, NKK_IOC_READ_SETUP, &setup);
	CHECK(attr_changed(watch, 0));
	CHECK_EQ(attr_number(rig->name, "playback"), 0);

	for (int i = 0; i < 2; i++) {
		attr_write(rig->name, "playback", "1");
		CHECK_EQ(attr_number(rig->name, "playback"), 1);
		sleep_ms(800);
		CHECK(sim_is(rig->name, "playing", "1"));
		CHECK_EQ(sim_number(rig->name, "boots"), boots + reboots);
	}
}

TEST(attributes, "a read stops playback; a kit reboots once to start it, and a CL01 need not")
{
	struct rig rig = rig_wired("kit", "reboot-reply=none");

	expect_playback_to_stop_and_start(&rig, 1);
	rig = rig_wired("cl01", "");
	expect_playback_to_stop_and_start(&rig, 0);
}

static void expect_state(const struct rig *rig)
{
	rig_expect_images(rig, 33, 44, 2000);
	WAIT_FOR(sim_is(rig->name, "playing", "0") && sim_is(rig->name, "brightness", "6"), 1000);
}

static void expect_state_to_return(const struct rig *rig)
{
	int64_t boots = sim_number(rig->name, "boots");

	attr_write(rig->name, "playback", "0");
	attr_write(rig->name, "image1", "33");
	attr_write(rig->name, "image2", "44");
	rig_backlight(rig, "brightness", 6);
	expect_state(rig);

	rig_power_cycle(rig);
	expect_state(rig);

	attr_write(rig->name, "reset", "1");
	device_wait_online(rig->name, 1000);
	expect_state(rig);
	CHECK_EQ(sim_number(rig->name, "boots"), boots + 2);
}

TEST(attributes, "pictures, brightness and a stop come back after a power cycle and a reset")
{
	struct rig rig = rig_wired("kit", "boot-report=yes");

	expect_state_to_return(&rig);
	rig = rig_wired("cl01", "flags=0 boot-report=yes reboot-reply=61-79");
	expect_state_to_return(&rig);
}

TEST(attributes, "a choice that playback has left behind does not come back after a reset")
{
	struct rig rig = rig_wired("cl01", "flags=0 select=load");

	sim("slot cl01 attr 5 00 05 00 00 00 00 00 09 0a 0a");
	attr_write("cl01", "image1", "5");
	WAIT_FOR(attr_number("cl01", "image1") > 5, 1000);
	rig_power_cycle(&rig);
	CHECK_EQ(sim_number("cl01", "image1"), 1);
}

TEST(attributes, "a kit keeps its own brightness until one is set, and blanks to its lowest")
{
	struct nkk_setup setup = { .start = { 1, 2 }, .brightness = 4 };
	struct rig rig = rig_wired("kit", "");

	CHECK_EQ(request(&rig, NKK_IOC_WRITE_SETUP, &setup), 0);
	rig_power_cycle(&rig);
	CHECK_EQ(sim_number("kit", "brightness"), 4);

	rig_backlight(&rig, "brightness", 15);
	WAIT_FOR(sim_is("kit", "brightness", "15"), 500);
	rig_backlight(&rig, "bl_power", FB_BLANK_POWERDOWN);
	WAIT_FOR(sim_is("kit", "brightness", "0"), 500);
	rig_backlight(&rig, "bl_power", FB_BLANK_UNBLANK);
	WAIT_FOR(sim_is("kit", "brightness", "15"), 500);
}

TEST(attributes, "a CL01 dims and blanks, and a new brightness undoes neither")
{
	struct rig rig = rig_wired("cl01", "");

	attr_write("cl01", "dim", "1");
	WAIT_FOR(sim_is("cl01", "display", "dim"), 500);
	rig_backlight(&rig, "brightness", 9);
	WAIT_FOR(sim_is("cl01", "brightness", "9") && sim_is("cl01", "display", "dim"), 500);

	rig_backlight(&rig, "bl_power", FB_BLANK_POWERDOWN);
	rig_backlight(&rig, "brightness", 3);
	sleep_ms(200);
	CHECK_STR(sim_get("cl01", "display"), "off");
	CHECK_EQ(sim_number("cl01", "brightness"), 9);

	attr_write("cl01", "dim", "0");
	rig_backlight(&rig, "bl_power", FB_BLANK_UNBLANK);
	WAIT_FOR(sim_is("cl01", "brightness", "3") && sim_is("cl01", "display", "on"), 500);
}

TEST(attributes, "idle_timeout blanks a CL01, and a key wakes it and counts")
{
	struct rig rig = rig_wired("cl01", "");

	attr_write("cl01", "idle_timeout", "2");
	sleep_ms(1800);
	CHECK_STR(sim_get("cl01", "display"), "on");
	WAIT_FOR(sim_is("cl01", "display", "off"), 600);
	rig_expect_stroke(&rig, "1", KEY_F13);
	WAIT_FOR(sim_is("cl01", "display", "on"), 300);
	attr_write("cl01", "idle_timeout", "0");
}
