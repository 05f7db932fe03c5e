// SPDX-License-Identifier: GPL-2.0
/* What must hold in each of the 16 settings of the DIP switches. */

#include "display.h"

SETUP(settings)
{
	display_begin();
}

TEST(settings, "a new driver finds the switches within 2 s, and saves nothing on the way")
{
	int64_t saves = sim_number(display, "saves"), banners = sim_number(display, "banners");

	display_unbind();
	display_bind();
	device_wait_online(display, 2000);
	CHECK_STR(attr_read(display, "dip_switches"),
		  text("%s %s %s", test_arg("baud", "9600"), test_arg("mode", "hex"),
		       test_arg("replies", "byte")));
	CHECK_EQ(sim_number(display, "saves"), saves);
	CHECK_EQ(sim_number(display, "banners"), banners);
}

TEST(settings, "text, a single digit, raw patterns and a blank all show at the first try")
{
	int64_t retries = device_stat(display, "retries");

	display_write("21.5");
	EXPECT_SHOWN(SHOWS_21_5, SOON_MS);
	display_write("21.6");
	EXPECT_SHOWN("5b 86 7d 00 00 00", SOON_MS);
	attr_write(display, "segments", "0x2a 0x37 0x1b 0x37 13 255");
	EXPECT_SHOWN("2a 37 1b 37 0d ff", 200);
	display_write("");
	EXPECT_SHOWN(BLANK, SOON_MS);

	sim_wait_quiet(display, QUIET_MS);
	CHECK_EQ(device_stat(display, "retries"), retries);
}

TEST(settings, "the brightness is set, blanked, and saved when that is asked for")
{
	int64_t saves = sim_number(display, "saves");

	display_set_brightness(79);
	EXPECT_PWM(79, 100);
	file_write(backlight_path("bl_power"), "4");
	EXPECT_PWM(0, 100);
	CHECK_EQ(attr_try_write(display, "save_brightness", "1"), EBUSY);
	file_write(backlight_path("bl_power"), "0");
	EXPECT_PWM(79, 100);
	CHECK_EQ(sim_number(display, "saves"), saves);

	display_set_brightness(20 + (int)saves % 2);
	attr_write(display, "save_brightness", "1");
	CHECK_EQ(sim_number(display, "saved_pwm"), 20 + saves % 2);
	CHECK_EQ(sim_number(display, "saves"), saves + 1);
}

TEST(settings, "text and brightness return after a power cycle and after a reset")
{
	int64_t resets = device_stat(display, "resets"), banners = sim_number(display, "banners");

	display_write("21.5");
	display_set_brightness(67);
	sim_wait_quiet(display, QUIET_MS);

	sim("power %s cycle", display);
	EXPECT_SHOWN(SHOWS_21_5, 500);
	CHECK_EQ(sim_number(display, "pwm"), 67);

	attr_write(display, "reset", "1");
	CHECK_EQ(sim_number(display, "banners"), banners + 2);
	EXPECT_SHOWN(SHOWS_21_5, 500);
	CHECK_EQ(sim_number(display, "pwm"), 67);
	CHECK_EQ(device_stat(display, "resets"), resets + 2);
}

TEST(settings, "under a flood the newest text wins, and nothing is lost or retried")
{
	int64_t retries = device_stat(display, "retries");

	sim("set %s block-end=full quick=take", display);
	for (unsigned int i = 0; i < 20; i++) {
		display_write(text("%06u", 111111 + 4321 * i));
		sleep_us(700);
	}
	display_write("012345");
	EXPECT_SHOWN(SHOWS_012345, SOON_MS);
	sim_wait_quiet(display, QUIET_MS);
	CHECK_EQ(device_stat(display, "retries"), retries);
}

SETUP(levels)
{
	display_begin();
}

TEST(levels, "each of the 99 brightness values is set and echoed, and reads back")
{
	int64_t retries = device_stat(display, "retries"), resets = device_stat(display, "resets");
	int64_t commands = sim_number(display, "commands");

	for (int level = 0; level <= 98; level++) {
		display_set_brightness(level);
		sleep_ms(40);
		CHECK_EQ(sim_number(display, "pwm"), level);
		CHECK_STR(file_read(backlight_path("actual_brightness")), text("%d", level));
	}

	sim_wait_quiet(display, QUIET_MS);
	CHECK_EQ(sim_number(display, "commands"), commands + 99);
	CHECK_EQ(device_stat(display, "retries"), retries);
	CHECK_EQ(device_stat(display, "resets"), resets);
	CHECK_EQ(file_try_write(backlight_path("brightness"), "99", 2), EINVAL);
}

TEST(levels, "a new driver reads the brightness, whatever it looks like, and keeps all but 0")
{
	/* NUL, LF, CR, and the letters that open other replies */
	static const int odd[] = { 0, 2, 10, 13, '2', 'A', 'C', 'D', 'O', 'P', 'W', 98 };
	unsigned int count = test_scale(COUNT(odd), 99);

	sim("set %s pad=no", display);
	for (unsigned int i = 0; i < count; i++) {
		int level = count == COUNT(odd) ? odd[i] : (int)i, kept = level ?: 50;

		display_set_brightness(level);
		sleep_ms(QUIET_MS);
		display_unbind();
		display_bind();
		sleep_ms(1000);
		CHECK(device_is_online(display));
		CHECK_STR(file_read(backlight_path("brightness")), text("%d", kept));
		CHECK_EQ(sim_number(display, "pwm"), kept);
	}
}
