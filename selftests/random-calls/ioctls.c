// SPDX-License-Identifier: GPL-2.0
/* One random call on a framebuffer, an input device or an NKK's node. */

#include <keypanel/nkk.h>
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "random.h"

/* The argument is random, and as long as the request says. */
static int sized_ioctl(int fd, unsigned int request, size_t size)
{
	static uint8_t argument[ARGUMENT_SIZE];

	random_fields(argument, size);
	return checked_ioctl(fd, request, argument, size);
}

static bool random_transfer(const struct open_file *file)
{
	static uint8_t data[ARGUMENT_SIZE];
	size_t size = random_number() % sizeof(data);
	off_t offset = (off_t)(int32_t)random_number();
	ssize_t got;

	if (file->type != FILE_INPUT && test_random(2)) {
		random_bytes(data, size);
		return pwrite(file->fd, data, size, offset) > 0;
	}

	got = file->type == FILE_FB ? pread(file->fd, data, size, offset) :
				      read(file->fd, data, size);
	if (got > 0)
		check_no_kernel_memory("read()", data, (size_t)got);
	return got > 0;
}

static bool random_mapping(const struct open_file *file)
{
	size_t page = (size_t)getpagesize(), size = (1 + test_random(3)) * page;
	uint8_t *map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file->fd,
			    (off_t)(random_number() * page));

	if (map == MAP_FAILED)
		return false;

	/* This reaches past the picture, to the end of its last page. */
	check_no_kernel_memory("mmap()", map, size);
	map[test_random((uint32_t)size)] ^= 1;
	munmap(map, size);
	return true;
}

static bool random_mode(int fd)
{
	static const uint32_t depths[] = { 1, 16, 32 };
	static const unsigned int requests[] = { FBIOPUT_VSCREENINFO, FBIOPAN_DISPLAY };
	struct fb_var_screeninfo mode;

	CHECK_ERRNO(ioctl(fd, FBIOGET_VSCREENINFO, &mode), 0);
	mode.bits_per_pixel = PICK(depths);
	random_damage(&mode, sizeof(mode));
	return checked_ioctl(fd, PICK(requests), &mode, sizeof(mode)) >= 0;
}

static bool random_palette(int fd)
{
	static uint16_t colours[512];
	struct fb_cmap map = { random_number(), random_number() % COUNT(colours),
			       colours, colours, colours, test_random(2) ? colours : NULL };
	int result = checked_ioctl(fd, test_random(2) ? FBIOGETCMAP : FBIOPUTCMAP, &map,
				   sizeof(map));

	check_no_kernel_memory("the palette", colours, sizeof(colours));
	return result >= 0;
}

static bool random_fb_call(const struct open_file *file)
{
	switch (test_random(12)) {
	case 0:
		return sized_ioctl(file->fd, FBIOGET_VSCREENINFO,
				   sizeof(struct fb_var_screeninfo)) >= 0;
	case 1:
		return sized_ioctl(file->fd, FBIOGET_FSCREENINFO,
				   sizeof(struct fb_fix_screeninfo)) >= 0;
	case 2 ... 4:
		return random_mode(file->fd);
	case 5:
		return random_palette(file->fd);
	case 6:
		return !ioctl(file->fd, FBIOBLANK, (unsigned long)random_number());
	case 7:
		return random_mapping(file);
	case 8:
		/* The rest of fbdev's numbers, the console's among them. */
		return sized_ioctl(file->fd, FBIOGET_CON2FBMAP + test_random(24), 256) >= 0;
	case 9:
		return !test_random(8) && !fsync(file->fd);
	default:
		return random_transfer(file);
	}
}

static bool random_input_call(const struct open_file *file)
{
	static const unsigned int requests[] = {
		EVIOCGVERSION, EVIOCGID, EVIOCGREP, EVIOCSREP, EVIOCGKEYCODE, EVIOCGKEYCODE_V2,
		EVIOCSKEYCODE, EVIOCSKEYCODE_V2, EVIOCGNAME(64), EVIOCGPHYS(64), EVIOCGUNIQ(64),
		EVIOCGPROP(8), EVIOCGKEY(96), EVIOCGLED(8), EVIOCGSW(8), EVIOCGBIT(0, 8),
		EVIOCGBIT(EV_KEY, 96), EVIOCGBIT(EV_ABS, 8), EVIOCGABS(ABS_WHEEL),
		EVIOCGABS(ABS_MISC), EVIOCSABS(ABS_WHEEL), EVIOCSABS(ABS_MISC), EVIOCGMTSLOTS(64),
		EVIOCGEFFECTS, EVIOCSCLOCKID,
	};
	struct input_keymap_entry entry = {
		.flags = (uint8_t)test_random(2), .len = (uint8_t)(1 << test_random(3)),
		.index = (uint16_t)random_number(), .keycode = random_number(),
		.scancode = { (uint8_t)random_number() },
	};
	unsigned int request = PICK(requests);

	switch (test_random(8)) {
	case 0:
	case 1:
		return checked_ioctl(file->fd, test_random(2) ? EVIOCSKEYCODE_V2 : EVIOCGKEYCODE_V2,
				     &entry, sizeof(entry)) >= 0;
	case 2:
		return !ioctl(file->fd, EVIOCGRAB, (unsigned long)test_random(2));
	case 3:
		return random_transfer(file);
	default:
		return sized_ioctl(file->fd, request, _IOC_SIZE(request)) >= 0;
	}
}

