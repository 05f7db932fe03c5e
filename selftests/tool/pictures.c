// SPDX-License-Identifier: GPL-2.0
/* Pictures, text and colours, from the command line to what the models show. */

#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device.h"
#include "sim.h"
#include "system.h"

#define PHOTO_WIDTH	144
#define PHOTO_HEIGHT	96
#define BLOCKS		3
#define ONLINE_MS	20000
/* A kit confirms a selection before it has sent the pictures to its panels. */
#define DRAWING_MS	500

#define TOOL(...)		run(0, "", text(__VA_ARGS__))
#define REFUSED(code, why, ...)	run(code, why, text(__VA_ARGS__))

static void run(int wanted, const char *words, const char *arguments)
{
	const char *output;
	int status = shell(&output, "exec keypanel %s 2>&1", arguments);

	if (status != wanted || !strstr(output, words))
		FAIL("keypanel %s: status %d: %s", arguments, status, output);
	test_checked();
}

/* Red grows to the right, green downward, and blue fades from the top left. From 0 to 1. */
static void scenery(double x, double y, double rgb[3])
{
	rgb[0] = x;
	rgb[1] = y;
	rgb[2] = (1 - x) * (1 - y);
}

static void write_photo(const char *path)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = PHOTO_WIDTH,
		.height = PHOTO_HEIGHT,
		.format = PNG_FORMAT_RGB,
	};
	static uint8_t pixels[PHOTO_HEIGHT][PHOTO_WIDTH][3];
	double rgb[3];

	for (int y = 0; y < PHOTO_HEIGHT; y++) {
		for (int x = 0; x < PHOTO_WIDTH; x++) {
			scenery((x + 0.5) / PHOTO_WIDTH, (y + 0.5) / PHOTO_HEIGHT, rgb);
			for (int c = 0; c < 3; c++)
				pixels[y][x][c] = rgb[c] * 255;
		}
	}
	CHECK(png_image_write_to_file(&image, path, 0, pixels, 0, NULL));
}

/* One pixel: black, white, black and red, for 250 ms each, played for ever. */
static void write_gif(const char *path)
{
	static const char head[] = "GIF89a\1\0\1\0\x81\0\0\0\0\0\xff\xff\xff\0\0\0\xff\0\0";
	static const char loop[] = "\x21\xff\x0bNETSCAPE2.0\3\1\0\0";
	FILE *file = fopen(path, "we");

	CHECK(file);
	fwrite(head, sizeof(head) - 1, 1, file);
	fwrite(loop, sizeof(loop), 1, file);
	for (int colour = 0; colour < 4; colour++) {
		const uint8_t frame[] = {
			0x21, 0xf9, 4, 0, 25, 0, 0, 0, 0x2c, 0, 0, 0, 0, 1, 0, 1, 0, 0,
			2, 2, 0x44 | colour << 3, 1, 0
		};

		fwrite(frame, sizeof(frame), 1, file);
	}
	fputc(';', file);
	CHECK_EQ(fclose(file), 0);
}

SETUP(pictures)
{
	static const char *const names[] = {
		"digits", "kit", "rocker", "cl01", "mirror", "perkey"
	};

	CHECK_EQ(chdir("/tmp"), 0);
	if (!file_exists("photo.png")) {
		write_photo("photo.png");
		write_gif("blink.gif");
	}
	for (size_t i = 0; i < COUNT(names); i++)
		device_wait_online(names[i], ONLINE_MS);
}

enum look {
	COLOUR,
	MONO,		/* any pixel that is not black is light */
};

static double channel(uint32_t pixel, int c, enum look look)
{
	return look == MONO ? pixel != 0 : (pixel >> (16 - 8 * c) & 0xff) / 255.0;
}

/* Compares the mean of each ninth of the display with the scenery at its middle. */
static void expect_photo(const char *model, int display, enum look look)
{
	struct picture *shown = sim_picture(model, display);
	int width = shown->width / BLOCKS, height = shown->height / BLOCKS;

	for (int block = 0; block < BLOCKS * BLOCKS; block++) {
		int left = block % BLOCKS * width, top = block / BLOCKS * height;
		const uint32_t *first = &shown->pixels[top * shown->width + left];
		int slack = look == MONO ? 6 : 2;
		double rgb[3], luma;

		scenery((left + width / 2.0) / shown->width, (top + height / 2.0) / shown->height,
			rgb);
		luma = 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2];
		for (int c = 0; c < 3; c++) {
			int percent = 100 * (look == MONO ? luma : rgb[c]);
			double sum = 0;

			for (int i = 0; i < width * height; i++)
				sum += channel(first[i / width * shown->width + i % width], c,
					       look);
			CHECK_IN(100 * sum / (width * height), percent - slack, percent + slack);
		}
	}
	free(shown);
}

