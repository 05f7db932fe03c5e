// SPDX-License-Identifier: GPL-2.0
/* Pictures on a device's framebuffers, in whatever depth they have at the time. */

#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "devices/kind.h"

/* The framebuffers @first to @end - 1, and the part of each that a key means. */
struct area {
	unsigned int first;
	unsigned int end;
	struct box part;
};

int fb_format(int fd, bool lcd, struct format *format)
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

void fb_describe(struct shape *shape, unsigned int count, int width, int height, bool lcd)
{
	shape->screens = count;
	shape->screen = (struct format) {
		.width = width,
		.height = height,
		.layout = lcd ? LAYOUT_MONO_FB : LAYOUT_RGB565,
		.lcd = lcd,
	};
}

/* Through sysfs, which everybody may read. */
void fb_probe(struct shape *shape, bool lcd)
{
	char path[PATH_MAX], size[32], *folder;
	int width, height;

	if (!device_node(&shape->device, NODE_FB, 0, path))
		return;

	folder = xprintf("/sys/class/graphics/%s", basename(path));
	sysfs_read(folder, "virtual_size", size, sizeof(size));
	free(folder);
	if (sscanf(size, "%d,%d", &width, &height) == 2)
		fb_describe(shape, MIN(device_node_count(&shape->device, NODE_FB), MAX_SCREENS),
			    width, height, lcd);
}

static enum status choose_tile(const struct shape *shape, int key, struct box *part)
{
	const struct format *tile = &formats[FORMAT_SD3624];
	int columns = shape->screen.width / tile->width;
	int keys = columns * (shape->screen.height / tile->height);

	if (!columns || key >= keys)
		return fail(STATUS_UNSUPPORTED, "%s has no key %d; it has %d, counted from 0",
			    shape->device.name, key, keys);

	*part = (struct box) {
		key % columns * tile->width, key / columns * tile->height, tile->width, tile->height
	};

	return STATUS_OK;
}

static enum status choose_area(const struct shape *shape, long key, struct area *area)
{
	const struct device *device = &shape->device;

	*area = (struct area) {
		0, shape->screens, { 0, 0, shape->screen.width, shape->screen.height }
	};
	if (!shape->screens)
		return fail(STATUS_UNSUPPORTED, "%s (%s) has no framebuffer", device->name,
			    device->model);
	if (key == ALL_KEYS)
		return STATUS_OK;
	if (shape->screens > 1)
		return choose_switches(device, key, shape->screens, &area->first, &area->end);
	if (shape->screen.lcd)
		return choose_tile(shape, key, &area->part);

	return fail(STATUS_UNSUPPORTED, "%s has one framebuffer for both keys; drop --key",
		    device->name);
}

enum status fb_render(const struct shape *shape, struct content *content, struct face *face)
{
	struct format *format = &face->format;
	struct animation animation = {};
	enum status status;
	struct area area;

	status = choose_area(shape, face->key, &area);
	*format = shape->screen;
	format->width = area.part.width;
	format->height = area.part.height;
	status = status ?: content_render(content, format, format_fitting(format), false,
					  &animation);
	if (status)
		return status;

	face->count = animation.count;
	face->plays = animation.plays;
	face->frames = xalloc(face->count, sizeof(*face->frames));
	for (size_t i = 0; i < face->count; i++) {
		face->frames[i].delay_ms = animation.frames[i]->delay_ms;
		face->frames[i].bytes = xalloc(format_size(format), 1);
		format_encode(format, animation.frames[i], face->frames[i].bytes);
	}
	animation_free(&animation);

	return STATUS_OK;
}

static size_t pitch(const struct format *format)
{
	struct format row = *format;

	row.height = 1;

	return format_size(&row);
}

/* Lays @bytes, of the format @part, into the @rows of @screen, from column @x on. */
static void lay_in(const struct format *screen, uint8_t *rows, int x, const struct format *part,
		   const uint8_t *bytes)
{
	size_t from = pitch(part), to = pitch(screen);

	for (int y = 0; y < part->height; y++, rows += to, bytes += from) {
		if (part->layout != LAYOUT_MONO_FB) {
			memcpy(rows + x * (from / part->width), bytes, from);
			continue;
		}
		for (int i = 0, at = x; i < part->width; i++, at++) {
			rows[at / 8] &= ~(1 << at % 8);
			rows[at / 8] |= (bytes[i / 8] >> i % 8 & 1) << at % 8;
		}
	}
}

