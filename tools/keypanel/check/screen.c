// SPDX-License-Identifier: GPL-2.0
/* Patterns on a framebuffer, whose bytes are kept exactly. */

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "check/check.h"
#include "devices/display.h"

enum status screen_keep(struct session *session)
{
	const struct device *device = &session->device;
	struct screen *screen = &session->screen;
	enum status status;
	uint8_t *bytes;

	status = device_open(device, NODE_FB, 0, O_RDWR, &screen->fd);
	if (status)
		return status;
	if (format_of_fb(device, screen->fd, &screen->format))
		return device_failed(device, "read its framebuffer's mode", errno);

	bytes = xalloc(format_size(&screen->format), 1);
	if (pread(screen->fd, bytes, format_size(&screen->format), 0) < 0) {
		status = device_failed(device, "read its picture", errno);
		free(bytes);
		return status;
	}
	screen->before = bytes;

	return STATUS_OK;
}

static bool put_bytes(const struct screen *screen, const uint8_t *bytes)
{
	return pwrite(screen->fd, bytes, format_size(&screen->format), 0) > 0 && !fsync(screen->fd);
}

void screen_draw(struct session *session, pattern is_black)
{
	const struct format *format = &session->screen.format;
	struct picture *picture = picture_new(format->width, format->height, PIXEL_WHITE);
	uint8_t *bytes = xalloc(format_size(format), 1);

	for (int i = 0; i < format->width * format->height; i++)
		if (is_black(format, i % format->width, i / format->width))
			picture->pixels[i] = PIXEL_BLACK;
	format_encode(format, picture, bytes);
	if (!put_bytes(&session->screen, bytes))
		observe(session, "Drawing: %s.", strerror(errno));
	free(bytes);
	free(picture);
}

enum status screen_put_back(struct session *session)
{
	if (!session->screen.before || put_bytes(&session->screen, session->screen.before))
		return STATUS_OK;

	return device_failed(&session->device, "put its picture back", errno);
}
