// SPDX-License-Identifier: GPL-2.0
/* The backlight's colours, and what SetMode switches. */

#include "key.h"

SETUP(light)
{
	key_setup();
}

/* Returns the bytes for the second segment alone. */
static const char *set_both(const char *upper, const char *lower)
{
	led_set("upper", upper);
	new_bytes();
	led_set("lower", lower);
	return new_bytes();
}

TEST(light, "colours go out as in the datasheet's examples")
{
	/* The datasheet gives no figures for the levels of the shorter command 41. */
	CHECK_STR(set_both("127 85 0", "127 85 0"), "42 7f 55 00 43");

	CHECK_STR(set_both("0x70 0x30 0", "0x70 0x30 0"), "42 70 30 00 43");
	CHECK_STR(sim_get(key, "lower"), "112 48 0");

	CHECK_STR(set_both("32 0 32", "64 64 0"), "48 20 00 20 40 40 00 00 00 00 43");
	CHECK_STR(sim_get(key, "upper"), "32 0 32");
	CHECK_STR(sim_get(key, "lower"), "64 64 0");

	CHECK_STR(set_both("32 0 32", "64 64 0"), "");
}

TEST(light, "brightness scales a colour, and a mix keeps clear of the lowest ten values")
{
	CHECK_STR(file_read(led_path("upper", "multi_index")), "red green blue");
	led_set("upper", "127 60 12");
	file_write(led_path("upper", "brightness"), "64");
	WAIT_FOR(sim_is(key, "upper", "64 30 10"), 100);

	led_set("upper", "0 0 3");
	WAIT_FOR(sim_is(key, "upper", "0 0 3"), 100);
}

TEST(light, "an intensity out of range counts as the greatest")
{
	led_set("lower", "255 0 2000000000");
	WAIT_FOR(sim_is(key, "lower", "127 0 127"), 100);
}

TEST(light, "the kernel's timer trigger blinks one segment")
{
	/* It fails where the trigger is built in. */
	shell(NULL, "modprobe -q ledtrig-timer");
	led_set("upper", "0 0 90");
	file_write(led_path("upper", "trigger"), "timer");
	for (int blink = 0; blink < 2; blink++) {
		WAIT_FOR(sim_is(key, "upper", "0 0 0"), 1000);
		CHECK_STR(sim_get(key, "lower"), "127 127 127");
		WAIT_FOR(sim_is(key, "upper", "0 0 90"), 1000);
	}
	file_write(led_path("upper", "trigger"), "none");
}

TEST(light, "blanking darkens the key, and keeps its picture and polarity")
{
	uint8_t picture[PICTURE_SIZE] = { 0x81 };

	CHECK_ERRNO(ioctl(fb, FBIOBLANK, FB_BLANK_POWERDOWN), 0);
	CHECK_STR(new_bytes(), "47 01 90 43");
	CHECK_STR(sim_get(key, "display"), "0");
	CHECK_STR(sim_get(key, "backlight"), "0");

	fb_draw(fb, picture, sizeof(picture));
	new_bytes();
	CHECK_ERRNO(ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK), 0);
	CHECK_STR(new_bytes(), "47 01 f0 43");
	CHECK(shows(picture));
}

TEST(light, "inverting turns Positive Mode off")
{
	CHECK_STR(sim_get(key, "positive"), "1");
	attr_write(key, "invert", "1\n");
	CHECK_STR(new_bytes(), "47 01 e0 43");
	CHECK_STR(sim_get(key, "positive"), "0");
	CHECK_STR(attr_read(key, "invert"), "1");
}

static const char *mode_bytes(const char *attr, const char *value)
{
	attr_write(key, attr, "%s", value);
	return new_bytes();
}

TEST(light, "groups are set and selected as in the datasheet's examples")
{
	/* The examples leave Positive Mode off. */
	mode_bytes("invert", "1");
	mode_bytes("group_mode", "2 1 0");
	mode_bytes("group_mode", "3 0 1");
	mode_bytes("group_mode", "4 0 0");
	CHECK_STR(sim_get(key, "backlight"), "1");

	CHECK_STR(mode_bytes("group", "1"), "47 01 e1 43");
	CHECK_STR(mode_bytes("group", "2"), "47 01 c2 43");
	CHECK_STR(mode_bytes("group", "3"), "47 01 a3 43");
	CHECK_STR(attr_read(key, "group_mode"), "3 0 1");
	CHECK_STR(mode_bytes("group", "0x4"), "47 01 84 43");
	CHECK_STR(mode_bytes("group_mode", "1 0 0"), "47 01 01 43");
	CHECK_STR(sim_get(key, "display"), "0");
	CHECK_STR(mode_bytes("group_mode", "4 1 1\n"), "47 01 64 43");
	CHECK_STR(sim_get(key, "display"), "1");
	CHECK_STR(attr_read(key, "group"), "4");
}

TEST(light, "a bad value is refused, and changes nothing")
{
	CHECK_EQ(attr_try_write(key, "invert", "2"), ERANGE);
	CHECK_EQ(attr_try_write(key, "invert", "yes"), EINVAL);
	CHECK_EQ(attr_try_write(key, "group", "16"), ERANGE);
	CHECK_EQ(attr_try_write(key, "group", "1 2"), EINVAL);
	CHECK_EQ(attr_try_write(key, "group", "\n"), EINVAL);
	CHECK_EQ(attr_try_write(key, "group_mode", "0 0"), EINVAL);
	CHECK_EQ(attr_try_write(key, "group_mode", "0 0 0 0"), EINVAL);
	CHECK_EQ(attr_try_write(key, "group_mode", "0 2 0"), ERANGE);
	CHECK_EQ(attr_try_write(key, "group_mode", "0 0 2"), ERANGE);
	CHECK_EQ(attr_try_write(key, "group_mode", "16 0 0"), ERANGE);
	CHECK_STR(attr_read(key, "group_mode"), "0 1 1");
	CHECK_STR(new_bytes(), "");
}
