// SPDX-License-Identifier: GPL-2.0
/* The CDS1 model with real files on its drive, which each test makes in a folder of its own. */
#include <gif_lib.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cds1-host.h"

#define SIDE	128

static char folder[32];

SETUP(cds1_drive)
{
	snprintf(folder, sizeof(folder), "cds1-drive.XXXXXX");
	CHECK(mkdtemp(folder));
	cds_add_active(text("drive=%s", folder));
}

static const char *path(const char *name)
{
	return text("%s/%s", folder, name);
}

/* Of one colour; the first two pixels are wholly and very slightly transparent. */
static void make_png(const char *name, unsigned int side, uint32_t colour)
{
	png_image png = {
		.version = PNG_IMAGE_VERSION,
		.width = side,
		.height = side,
		.format = PNG_FORMAT_RGBA,
	};
	static uint8_t pixels[(SIDE + 1) * (SIDE + 1)][4];

	for (size_t i = 0; i < COUNT(pixels); i++) {
		pixels[i][0] = (uint8_t)(colour >> 16);
		pixels[i][1] = (uint8_t)(colour >> 8);
		pixels[i][2] = (uint8_t)colour;
		pixels[i][3] = 255;
	}
	pixels[0][3] = 0;
	pixels[1][3] = 254;
	CHECK(png_image_write_to_file(&png, path(name), 0, pixels, 0, NULL));
}

/* Frame 0 is red all over. Then come squares of 8 along the top: green, blue, transparent. */
static void make_gif(const char *name, int side, int centiseconds)
{
	static const GifColorType colours[] = { { 255, 0, 0 }, { 0, 255, 0 }, { 0, 0, 255 }, {} };
	GifFileType *gif = EGifOpenFileName(path(name), false, NULL);
	ColorMapObject *map = GifMakeMapObject(COUNT(colours), colours);

	CHECK(gif && map);
	EGifSetGifVersion(gif, true);
	CHECK(EGifPutScreenDesc(gif, side, side, 8, 0, map));
	for (int frame = 0; frame < 4; frame++) {
		GraphicsControlBlock control = {
			.DisposalMode = frame == 2 ? DISPOSE_PREVIOUS : DISPOSE_DO_NOT,
			.DelayTime = centiseconds,
			.TransparentColor = 3,
		};
		int size = frame ? 8 : side;
		GifByteType bytes[SIDE];

		CHECK(EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE,
				       (int)EGifGCBToExtension(&control, bytes), bytes));
		CHECK(EGifPutImageDesc(gif, 8 * frame, 0, size, size, false, NULL));
		memset(bytes, frame, sizeof(bytes));
		for (int y = 0; y < size; y++)
			CHECK(EGifPutLine(gif, bytes, size));
	}
	CHECK(EGifCloseFile(gif, NULL));
	GifFreeMapObject(map);
}

static void make_text(const char *name, const char *contents)
{
	FILE *file = fopen(path(name), "w");

	CHECK(file && fputs(contents, file) >= 0 && !fclose(file));
}

TEST(cds1_drive, "PNG files are drawn, and any transparency is whole")
{
	make_png("B0001_my_background_picture.png", SIDE, 0x123456);
	make_png("P00FF.PNG", 10, 0xfedcba);
	cds_write(0x20, "11 00 00 01 00 ff 00 20 30");
	CHECK_PIXEL(0, 0, 0);
	CHECK_PIXEL(32, 48, 0x123456);
	CHECK_PIXEL(33, 48, 0x123456);
	CHECK_PIXEL(34, 48, 0xfedcba);
	CHECK_PIXEL(41, 57, 0xfedcba);
	CHECK_PIXEL(42, 57, 0x123456);
}

TEST(cds1_drive, "names follow the rule, or else the examples")
{
	static const char * const names[] = {
		"B0000.png", "B0002.png", "B0100_my_background_picture.png", "B0003.jpg", "B03.png",
		"P0100_my_partial_picture.png", "R0A01_start.png", "ROA02.png", "V0004.png",
	};

	for (size_t i = 0; i < COUNT(names); i++)
		make_png(names[i], SIDE, 0);
	CHECK_STR(sim("files cds"), "B0002 ok\nR0A01 ok");
	sim("set cds names=example");
	CHECK_STR(sim("files cds"), "B0001 ok\nP0001 ok\nR0A01 ok");
	sim("set cds names=either");
	CHECK_STR(sim("files cds"), "B0002 ok\nB0001 ok\nP0001 ok\nR0A01 ok");
}

TEST(cds1_drive, "a video's name may open with another letter")
{
	const char *output;

	make_gif("V0001.gif", SIDE, 6);
	make_gif("a0002.GIF", SIDE, 6);
	CHECK_STR(sim("files cds"), "V0001 ok");
	sim("set cds video-letter=A");
	CHECK_STR(sim("files cds"), "V0002 ok");
	CHECK(sim_try(&output, "set cds video-letter=AB") != 0);
}

