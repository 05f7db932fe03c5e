// SPDX-License-Identifier: GPL-2.0
/* A noisy line. */

#include "display.h"

#define BURST		100

SETUP(faults)
{
	display_begin();
}

static void mixed_writes(int64_t commands)
{
	int64_t end = sim_number(display, "commands") + commands;

	while (sim_number(display, "commands") < end) {
		for (int i = 0; i < 10; i++) {
			if (!test_random(5))
				display_set_brightness((int)test_random(99));
			display_write(text("%06u", test_random(test_random(2) ? 1000000 : 10)));
			sleep_ms(device_is_online(display) ? 1 + test_random(20) : 100);
		}
	}
}

/* Sends at least @total commands in bursts under @faults, and checks the state after each. */
static void survive(const char *faults, unsigned int total)
{
	int64_t first = sim_number(display, "commands"), saves = sim_number(display, "saves");
	uint64_t slowest = 0;

	while (sim_number(display, "commands") - first < total) {
		unsigned int number = test_random(1000000);
		int level = (int)test_random(99);
		uint64_t start;

		sim("fault %s %s seed=%u", display, faults, test_random(1000000));
		if (!test_random(3))
			sim("fault %s reset-at=%u", display, 1 + test_random(4 * BURST));
		mixed_writes(BURST);
		display_set_brightness(level);
		display_write(text("%06u", number));
		sleep_ms(test_random(40));

		sim("fault %s off", display);
		start = now_ns();
		WAIT_FOR(sim_is(display, "segments", segments_of(number)) &&
			 sim_number(display, "pwm") == level && device_is_online(display), 3000);
		if (now_ns() - start > slowest)
			slowest = now_ns() - start;
	}

	test_note("%s: %lld commands, %lld faults, %lld saves by noise, slowest recovery %llu ms",
		  faults, (long long)(sim_number(display, "commands") - first),
		  (long long)sim_number(display, "faults"),
		  (long long)(sim_number(display, "saves") - saves),
		  (unsigned long long)slowest / 1000000);
	CHECK(sim_number(display, "faults") > 0);
	CHECK(device_stat(display, "retries") > 0);
	CHECK_IN(log_count(display), 0, 2);

	/* Noise makes the model see commands that the driver never sent. */
	sleep_ms(QUIET_MS);
	sim("excuse %s", display);
}

TEST(faults, "with a refresh, the wanted state shows within 3 s of any noise and resets")
{
	attr_write(display, "refresh_ms", "1000");
	survive("drop=40 double=40 flip=40 late=20 late-ms=70", test_scale(300, 10000));
}

TEST(faults, "noise on the replies alone needs no refresh, and causes no save")
{
	int64_t saves = sim_number(display, "saves");

	survive("dir=tx drop=200 double=200 flip=200 late=100 late-ms=70", test_scale(200, 2000));
	CHECK_EQ(sim_number(display, "saves"), saves);
}

TEST(faults, "a reset after any byte of an update redraws the text")
{
	for (unsigned int byte = 1; byte <= 14; byte++) {
		unsigned int number = 123456 + 11111 * byte;

		sim("fault %s reset-at=%u", display, byte);
		display_write(text("%06u", number));
		sleep_ms(1500);
		sim("fault %s off", display);
		CHECK_STR(sim_get(display, "segments"), segments_of(number));
	}
}

TEST(faults, "a cable that is pulled after any byte of an update is recovered from")
{
	for (unsigned int byte = 0; byte <= 14; byte += test_scale(3, 1)) {
		unsigned int number = 123456 + 11111 * byte;

		sim("fault %s cut=%u", display, byte);
		display_write(text("%06u", number));
		sleep_ms(test_random(6000));
		sim("fault %s off", display);
		EXPECT_SHOWN(segments_of(number), 3000);
		sim_wait_quiet(display, QUIET_MS);
	}
	CHECK_IN(log_count(display), 0, 2);
	sim("excuse %s", display);
}