/* The display shows the part of a PNG that begins at column @left, and it is not blank. */
static void expect_png(const char *model, int display, enum look look, const char *path, int left)
{
	struct picture *shown = sim_picture(model, display);
	png_image image = { .version = PNG_IMAGE_VERSION };
	unsigned int wrong = 0, unlike_first = 0;
	uint32_t *pixels;

	CHECK(png_image_begin_read_from_file(&image, path));
	CHECK_IN(left + shown->width, 1, image.width);
	CHECK_IN(shown->height, 1, image.height);
	image.format = PNG_FORMAT_BGRA;
	pixels = calloc((size_t)image.width * image.height, sizeof(*pixels));
	CHECK(png_image_finish_read(&image, NULL, pixels, 0, NULL));

	for (int i = 0; i < shown->width * shown->height; i++) {
		uint32_t saved = pixels[i / shown->width * image.width + left + i % shown->width];

		if (look == MONO)
			wrong += !(saved & 0xffffff) != !shown->pixels[i];
		else
			wrong += !!((saved ^ shown->pixels[i]) & 0xf8fcf8);
		unlike_first += shown->pixels[i] != shown->pixels[0];
	}
	CHECK_EQ(wrong, 0);
	CHECK(unlike_first > 20);
	free(pixels);
	free(shown);
}

static void expect_text(const char *model, int display, const char *format, const char *words)
{
	bool mono = !strcmp(format, "sd3624") || !strcmp(format, "nkk-rocker");

	TOOL("convert --format %s --text %s --preview text.png", format, words);
	expect_png(model, display, mono ? MONO : COLOUR, "text.png", 0);
}

TEST(pictures, "an SD3624 shows a photo and a text, and a screenshot has them")
{
	TOOL("show key photo.png");
	expect_photo("key", 0, MONO);
	TOOL("screenshot key shot.png");
	expect_png("key", 0, MONO, "shot.png", 0);
	TOOL("text key 'Pump on'");
	expect_text("key", 0, "sd3624", "'Pump on'");
}

TEST(pictures, "one key of a pair changes alone, at 16 bits a pixel")
{
	TOOL("show pair photo.png --key 0");
	TOOL("text pair Stop --key 1");
	expect_photo("left", 0, MONO);
	expect_text("right", 0, "sd3624", "Stop");
	TOOL("screenshot pair shot.png");
	expect_png("right", 0, MONO, "shot.png", 36);
	REFUSED(6, "no key 2", "text pair Stop --key 2");
}

TEST(pictures, "an SD3624 shows an SVG, a BMP and Arabic, which need programs, loaders and fonts")
{
	static const char bmp[] = "BM\x42\0\0\0\0\0\0\0\x3e\0\0\0\x28\0\0\0\2\0\0\0\1\0\0\0\1\0\1\0"
				  "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
				  "\0\0\0\0\xff\xff\xff\0\x80\0\0\0";
	static const char svg[] = "<svg viewBox=\"0 0 3 2\"><path d=\"M0 0h1v2H0z\"/></svg>";
	FILE *file = fopen("halves.bmp", "we");

	CHECK(file && fwrite(bmp, sizeof(bmp) - 1, 1, file) && !fclose(file));
	TOOL("show key halves.bmp --fit stretch");
	CHECK(sim_pixel("key", 0, 17, 9) && !sim_pixel("key", 0, 18, 9));

	CHECK_EQ(shell(NULL, "echo '%s' >bar.svg", svg), 0);
	TOOL("show key bar.svg");
	CHECK(!sim_pixel("key", 0, 11, 9) && sim_pixel("key", 0, 12, 9));

	TOOL("show key bar.svg --text تشغيل");
	expect_text("key", 0, "sd3624", "تشغيل bar.svg");
	TOOL("text key 'On\\nair'");
	expect_text("key", 0, "sd3624", "'On\nair'");
	REFUSED(5, "install fonts-noto-cjk", "text key 止");
}

static void play_twice(void *unused)
{
	TOOL("show key blink.gif --fit stretch --no-dither --loops 2");
}

