// SPDX-License-Identifier: GPL-2.0
/* The framebuffer as programs use and misuse it. */

#include <fcntl.h>
#include <stdio.h>

#include "key.h"

#define PIXELS	((size_t)WIDTH * HEIGHT)

/* Sparse, because busy wires are what these tests cost. */
static const uint8_t dots[PICTURE_SIZE] = { 0x01, [62] = 0x10, [119] = 0x08 };

SETUP(framebuffer)
{
	key_setup();
}

TEST(framebuffer, "it is 36x24 with five bytes a row, and reads back what was written")
{
	uint8_t back[2 * PICTURE_SIZE];
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;

	CHECK_ERRNO(ioctl(fb, FBIOGET_VSCREENINFO, &var), 0);
	CHECK_ERRNO(ioctl(fb, FBIOGET_FSCREENINFO, &fix), 0);
	CHECK_EQ(var.xres, WIDTH);
	CHECK_EQ(var.yres, HEIGHT);
	CHECK_EQ(fix.line_length, PITCH);
	CHECK_EQ(fix.visual, FB_VISUAL_MONO01);
	CHECK_EQ(fix.smem_start, 0);
	CHECK_STR(fix.id, key);
	CHECK_ERRNO(ioctl(fb, FBIOPAN_DISPLAY, &var), 0);

	fb_put(fb, dots, sizeof(dots));
	CHECK_EQ(read(fb, back, sizeof(back)), PICTURE_SIZE);
	CHECK_MEM(back, dots, sizeof(dots));
	CHECK_EQ(read(fb, back, sizeof(back)), 0);
}

TEST(framebuffer, "what lies past its end is refused, and so is a bad buffer")
{
	uint8_t *unreadable = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	uint8_t more[PICTURE_SIZE + 1] = { };

	CHECK_EQ(write(fb, more, sizeof(more)), PICTURE_SIZE);
	CHECK_ERRNO(write(fb, more, 1), ENOSPC);
	CHECK_ERRNO(pwrite(fb, more, 1, 1LL << 40), ENOSPC);
	CHECK_EQ(pwrite(fb, more, 0, 0), 0);
	CHECK_ERRNO(pwrite(fb, unreadable, 1, 0), EFAULT);
	CHECK(mmap(NULL, 1 << 20, PROT_READ, MAP_SHARED, fb, 0) == MAP_FAILED);
	CHECK(mmap(NULL, 1, PROT_READ, MAP_SHARED, fb, 1 << 20) == MAP_FAILED);
	CHECK_STR(new_bytes(), "");
}

TEST(framebuffer, "at 16 bits a pixel, dark colours are black")
{
	uint16_t pixels[PIXELS];

	memset(pixels, 0xff, sizeof(pixels));
	pixels[0] = 0x0000;
	pixels[1] = 0x07e0;
	pixels[12 * WIDTH + 20] = 0xf81f;
	pixels[PIXELS - 2] = 0x8410;
	pixels[PIXELS - 1] = 0x7bef;
	CHECK_ERRNO(fb_set_depth(fb, 16), 0);
	fb_draw(fb, pixels, sizeof(pixels));
	CHECK(shows(dots));
}

TEST(framebuffer, "at 32 bits a pixel the same, whatever the top byte")
{
	uint32_t pixels[PIXELS];

	memset(pixels, 0xff, sizeof(pixels));
	pixels[0] = 0xff0000ff;
	pixels[1] = 0x0000ff00;
	pixels[2] = 0x00ff8000;
	pixels[12 * WIDTH + 20] = 0x000080ff;
	pixels[PIXELS - 2] = 0x00808080;
	pixels[PIXELS - 1] = 0x007f7f7f;
	CHECK_ERRNO(fb_set_depth(fb, 32), 0);
	fb_draw(fb, pixels, sizeof(pixels));
	CHECK(shows(dots));
}

