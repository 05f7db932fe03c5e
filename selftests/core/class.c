// SPDX-License-Identifier: GPL-2.0
/* Online and offline, refreshing, backlights and traces, on a Codisplay. */

#include <linux/fb.h>
#include <string.h>
#include <sys/ioctl.h>

#include "device.h"
#include "sim.h"
#include "system.h"

#define TRACING	"/sys/kernel/tracing/"

static void lose_display(void)
{
	sim("power digits off");
	attr_write("digits", "message", "%u", test_random(1000000));
	WAIT_FOR(!device_is_online("digits"), 3000);
}

static void find_display(void)
{
	sim("power digits on");
	device_wait_online("digits", 3000);
}

SETUP(class)
{
	struct binding digits = device_binding("digits");

	sim("power digits on");
	device_unbind(&digits);
	CHECK_EQ(device_try_bind(&digits), 0);
	device_wait_online("digits", 3000);
	sim_wait_quiet("digits", 200);
}

TEST(class, "poll wakes when a device goes and when it returns")
{
	int online = attr_watch("digits", "online");

	CHECK_STR(attr_read("digits", "offline_cause"), "");
	CHECK(!attr_changed(online, 500));

	lose_display();
	CHECK(attr_changed(online, 0));
	CHECK(strstr(attr_read("digits", "offline_cause"), "check"));
	CHECK_EQ(device_stat("digits", "disconnects"), 1);

	find_display();
	CHECK(attr_changed(online, 0));
}

TEST(class, "an offline device takes state and refuses commands")
{
	lose_display();
	CHECK_EQ(attr_try_write("digits", "reset", "1"), ENOTCONN);
	attr_write("digits", "message", "1");

	find_display();
	WAIT_FOR(sim_is("digits", "segments", "06 00 00 00 00 00"), 1000);
}

TEST(class, "the search for a missing device slows down, but never stops")
{
	int64_t early, late;

	lose_display();
	early = device_stat("digits", "wakeups");
	sleep_ms(6000);
	late = device_stat("digits", "wakeups");
	early = late - early;
	sleep_ms(6000);
	late = device_stat("digits", "wakeups") - late;

	CHECK_IN(late, 2, 4);
	CHECK(early > late);
}

TEST(class, "a cable that keeps coming loose gets two lines in the log")
{
	for (int round = 0; round < 3; round++) {
		lose_display();
		sleep_ms(8000);
		find_display();
		sim_wait_quiet("digits", 200);
	}

	CHECK_EQ(log_count("digits: offline"), 1);
	CHECK_EQ(log_count("digits: online"), 1);
}

TEST(class, "refresh_ms repeats the state until it is 0, and refuses bad values")
{
	CHECK_EQ(attr_try_write("digits", "refresh_ms", "99"), ERANGE);
	CHECK_EQ(attr_try_write("digits", "refresh_ms", "3600001"), ERANGE);
	CHECK_EQ(attr_try_write("digits", "refresh_ms", "soon"), EINVAL);
	CHECK_EQ(attr_number("digits", "refresh_ms"), 0);

	attr_write("digits", "refresh_ms", "0x100\r\n");
	CHECK_EQ(attr_number("digits", "refresh_ms"), 256);
	for (int round = 0; round < 2; round++) {
		sim("mark digits");
		WAIT_FOR(sim_number("digits", "rx_bytes"), 400);
		sim_wait_quiet("digits", 50);
	}

	attr_write("digits", "refresh_ms", "0");
	sim("mark digits");
	sleep_ms(2000);
	CHECK_EQ(sim_number("digits", "rx_bytes"), 0);
}

TEST(class, "a device offers only the attributes that it can serve")
{
	CHECK(!file_exists(attr_path("pair", "reset")));
	CHECK(!file_exists(attr_path("digits", "idle_timeout")));
	CHECK(!file_exists(attr_path("digits", "idle")));
	CHECK(!file_exists(attr_path("digits", "wake_only")));
	CHECK(!file_exists(attr_path("digits", "firmware_version")));
	CHECK_EQ(attr_try_write("digits", "reset", "0"), ERANGE);
}

TEST(class, "a backlight ignores the blanking of another device's framebuffer")
{
	int fb = fb_open("pair", 0);

	file_write("/sys/class/backlight/digits/brightness", "70");
	CHECK(!ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK));
	CHECK(!ioctl(fb, FBIOBLANK, FB_BLANK_POWERDOWN));
	file_write("/sys/module/blanker/parameters/blank", text("%d", FB_BLANK_UNBLANK));
	file_write("/sys/module/blanker/parameters/blank", text("%d", FB_BLANK_POWERDOWN));
	sim_wait_quiet("digits", 200);
	CHECK_EQ(sim_number("digits", "pwm"), 70);
}

TEST(class, "the tracepoints and the counters show the bytes on the wire")
{
	int64_t sent = device_stat("digits", "tx_bytes");
	int64_t received = device_stat("digits", "rx_bytes");
	const char *trace;

	file_write(TRACING "events/keypanel/enable", "1");
	file_write("/sys/class/backlight/digits/brightness", "22");
	sim_wait_quiet("digits", 200);
	file_write(TRACING "events/keypanel/enable", "0");

	trace = file_read(TRACING "trace");
	CHECK(strstr(trace, "keypanel_tx: digits: 1b 31 16"));
	CHECK(strstr(trace, "keypanel_rx: digits: 16"));
	CHECK_EQ(device_stat("digits", "tx_bytes") - sent, 3);
	CHECK_EQ(device_stat("digits", "rx_bytes") - received, 1);
}
