// SPDX-License-Identifier: GPL-2.0
/* Pictures on one key, over either transport. */

#include "key.h"

SETUP(pictures)
{
	key_setup();
}

TEST(pictures, "the datasheet's picture puts the datasheet's bytes in the key")
{
	uint8_t picture[PICTURE_SIZE];

	example_picture(picture);
	fb_draw(fb, picture, sizeof(picture));
	CHECK_STR(sim_get(key, "ram"), example_bytes());
	CHECK(shows(picture));
}

TEST(pictures, "one pixel costs six bytes, and goes out unasked")
{
	uint8_t picture[PICTURE_SIZE] = { };

	pixel_set(picture, PITCH, 0, 0);
	fb_put(fb, picture, sizeof(picture));
	CHECK_STR(new_bytes(), "40 01 01 0e 01 43");

	pixel_set(picture, PITCH, 35, 23);
	fb_put(fb, picture, sizeof(picture));
	CHECK_STR(new_bytes(), "40 00 00 03 08 43");
}

TEST(pictures, "an unchanged frame costs nothing, nor do the bits that pad a row")
{
	uint8_t picture[PICTURE_SIZE] = { [4] = 0xf0 };

	fb_draw(fb, picture, sizeof(picture));
	CHECK_STR(new_bytes(), "");
}

TEST(pictures, "a short gap is bridged, and a long one gets a new address")
{
	uint8_t picture[PICTURE_SIZE] = { };

	pixel_set(picture, PITCH, 35, 23);
	pixel_set(picture, PITCH, 35, 1);
	pixel_set(picture, PITCH, 0, 8);
	fb_draw(fb, picture, sizeof(picture));
	CHECK_STR(new_bytes(), "40 00 00 03 08 00 00 02 40 01 01 08 01 43");
}

TEST(pictures, "random updates leave the key equal to the framebuffer")
{
	uint8_t picture[PICTURE_SIZE] = { };

	for (unsigned int round = test_scale(6, 100); round; round--) {
		size_t start = test_random(PICTURE_SIZE), len = 1 + test_random(12);

		len = len < PICTURE_SIZE - start ? len : PICTURE_SIZE - start;
		random_bytes(picture + start, len);
		CHECK_EQ(pwrite(fb, picture + start, len, (off_t)start), len);
		CHECK_ERRNO(fsync(fb), 0);
		CHECK(shows(picture));
	}
}

TEST(pictures, "with no parameter, a key is back within 2 s of a power cut")
{
	struct binding binding = device_binding(key);
	uint8_t picture[PICTURE_SIZE] = { 0x55, [77] = 0x3c };

	device_unbind(&binding);
	CHECK_EQ(device_try_bind(&binding), 0);
	device_wait_online(key, 1000);
	fb_draw(fb_open(key, 0), picture, sizeof(picture));

	sim("power %s cycle", key);
	CHECK(!shows(picture));
	WAIT_FOR(shows(picture) && sim_is(key, "lower", "127 127 127"), 2100);
	attr_write(key, "refresh_ms", "0");
}

TEST(pictures, "a refresh brings back a key that lost its power, and stops when told")
{
	uint8_t picture[PICTURE_SIZE] = { 0x55, [77] = 0x3c };

	led_set("lower", "0 100 0");
	attr_write(key, "group", "9");
	attr_write(key, "invert", "1");
	fb_draw(fb, picture, sizeof(picture));
	sim("power %s cycle", key);
	CHECK(!shows(picture));

	attr_write(key, "refresh_ms", "1000");
	WAIT_FOR(sim_is(key, "group", "9"), 1500);
	CHECK_STR(sim_get(key, "positive"), "0");
	CHECK_STR(sim_get(key, "upper"), "127 127 127");
	CHECK_STR(sim_get(key, "lower"), "0 100 0");
	attr_write(key, "refresh_ms", "0");
	attr_write(key, "invert", "0");
	new_bytes();
	CHECK(shows(picture));

	sleep_ms(3000);
	CHECK_STR(new_bytes(), "");
}

SETUP(frame_command)
{
	key = test_arg("device", "key");
	fb = fb_open(key, 0);
}

TEST(frame_command, "the overlay's depth and key code take effect")
{
	struct fb_var_screeninfo var;
	int input = input_open(key);

	CHECK_ERRNO(ioctl(fb, FBIOGET_VSCREENINFO, &var), 0);
	CHECK_EQ(var.bits_per_pixel, 16);
	CHECK_STR(file_read(file_find(attr_path(key, "device/graphics/fb*/name"))), key);
	CHECK(shows((uint8_t[PICTURE_SIZE]) { }));

	sim("press %s", key);
	EXPECT_KEY(input, KEY_ENTER, 1);
	sim("release %s", key);
	EXPECT_KEY(input, KEY_ENTER, 0);
}

TEST(frame_command, "a whole frame goes by the 256-byte command, and a pixel still by 40")
{
	uint8_t picture[PICTURE_SIZE];
	int64_t frames;

	key_setup();
	frames = sim_number(key, "frames");
	random_bytes(picture, sizeof(picture));
	fb_draw(fb, picture, sizeof(picture));
	CHECK_EQ(sim_number(key, "frames"), frames + 1);
	CHECK_EQ(sim_number(key, "sequence_bytes"), 3 + 256 + 1);
	CHECK(shows(picture));

	picture[0] ^= 1;
	fb_draw(fb, picture, sizeof(picture));
	CHECK_EQ(sim_number(key, "sequence_bytes"), 6);
	CHECK(shows(picture));
}
