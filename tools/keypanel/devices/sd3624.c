// SPDX-License-Identifier: GPL-2.0
/* The SD3624: keys as tiles of one framebuffer, with two LEDs each. */

#include <sys/param.h>

#include "devices/kind.h"

#define LEDS_PER_KEY	2

static void add_controls(struct shape *shape, long keys, unsigned int can)
{
	struct control *control;

	can |= CAN_PIXELS | CAN_LIGHT;
	control = shape_add(shape, "", ALL_KEYS, can);
	control->width = shape->screen.width;
	control->height = shape->screen.height;

	for (long key = 0; key < keys; key++) {
		control = shape_add_key(shape, key, can);
		control->width = formats[FORMAT_SD3624].width;
		control->height = formats[FORMAT_SD3624].height;
	}
}

static void probe(struct shape *shape)
{
	size_t keys = device_node_count(&shape->device, NODE_LED) / LEDS_PER_KEY;

	fb_probe(shape, true);
	add_controls(shape, MIN(keys, MAX_KEYS),
		     device_node_count(&shape->device, NODE_INPUT) ? CAN_PRESS : 0);
}

static enum status describe(const struct description *description, struct shape *shape)
{
	long keys = description->keys ?: 1, columns = description->columns ?: keys;
	const struct format *tile = &formats[FORMAT_SD3624];

	if (keys < 1 || keys > MAX_KEYS)
		return fail(STATUS_BAD_INPUT, "keys takes a number from 1 to %d", MAX_KEYS);
	if (columns < 1 || columns > keys)
		return fail(STATUS_BAD_INPUT, "columns takes a number from 1 to %ld", keys);

	fb_describe(shape, 1, columns * tile->width, howmany(keys, columns) * tile->height, true);
	add_controls(shape, keys, CAN_PRESS);

	return STATUS_OK;
}

static void name_key(unsigned int scan, unsigned int scans, struct stroke *stroke)
{
	snprintf(stroke->control, sizeof(stroke->control), "%u", scan % MAX_KEYS);
}

const struct device_ops sd3624_ops = {
	.probe = probe,
	.describe = describe,
	.render = fb_render,
	.send = fb_send,
	.wait = fb_wait,
	.capture = fb_capture,
	.name_key = name_key,
	.lcd = true,
};
