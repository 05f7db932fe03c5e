// SPDX-License-Identifier: GPL-2.0
/* The CDS1 model's display modes, with its built-in pictures. */
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "cds1-host.h"

TEST(cds1, "as many parts as the mode says lie on the background, in order")
{
	cds_add_active("");
	cds_write(0x20, "31 00 00 05 00  01 00 0a 0a  02 00 14 14  03 00 7f 7f  04 00 00 00");
	CHECK_KEY("scene", "image 5 1@10,10 2@20,20 3@127,127");
	CHECK_PIXEL(9, 9, 0x200580);
	CHECK_PIXEL(10, 10, 0xe00120);
	CHECK_PIXEL(20, 20, 0xe00220);
	CHECK_PIXEL(127, 127, 0xe00320);
	cds_write(0x23, "00");
	CHECK_PIXEL(9, 9, 0);
}

TEST(cds1, "brightness 0 is a sixteenth, and the saver or the feature make it black")
{
	cds_add_active("");
	cds_write(0x20, "01 00 00 10");
	cds_write(0x12, "00");
	CHECK_PIXEL(0, 0, 0x020108);
	cds_write(0x20, "81");
	CHECK_PIXEL(0, 0, 0);
	cds_write(0x20, "01");
	CHECK_KEY("lit", "1");
	cds_write(0x10, "3e");
	CHECK_PIXEL(0, 0, 0);
}

TEST(cds1, "a menu moves on at each angle of TOUCH_CFG")
{
	/* SWITCH_MODE, TOUCH_CFG, and the segments that first reach the angle. */
	static const uint8_t angles[][3] = {
		{ 0x22, 0x00, 11 }, { 0x22, 0x04, 22 }, { 0x22, 0x08, 32 }, { 0x22, 0x0c, 43 },
		{ 0x02, 0x00, 32 }, { 0x02, 0x01, 43 }, { 0x12, 0x02, 54 }, { 0x12, 0x03, 64 },
	};

	cds_add_active("");
	for (size_t i = 0; i < COUNT(angles); i++) {
		cds_write(0x17, text("%02x", angles[i][1]));
		cds_write(0x20, text("%02x 01 0a", angles[i][0]));
		sim("turn cds %d 0", angles[i][2] - 1);
		CHECK_STR(cds_read(0x05, 2), "01 0a");
		sim("turn cds 1 0");
		CHECK_STR(cds_read(0x05, 2), "02 0a");
		CHECK_PIXEL(0, 0, 0x0a02a0);
	}
}

TEST(cds1, "a menu wraps or stops at its ends, and keeps its place under the saver")
{
	cds_add_active("");
	cds_write(0x20, "02 00 03");
	sim("swipe cds previous");
	CHECK_KEY("menu", "9");
	cds_write(0x20, "82");
	cds_write(0x20, "02");
	sim("set cds menu-ends=stop");
	sim("swipe cds next");
	CHECK_KEY("menu", "9");
	CHECK_KEY("scene", "menu 3 0 horizontal");
}

TEST(cds1, "two menu pictures show while the finger slides them")
{
	cds_add_active("");
	cds_write(0x20, "12 00 03");
	sim("turn cds 64 1");
	host_wait(32 * SIM_MS);
	CHECK_PIXEL(0, 0, 0x0300a0);
	CHECK_PIXEL(0, 127, 0x0301a0);
}

TEST(cds1, "a video that ends or is aborted sets VID")
{
	cds_add_active("");
	cds_write(0x35, "02");
	cds_write(0x20, "13");
	host_wait(599 * SIM_MS);
	CHECK_KEY("playing", "1");
	host_wait(2 * SIM_MS);
	CHECK_STR(cds_read(0x02, 1), "11");
	CHECK_PIXEL(0, 0, 0x800209);

	cds_write(0x20, "03");
	host_wait(1300 * SIM_MS);
	CHECK_PIXEL(0, 0, 0x800201);
	CHECK_STR(cds_read(0x02, 1), "00");
	cds_write(0x20, "00");
	CHECK_STR(cds_read(0x02, 1), "11");
	CHECK_KEY("playing", "0");
}

TEST(cds1, "a missing picture resets it with error 0E, once the display is on")
{
	cds_add(CDS1_ON_I2C, "");
	cds_write(0x20, "01 00 00 c8");
	host_wait(SIM_S);
	CHECK_KEY("resets", "0");
	cds_write(0x10, "01");
	host_wait(SIM_S);
	CHECK_KEY("resets", "1");
	CHECK_STR(cds_read(0xf7, 2), "0e 10");
	CHECK_KEY("scene", "black");
}

TEST(cds1, "a missing picture may only show a message")
{
	cds_add_active("missing=message");
	cds_write(0x20, "02 00 40");
	host_wait(SIM_S);
	CHECK_STR(cds_read(0x02, 1), "81");
	CHECK_STR(cds_read(0xf7, 1), "0e");
	CHECK_KEY("message", "file not found");
	CHECK_KEY("resets", "0");
}

TEST(cds1, "with apply=mode only numbers written before the mode count")
{
	cds_add_active("apply=mode");
	cds_write(0x20, "01 00 00 05");
	CHECK_KEY("scene", "image 0");
	cds_write(0x20, "01");
	CHECK_KEY("scene", "image 5");
}

TEST(cds1, "the portrait holds the display and the home LED")
{
	png_image png = { .version = PNG_IMAGE_VERSION };
	size_t screen = 0, led = 0;
	uint8_t *pixels;

	cds_add_active("");
	cds_write(0x14, "00 ff 60");
	cds_write(0x20, "01 00 00 15");
	sim("panel cds1-portrait.png");
	CHECK(png_image_begin_read_from_file(&png, "cds1-portrait.png"));
	png.format = PNG_FORMAT_RGB;
	pixels = malloc(PNG_IMAGE_SIZE(png));
	CHECK(pixels && png_image_finish_read(&png, NULL, pixels, 0, NULL));
	for (size_t i = 0; i < PNG_IMAGE_SIZE(png); i += 3) {
		screen += !memcmp(&pixels[i], "\x20\x15\x80", 3);
		led += !memcmp(&pixels[i], "\x00\xff\x60", 3);
	}
	free(pixels);
	CHECK_IN(screen, 14000, 128 * 128);
	CHECK_IN(led, 100, 200);
}
