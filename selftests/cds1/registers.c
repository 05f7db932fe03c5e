// SPDX-License-Identifier: GPL-2.0
/* The registers/ directory, and what the attributes refuse. */

#include <string.h>

#include "fixture.h"

static void expect_register_file(const char *name, const char *value)
{
	CHECK_STR(attr_read(cds1, text("registers/%s", name)), value);
}

static void write_register(const char *name, const char *value)
{
	attr_write(cds1, text("registers/%s", name), "%s", value);
	expect_register_file(name, value);
}

TEST(suite, "it names itself, and its registers read as the device has them")
{
	CHECK_STR(attr_read(cds1, "model"), "CDS1");
	CHECK_STR(attr_read(cds1, "firmware_version"), "1.04");
	CHECK_EQ(attr_number(cds1, "serial_number"), 0x12345678);
	CHECK_STR(attr_read(cds1, "error"), "none");
	CHECK(strstr(attr_read(cds1, "reset_reason"), "power-on"));

	expect_register_file("id", "0x53");
	expect_register_file("fw_version", "0x14");
	expect_register_file("serial_nr", "0x12345678");
	expect_register_file("irq_cfg", "0x6f");

	strike(5);
	expect_stroke(5);
	expect_register_file("interrupt_flags", "0x05");
	expect_register_file("softkey_status", "0x40");

	/* With its interrupt off, a key is polled for. */
	write_register("irq_cfg", "0x6d");
	EXPECT_REGISTER(0x11, 0x6d);
	strike(1);
	expect_stroke(1);
	CHECK(input_is_quiet(input, 100));
}

SETUP(registers)
{
	cds1_setup();
}

TEST(registers, "writing the scene's registers changes scene, and outlasts a reset")
{
	write_register("background", "0x0002");
	for (int part = 1; part <= 4; part++) {
		write_register(text("part%d", part), text("0x000%d", part));
		write_register(text("part%d_position", part), text("0x0%d7f", part));
	}
	write_register("switch_mode", "0x41");
	CHECK_STR(attr_read(cds1, "scene"), "image 2 1@127,1 2@127,2 3@127,3 4@127,4");
	EXPECT_MODEL("scene", attr_read(cds1, "scene"));

	write_register("video", "0x0003");
	write_register("switch_mode", "0x03");
	EXPECT_MODEL("scene", "video 3 loop");
	CHECK_EQ(attr_number(cds1, "video_playing"), 1);

	write_register("rotation", "0x0506");
	write_register("switch_mode", "0xa2");
	write_register("touch_cfg", "0x06");
	CHECK_EQ(attr_number(cds1, "screen_saver"), 1);
	CHECK_EQ(attr_number(cds1, "menu"), 6);
	CHECK_EQ(attr_number(cds1, "snap_angle"), 30);
	CHECK_EQ(attr_number(cds1, "rotation_speed"), 75);

	attr_write(cds1, "registers/device_actions", "1");
	WAIT_FOR(device_stat(cds1, "resets") == 1, RECOVERY_MS);
	EXPECT_REGISTER(0x20, 0xa2);
	CHECK_STR(sim("reg %s 0x21 3", cds1), "06 05 02");
}

TEST(registers, "writing the lights' registers keeps the backlight and the LED true")
{
	write_register("display_cfg", "0x04");
	CHECK_STR(file_read(backlight_path("brightness")), "4");

	write_register("led_color_r", "0x01");
	write_register("led_color_g", "0x02");
	write_register("led_color_b", "0x03");
	write_register("led_cfg", "0x17");
	CHECK_STR(file_read(led_path("multi_intensity")), "1 2 3");
	CHECK_STR(file_read(led_path("brightness")), "0");

	write_register("feature_cfg", "0x3a");
	CHECK_STR(file_read(led_path("brightness")), "128");
	CHECK(strstr(file_read(led_path("trigger")), "[cds1-blink]"));
	CHECK_STR(file_read(backlight_path("bl_power")), "4");
	cds1_wait_settled();
	CHECK_STR(sim("reg %s 0x10 7", cds1), "3a 6f 04 17 01 02 03");

	/* The open input device keeps its touch features. */
	attr_write(cds1, "registers/feature_cfg", "0x01");
	EXPECT_MODEL("features", "0x39");
	CHECK(strstr(file_read(led_path("trigger")), "[none]"));
	CHECK_STR(file_read(led_path("brightness")), "0");
	CHECK_STR(file_read(backlight_path("bl_power")), "0");

	/* With no trigger, brightness gives a steady light whatever the register held. */
	file_write(led_path("brightness"), "255");
	EXPECT_REGISTER(0x13, 0x0f);
}

