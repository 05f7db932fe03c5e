// SPDX-License-Identifier: GPL-2.0
/* Pictures on a device's framebuffers, in whatever depth they have now. */

#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "devices/display.h"

/* Framebuffers of one size, and the part of each that is meant. */
struct screens {
	const struct device *device;
	unsigned int count;
	int fds[NKK_MAX_DISPLAYS];
	struct format format;
	struct box part;
};

int format_of_fb(int fd, bool lcd, struct format *format)
{
	struct fb_var_screeninfo mode;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &mode))
		return errno;

	format->width = mode.xres;
	format->height = mode.yres;
	format->lcd = lcd;
	format->layout = mode.bits_per_pixel == 1 ? LAYOUT_MONO_FB :
			 mode.bits_per_pixel == 16 ? LAYOUT_RGB565 : LAYOUT_XRGB8888;

	return 0;
}

static enum status read_mode(struct screens *screens)
{
	struct format *format = &screens->format;

	if (format_of_fb(screens->fds[0], screens->device->kind == DEVICE_SD3624, format))
		return device_failed(screens->device, "read its framebuffer's mode", errno);

	screens->part = (struct box) { 0, 0, format->width, format->height };

	return STATUS_OK;
}

static enum status choose_tile(struct screens *screens, int key)
{
	const struct format *tile = &formats[FORMAT_SD3624];
	int columns = screens->format.width / tile->width;
	int keys = columns * (screens->format.height / tile->height);

	if (!columns || key >= keys)
		return fail(STATUS_UNSUPPORTED, "%s has no key %d; it has %d, counted from 0",
			    screens->device->name, key, keys);

	screens->part = (struct box) {
		key % columns * tile->width, key / columns * tile->height, tile->width, tile->height
	};

	return STATUS_OK;
}

static enum status open_screens(const struct device *device, long key, int flags,
				struct screens *screens)
{
	unsigned int first = 0, end = 1;
	enum status status = STATUS_OK;
	char path[PATH_MAX];

	*screens = (struct screens) { .device = device };
	if (device_node(device, NODE_FB, 1, path))
		status = choose_switches(device, key, NKK_MAX_DISPLAYS, &first, &end);
	else if (device->kind != DEVICE_SD3624 && key != ALL_KEYS)
		return fail(STATUS_UNSUPPORTED, "%s has one framebuffer for both keys; drop --key",
			    device->name);

	for (unsigned int i = first; !status && i < end; i++) {
		status = device_open(device, NODE_FB, i, flags, &screens->fds[screens->count]);
		screens->count += !status;
	}
	status = status ?: read_mode(screens);
	if (!status && device->kind == DEVICE_SD3624 && key != ALL_KEYS)
		status = choose_tile(screens, key);

	return status;
}

static enum status close_screens(struct screens *screens, enum status status)
{
	while (screens->count)
		close(screens->fds[--screens->count]);

	return status;
}

/* NULL, with errno set, if it cannot be read. */
static struct picture *read_screen(const struct screens *screens, int fd)
{
	size_t size = format_size(&screens->format);
	struct picture *picture = NULL;
	uint8_t *bytes = xalloc(size, 1);

	errno = EIO;
	if (pread(fd, bytes, size, 0) == (ssize_t)size)
		picture = format_decode(&screens->format, bytes);
	free(bytes);

	return picture;
}

/* Returns 0 or an errno. The lock lets two commands work on two tiles at once. */
static int write_screen(const struct screens *screens, int fd, const struct picture *frame,
			bool dither)
{
	size_t size = format_size(&screens->format);
	struct picture *whole;
	uint8_t *bytes;
	int error;

	flock(fd, LOCK_EX);
	whole = read_screen(screens, fd);
	error = errno;
	if (whole) {
		bytes = xalloc(size, 1);
		picture_paste(whole, frame, screens->part.x, screens->part.y);
		format_encode(&screens->format, whole, dither, bytes);
		errno = EIO;
		error = pwrite(fd, bytes, size, 0) == (ssize_t)size ? 0 : errno;
		free(bytes);
		free(whole);
	}
	flock(fd, LOCK_UN);

	return error;
}

static int show_frame(const struct screens *screens, const struct picture *frame, bool dither)
{
	int error = 0;

	for (unsigned int i = 0; !error && i < screens->count; i++)
		error = write_screen(screens, screens->fds[i], frame, dither);
	for (unsigned int i = 0; !error && i < screens->count; i++)
		error = fsync(screens->fds[i]) ? errno : 0;

	return error;
}

static void sleep_until(uint64_t ms)
{
	struct timespec when = { .tv_sec = ms / 1000, .tv_nsec = ms % 1000 * 1000000 };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &when, NULL);
}

/*
 * Keeps the file's time, and leaves frames out where the wire is too slow. It
 * plays on through an outage, which the driver mends. Returns the last error.
 */
static int play(const struct screens *screens, const struct animation *animation, uint64_t plays,
		bool dither)
{
	uint64_t frames = plays ? plays * animation->count : UINT64_MAX, due = clock_ms();
	int error = 0;

	for (uint64_t i = 0; i < frames && error != ENODEV; i++) {
		const struct picture *frame = animation->frames[i % animation->count];

		due += frame->delay_ms;
		if (i && i < frames - 1 && clock_ms() >= due)
			continue;
		error = show_frame(screens, frame, dither);
		sleep_until(due);
	}

	return error;
}

enum status fb_show(const struct device *device, long key, struct content *content, long loops)
{
	struct animation animation = {};
	struct screens screens;
	struct format part;
	enum status status;
	uint64_t plays;
	int error;

	status = open_screens(device, key, O_RDWR, &screens);
	part = screens.format;
	part.width = screens.part.width;
	part.height = screens.part.height;
	status = status ?: content_render(content, &part, format_fitting(&part), false, &animation);
	if (status)
		return close_screens(&screens, status);

	plays = loops == PLAYS_AS_FILE ? animation.plays : (uint64_t)loops;
	if (animation.count == 1)
		plays = 1;
	if (!plays && isatty(STDERR_FILENO))
		note("%s plays until Ctrl-C", content->path);

	error = play(&screens, &animation, plays, content->dither);
	if (error == ENOTCONN || error == ETIMEDOUT)
		status = device_state_sent(device);
	if (error && !status)
		status = device_failed(device, "show it", error);
	animation_free(&animation);

	return close_screens(&screens, status);
}

enum status fb_capture(const struct device *device, long key, struct animation *pictures)
{
	struct screens screens;
	enum status status = open_screens(device, key, O_RDONLY, &screens);

	for (unsigned int i = 0; !status && i < screens.count; i++) {
		struct picture *whole = read_screen(&screens, screens.fds[i]), *part;

		if (!whole)
			return close_screens(&screens,
					     device_failed(device, "read its framebuffer", errno));

		part = picture_new(screens.part.width, screens.part.height, PIXEL_CLEAR);
		picture_paste(part, whole, -screens.part.x, -screens.part.y);
		animation_add(pictures, part);
		free(whole);
	}

	return close_screens(&screens, status);
}
