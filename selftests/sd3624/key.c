// SPDX-License-Identifier: GPL-2.0
/* What the SD3624's tests share. */

#include "key.h"

const char *key;
int fb;

void key_setup(void)
{
	static const uint8_t white[PICTURE_SIZE];

	key = test_arg("device", "key");
	device_wait_online(key, 3000);
	fb = fb_open(key, 0);

	if (fb_set_depth(fb, 1) || ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK))
		FAIL("setting the framebuffer up: %s", strerror(errno));
	attr_write(key, "refresh_ms", "0");
	attr_write(key, "invert", "0");
	attr_write(key, "group", "0");
	led_set("upper", "127 127 127");
	led_set("lower", "127 127 127");
	if (pwrite(fb, white, sizeof(white), 0) != sizeof(white) || fsync(fb))
		FAIL("clearing the picture: %s", strerror(errno));
	sim("mark %s", key);
}

bool pixel_is_set(const uint8_t *picture, size_t pitch, int x, int y)
{
	return picture[y * pitch + x / 8] >> x % 8 & 1;
}

void pixel_set(uint8_t *picture, size_t pitch, int x, int y)
{
	picture[y * pitch + x / 8] |= 1U << x % 8;
}

void random_bytes(uint8_t *bytes, size_t len)
{
	while (len--)
		*bytes++ = (uint8_t)test_random(256);
}

bool shows_tile(const char *model, const uint8_t *picture, size_t pitch, int left, int top)
{
	struct picture *shown = sim_picture(model, 0);
	bool same = true;

	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < WIDTH; x++)
			same &= pixel_is_set(picture, pitch, left + x, top + y) ==
				!shown->pixels[y * WIDTH + x];
	free(shown);
	return same;
}

bool shows(const uint8_t *picture)
{
	return shows_tile(key, picture, PITCH, 0, 0);
}

const char *fb_path(void)
{
	return text("/dev%s", strrchr(file_find(attr_path(key, "device/graphics/fb*")), '/'));
}

void fb_put(int fd, const void *picture, size_t len)
{
	CHECK_EQ(pwrite(fd, picture, len, 0), len);
}

void fb_draw(int fd, const void *picture, size_t len)
{
	fb_put(fd, picture, len);
	CHECK_ERRNO(fsync(fd), 0);
}

uint8_t *fb_map(int fd, size_t len)
{
	void *memory = mmap(NULL, len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (memory == MAP_FAILED)
		FAIL("mapping the framebuffer: %s", strerror(errno));
	return memory;
}

int fb_set_depth(int fd, unsigned int depth)
{
	struct fb_var_screeninfo var;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &var))
		return -1;
	var.bits_per_pixel = depth;
	return ioctl(fd, FBIOPUT_VSCREENINFO, &var);
}

const char *led_path(const char *segment, const char *attr)
{
	return text("/sys/class/leds/%s:rgb:%s/%s", key, segment, attr);
}

void led_set(const char *segment, const char *rgb)
{
	file_write(led_path(segment, "multi_intensity"), rgb);
	file_write(led_path(segment, "brightness"), "127");
}

const char *new_bytes(void)
{
	const char *bytes;

	sim_wait_quiet(key, 30);
	bytes = sim("wire %s", key);
	sim("mark %s", key);
	return bytes;
}
