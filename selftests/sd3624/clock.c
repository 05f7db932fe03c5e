// SPDX-License-Identifier: GPL-2.0
/* The bit-banged clock, on a kernel that is fast enough to keep to it. */

#include "key.h"

/* The model checks each edge. This returns the rate that it saw last. */
static int64_t draw_at_random(const char *device)
{
	uint8_t picture[PICTURE_SIZE];

	key = device;
	random_bytes(picture, sizeof(picture));
	fb = fb_open(key, 0);
	CHECK_ERRNO(fb_set_depth(fb, 1), 0);
	fb_draw(fb, picture, sizeof(picture));
	CHECK(shows(picture));
	CHECK_EQ(device_stat(key, "slow_clocks"), 0);
	return sim_number(key, "clock_hz");
}

TEST(clock, "the default rate is not exceeded")
{
	CHECK_IN(draw_at_random("key"), 500000, 1020000);
}

TEST(clock, "the lowest rate keeps a margin above the key's limit")
{
	CHECK_IN(draw_at_random("frame"), 135000, 145000);
}

TEST(clock, "at the highest rate, every phase, set-up and hold is long enough")
{
	CHECK_IN(draw_at_random("fast"), 500000, 4000000);
}

TEST(clock, "32 keys that all change do not drag the clock below its limit, however slow a write")
{
	static const char *const write_ns[] = { "0", "1500", "200" };
	uint8_t picture[8 * WIDTH / 8 * 4 * HEIGHT];

	for (size_t i = 0; i < COUNT(write_ns); i++) {
		file_write("/sys/module/keypanel_bridge/parameters/write_ns", write_ns[i]);
		/* Stripes make each line change at each bit. */
		for (size_t at = 0; at < sizeof(picture); at++)
			picture[at] = (at / (8 * WIDTH / 8) + i) % 2 ? 0xff : 0;
		fb_draw(fb_open("wall", 0), picture, sizeof(picture));
		CHECK(shows_tile("wall0", picture, 8 * WIDTH / 8, 0, 0));
		CHECK(shows_tile("wall31", picture, 8 * WIDTH / 8, 7 * WIDTH, 3 * HEIGHT));
	}
	CHECK_EQ(device_stat("wall", "slow_clocks"), 0);
}
