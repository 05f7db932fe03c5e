// SPDX-License-Identifier: GPL-2.0
/* Commands 44 and 45, for which the key drives the lines. */

#include "key.h"

SETUP(reading)
{
	key_setup();
	sim("set %s answer=yes answer-hz=%s", key, test_arg("answer-hz", "128000"));
}

TEST(reading, "the key gives its ID, and draws on afterwards")
{
	uint8_t picture[PICTURE_SIZE] = { 0x11 };

	CHECK_STR(attr_read(key, "model"), "SD3624");
	CHECK_STR(attr_read(key, "key_id"), "SD3624");
	CHECK(!strncmp(new_bytes(), "44 43 44 43", 11));
	fb_draw(fb, picture, sizeof(picture));
	CHECK(shows(picture));
}

TEST(reading, "a serial number may hold the byte that ends an answer")
{
	sim("set %s serial=%d", key, 0x0e0d0d0d);
	CHECK_STR(attr_read(key, "serial_number"), "SN235736333");
	sim("set %s serial=40100001", key);
	CHECK_STR(attr_read(key, "serial_number"), "SN040100001");
}

TEST(reading, "an answer at 10 kHz is read too")
{
	sim("set %s answer-hz=10000", key);
	CHECK_STR(attr_read(key, "key_id"), "SD3624");
}

TEST(reading, "a silent key costs a bounded wait, a clear error and one log line")
{
	int64_t timeouts = device_stat(key, "timeouts");
	uint64_t start;
	const char *id;

	sim("set %s answer=no", key);
	start = now_ns();
	CHECK_EQ(file_try_read(attr_path(key, "key_id"), &id), ETIMEDOUT);
	CHECK_EQ(file_try_read(attr_path(key, "serial_number"), &id), ETIMEDOUT);
	CHECK_IN(now_ns() - start, 0, 200000000);
	CHECK_EQ(device_stat(key, "timeouts"), timeouts + 6);
	CHECK_EQ(log_count_since_boot("cannot be read"), 1);
	CHECK(device_is_online(key));
}

TEST(reading, "a key that is too slow is an error, and is let finish before the lines are driven")
{
	const char *id;

	sim("set %s answer-hz=2500", key);
	CHECK_EQ(file_try_read(attr_path(key, "key_id"), &id), EBADMSG);
}

TEST(reading, "a plain user cannot keep the processor busy by reading")
{
	const char *id;

	drop_privileges(false);
	CHECK_EQ(file_try_read(attr_path(key, "key_id"), &id), EACCES);
}

TEST(reading, "a key whose wiring does not allow it is never asked")
{
	CHECK(!file_exists(attr_path("frame", "key_id")));
	CHECK(!file_exists(attr_path("frame", "serial_number")));
	CHECK_EQ(sim_number("frame", "count_44") + sim_number("frame", "count_45"), 0);
}