TEST(registers, "what feature_cfg reads while the display is idle can be written back")
{
	show("image 1");
	CHECK(file_read(text("%s/in_illuminance_raw", iio_path())));
	attr_write(cds1, "idle_timeout", "1");
	EXPECT_MODEL("lit", "0");
	attr_write(cds1, "registers/led_color_r", "%s", attr_read(cds1, "registers/led_color_r"));
	attr_write(cds1, "registers/feature_cfg", "%s", attr_read(cds1, "registers/feature_cfg"));

	strike(0);
	EXPECT_MODEL("lit", "1");
	CHECK_EQ(model_count("led_on"), 0);
	CHECK_STR(file_read(led_path("multi_intensity")), "255 255 255");
}

TEST(registers, "a new background shows under a menu, which keeps its place")
{
	int64_t scenes;

	show("menu 1 1 snap");
	sim("swipe %s next", cds1);
	EXPECT_ATTR("menu", "2");

	scenes = model_count("scenes");
	write_register("background", "0x0005");
	WAIT_FOR(model_count("scenes") > scenes, RECOVERY_MS);
	CHECK_EQ(model_register(0x23), 5);
	CHECK_EQ(model_count("menu"), 2);
	CHECK_STR(attr_read(cds1, "scene"), "menu 1 1 snap");
}

TEST(registers, "reserved bits and bad values are refused, and nothing is sent")
{
	static const struct {
		const char *attr;
		const char *value;
		int error;
	} cases[] = {
		{ "registers/id", "0x53", EACCES },
		{ "registers/feature_cfg", "0x40", EINVAL },
		{ "registers/irq_cfg", "0x10", EINVAL },
		{ "registers/display_cfg", "0x10", EINVAL },
		{ "registers/led_cfg", "0x30", EINVAL },
		{ "registers/led_color_r", "256", ERANGE },
		{ "registers/touch_cfg", "0x10", EINVAL },
		{ "registers/switch_mode", "0x08", EINVAL },
		{ "registers/switch_mode", "0x51", EINVAL },
		{ "registers/switch_mode", "0x04", EPERM },
		{ "registers/background", "0x100", EINVAL },
		{ "registers/part4_position", "0x80", EINVAL },
		{ "registers/rotation", "0x10000", ERANGE },
		{ "registers/device_actions", "2", EINVAL },
		{ "scene", "image 1 2@128,0", ERANGE },
		{ "scene", "menu 1 2 sideways", EINVAL },
		{ "screen_saver", "2", ERANGE },
		{ "rotation_speed", "30", ERANGE },
		{ "snap_angle", "20", EINVAL },
		{ "wheel_steps", "0", ERANGE },
		{ "wheel_steps", "257", ERANGE },
		{ "config_mode", "0", ERANGE },
	};
	int64_t writes = model_count("writes");

	for (size_t i = 0; i < COUNT(cases); i++) {
		int error = attr_try_write(cds1, cases[i].attr, cases[i].value);

		if (error != cases[i].error)
			FAIL("%s to %s gave %s", cases[i].value, cases[i].attr, strerror(error));
	}
	cds1_wait_settled();
	CHECK_EQ(model_count("writes"), writes);
	CHECK_STR(attr_read(cds1, "scene"), "black");
}

static void try_config_mode_as_user(void *unused)
{
	drop_privileges(true);
	CHECK_EQ(attr_try_write(cds1, "config_mode", "1"), EPERM);
}

TEST(suite, "config_mode needs privilege, and lasts until a power cycle")
{
	child_join(child_start(try_config_mode_as_user, NULL));
	CHECK_EQ(model_count("config_mode"), 0);

	show("image 1");
	attr_write(cds1, "config_mode", "1");
	CHECK_EQ(model_count("config_mode"), 1);
	CHECK_EQ(attr_number(cds1, "config_mode"), 1);

	sim("power %s cycle", cds1);
	EXPECT_ATTR("config_mode", "0");
	EXPECT_MODEL("scene", "image 1");
	CHECK_EQ(model_count("config_mode"), 0);
}
