// SPDX-License-Identifier: GPL-2.0
/* The CDS1: five touch keys and a wheel, around a display that shows only its own files. */

#include "devices/kind.h"

#define MAX_BRIGHTNESS	15

/* By scan code; the long strokes follow in the same order. */
static const char *const keys[] = { "top", "right", "bottom", "left", "centre" };

static void probe(struct shape *shape)
{
	shape_add(shape, "", ALL_KEYS, CAN_SCENE | CAN_LIGHT);
	for (size_t i = 0; i < COUNT(keys); i++)
		shape_add(shape, keys[i], ALL_KEYS, CAN_PRESS | CAN_HOLD);
	shape_add(shape, WHEEL, ALL_KEYS, CAN_TURN);
}

static enum status describe(const struct description *description, struct shape *shape)
{
	probe(shape);

	return STATUS_OK;
}

static enum status store(const struct device *device, const struct place *place,
			 struct content *content)
{
	return fail(STATUS_UNSUPPORTED,
		    "%s shows only files on its USB drive; see \"keypanel cds1 pack --help\"",
		    device->name);
}

static enum status render(const struct shape *shape, struct content *content, struct face *face)
{
	return store(&shape->device, NULL, content);
}

static enum status capture(const struct shape *shape, long key, struct animation *pictures)
{
	return fail(STATUS_UNSUPPORTED, "%s sends no picture back; %s/%s/scene names it",
		    shape->device.name, DEVICE_CLASS, shape->device.name);
}

static void name_key(unsigned int scan, unsigned int scans, struct stroke *stroke)
{
	snprintf(stroke->control, sizeof(stroke->control), "%s", keys[scan % COUNT(keys)]);
	stroke->is_long = scan >= COUNT(keys);
}

enum status device_scene(const struct device *device, const char *scene)
{
	int error = device_write(device, "scene", scene);

	return error ? device_failed(device, "set its scene", error) : STATUS_OK;
}

const struct device_ops cds1_ops = {
	.probe = probe,
	.describe = describe,
	.render = render,
	.store = store,
	.capture = capture,
	.name_key = name_key,
	.max_brightness = MAX_BRIGHTNESS,
};
