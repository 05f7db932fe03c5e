// SPDX-License-Identifier: GPL-2.0
/* A display whose program has stopped writing. */

#include <sys/mman.h>
#include <unistd.h>

#include "attach.h"
#include "device.h"
#include "sim.h"
#include "system.h"

#define DASHES	"40 40 40 40 40 40"
#define ONE	"06 00 00 00 00 00"
#define TWO	"5b 00 00 00 00 00"

#define EXPECT_DIGITS(segments, ms)	WAIT_FOR(sim_is("digits", "segments", segments), ms)

SETUP(stale)
{
	device_wait_online("digits", 5000);
	attr_write("digits", "stale_timeout_ms", "0");
	attr_write("digits", "message", "1");
	EXPECT_DIGITS(ONE, 1000);
}

TEST(stale, "a number that is not written again gives way to dashes, and the same one ends that")
{
	int stale = attr_watch("digits", "stale");

	attr_write("digits", "stale_timeout_ms", "1000");
	CHECK(!attr_changed(stale, 900));
	CHECK_STR(sim_get("digits", "segments"), ONE);
	CHECK(attr_changed(stale, 200));
	CHECK_EQ(attr_number("digits", "stale"), 1);
	EXPECT_DIGITS(DASHES, 100);
	CHECK_STR(attr_read("digits", "message"), "1");

	attr_write("digits", "message", "1");
	CHECK(attr_changed(stale, 0));
	CHECK_EQ(attr_number("digits", "stale"), 0);
	EXPECT_DIGITS(ONE, 100);

	EXPECT_DIGITS(DASHES, 1200);
	attr_write("digits", "segments", "0x5b");
	EXPECT_DIGITS(TWO, 100);
}

TEST(stale, "a long time is kept as exactly as a short one")
{
	static const unsigned int times[] = { 2100, 2200, 16500, 16600 };
	int stale = attr_watch("digits", "stale");

	for (size_t i = 0; i < COUNT(times); i++) {
		uint64_t start = now_ns();

		attr_write("digits", "stale_timeout_ms", "%u", times[i]);
		CHECK(attr_changed(stale, 2 * times[i]));
		CHECK_IN((now_ns() - start) / 1000000, times[i], times[i] + 100);
		attr_write("digits", "stale_timeout_ms", "0");
		CHECK(attr_changed(stale, 0));
	}
}

TEST(stale, "scrolling, refreshing and a new brightness do not keep a text alive")
{
	attr_write("digits", "refresh_ms", "300");
	attr_write("digits", "stale_timeout_ms", "1000");
	attr_write("digits", "message", "0123456789");
	sleep_ms(700);
	file_write("/sys/class/backlight/digits/brightness", "60");
	EXPECT_DIGITS(DASHES, 500);
	attr_write("digits", "refresh_ms", "0");
}

TEST(stale, "writing 0 to stale feeds the time with no work, and 1 ends it at once")
{
	int64_t wakeups;

	sleep_ms(4000);
	wakeups = device_stat("digits", "wakeups");
	attr_write("digits", "stale_timeout_ms", "500");
	for (int i = 0; i < 10; i++) {
		sleep_ms(300);
		attr_write("digits", "stale", "0");
	}
	CHECK_EQ(device_stat("digits", "wakeups"), wakeups);

	attr_write("digits", "stale", "1");
	EXPECT_DIGITS(DASHES, 100);
	attr_write("digits", "stale", "0");
	EXPECT_DIGITS(ONE, 100);
}

TEST(stale, "a new time does not bring an old number back, 0 does, and a bad one is refused")
{
	attr_write("digits", "stale_timeout_ms", "100");
	EXPECT_DIGITS(DASHES, 300);
	attr_write("digits", "stale_timeout_ms", "86400000");
	CHECK_EQ(attr_try_write("digits", "stale_timeout_ms", "86400001"), ERANGE);
	CHECK_EQ(attr_try_write("digits", "stale_timeout_ms", "5"), ERANGE);
	CHECK_EQ(attr_try_write("digits", "stale", "2"), ERANGE);
	CHECK_EQ(attr_number("digits", "stale_timeout_ms"), 86400000);
	CHECK_EQ(attr_number("digits", "stale"), 1);

	attr_write("digits", "stale_timeout_ms", "0");
	EXPECT_DIGITS(ONE, 100);
}

TEST(stale, "a watched number does not outlast a suspend or the driver")
{
	struct binding digits = device_binding("digits");

	attr_write("digits", "stale_timeout_ms", "60000");
	system_suspend(1);
	device_wait_online("digits", 3000);
	sim_wait_quiet("digits", 200);
	CHECK_STR(sim_get("digits", "segments"), DASHES);

	attr_write("digits", "message", "2");
	EXPECT_DIGITS(TWO, 100);
	device_unbind(&digits);
	EXPECT_DIGITS(DASHES, 100);
	CHECK_EQ(device_try_bind(&digits), 0);
}

TEST(stale, "four digits that no program ever writes to show four dashes")
{
	attach("codisplay", "/dev/four", "label=four crameda,digits=4 stale-timeout-ms=500");
	WAIT_FOR(sim_is("four", "segments", "40 40 40 40 00 00"), 5000);
}

static bool key_is_lit(const char *lit)
{
	return sim_is("watched", "display", lit) && sim_is("watched", "backlight", lit);
}

TEST(stale, "a key goes dark, and lights up with a write or a store into its mapping")
{
	int fb = fb_open("watched", 0);
	uint8_t *pixels = mmap(NULL, 1, PROT_WRITE, MAP_SHARED, fb, 0);

	CHECK_EQ(attr_number("watched", "stale_timeout_ms"), 700);
	WAIT_FOR(key_is_lit("0"), 1000);

	CHECK_EQ(pwrite(fb, "", 1, 0), 1);
	WAIT_FOR(key_is_lit("1"), 100);
	WAIT_FOR(key_is_lit("0"), 1000);

	file_write("/sys/class/leds/watched:rgb:upper/brightness", "100");
	CHECK_EQ(attr_number("watched", "stale"), 1);

	CHECK(pixels != MAP_FAILED);
	pixels[0] = 1;
	WAIT_FOR(key_is_lit("1"), 100);
	CHECK_EQ(sim_pixel("watched", 0, 0, 0), 0);
}