/* Returns 0 or an errno. The lock lets two programs work on two tiles at once. */
static int write_part(int fd, const struct format *screen, struct box box,
		      const struct format *part, const uint8_t *bytes)
{
	ssize_t size = pitch(screen) * box.height;
	off_t offset = pitch(screen) * box.y;
	uint8_t *rows = xalloc(size, 1);
	bool done;
	int error;

	flock(fd, LOCK_EX);
	errno = EIO;
	done = pread(fd, rows, size, offset) == size;
	if (done) {
		lay_in(screen, rows, box.x, part, bytes);
		done = pwrite(fd, rows, size, offset) == size;
	}
	error = done ? 0 : errno;
	flock(fd, LOCK_UN);
	free(rows);

	return error;
}

static int write_frame(int fd, struct box box, const struct face *face, size_t frame)
{
	const uint8_t *bytes = face->frames[frame].bytes;
	struct format screen = {}, part = face->format;
	uint8_t *converted = NULL;
	int error;

	error = fb_format(fd, part.lcd, &screen);
	if (error)
		return error;
	if (part.width != box.width || part.height != box.height ||
	    box.x + box.width > screen.width)
		return EINVAL;

	if (part.layout != screen.layout) {
		struct picture *picture = format_decode(&part, bytes);

		part.layout = screen.layout;
		converted = xalloc(format_size(&part), 1);
		format_encode(&part, picture, converted);
		free(picture);
	}
	error = write_part(fd, &screen, box, &part, converted ?: bytes);
	free(converted);

	return error;
}

static enum status outcome(struct display *display, int error)
{
	const struct device *device = &display->shape.device;
	enum status status = STATUS_OK;

	display->removed = error == ENODEV;
	if (error == ENOTCONN || error == ETIMEDOUT)
		status = device_state_sent(device);

	return error && !status ? device_failed(device, "show it", error) : status;
}

enum status fb_send(struct display *display, const struct face *face, size_t frame)
{
	struct area area;
	enum status status = choose_area(&display->shape, face->key, &area);

	for (unsigned int i = area.first; !status && i < area.end; i++)
		status = outcome(display, write_frame(display->screens[i], area.part, face, frame));

	return status;
}

enum status fb_wait(struct display *display, long key)
{
	struct area area;
	enum status status = choose_area(&display->shape, key, &area);

	for (unsigned int i = area.first; !status && i < area.end; i++)
		status = outcome(display, fsync(display->screens[i]) ? errno : 0);

	return status;
}

static enum status capture_part(const struct shape *shape, int fd, struct box box,
				struct animation *pictures)
{
	struct picture *whole = NULL, *part;
	struct format screen = {};
	uint8_t *bytes;
	int error;

	error = fb_format(fd, shape->screen.lcd, &screen);
	if (error)
		return device_failed(&shape->device, "read its framebuffer's mode", error);

	bytes = xalloc(format_size(&screen), 1);
	errno = EIO;
	if (pread(fd, bytes, format_size(&screen), 0) == (ssize_t)format_size(&screen))
		whole = format_decode(&screen, bytes);
	error = errno;
	free(bytes);
	if (!whole)
		return device_failed(&shape->device, "read its framebuffer", error);

	part = picture_new(box.width, box.height, PIXEL_CLEAR);
	picture_paste(part, whole, -box.x, -box.y);
	animation_add(pictures, part);
	free(whole);

	return STATUS_OK;
}

enum status fb_capture(const struct shape *shape, long key, struct animation *pictures)
{
	struct area area;
	enum status status = choose_area(shape, key, &area);

	for (unsigned int i = area.first; !status && i < area.end; i++) {
		int fd;

		status = device_open(&shape->device, NODE_FB, i, O_RDONLY, &fd) ?:
			 capture_part(shape, fd, area.part, pictures);
		if (fd >= 0)
			close(fd);
	}

	return status;
}
