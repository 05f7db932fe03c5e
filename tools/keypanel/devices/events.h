/* SPDX-License-Identifier: GPL-2.0 */
/* Follows devices as they come and go, and all that happens on them. */
#ifndef KEYPANEL_DEVICES_EVENTS_H
#define KEYPANEL_DEVICES_EVENTS_H

#include "devices/device.h"

enum event_type {
	EVENT_ADDED,		/* udev may give access to its nodes a moment later */
	EVENT_ONLINE,		/* this or the next follows EVENT_ADDED */
	EVENT_OFFLINE,
	EVENT_REMOVED,
	EVENT_PRESS,
	EVENT_RELEASE,		/* each press gets one, whatever becomes of the device */
	EVENT_TURN,
	EVENT_INPUT,		/* as evdev gave it; this and the next have only their text */
	EVENT_OTHER,
};

/* Nothing of it outlasts the handler's call. */
struct event {
	enum event_type type;
	const struct device *device;
	const char *text;	/* a line for people, or NULL */
	const char *control;	/* the name of what was pressed, released or turned */
	int steps;		/* of a turn */
	bool long_stroke;	/* of a control with CAN_HOLD */
	bool forced;		/* a release that no finger made */
};

/* It must not call the watcher. */
typedef void (*event_handler)(void *context, const struct event *event);

struct watcher;

/* With @grab no other program gets the keys. It follows nothing yet. */
enum status watcher_new(bool grab, event_handler handler, void *context, struct watcher **watcher);
/*
 * Follows the devices in @names, which ends with NULL and which the caller keeps,
 * or with a NULL @names all. Those that it followed already go on undisturbed.
 */
void watcher_follow(struct watcher *watcher, char *const *names);
/* Whether it follows a device of that name now, or with NULL any. */
bool watcher_has(const struct watcher *watcher, const char *name);
/* One file for poll(). When it can be read, call watcher_serve(), which never waits. */
int watcher_fd(const struct watcher *watcher);
void watcher_serve(struct watcher *watcher);
void watcher_free(struct watcher *watcher);

#endif
