// SPDX-License-Identifier: GPL-2.0
/* keypanel monitor: one poll() over every device's events, and over the kernel's uevents. */

#include <errno.h>
#include <fcntl.h>
#include <keypanel/nkk.h>
#include <libevdev/libevdev.h>
#include <linux/netlink.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "commands/command.h"
#include "devices/device.h"

#define UEVENT_GROUP_KERNEL	1
/* udev gives the group its access a little after a node appears. */
#define RETRY_MS		250
#define RETRY_FOR_MS		3000

/* Those that can be polled. The menu and an NKK's addresses come as events. */
static const char *const attributes[] = { "online", "playback", "video_playing", "error", "scene" };

enum {
	FILE_ONLINE,
	FILE_INPUT = COUNT(attributes),
	FILE_NKK,
	FILES
};

struct watch {
	struct device device;
	int files[FILES];
	char values[COUNT(attributes)][128];
	struct libevdev *input;
	uint64_t patience_ms;	/* until when a node that does not open is tried again, or 0 */
};

struct monitor {
	char **names;		/* ends with NULL; all devices if that is the first */
	struct watch *watches;
	size_t count;
	int uevents;
};

__tool_printf(2, 3) static void report(const struct watch *watch, const char *fmt, ...)
{
	struct timespec now;
	struct tm local;
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	clock_gettime(CLOCK_REALTIME, &now);
	localtime_r(&now.tv_sec, &local);
	printf("%02d:%02d:%02d.%03ld %s ", local.tm_hour, local.tm_min, local.tm_sec,
	       now.tv_nsec / 1000000, watch->device.name);
	put_text(text, stdout);
	putchar('\n');
	free(text);
}

static void report_input(const struct watch *watch, const struct input_event *event)
{
	static const char *const actions[] = { "released", "pressed", "repeated" };
	const char *name = libevdev_event_code_get_name(event->type, event->code);
	char number[16];

	snprintf(number, sizeof(number), "%u", event->code);
	name = name ?: number;
	if (event->type == EV_KEY && (unsigned int)event->value < COUNT(actions))
		report(watch, "key %s %s", name, actions[event->value]);
	else if (event->type == EV_REL)
		report(watch, "wheel %s %+d", name, event->value);
	else if (event->type == EV_ABS)
		report(watch, "%s %s %d", event->code == ABS_MISC ? "menu" : "touch", name,
		       event->value);
}

/* These return false when their file has ended. */
static bool read_input(struct watch *watch)
{
	unsigned int mode = LIBEVDEV_READ_FLAG_NORMAL;
	struct input_event event;

	while (true) {
		int result = libevdev_next_event(watch->input, mode, &event);

		if (result == LIBEVDEV_READ_STATUS_SYNC && mode == LIBEVDEV_READ_FLAG_NORMAL) {
			report(watch, "lost events");
			mode = LIBEVDEV_READ_FLAG_SYNC;
		} else if (result >= 0) {
			report_input(watch, &event);
		} else if (mode == LIBEVDEV_READ_FLAG_SYNC) {
			mode = LIBEVDEV_READ_FLAG_NORMAL;
		} else {
			return result == -EAGAIN;
		}
	}
}

static bool read_nkk(struct watch *watch)
{
	struct nkk_event event;
	ssize_t size;

	while ((size = read(watch->files[FILE_NKK], &event, sizeof(event))) == sizeof(event)) {
		if (event.lost)
			report(watch, "lost %u events", event.lost);
		if (event.type == NKK_EVENT_TIMER)
			report(watch, "timer%d expired", event.display + 1);
		else if (event.type == NKK_EVENT_ADDRESS)
			report(watch, "image%d %u", event.display + 1, event.address);
		else if (event.type == NKK_EVENT_RESET)
			report(watch, "reset");
		else if (event.type == NKK_EVENT_CARD_FAULT)
			report(watch, "microSD fault");
	}

	return size < 0 && errno == EAGAIN;
}

static bool read_attribute(struct watch *watch, size_t index, bool quiet)
{
	char value[sizeof(watch->values[0])], cause[512];
	ssize_t size = pread(watch->files[index], value, sizeof(value) - 1, 0);

	if (size < 0)
		return errno != ENODEV;

	value[size] = '\0';
	value[strcspn(value, "\n")] = '\0';
	quiet |= !strcmp(value, watch->values[index]);
	strcpy(watch->values[index], value);
	if (quiet)
		return true;

	if (index != FILE_ONLINE) {
		report(watch, "%s %s", attributes[index], value);
	} else if (*value == '1') {
		report(watch, "online");
	} else {
		device_read(&watch->device, "offline_cause", cause, sizeof(cause));
		report(watch, "offline%s%s", *cause ? ": " : "", cause);
	}

	return true;
}

static void close_file(struct watch *watch, size_t index)
{
	if (index == FILE_INPUT) {
		libevdev_free(watch->input);
		watch->input = NULL;
	}
	if (watch->files[index] >= 0)
		close(watch->files[index]);
	watch->files[index] = -1;
}

/* Returns whether the node is open, or there is none. Only the @last try says why not. */
static bool open_node(struct watch *watch, size_t index, bool last)
{
	enum node_type type = index == FILE_INPUT ? NODE_INPUT : NODE_NKK;
	int *fd = &watch->files[index];
	char path[PATH_MAX];

	if (*fd >= 0 || !device_node(&watch->device, type, 0, path))
		return true;

	if (last)
		device_open(&watch->device, type, 0, O_RDONLY | O_NONBLOCK, fd);
	else
		*fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (*fd >= 0 && index == FILE_INPUT && libevdev_new_from_fd(*fd, &watch->input))
		close_file(watch, index);

	return *fd >= 0;
}

