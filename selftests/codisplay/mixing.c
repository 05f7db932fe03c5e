// SPDX-License-Identifier: GPL-2.0
/* Ways to a number that is part old and part new, though the display has answered OK. */

#include "display.h"

#define SHOWS_123888	"06 5b 4f 7f 7f 7f"

SETUP(mixing)
{
	display_begin();
}

/* At 9600 baud in HEX, the cable is out for 10 ms after the fifth byte. */
static void write_123456_into_a_break(void)
{
	display_write("888888");
	sim_wait_quiet(display, QUIET_MS);
	sim("fault %s cut=5", display);
	display_write("123456");
	sleep_ms(15);
	sim("fault %s off", display);
	EXPECT_SHOWN(SHOWS_123888, SOON_MS);
}

TEST(mixing, "a number that a short break in the cable has mixed is mended within 3 s")
{
	write_123456_into_a_break();
	EXPECT_SHOWN(segments_of(123456), 2900);
}

TEST(mixing, "so is one whose last digit never stops changing")
{
	write_123456_into_a_break();
	for (unsigned int i = 0; i < 700; i++) {
		display_write(text("12345%u", i % 10));
		sleep_ms(3);
	}
	CHECK_MEM(sim_get(display, "segments"), segments_of(123450), 14);
}

TEST(mixing, "so is one that is written just before the driver goes")
{
	const char *left;

	write_123456_into_a_break();
	display_unbind();
	left = sim_get(display, "segments");
	display_bind();
	CHECK_STR(left, segments_of(123456));
}

TEST(mixing, "the digits are repeated once, and a byte lost from that spoils none")
{
	for (unsigned int byte = 0; byte < 24; byte += test_scale(3, 1)) {
		unsigned int number = byte % 2 ? 123456 : 654321;

		display_write("");
		sim_wait_quiet(display, QUIET_MS);
		display_write(text("%u", number));
		sim_wait_quiet(display, QUIET_MS);

		sim("mark %s", display);
		sim("fault %s cut=%u", display, byte + 1);
		for (uint64_t end = now_ns() + 3000000000; sim_number(display, "rx_bytes") <= byte;
		     sleep_us(sim_number(display, "rx_bytes") ? 500 : 4000))
			CHECK(now_ns() < end);
		sleep_ms(1);
		sim("fault %s off", display);

		sim_wait_quiet(display, REPEATED_MS);
		CHECK_STR(sim_get(display, "segments"), segments_of(number));
	}
	sim("excuse %s", display);
}

static void write_in_quick_pairs(const char *options)
{
	int64_t retries;

	test_note("%s", options);
	sim("set %s %s", display, options);
	display_unbind();
	display_bind();
	device_wait_online(display, 2000);
	sim_wait_quiet(display, QUIET_MS);
	retries = device_stat(display, "retries");

	for (unsigned int i = 1; i <= 4; i++) {
		display_write(text("%06u", 12345 * i));
		sleep_ms(2);
		display_write(text("%06u", 54321 * i));
		EXPECT_SHOWN(segments_of(54321 * i), i == 1 ? 500 : 100);
		sim_wait_quiet(display, QUIET_MS);
	}
	CHECK_EQ(device_stat(display, "retries"), retries + 1);
}

TEST(mixing, "a display that misses the second of two quick commands is waited for after one retry")
{
	write_in_quick_pairs("block-end=full quick=miss");
}

TEST(mixing, "so is one that ends a block only by the gap")
{
	write_in_quick_pairs("block-end=gap quick=take long-block=cut");
	write_in_quick_pairs("block-end=gap quick=take long-block=void");
}

TEST(mixing, "a single digit that follows a block at once is not lost")
{
	int64_t retries = device_stat(display, "retries");

	display_restart("block-end=gap quick=miss");
	display_write("123456");
	sleep_ms(2);
	display_write("123457");
	EXPECT_SHOWN(segments_of(123457), SOON_MS);
	CHECK_EQ(device_stat(display, "retries"), retries);
}
