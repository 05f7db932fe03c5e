// SPDX-License-Identifier: GPL-2.0
/* From evdev's reports to presses, releases and turns of named controls. */

#include <errno.h>
#include <libevdev/libevdev.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#include "devices/input.h"

void announce(const struct listener *to, enum event_type type, const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	to->handler(to->context, &(struct event) { type, &to->device, .text = text });
	free(text);
}

static void report_raw(const struct listener *to, const struct input_event *event)
{
	static const char *const actions[] = { "released", "pressed", "repeated" };
	const char *name = libevdev_event_code_get_name(event->type, event->code);
	char number[16];

	snprintf(number, sizeof(number), "%u", event->code);
	name = name ?: number;
	if (event->type == EV_KEY && (unsigned int)event->value < COUNT(actions))
		announce(to, EVENT_INPUT, "key %s %s", name, actions[event->value]);
	else if (event->type == EV_REL)
		announce(to, EVENT_INPUT, "wheel %s %+d", name, event->value);
	else if (event->type == EV_ABS)
		announce(to, EVENT_INPUT, "%s %s %d", event->code == ABS_MISC ? "menu" : "touch",
			 name, event->value);
}

static bool is_held(const struct input *input, unsigned int scan)
{
	return input->held >> scan & 1;
}

static void set_key(struct input *input, const struct listener *to, unsigned int scan, bool down,
		    bool forced)
{
	const struct device_ops *ops = ops_of(&to->device);
	struct stroke stroke = {};

	if (is_held(input, scan) == down || !ops->name_key)
		return;

	input->held ^= 1U << scan;
	ops->name_key(scan, input->scans, &stroke);
	to->handler(to->context, &(struct event) {
		.type = down ? EVENT_PRESS : EVENT_RELEASE,
		.device = &to->device,
		.control = stroke.control,
		.long_stroke = stroke.is_long,
		.forced = forced,
	});
}

/* With a @code of -1, whatever they were pressed as. */
static void force_release(struct input *input, const struct listener *to, int code)
{
	for (unsigned int scan = 0; scan < input->scans; scan++)
		if (code < 0 || input->codes[scan] == code)
			set_key(input, to, scan, false, true);
}

/* Keys may share a code, or have none, so a scan code that comes alone is a change too. */
static void end_report(struct input *input, const struct listener *to, bool made_up)
{
	unsigned int scan = input->scan, mapping[2] = { scan };
	bool down = !made_up && (input->value < 0 ? !is_held(input, scan) : input->value);

	if (down && !ioctl(libevdev_get_fd(input->evdev), EVIOCGKEYCODE, mapping))
		input->codes[scan] = mapping[1];
	set_key(input, to, scan, down, made_up);
	input->scan = -1;
}

static void take(struct input *input, const struct listener *to, const struct input_event *event)
{
	if (event->type == EV_MSC && event->code == MSC_SCAN) {
		input->scan = (unsigned int)event->value < input->scans ? event->value : -1;
		input->value = -1;
	} else if (event->type == EV_REL) {
		to->handler(to->context, &(struct event) {
			EVENT_TURN, &to->device, .control = WHEEL, .steps = event->value
		});
	} else if (event->type == EV_KEY && input->scan >= 0) {
		input->value = event->value;
	} else if (event->type == EV_KEY && !event->value) {
		force_release(input, to, event->code);
	} else if (event->type == EV_SYN && input->scan >= 0) {
		/* The drivers mark a release of their own making with a value of 1. */
		end_report(input, to, event->value);
	}
}

bool input_begin(struct input *input, int fd)
{
	unsigned int mapping[2] = {};

	while (mapping[0] < MAX_KEYS && !ioctl(fd, EVIOCGKEYCODE, mapping))
		mapping[0]++;
	*input = (struct input) { .scans = mapping[0], .scan = -1 };

	return !libevdev_new_from_fd(fd, &input->evdev);
}

bool input_read(struct input *input, const struct listener *to)
{
	unsigned int mode = LIBEVDEV_READ_FLAG_NORMAL;
	struct input_event event;

	while (true) {
		int result = libevdev_next_event(input->evdev, mode, &event);

		if (result == LIBEVDEV_READ_STATUS_SYNC && mode == LIBEVDEV_READ_FLAG_NORMAL) {
			announce(to, EVENT_OTHER, "lost events");
			input->scan = -1;
			force_release(input, to, -1);
			mode = LIBEVDEV_READ_FLAG_SYNC;
		} else if (result >= 0) {
			report_raw(to, &event);
			take(input, to, &event);
		} else if (mode == LIBEVDEV_READ_FLAG_SYNC) {
			mode = LIBEVDEV_READ_FLAG_NORMAL;
		} else {
			return result == -EAGAIN;
		}
	}
}

void input_end(struct input *input, const struct listener *to)
{
	force_release(input, to, -1);
	libevdev_free(input->evdev);
	input->evdev = NULL;
}
