// SPDX-License-Identifier: GPL-2.0
/* Hands each request to the operations of the device's kind. */

#include <fcntl.h>
#include <unistd.h>

#include "devices/kind.h"

static void probe_unknown(struct shape *shape)
{
	fb_probe(shape, false);
	shape_add(shape, "", ALL_KEYS, shape->screens ? CAN_PIXELS : 0);
}

/* The device of a newer driver may still have a framebuffer. */
static const struct device_ops unknown_ops = {
	.probe = probe_unknown,
	.render = fb_render,
	.send = fb_send,
	.wait = fb_wait,
	.capture = fb_capture,
};

const struct device_ops *ops_of(const struct device *device)
{
	static const struct device_ops *const ops[DEVICE_KINDS] = {
		[DEVICE_UNKNOWN] = &unknown_ops,
		[DEVICE_SD3624] = &sd3624_ops,
		[DEVICE_CODISPLAY] = &codisplay_ops,
		[DEVICE_CDS1] = &cds1_ops,
		[DEVICE_NKK_KIT] = &nkk_kit_ops,
		[DEVICE_NKK_CL01] = &nkk_cl01_ops,
	};

	return ops[device->kind];
}

void shape_of(const struct device *device, struct shape *shape)
{
	const struct device_ops *ops = ops_of(device);

	*shape = (struct shape) { .device = *device, .max_brightness = ops->max_brightness };
	ops->probe(shape);
}

enum status shape_describe(const char *name, const struct description *description,
			   struct shape *shape)
{
	int kind = parse_word(description->kind ?: "", device_kind_names);
	struct device *device = &shape->device;

	*shape = (struct shape) {};
	if (kind <= DEVICE_UNKNOWN)
		return fail(STATUS_BAD_INPUT,
			    "kind takes sd3624, codisplay, cds1, nkk-kit or nkk-cl01, not \"%s\"",
			    description->kind ?: "");

	device->kind = kind;
	snprintf(device->name, sizeof(device->name), "%s", name);
	snprintf(device->model, sizeof(device->model), "%s", device_kind_names[kind]);
	shape->max_brightness = ops_of(device)->max_brightness;

	return ops_of(device)->describe(description, shape);
}

enum status face_render(const struct shape *shape, long key, struct content *content,
			struct face *face)
{
	*face = (struct face) { .key = key, .plays = 1 };

	return ops_of(&shape->device)->render(shape, content, face);
}

enum status display_open(const struct device *device, struct display *display)
{
	enum status status = STATUS_OK;

	*display = (struct display) { .screens = { -1, -1 } };
	shape_of(device, &display->shape);
	for (unsigned int i = 0; !status && i < display->shape.screens; i++)
		status = device_open(device, NODE_FB, i, O_RDWR, &display->screens[i]);

	return status;
}

void display_close(struct display *display)
{
	for (size_t i = 0; i < COUNT(display->screens); i++) {
		if (display->screens[i] >= 0)
			close(display->screens[i]);
		display->screens[i] = -1;
	}
}

enum status display_send(struct display *display, const struct face *face, size_t frame)
{
	return ops_of(&display->shape.device)->send(display, face, frame);
}

enum status display_wait(struct display *display, long key)
{
	const struct device_ops *ops = ops_of(&display->shape.device);

	return ops->wait ? ops->wait(display, key) : STATUS_OK;
}

enum status device_store(const struct device *device, const struct place *place,
			 struct content *content)
{
	if (!ops_of(device)->store)
		return fail(STATUS_UNSUPPORTED, "%s (%s) has no slots", device->name,
			    device->model);

	return ops_of(device)->store(device, place, content);
}

enum status device_capture(const struct device *device, long key, struct animation *pictures)
{
	struct shape shape;

	shape_of(device, &shape);

	return ops_of(device)->capture(&shape, key, pictures);
}

int format_of_fb(const struct device *device, int fd, struct format *format)
{
	return fb_format(fd, ops_of(device)->lcd, format);
}
