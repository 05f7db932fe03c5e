// SPDX-License-Identifier: GPL-2.0
/* A display that comes late, changes, refuses or goes away. */

#include <string.h>

#include "display.h"

SETUP(recovery)
{
	display_begin();
}

TEST(recovery, "a display that is powered after the host comes online, with what was written")
{
	const char *ignored;

	display_unbind();
	sim("power %s off", display);
	display_bind();
	display_write("21.5");
	display_set_brightness(50);
	sleep_ms(10000);

	CHECK(!device_is_online(display));
	CHECK_EQ(log_count("no answer at any baud rate"), 1);
	CHECK_EQ(attr_try_write(display, "save_brightness", "1"), ENOTCONN);
	CHECK_EQ(attr_try_write(display, "reset", "1"), ENOTCONN);
	CHECK_EQ(file_try_read(attr_path(display, "dip_switches"), &ignored), ENOTCONN);

	/* Whenever in the driver's round of searching and waiting that happens. */
	for (unsigned int i = 0; i < test_scale(4, 40); i++) {
		sim("set %s baud=%s mode=ascii", display, i % 2 ? "9600" : "57600");
		sim("power %s on", display);
		EXPECT_SHOWN(SHOWS_21_5, 2000);
		CHECK_EQ(sim_number(display, "pwm"), 50);

		sim_wait_quiet(display, QUIET_MS);
		sim("power %s off", display);
		display_set_brightness(49);
		sleep_ms(7000 + test_random(2200));
		display_set_brightness(50);
	}
}

TEST(recovery, "blanking before the display answers keeps its saved brightness")
{
	display_set_brightness(33);
	attr_write(display, "save_brightness", "1");
	display_unbind();
	sim("power %s off", display);
	display_bind();
	file_write(backlight_path("bl_power"), "4");

	sim("power %s on", display);
	device_wait_online(display, 2000);
	EXPECT_PWM(0, 100);
	file_write(backlight_path("bl_power"), "0");
	EXPECT_PWM(33, 100);
}

TEST(recovery, "a display that the driver before left blanked lights up")
{
	file_write(backlight_path("bl_power"), "4");
	EXPECT_PWM(0, 100);
	display_unbind();
	display_bind();
	EXPECT_PWM(50, 2000);
	CHECK_STR(file_read(backlight_path("brightness")), "50");
}

TEST(recovery, "switches that change over a power cycle are found within 2 s, from any to any")
{
	static const unsigned int rates[] = { 9600, 19200, 38400, 57600 };
	int64_t saves = sim_number(display, "saves");
	/* The whole run visits each pair of settings; the quick one picks some. */
	unsigned int steps = test_scale(24, 512);

	display_write("21.5");
	for (unsigned int i = 0; i < steps; i++) {
		unsigned int to = steps < 512 ? test_random(16) : i % 2 ? i / 2 % 16 : i / 32;
		const char *mode = to & 4 ? "ascii" : "hex", *replies = to & 8 ? "literal" : "byte";

		sim_wait_quiet(display, QUIET_MS);
		sim("set %s baud=%u mode=%s replies=%s", display, rates[to % 4], mode, replies);
		sim("power %s cycle", display);
		EXPECT_SHOWN(SHOWS_21_5, 2000);
		CHECK_STR(attr_read(display, "dip_switches"),
			  text("%u %s %s", rates[to % 4], mode, replies));
	}
	CHECK_EQ(sim_number(display, "saves"), saves);
}

TEST(recovery, "each error reply is counted apart, and the command is tried again")
{
	static const struct {
		const char *refusal;
		const char *counter;
		int error;
	} cases[] = {
		{ "address", "address_errors", ENXIO },
		{ "missing", "missing_parameters", ENODATA },
		{ "wrong", "wrong_values", ERANGE },
		{ "incorrect", "incorrect_values", EILSEQ },
		{ "silence", "timeouts", ETIMEDOUT },
	};
	int64_t saves = sim_number(display, "saves");

	sim("set %s incorrect-reply=49", display);
	for (unsigned int i = 0; i < COUNT(cases); i++) {
		int64_t before = device_stat(display, cases[i].counter);

		sim("refuse %s %s", display, cases[i].refusal);
		display_write(text("%06u", 123450 + i * 11));
		EXPECT_SHOWN(segments_of(123450 + i * 11), 500);
		sim_wait_quiet(display, QUIET_MS);
		CHECK_EQ(device_stat(display, cases[i].counter), before + 1);

		sim("refuse %s %s", display, cases[i].refusal);
		CHECK_EQ(attr_try_write(display, "save_brightness", "1"), cases[i].error);
		sim_wait_quiet(display, QUIET_MS);
		CHECK(device_is_online(display));
	}
	CHECK_EQ(sim_number(display, "saves"), saves);
}

TEST(recovery, "a save whose answer is lost is not repeated")
{
	int64_t saves = sim_number(display, "saves");

	/* The wire goes dead after the brightness and the save. */
	sim("fault %s cut=%d", display, strcmp(test_arg("mode", "hex"), "hex") ? 4 + 2 : 3 + 2);
	CHECK_EQ(attr_try_write(display, "save_brightness", "1"), ETIMEDOUT);
	sim("fault %s off", display);

	sleep_ms(3000);
	CHECK(device_is_online(display));
	CHECK_EQ(sim_number(display, "saves"), saves + 1);
}

