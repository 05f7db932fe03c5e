// SPDX-License-Identifier: GPL-2.0
/* Finding a keypanel device's nodes, reading its events, and binding it. */

#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "device.h"

#define EVENT_WAIT_MS	3000

bool device_is_online(const char *name)
{
	const char *value = "";

	return !file_try_read(attr_path(name, "online"), &value) && !strcmp(value, "1");
}

void device_wait_online(const char *name, unsigned int ms)
{
	struct wait wait = wait_begin(ms);

	while (!device_is_online(name))
		wait_step(&wait, __FILE__, __LINE__, text("\"%s is online\"", name));
	test_checked();
}

int64_t device_stat(const char *name, const char *counter)
{
	const char *stats = file_read(text("/sys/kernel/debug/keypanel/%s/stats", name));
	const char *line = strstr(text("\n%s", stats), text("\n%s ", counter));

	if (!line)
		FAIL("%s has no counter %s", name, counter);
	return strtoll(line + strlen(counter) + 2, NULL, 10);
}

static int node_open(const char *path, int flags)
{
	int fd = open(path, flags | O_CLOEXEC);

	if (fd < 0)
		FAIL("opening %s: %s", path, strerror(errno));
	return fd;
}

int input_open(const char *name)
{
	const char *event = file_find(attr_path(name, "device/input/input*/event*"));
	int clock = CLOCK_MONOTONIC, fd;

	if (!event)
		FAIL("%s has no input device", name);

	fd = node_open(text("/dev/input%s", strrchr(event, '/')), O_RDWR | O_NONBLOCK);
	if (ioctl(fd, EVIOCSCLOCKID, &clock))
		FAIL("choosing the clock of %s: %s", name, strerror(errno));
	return fd;
}

static int by_number(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

int fb_open(const char *name, unsigned int index)
{
	const char *path;
	glob_t found;

	if (glob(attr_path(name, "device/graphics/fb*"), 0, NULL, &found) ||
	    index >= found.gl_pathc)
		FAIL("%s has no framebuffer %u", name, index);

	qsort(found.gl_pathv, found.gl_pathc, sizeof(char *), by_number);
	path = text("/dev%s", strrchr(found.gl_pathv[index], '/'));
	globfree(&found);

	return node_open(path, O_RDWR);
}

bool input_next(int fd, struct input_event *event, unsigned int ms)
{
	struct pollfd input = { fd, POLLIN, 0 };

	for (;;) {
		if (read(fd, event, sizeof(*event)) < 0) {
			if (errno != EAGAIN || poll(&input, 1, (int)ms) != 1)
				return false;
		} else if (event->type == EV_SYN && event->code == SYN_DROPPED) {
			FAIL("the test read too slowly, and evdev dropped events");
		} else if (event->type != EV_SYN && event->type != EV_MSC) {
			return true;
		}
	}
}

void input_expect_at(const char *file, int line, int fd, int type, int code, int value)
{
	struct input_event event;

	if (!input_next(fd, &event, EVENT_WAIT_MS))
		test_fail(file, line, "no event of type %d, code %d, value %d", type, code, value);
	if (event.type != type || event.code != code || event.value != value)
		test_fail(file, line, "an event of type %d, code %d, value %d; not %d, %d, %d",
			  event.type, event.code, event.value, type, code, value);
	test_checked();
}

bool input_is_quiet(int fd, unsigned int ms)
{
	struct input_event event;

	if (!input_next(fd, &event, ms))
		return true;

	test_note("an event of type %d, code %d, value %d", event.type, event.code, event.value);
	return false;
}

unsigned int input_keys_down(int fd)
{
	uint8_t keys[KEY_CNT / 8] = { };
	unsigned int count = 0;

	if (ioctl(fd, EVIOCGKEY(sizeof(keys)), keys) < 0)
		FAIL("reading the keys' state: %s", strerror(errno));

	for (size_t i = 0; i < sizeof(keys); i++)
		count += (unsigned int)__builtin_popcount(keys[i]);
	return count;
}

struct binding device_binding(const char *name)
{
	char driver[PATH_MAX], device[PATH_MAX];
	struct binding binding;

	if (!realpath(attr_path(name, "device/driver"), driver) ||
	    !realpath(attr_path(name, "device"), device))
		FAIL("%s is not bound: %s", name, strerror(errno));

	snprintf(binding.driver, sizeof(binding.driver), "%.255s", driver);
	snprintf(binding.device, sizeof(binding.device), "%.63s", strrchr(device, '/') + 1);
	return binding;
}

void device_unbind(const struct binding *binding)
{
	file_write(text("%s/unbind", binding->driver), binding->device);
}

int device_try_bind(const struct binding *binding)
{
	return file_try_write(text("%s/bind", binding->driver), binding->device,
			      strlen(binding->device));
}
