// SPDX-License-Identifier: GPL-2.0
/*
 * Several keys on one clock: device=NAME keys=N columns=N, with the models
 * NAME0, NAME1 and so on.
 */

#include <stdio.h>

#include "key.h"

#define MAX_KEYS	32

static uint8_t picture[MAX_KEYS * PICTURE_SIZE];
static int keys, columns;
static size_t pitch, size;

static const char *model(int n)
{
	return text("%s%d", key, n);
}

static bool key_shows(int n)
{
	return shows_tile(model(n), picture, pitch, n % columns * WIDTH, n / columns * HEIGHT);
}

static void dot(int n, int x, int y)
{
	pixel_set(picture, pitch, n % columns * WIDTH + x, n / columns * HEIGHT + y);
}

SETUP(tiles)
{
	key = test_arg("device", "wall");
	keys = (int)strtol(test_arg("keys", "32"), NULL, 10);
	columns = (int)strtol(test_arg("columns", "8"), NULL, 10);
	pitch = (columns * WIDTH + 7) / 8;
	size = pitch * HEIGHT * ((keys + columns - 1) / columns);

	device_wait_online(key, 3000);
	fb = fb_open(key, 0);
}

TEST(tiles, "each key shows its own tile, and as many as the clock allows are written at once")
{
	int together = (int)strtol(test_arg("together", "1"), NULL, 10);
	struct fb_fix_screeninfo fix;

	CHECK_ERRNO(ioctl(fb, FBIOGET_FSCREENINFO, &fix), 0);
	CHECK_EQ(fix.line_length, pitch);
	CHECK_ERRNO(pwrite(fb, picture, 1, (off_t)size), ENOSPC);

	random_bytes(picture, size);
	fb_draw(fb, picture, size);
	for (int n = 0; n < keys; n++)
		CHECK(key_shows(n));
	for (int n = 0; n < together; n++)
		CHECK_EQ(sim_number(model(n), "sequence_start_ns"),
			 sim_number(model(0), "sequence_start_ns"));

	memset(picture, 0, size);
	fb_draw(fb, picture, size);
}

TEST(tiles, "two keys that are updated in quick turns never show each other's picture")
{
	const int last = keys - 1;
	char first_ram[1024];

	fb_draw(fb, picture, size);
	sim("watch %s", model(0));
	sim("watch %s", model(last));
	sim("mark %s", model(1));

	for (int turn = 0; turn < 8; turn++) {
		dot(0, turn, 0);
		fb_put(fb, picture, size);
		dot(last, 35 - turn, 23);
		fb_put(fb, picture, size);
	}
	CHECK_ERRNO(fsync(fb), 0);

	CHECK(key_shows(0) && key_shows(1) && key_shows(last));
	snprintf(first_ram, sizeof(first_ram), "%s", sim_get(model(0), "ram"));
	CHECK_STR(sim_get(model(0), "ever_set"), first_ram);
	CHECK_STR(sim_get(model(last), "ever_set"), sim_get(model(last), "ram"));
	CHECK_EQ(sim_number(model(1), "rx_bytes"), 0);
}

TEST(tiles, "every page of a deep mapping reaches its keys, and one that is only read does no harm")
{
	size_t line = (size_t)columns * WIDTH, pixels = line * size / pitch;
	volatile uint32_t *memory = (void *)fb_map(fb, 4 * pixels);
	const int last = keys - 1;

	fb_draw(fb, picture, size);
	CHECK_ERRNO(fb_set_depth(fb, 32), 0);
	CHECK_EQ(memory[pixels / 2], 0xffffff);
	memory[(last / columns * HEIGHT + 23) * line + (size_t)(last % columns) * WIDTH + 35] = 0;
	dot(last, 35, 23);
	WAIT_FOR(key_shows(last), 200);
	CHECK_ERRNO(fb_set_depth(fb, 1), 0);
}

TEST(tiles, "each key has LEDs of its own")
{
	led_set(text("lower-%d", keys - 1), "10 20 30");
	WAIT_FOR(sim_is(model(keys - 1), "lower", "10 20 30"), 100);
	CHECK_STR(sim_get(model(keys - 1), "upper"), "127 127 127");
	CHECK_STR(sim_get(model(0), "lower"), "127 127 127");
}

TEST(tiles, "a group goes dark, and the other keys stay lit")
{
	char groups[2 * MAX_KEYS + 1] = "";

	for (size_t n = 0; n < (size_t)keys; n++)
		snprintf(groups + 2 * n, 3, "%d ", n % 2 ? 7 : 2);
	groups[2 * keys - 1] = '\0';
	CHECK_EQ(attr_try_write(key, "group", groups + 2), EINVAL);
	attr_write(key, "group", "%s", groups);
	CHECK_STR(attr_read(key, "group"), groups);

	attr_write(key, "group_mode", "7 1 0");
	CHECK_STR(attr_read(key, "group_mode"), "2 1 1\n7 1 0");
	fb_draw(fb, picture, size);
	for (int n = 0; n < keys; n++)
		CHECK_EQ(sim_number(model(n), "backlight"), n % 2 == 0);

	attr_write(key, "group", "0");
	WAIT_FOR(sim_is(model(1), "backlight", "1"), 100);
}

TEST(tiles, "each key has a code of its own, and none is KEY_SUSPEND")
{
	int input = input_open(key);

	for (int n = 0; n < keys; n++) {
		sim("press %s", model(n));
		EXPECT_KEY(input, n < 12 ? KEY_F13 + n : KEY_MACRO1 + n - 12, 1);
	}
	CHECK_EQ(input_keys_down(input), keys);

	for (int n = 0; n < keys; n++)
		sim("release %s", model(n));
	WAIT_FOR(input_keys_down(input) == 0, 100);
}

TEST(tiles, "each key answers for itself")
{
	const char *serials;

	sim("set %s serial=240100001", model(0));
	sim("set %s serial=245299999", model(keys - 1));
	serials = attr_read(key, "serial_number");
	CHECK_EQ(strlen(serials), 12 * keys - 1);
	CHECK_MEM(serials, "SN240100001\n", 12);
	CHECK_STR(strrchr(serials, '\n'), "\nSN245299999");
}