TEST(recovery, "the text returns after the host was suspended and the display lost power")
{
	display_write("21.5");
	EXPECT_SHOWN(SHOWS_21_5, SOON_MS);
	/* Until the digits have been repeated, which would bring them back too. */
	sim_wait_quiet(display, 1500);
	sim("fault %s cut=0", display);
	sim("power %s cycle", display);
	sleep_ms(QUIET_MS);
	sim("fault %s off", display);
	CHECK_STR(sim_get(display, "segments"), BLANK);

	system_suspend(1);
	EXPECT_SHOWN(SHOWS_21_5, 2000);
}

TEST(recovery, "a refresh mends what the driver cannot see, and notices a display that is gone")
{
	display_write("21.5");
	sim_wait_quiet(display, QUIET_MS);
	sim("fault %s cut=0", display);
	sim("power %s cycle", display);
	sleep_ms(1000);
	sim("fault %s off", display);
	CHECK_STR(sim_get(display, "segments"), BLANK);

	attr_write(display, "refresh_ms", "500");
	EXPECT_SHOWN(SHOWS_21_5, 700);
	sim("power %s off", display);
	WAIT_FOR(!device_is_online(display), 1200);
}

TEST(recovery, "endless noise is named as the cause, and the search still slows down")
{
	int64_t sent = 0;

	sim("power %s off", display);
	display_write("1");
	for (int i = 0; i < 200; i++) {
		sim("inject %s 55", display);
		sleep_ms(100);
		if (i == 100)
			sent = device_stat(display, "tx_bytes");
	}
	CHECK(strstr(attr_read(display, "offline_cause"), "bytes arrive"));
	/* In 10 s, at most 7 searches of two sweeps with 8 tests of 2 bytes. */
	CHECK_IN(device_stat(display, "tx_bytes") - sent, 1, 7 * 2 * 8 * 2);
}

static void reset_display(void *unused)
{
	attr_write(display, "reset", "1");
}

TEST(recovery, "killing a caller in mid-command leaves the line in step")
{
	int64_t retries = device_stat(display, "retries"), banners = sim_number(display, "banners");
	pid_t caller;

	display_write("21.5");
	sim("set %s boot-ms=500", display);
	caller = child_start(reset_display, NULL);
	WAIT_FOR(!sim_number(display, "ready"), 200);
	child_stop(caller);

	EXPECT_SHOWN(SHOWS_21_5, 1000);
	CHECK_EQ(sim_number(display, "banners"), banners + 1);
	CHECK_EQ(device_stat(display, "retries"), retries);
}

TEST(recovery, "unbinding under a flood cuts no command")
{
	unsigned int pause_us = 2000;
	pid_t writer = child_start(display_flood, &pause_us);

	/* The writer has a copy of the attachment, which would keep the device. */
	for (int i = 0; i < 5; i++) {
		struct binding binding = device_binding(display);

		sleep_us(30000 + test_random(10000));
		device_unbind(&binding);
		sleep_ms(QUIET_MS);
		CHECK_EQ(device_try_bind(&binding), 0);
		device_wait_online(display, 2000);
	}
	child_stop(writer);
	CHECK_EQ(sim_number(display, "violations"), 0);
}

static void work_under(const char *options)
{
	int64_t retries, saves = sim_number(display, "saves");
	static const int levels[] = { 0, 5, 10, 53, 67, 87 };

	test_note("%s", options);
	display_restart(options);
	retries = device_stat(display, "retries");

	for (unsigned int i = 0; i < COUNT(levels); i++) {
		display_set_brightness(levels[i]);
		display_write(text("%06u", 101010 + 1111 * i));
		sleep_ms(100);
	}
	attr_write(display, "save_brightness", "1");

	CHECK_STR(sim_get(display, "segments"), segments_of(106565));
	CHECK_EQ(sim_number(display, "saved_pwm"), 87);
	CHECK_EQ(sim_number(display, "saves"), saves + 1);
	CHECK_EQ(device_stat(display, "retries"), retries);
	CHECK_EQ(sim_number(display, "violations"), 0);
}

SETUP(readings)
{
	display_begin();
}

TEST(readings, "every way to read the manual's replies works at the first try")
{
	static const char *const ends[] = { "none", "cr", "lf", "crlf" };
	unsigned int rounds = test_scale(16, 256);

	/* 37 is odd, so the whole run meets each combination once. */
	for (unsigned int i = 0, n = 0; i < rounds; i++, n = (n + 37) % 256)
		work_under(text("terminator=%s mode=%s replies=%s %s %s pad=%s save-reply=%s",
				ends[n % 4], n & 4 ? "ascii" : "hex", n & 8 ? "literal" : "byte",
				n & 16 ? "form-by=mode" : "form-by=replies",
				n & 32 ? "value-by=mode" : "value-by=replies",
				n & 64 ? "no" : "yes", n & 128 ? "4d" : "44"));
}

TEST(readings, "a display that is slow to answer works")
{
	work_under("delay-us=15000 replies=literal");
}

TEST(readings, "a display that misses a command sent during its reply is waited for from then on")
{
	unsigned int pause_us = 2000;
	int64_t retries;
	pid_t writer;

	/* The model takes such a command, so the loss is staged. */
	sim("set %s block-end=full quick=take", display);
	writer = child_start(display_flood, &pause_us);
	sleep_ms(100);
	sim("refuse %s silence 2", display);
	sleep_ms(500);
	retries = device_stat(display, "retries");

	sim("set %s overlap=never", display);
	sleep_ms(300);
	child_stop(writer);
	display_write("012345");
	EXPECT_SHOWN(SHOWS_012345, SOON_MS);
	CHECK_EQ(device_stat(display, "retries"), retries);
}