TEST(framebuffer, "a change of depth keeps the picture and the mapping")
{
	uint8_t *memory = fb_map(fb, 4 * PIXELS);
	struct fb_fix_screeninfo fix;

	fb_draw(fb, dots, sizeof(dots));
	new_bytes();

	CHECK_ERRNO(fb_set_depth(fb, 16), 0);
	CHECK_MEM(memory, "\0\0\xff\xff", 4);
	CHECK_ERRNO(fb_set_depth(fb, 32), 0);
	CHECK_MEM(memory, "\0\0\0\0\xff\xff\xff\0", 8);
	CHECK_ERRNO(ioctl(fb, FBIOGET_FSCREENINFO, &fix), 0);
	CHECK_EQ(fix.line_length, 4 * WIDTH);
	CHECK_EQ(fix.visual, FB_VISUAL_TRUECOLOR);
	CHECK_ERRNO(fsync(fb), 0);
	CHECK_ERRNO(fb_set_depth(fb, 1), 0);
	CHECK_MEM(memory, dots, sizeof(dots));
	CHECK_STR(new_bytes(), "");
}

TEST(framebuffer, "another size or depth is refused, and changes nothing")
{
	struct fb_var_screeninfo var;

	CHECK_ERRNO(fb_set_depth(fb, 8), EINVAL);
	CHECK_ERRNO(fb_set_depth(fb, 24), EINVAL);
	CHECK_ERRNO(ioctl(fb, FBIOGET_VSCREENINFO, &var), 0);
	CHECK_EQ(var.bits_per_pixel, 1);
	var.xres = 64;
	CHECK_ERRNO(ioctl(fb, FBIOPUT_VSCREENINFO, &var), EINVAL);
}

TEST(framebuffer, "each store into a mapping goes out unasked")
{
	uint8_t *memory = fb_map(fb, PICTURE_SIZE);

	memory[0] = 1;
	CHECK_STR(new_bytes(), "40 01 01 0e 01 43");
	memory[0] = 0;
	CHECK_STR(new_bytes(), "40 01 01 0e 00 43");
}

TEST(framebuffer, "fsync waits for a picture that was only mapped")
{
	int fd = fb_open(key, 0);

	memcpy(fb_map(fd, PICTURE_SIZE), dots, sizeof(dots));
	CHECK_ERRNO(fsync(fd), 0);
	CHECK(shows(dots));
}

static void map_and_exit(void *picture)
{
	memcpy(fb_map(fb_open(key, 0), PICTURE_SIZE), picture, PICTURE_SIZE);
}

static void write_and_exit(void *picture)
{
	fb_put(fb_open(key, 0), picture, PICTURE_SIZE);
}

TEST(framebuffer, "a picture mapped or written just before exit arrives, and stays")
{
	uint8_t picture[PICTURE_SIZE] = { [7] = 0x42 };

	close(fb);
	child_join(child_start(map_and_exit, picture));
	WAIT_FOR(shows(picture), 100);

	picture[100] = 0x18;
	child_join(child_start(write_and_exit, picture));
	sleep_ms(2000);
	CHECK(shows(picture));
}

TEST(framebuffer, "opening, setting a pixel and closing, over and over, ends with the last picture")
{
	uint8_t picture[PICTURE_SIZE] = { };
	char path[32];

	snprintf(path, sizeof(path), "%s", fb_path());
	close(fb);
	for (unsigned int round = test_scale(50, 1000); round; round--) {
		int fd = open(path, O_WRONLY);

		picture[test_random(PICTURE_SIZE)] ^= 1U << test_random(4);
		fb_put(fd, picture, sizeof(picture));
		close(fd);
	}
	WAIT_FOR(shows(picture), 200);
}

TEST(framebuffer, "when nobody draws, the worker never wakes, mapped or not")
{
	int64_t wakeups;

	fb_map(fb, PICTURE_SIZE)[0] = 1;
	new_bytes();
	wakeups = device_stat(key, "wakeups");
	sleep_ms(5000);
	CHECK_EQ(device_stat(key, "wakeups"), wakeups);
	CHECK_STR(new_bytes(), "");
}