TEST(pictures, "a GIF plays on a framebuffer at its own pace")
{
	pid_t player = child_start(play_twice, NULL);
	uint64_t lit[2];

	for (int loop = 0; loop < 2; loop++) {
		WAIT_FOR(!sim_pixel("key", 0, 0, 0), 2000);
		WAIT_FOR(sim_pixel("key", 0, 0, 0), 2000);
		lit[loop] = now_ns();
	}
	child_join(player);
	CHECK_IN((lit[1] - lit[0]) / 1000000, 940, 1060);
}

TEST(pictures, "on a slow wire a GIF loses frames, and ends on its last")
{
	uint64_t began = now_ns();

	TOOL("show mirror blink.gif --fit stretch --loops 3");
	CHECK_IN((now_ns() - began) / 1000000, 3000, 8000);
	CHECK_EQ(sim_pixel("mirror", 1, 63, 47), 0xff0000);
}

TEST(pictures, "a CL01's framebuffers show a photo, a text and a colour")
{
	TOOL("show mirror photo.png --fit stretch");
	expect_photo("mirror", 0, COLOUR);
	expect_photo("mirror", 1, COLOUR);
	REFUSED(6, "one framebuffer for both keys", "text mirror Stop --key 2");

	TOOL("show perkey photo.png --fit stretch --key 1");
	TOOL("text perkey Stop --key 2 --background red");
	expect_photo("perkey", 0, COLOUR);
	expect_text("perkey", 1, "nkk-64x48", "Stop --background red");
	TOOL("screenshot perkey shot.png");
	expect_png("perkey", 0, COLOUR, "shot.png", 0);
	expect_png("perkey", 1, COLOUR, "shot.png", 64);
	TOOL("color perkey blue");
	CHECK_EQ(sim_pixel("perkey", 0, 0, 0), 0x0000ff);
	CHECK_EQ(sim_pixel("perkey", 1, 63, 47), 0x0000ff);
}

static char *flash_sum(void)
{
	return strdup(sim_get("kit", "flash_sum"));
}

static void expect_flash(char *sum)
{
	CHECK_STR(sim_get("kit", "flash_sum"), sum);
	free(sum);
}

TEST(pictures, "a kit stores a photo only in a free slot that is named")
{
	char *before;

	/* The driver then knows the free slots, which saves reading them. */
	TOOL("nkk erase kit --yes");
	before = flash_sum();
	REFUSED(6, "give --slot", "show kit photo.png");
	REFUSED(6, "no slot 512", "show kit photo.png --slot 512");
	expect_flash(before);

	TOOL("show kit photo.png --fit stretch --slot 20");
	sleep_ms(DRAWING_MS);
	expect_photo("kit", 0, COLOUR);
	expect_photo("kit", 1, COLOUR);
	TOOL("text kit Öl --slot 21 --key 2");
	sleep_ms(DRAWING_MS);
	expect_text("kit", 1, "nkk-64x48", "Öl");
	TOOL("screenshot kit shot.png --key 2");
	expect_png("kit", 1, COLOUR, "shot.png", 0);

	before = flash_sum();
	REFUSED(1, "holds another picture", "show kit photo.png --slot 21 --overwrite");
	TOOL("show kit photo.png --fit stretch --slot 20 --key 2");
	sleep_ms(DRAWING_MS);
	expect_photo("kit", 1, COLOUR);
	expect_flash(before);
}

TEST(pictures, "newer firmware draws text and colours, and nothing is stored")
{
	char *before = flash_sum();

	TOOL("text kit 'Pump is off' --background blue");
	CHECK_STR(sim_get("kit", "text1"), "Pump is off");
	CHECK_STR(sim_get("kit", "text2"), "off");
	CHECK_EQ(sim_pixel("kit", 0, 0, 0), 0x0000ff);
	TOOL("text kit Not-Aus-Taste --key 2");
	CHECK_STR(sim_get("kit", "text2"), "Taste");
	TOOL("color kit red --key 2");
	CHECK_EQ(sim_pixel("kit", 1, 32, 24), 0xff0000);
	REFUSED(5, "4 lines of 8 characters", "text kit Temperature");
	REFUSED(5, "plain ASCII", "text kit Öl");
	expect_flash(before);
}