/* A whole picture is slow to send, so most of these are spoilt. */
static int random_picture(int fd, unsigned int request)
{
	static const uint32_t sizes[NKK_FORMATS] = { 6144, 3744, 768, 12288 };
	static uint8_t pixels[NKK_MAX_PICTURE_SIZE];
	uint16_t format = test_random(4) ? NKK_FORMAT_ROCKER : (uint16_t)test_random(NKK_FORMATS);
	struct nkk_picture picture = {
		.data = test_random(4) ? (uintptr_t)pixels : random_number() % 4096,
		.length = test_random(2) ? sizes[format] : random_number(),
		.format = test_random(4) ? format : (uint16_t)random_number(),
		.address = (uint16_t)random_number(),
	};
	int result;

	random_bytes(pixels, sizes[format]);
	result = checked_ioctl(fd, request, &picture, sizeof(picture));
	check_no_kernel_memory("a picture", pixels, sizes[format]);
	return result;
}

static int random_drawing(int fd, unsigned int request)
{
	struct nkk_text line = { .length = 4, .foreground = 0xffff, .text = "TEST" };
	struct nkk_fill fill = { .count = 4, .color = 0xf800 };
	void *argument = request == NKK_IOC_DRAW_TEXT ? (void *)&line : &fill;

	random_damage(argument, _IOC_SIZE(request));
	return checked_ioctl(fd, request, argument, _IOC_SIZE(request));
}

static int random_nkk_ioctl(int fd, unsigned int request)
{
	static const uint32_t erase = NKK_ERASE_EVERYTHING;

	if (request == NKK_IOC_READ_PICTURE || request == NKK_IOC_WRITE_PICTURE)
		return random_picture(fd, request);
	if (request == NKK_IOC_DRAW_TEXT || request == NKK_IOC_FILL_ROWS)
		return random_drawing(fd, request);
	if (request == NKK_IOC_ERASE && !test_random(4))
		return checked_ioctl(fd, request, &erase, sizeof(erase));

	return sized_ioctl(fd, request, _IOC_SIZE(request));
}

static bool random_nkk_call(const struct open_file *file, bool privileged)
{
	static const unsigned int requests[] = {
		NKK_IOC_GET_INFO, NKK_IOC_GET_SLOTS, NKK_IOC_READ_PICTURE, NKK_IOC_WRITE_PICTURE,
		NKK_IOC_READ_ATTRIBUTES, NKK_IOC_WRITE_ATTRIBUTES, NKK_IOC_READ_SETUP,
		NKK_IOC_WRITE_SETUP, NKK_IOC_ERASE, NKK_IOC_SHOW, NKK_IOC_STEP, NKK_IOC_SET_TIMERS,
		NKK_IOC_DRAW_TEXT, NKK_IOC_FILL_ROWS, NKK_IOC_SET_KIT, NKK_IOC_OLED,
	};
	unsigned int request = PICK(requests);
	int result;

	if (!test_random(16))
		return random_transfer(file);

	/* A request with another size or direction is another request. */
	if (!test_random(16)) {
		request ^= 1U << (_IOC_SIZESHIFT + test_random(_IOC_SIZEBITS + _IOC_DIRBITS));
		CHECK_EQ(sized_ioctl(file->fd, request, 256), -ENOTTY);
		return false;
	}

	result = random_nkk_ioctl(file->fd, request);
	if (!privileged && (request == NKK_IOC_SET_KIT || request == NKK_IOC_OLED))
		CHECK_EQ(result, -EPERM);
	return result >= 0;
}

bool random_node_call(const struct open_file *file, bool privileged)
{
	if (file->type == FILE_FB)
		return random_fb_call(file);

	return file->type == FILE_INPUT ? random_input_call(file) :
					  random_nkk_call(file, privileged);
}
