// SPDX-License-Identifier: GPL-2.0
/*
 * narrow32 NAME [KIND TTY]: uses the ioctls of each node of a device from a 32-bit
 * program. With a tty, it attaches the device first.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/fb.h>
#include <linux/input.h>
#include <linux/tty.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <keypanel/attach.h>
#include <keypanel/nkk.h>

#define NEED(condition)	((condition) ? (void)0 : err(1, "%s: %s", name, #condition))

static const char *name;

static void attach(const char *kind, const char *path)
{
	static struct keypanel_attach request = {
		.count = 1, .properties = { { .name = "label", .type = KEYPANEL_PROPERTY_TEXT } },
	};
	int tty = open(path, O_RDWR | O_NOCTTY), number = N_DEVELOPMENT;

	snprintf(request.kind, sizeof(request.kind), "%s", kind);
	snprintf(request.properties[0].text, sizeof(request.properties[0].text), "%s", name);
	NEED(!ioctl(tty, TIOCSETD, &number));
	NEED(ioctl(tty, KEYPANEL_IOC_ATTACH, &request) >= 0);
}

static void wait_online(void)
{
	char path[128], online = '0';
	int fd;

	snprintf(path, sizeof(path), "/sys/class/keypanel/%s/online", name);
	fd = open(path, O_RDONLY);
	for (int tries = 0; online != '1'; tries++) {
		NEED(tries < 50 && pread(fd, &online, 1, 0) == 1);
		usleep(100000);
	}
}

/* Opens the node in @folder for the device's first child like @pattern; -1 if it has none. */
static int open_node(const char *pattern, const char *folder)
{
	char path[128];
	glob_t found;
	int fd;

	snprintf(path, sizeof(path), "/sys/class/keypanel/%s/device/%s", name, pattern);
	if (glob(path, 0, NULL, &found))
		return -1;

	snprintf(path, sizeof(path), "%s%s", folder, strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	fd = open(path, O_RDWR);
	NEED(fd >= 0);
	return fd;
}

static void use_keys(int fd)
{
	unsigned int key[] = { 0, KEY_B };
	char text[32];

	NEED(ioctl(fd, EVIOCGNAME(sizeof(text)), text) > 0 && !strcmp(text, name));
	NEED(!ioctl(fd, EVIOCSKEYCODE, key));
	key[1] = 0;
	NEED(!ioctl(fd, EVIOCGKEYCODE, key) && key[1] == KEY_B);
}

static void use_framebuffer(int fd)
{
	static const uint16_t pixels[] = { 0xffff, 0, 0xffff, 0, 0xffff };
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;

	NEED(!ioctl(fd, FBIOGET_VSCREENINFO, &var));
	var.bits_per_pixel = 16;
	NEED(!ioctl(fd, FBIOPUT_VSCREENINFO, &var));
	NEED(!ioctl(fd, FBIOGET_FSCREENINFO, &fix) && fix.line_length == 2 * var.xres);
	NEED(!ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK));
	NEED(write(fd, pixels, sizeof(pixels)) == sizeof(pixels) && !fsync(fd));
}

static void use_store(int fd)
{
	/* A request's number holds the size of its argument, as this program lays it out. */
	static const unsigned int requests[] = {
		NKK_IOC_GET_SLOTS, NKK_IOC_READ_PICTURE, NKK_IOC_WRITE_PICTURE,
		NKK_IOC_READ_ATTRIBUTES, NKK_IOC_WRITE_ATTRIBUTES, NKK_IOC_READ_SETUP,
		NKK_IOC_WRITE_SETUP, NKK_IOC_ERASE, NKK_IOC_STEP, NKK_IOC_SET_TIMERS,
		NKK_IOC_DRAW_TEXT, NKK_IOC_FILL_ROWS, NKK_IOC_SET_KIT, NKK_IOC_OLED,
	};
	struct nkk_show show = { { 0, 21 } };
	struct nkk_info info;

	NEED(!ioctl(fd, NKK_IOC_GET_INFO, &info) && info.keys == 2);
	for (size_t i = 0; i < sizeof(requests) / sizeof(*requests); i++)
		NEED(ioctl(fd, requests[i], NULL) < 0 && errno != ENOTTY);
	NEED(!ioctl(fd, NKK_IOC_SHOW, &show));
}

int main(int argc, char **argv)
{
	int fd;

	if (argc != 2 && argc != 4)
		errx(2, "usage: narrow32 NAME [KIND TTY]");

	name = argv[1];
	if (argc == 4)
		attach(argv[2], argv[3]);
	wait_online();

	fd = open_node("input/input*/event*", "/dev/input");
	if (fd >= 0)
		use_keys(fd);
	fd = open_node("graphics/fb*", "/dev");
	if (fd >= 0)
		use_framebuffer(fd);
	fd = openat(open("/dev", O_PATH), name, O_RDWR);
	if (fd >= 0)
		use_store(fd);

	return 0;
}