TEST(framebuffer, "a 32-bit program draws")
{
	CHECK_EQ(shell(NULL, "draw32 %s", fb_path()), 0);
	CHECK(shows((uint8_t[PICTURE_SIZE]) { 1 }));
}

static int move_console_here(void)
{
	struct fb_con2fbmap map = { 1, (uint32_t)strtoul(fb_path() + strlen("/dev/fb"), NULL, 10) };

	return ioctl(fb, FBIOPUT_CON2FBMAP, &map);
}

TEST(framebuffer, "the console stays off fb0 and all the others")
{
	uint8_t back[PICTURE_SIZE], white[PICTURE_SIZE] = { };

	CHECK(file_exists("/sys/class/graphics/fb0"));

	move_console_here();
	file_write("/dev/tty1", "Hello");
	sleep_ms(1000);
	CHECK_EQ(read(fb, back, sizeof(back)), sizeof(back));
	CHECK_MEM(back, white, sizeof(white));
	CHECK_STR(new_bytes(), "");
}

TEST(framebuffer, "unbinding in mid-update gives ENODEV, and leaves mappings harmless")
{
	struct binding binding = device_binding(key);
	volatile uint8_t *memory = fb_map(fb, PICTURE_SIZE);
	uint8_t picture[PICTURE_SIZE];
	int stale = fb;

	random_bytes(picture, sizeof(picture));
	fb_put(fb, picture, sizeof(picture));
	memory[0] = 1;
	device_unbind(&binding);

	memory[1] = 2;
	CHECK_ERRNO(pwrite(stale, picture, 1, 0), ENODEV);
	CHECK_ERRNO(pread(stale, picture, 1, 0), ENODEV);
	CHECK_ERRNO(fsync(stale), ENODEV);
	CHECK_ERRNO(ioctl(stale, FBIOBLANK, FB_BLANK_NORMAL), ENODEV);

	CHECK_EQ(device_try_bind(&binding), 0);
	key_setup();
	memset((void *)memory, 0xff, PICTURE_SIZE);
	CHECK_ERRNO(fsync(stale), ENODEV);
	CHECK_STR(new_bytes(), "");
}

SETUP(console)
{
	key_setup();
}

TEST(console, "the console draws on a key when that is asked for")
{
	struct binding binding = device_binding(key);
	uint8_t picture[PICTURE_SIZE];

	file_write("/sys/module/keypanel_fb/parameters/console", "1");
	CHECK_ERRNO(move_console_here(), 0);
	file_write("/dev/tty1", "\033[?25l\033[2J\033[HHi\r\033[@");
	sleep_ms(200);
	CHECK_EQ(read(fb, picture, sizeof(picture)), sizeof(picture));
	CHECK(memcmp(picture, picture + PITCH, PICTURE_SIZE / 2) != 0);
	CHECK(shows(picture));

	file_write("/sys/module/keypanel_fb/parameters/console", "0");
	device_unbind(&binding);
	CHECK_EQ(device_try_bind(&binding), 0);
}

SETUP(slow_wire)
{
	key_setup();
}

TEST(slow_wire, "the lowest rate leaves a controller room to round it down")
{
	fb_draw(fb, dots, sizeof(dots));
	CHECK_IN(sim_number(key, "clock_hz"), 140000, 145000);
}

TEST(slow_wire, "the last close returns before the picture is out, and fsync after")
{
	uint8_t picture[PICTURE_SIZE];
	uint64_t closed;

	memset(picture, 0xff, sizeof(picture));
	fb_draw(fb, picture, sizeof(picture));
	CHECK_EQ(sim_number(key, "sequence_bytes"), 293);
	CHECK(shows(picture));

	memset(picture, 0xaa, sizeof(picture));
	munmap(memcpy(fb_map(fb, PICTURE_SIZE), picture, sizeof(picture)), PICTURE_SIZE);
	close(fb);
	closed = now_ns();
	WAIT_FOR(shows(picture), 200);
	CHECK(closed < (uint64_t)sim_number(key, "sequence_end_ns"));
}