static void open_nodes(struct watch *watch)
{
	bool last = watch->patience_ms && clock_ms() >= watch->patience_ms;
	bool input = open_node(watch, FILE_INPUT, last), nkk = open_node(watch, FILE_NKK, last);

	if (last || (input && nkk))
		watch->patience_ms = 0;
}

static bool is_wanted(const struct monitor *monitor, const char *name)
{
	for (size_t i = 0; i < monitor->count; i++)
		if (!strcmp(monitor->watches[i].device.name, name))
			return false;
	for (char **wanted = monitor->names; *wanted; wanted++)
		if (!strcmp(*wanted, name))
			return true;

	return !monitor->names[0];
}

static void add_watch(struct monitor *monitor, const struct device *device, bool is_new)
{
	struct watch watch = {
		.device = *device,
		.files = { [FILE_INPUT] = -1, [FILE_NKK] = -1 },
		.patience_ms = is_new ? clock_ms() + RETRY_FOR_MS : 1,
	};

	for (size_t i = 0; i < COUNT(attributes); i++) {
		char *path = xprintf(DEVICE_CLASS "/%s/%s", device->name, attributes[i]);

		watch.files[i] = open(path, O_RDONLY | O_CLOEXEC);
		free(path);
		/* It is still being made, and its uevent will follow. */
		if (watch.files[FILE_ONLINE] < 0)
			return;
	}

	open_nodes(&watch);
	if (is_new)
		report(&watch, "added (%s)", device->model);
	for (size_t i = 0; i < COUNT(attributes); i++)
		if (watch.files[i] >= 0)
			read_attribute(&watch, i, i != FILE_ONLINE);

	monitor->watches = xgrow(monitor->watches, monitor->count, sizeof(watch));
	monitor->watches[monitor->count++] = watch;
}

static void find_devices(struct monitor *monitor, bool are_new)
{
	size_t count;
	struct device *devices = device_list(&count);

	for (size_t i = 0; i < count; i++)
		if (is_wanted(monitor, devices[i].name))
			add_watch(monitor, &devices[i], are_new);
	free(devices);
}

/* Returns whether the device is still there. */
static bool serve(struct watch *watch, const struct pollfd *files, bool changed)
{
	if (files[FILE_INPUT].revents && !read_input(watch))
		close_file(watch, FILE_INPUT);
	if (files[FILE_NKK].revents && !read_nkk(watch))
		close_file(watch, FILE_NKK);
	for (size_t i = 0; i < COUNT(attributes); i++)
		if ((files[i].revents || (changed && i == FILE_ONLINE)) &&
		    !read_attribute(watch, i, false))
			close_file(watch, i);

	if (watch->files[FILE_ONLINE] >= 0) {
		if (watch->patience_ms || changed)
			open_nodes(watch);
		return true;
	}

	report(watch, "removed");
	for (size_t i = 0; i < FILES; i++)
		close_file(watch, i);

	return false;
}

static enum status wait_and_serve(struct monitor *monitor)
{
	size_t count = monitor->count * FILES, kept = 0;
	struct pollfd *files = xalloc(count + 1, sizeof(*files));
	int timeout = monitor->uevents < 0 ? RETRY_MS : -1;
	char message[16];
	bool changed;

	for (size_t i = 0; i < count; i++) {
		files[i].fd = monitor->watches[i / FILES].files[i % FILES];
		files[i].events = i % FILES < FILE_INPUT ? POLLPRI : POLLIN;
		if (monitor->watches[i / FILES].patience_ms)
			timeout = RETRY_MS;
	}
	files[count] = (struct pollfd){ .fd = monitor->uevents, .events = POLLIN };
	if (poll(files, count + 1, timeout) < 0 && errno != EINTR) {
		free(files);
		return fail(STATUS_FAILED, "cannot wait for events: %s", strerror(errno));
	}

	/* A uevent is only a reason to look at sysfs again, so who sent it does not matter. */
	changed = files[count].revents || monitor->uevents < 0;
	while (files[count].revents && recv(monitor->uevents, message, sizeof(message), 0) >= 0)
		continue;

	for (size_t i = 0; i < monitor->count; i++)
		if (serve(&monitor->watches[i], &files[i * FILES], changed))
			monitor->watches[kept++] = monitor->watches[i];
	monitor->count = kept;
	if (changed)
		find_devices(monitor, true);
	free(files);

	return STATUS_OK;
}

/* Without this, as in some containers, sysfs is looked at a few times a second. */
static int open_uevents(void)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = UEVENT_GROUP_KERNEL };
	int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC,
			NETLINK_KOBJECT_UEVENT);

	if (fd < 0 || !bind(fd, (struct sockaddr *)&address, sizeof(address)))
		return fd;

	close(fd);

	return -1;
}

static enum status run_monitor(int argc, char **argv)
{
	static const struct option none[] = { {} };
	static struct monitor monitor;
	enum status status = STATUS_OK;

	next_option(argc, argv, none);
	monitor.names = argv + optind;
	monitor.uevents = open_uevents();
	find_devices(&monitor, false);
	for (char **name = monitor.names; *name; name++)
		if (is_wanted(&monitor, *name))
			note("no device \"%s\" yet; waiting for it", *name);
	if (!monitor.count && !monitor.names[0])
		note("no device yet; waiting for one");

	while (!status && !fflush(stdout))
		status = wait_and_serve(&monitor);

	return status;
}

const struct command monitor_command = {
	.name = "monitor",
	.arguments = "[NAME...]",
	.summary = "print keys, wheel and device events as they happen",
	.help =
"Follows the named devices, or all, as they come and go, until Ctrl-C. A line has the\n"
"time, the device and the event. Other programs still get every event.\n"
"\n"
"Example:\n"
"  keypanel monitor cds1-0\n",
	.run = run_monitor,
};