TEST(cds1_drive, "Config.ini asks for packets in the spelling of 5.3, or of 5.6")
{
	static const char * const cases[][3] = {
		{ "", "IRQ_Packet=ON", "81 02 81" },
		{ "", "IRQ_Type=IRQ_PACKET", "" },
		{ "irq-setting=type", "IRQ_Packet=ON", "" },
		{ "irq-setting=type", "IRQ_Type=IRQ_PACKET", "81 02 81" },
		{ "irq-setting=either", "IRQ_Packet=ON", "81 02 81" },
		{ "irq-setting=either", "IRQ_Type=IRQ_PACKET", "81 02 81" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		sim("remove cds");
		make_text("Config.ini", text("[Settings]\r\nIF=RS232\r\n%s\r\n", cases[i][1]));
		cds_add(CDS1_ON_UART, text("drive=%s interface=ini %s", folder, cases[i][0]));
		CHECK_STR(host_receive_hex("cds"), cases[i][2]);
	}
}

TEST(cds1_drive, "a picture that breaks a rule gives a message and no reset")
{
	make_png("B0001.png", SIDE - 1, 0);
	make_png("B0002.png", SIDE, 0);
	make_png("B0003.png", SIDE, 0);
	CHECK(!truncate(path("B0002.png"), 20000) && !truncate(path("B0003.png"), 20001));
	make_text("B0004.png", "words");
	make_png("P0001.png", SIDE + 1, 0);
	CHECK_STR(sim("files cds"), "B0001 not 128x128\nB0002 ok\nB0003 file too large\n"
				    "B0004 not a PNG\nP0001 over 128x128");
	cds_write(0x20, "01 00 00 03");
	host_wait(SIM_S);
	CHECK_KEY("message", "file too large");
	CHECK_KEY("resets", "0");
	sim("set cds kbyte=1024");
	cds_write(0x20, "01");
	CHECK_KEY("message", "none");
}

TEST(cds1_drive, "a menu ends at its first gap, and its small pictures lie on the background")
{
	make_png("B0001.png", SIDE, 0x111111);
	make_png("R0A01.png", 64, 0x0000a1);
	make_png("R0A02.png", 64, 0x0000a2);
	make_png("R0A04.png", 64, 0x0000a4);
	cds_write(0x20, "22 02 0a 01");
	CHECK_PIXEL(31, 64, 0x111111);
	CHECK_PIXEL(32, 64, 0x0000a2);
	sim("swipe cds next");
	CHECK_PIXEL(32, 64, 0x0000a1);
	cds_write(0x21, "04");
	CHECK_KEY("message", "gap in the group");
}

TEST(cds1_drive, "the 201st picture is not there")
{
	for (int i = 0; i <= 200; i++)
		make_png(text("P00%02X.png", i), 2, 0);
	cds_write(0x20, "11 00 00 00 00 c7");
	CHECK_KEY("missing", "0");
	cds_write(0x25, "c8");
	CHECK_KEY("missing", "1");
}

TEST(cds1_drive, "a GIF plays at its own pace, with partial frames")
{
	make_gif("V0001_intro.gif", SIDE, 10);
	cds_write(0x35, "01");
	cds_write(0x20, "13");
	host_wait(99 * SIM_MS);
	CHECK_PIXEL(8, 0, 0xff0000);
	host_wait(102 * SIM_MS);
	CHECK_PIXEL(8, 0, 0x00ff00);
	CHECK_PIXEL(16, 0, 0x0000ff);
	host_wait(198 * SIM_MS);
	CHECK_KEY("playing", "1");
	host_wait(2 * SIM_MS);
	CHECK_KEY("playing", "0");
	CHECK_PIXEL(8, 0, 0x00ff00);
	CHECK_PIXEL(16, 0, 0xff0000);
	CHECK_PIXEL(24, 0, 0xff0000);
}

TEST(cds1_drive, "a GIF keeps to its size, length and frame time")
{
	make_gif("V0001.gif", SIDE, 6);
	make_gif("V0002.gif", SIDE, 5);
	make_gif("V0003.gif", 64, 6);
	make_gif("V0004.gif", SIDE, 6);
	make_gif("V0005.gif", SIDE, 6);
	CHECK(!truncate(path("V0001.gif"), 128000) && !truncate(path("V0004.gif"), 128001));
	CHECK(!truncate(path("V0005.gif"), 60));
	CHECK_STR(sim("files cds"), "V0001 ok\nV0002 frame under 60 ms\nV0003 not 128x128\n"
				    "V0004 file too large\nV0005 damaged GIF");
}

TEST(cds1_drive, "Config.ini picks the interface and the address, and RS232 if it is missing")
{
	static const char ini[] = "[Settings]\r\nIF=I2C\r\nI2C_Speed=100\r\nI2C_Address=0x%X\r\n";

	sim("set cds interface=ini");
	CHECK(!host_i2c_write("cds", "\x81\x00\xa3", 3, true));
	for (int address = 0x3e; address <= 0x3f; address++) {
		make_text("Config.ini", text(ini, address));
		sim("power cds cycle");
		host_wait(SIM_S);
		CHECK_EQ(host_i2c_write("cds", "\x81\x00\xa3", 3, true), address == 0x3f);
	}
}
