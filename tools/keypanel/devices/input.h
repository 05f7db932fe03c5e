/* SPDX-License-Identifier: GPL-2.0 */
/* A device's input node, read for the watcher. */
#ifndef KEYPANEL_DEVICES_INPUT_H
#define KEYPANEL_DEVICES_INPUT_H

#include "devices/events.h"
#include "devices/kind.h"

struct input {
	struct libevdev *evdev;		/* NULL while it is not open */
	unsigned int scans;		/* how many scan codes it has */
	uint32_t held;			/* a bit for each */
	uint16_t codes[MAX_KEYS];	/* as which each was pressed */
	int scan;			/* of the report that is being read, or -1 */
	int value;			/* of its EV_KEY, or -1 */
};

/* Where a device's events go. */
struct listener {
	struct device device;
	event_handler handler;
	void *context;
};

__tool_printf(3, 4) void announce(const struct listener *to, enum event_type type,
				  const char *fmt, ...);

/* The caller keeps @fd. These two return false if the file is of no more use. */
bool input_begin(struct input *input, int fd);
bool input_read(struct input *input, const struct listener *to);
/* Releases the keys that are held. */
void input_end(struct input *input, const struct listener *to);

#endif