TEST(pictures, "the rocker shows a photo and a text from its slots")
{
	REFUSED(6, "cannot draw", "text rocker Up");
	TOOL("show rocker photo.png --slot 2");
	TOOL("text rocker Up --slot 3");
	expect_text("rocker", 0, "nkk-rocker", "Up");
	TOOL("show rocker --slot 2");
	expect_photo("rocker", 0, MONO);
}

TEST(pictures, "a CL01 in display mode fits what shows, and overwrites a slot only if told to")
{
	REFUSED(6, "no framebuffer", "show cl01 photo.png");
	TOOL("show cl01 photo.png --fit stretch --slot 300");
	sleep_ms(6000);
	expect_photo("cl01", 0, COLOUR);
	REFUSED(1, "add --overwrite", "text cl01 Stop --slot 300");
	TOOL("text cl01 Stop --slot 300 --overwrite");
	expect_text("cl01", 1, "nkk-52x36", "Stop");
	TOOL("screenshot cl01 shot.png --key 2");
	expect_png("cl01", 1, COLOUR, "shot.png", 0);
}

TEST(pictures, "a Codisplay takes text alone")
{
	TOOL("text digits -- -21.5");
	WAIT_FOR(sim_is("digits", "segments", "40 5b 86 6d 00 00"), 1000);
	TOOL("text digits ''");
	WAIT_FOR(sim_is("digits", "segments", "00 00 00 00 00 00"), 1000);
	REFUSED(6, "seven-segment", "show digits photo.png");
	REFUSED(6, "no pixels", "screenshot digits shot.png");
}

TEST(pictures, "color lights the LEDs that are meant")
{
	TOOL("color pair orange");
	TOOL("color pair '#0000ff' --key 1 --led lower");
	WAIT_FOR(sim_is("right", "lower", "0 0 127"), 1000);
	CHECK_STR(sim_get("right", "upper"), "127 64 0");
	CHECK_STR(sim_get("left", "lower"), "127 64 0");
	REFUSED(6, "no such LED", "color key red --led home");
}

TEST(pictures, "an offline device is named as such, and gets the picture when it returns")
{
	sim("power mirror off");
	REFUSED(3, "mirror", "color mirror green");
	WAIT_FOR(!device_is_online("mirror"), ONLINE_MS);
	REFUSED(3, "sends it when the device returns", "color mirror cyan");
	sim("power mirror on");
	WAIT_FOR(sim_pixel("mirror", 0, 63, 47) == 0x00ffff, ONLINE_MS);
	REFUSED(3, "there are cl01, digits, jog, key", "text nothing Stop");
}

TEST(pictures, "a user without access is told so")
{
	drop_privileges(false);
	REFUSED(4, "permission denied", "color key red");
}

TEST(pictures, "a CDS1 shows a packed folder")
{
	CHECK_EQ(shell(NULL, "mkdir -p in/parts in/menus/10 && cp photo.png blink.gif in"), 0);
	CHECK_EQ(shell(NULL, "cp photo.png blink.gif in/menus/10"), 0);
	TOOL("convert --format nkk-52x36 --text Öl --preview in/parts/oil.png");
	TOOL("cds1 pack in drive --fit stretch --interface i2c");
	sim("add cds1 jog i2c=1 address=0x3f irq=17 drive=/tmp/drive interface=ini");
	device_wait_online("jog", ONLINE_MS);
	test_note("%s", sim("files jog"));

	attr_write("jog", "scene", "image 1");
	WAIT_FOR(sim_is("jog", "scene", "image 1"), 1000);
	expect_photo("jog", 0, COLOUR);
	attr_write("jog", "scene", "image 1 1@76,92");
	WAIT_FOR(!sim_pixel("jog", 0, 127, 127), 1000);
	attr_write("jog", "scene", "menu 10 2 snap");
	WAIT_FOR(sim_is("jog", "scene", "menu 10 2 snap"), 1000);
	expect_photo("jog", 0, COLOUR);
	attr_write("jog", "scene", "video 1 loop");
	WAIT_FOR(sim_pixel("jog", 0, 64, 64) == 0xffffff, 2000);
	WAIT_FOR(sim_pixel("jog", 0, 64, 64) == 0xff0000, 2000);
	CHECK_EQ(sim_number("jog", "missing"), 0);

	TOOL("color jog 255,0,128");
	WAIT_FOR(sim_is("jog", "led_colour", "255 0 128"), 1000);
	REFUSED(6, "cds1 pack", "text jog Stop");
}
