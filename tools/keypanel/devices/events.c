// SPDX-License-Identifier: GPL-2.0
/* One epoll over every device's files, and over the kernel's uevents. */

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <linux/netlink.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "devices/input.h"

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

enum grab {
	GRAB_DUE,
	GRAB_REFUSED,		/* and that has been said */
	GRAB_DONE,
};

struct watch {
	struct listener to;
	struct pollfd files[FILES];
	char values[COUNT(attributes)][128];
	struct input input;
	enum grab grab;
	uint64_t patience_ms;	/* until when a node that does not open is tried again, or 0 */
};

struct watcher {
	struct listener to;
	char *const *names;
	bool grab;
	struct watch *watches;
	size_t count;
	int epoll;
	int timer;
	int uevents;
};

/* These return false when their file has ended. */
static bool read_nkk(struct watch *watch)
{
	const struct listener *to = &watch->to;
	struct nkk_event event;
	ssize_t size;

	while ((size = read(watch->files[FILE_NKK].fd, &event, sizeof(event))) == sizeof(event)) {
		if (event.lost)
			announce(to, EVENT_OTHER, "lost %u events", event.lost);
		if (event.type == NKK_EVENT_TIMER)
			announce(to, EVENT_OTHER, "timer%d expired", event.display + 1);
		else if (event.type == NKK_EVENT_ADDRESS)
			announce(to, EVENT_OTHER, "image%d %u", event.display + 1, event.address);
		else if (event.type == NKK_EVENT_RESET)
			announce(to, EVENT_OTHER, "reset");
		else if (event.type == NKK_EVENT_CARD_FAULT)
			announce(to, EVENT_OTHER, "microSD fault");
	}

	return size < 0 && errno == EAGAIN;
}

static bool read_attribute(struct watch *watch, size_t index, bool quiet)
{
	char value[sizeof(watch->values[0])], cause[512];
	ssize_t size = pread(watch->files[index].fd, value, sizeof(value) - 1, 0);

	if (size < 0)
		return errno != ENODEV;

	value[size] = '\0';
	value[strcspn(value, "\n")] = '\0';
	quiet |= !strcmp(value, watch->values[index]);
	strcpy(watch->values[index], value);
	if (quiet)
		return true;

	if (index != FILE_ONLINE) {
		announce(&watch->to, EVENT_OTHER, "%s %s", attributes[index], value);
	} else if (*value == '1') {
		announce(&watch->to, EVENT_ONLINE, "online");
	} else {
		device_read(&watch->to.device, "offline_cause", cause, sizeof(cause));
		announce(&watch->to, EVENT_OFFLINE, "offline%s%s", *cause ? ": " : "", cause);
	}

	return true;
}

static void listen_to(const struct watcher *watcher, int fd, short events)
{
	struct epoll_event wanted = { .events = events };

	if (fd >= 0)
		epoll_ctl(watcher->epoll, EPOLL_CTL_ADD, fd, &wanted);
}

/* A child process may still have the file, which would keep it in the epoll, and grabbed. */
static void close_file(const struct watcher *watcher, struct watch *watch, size_t index)
{
	int fd = watch->files[index].fd;

	if (fd < 0)
		return;

	if (index == FILE_INPUT) {
		input_end(&watch->input, &watch->to);
		ioctl(fd, EVIOCGRAB, 0);
		watch->grab = GRAB_DUE;
	}
	epoll_ctl(watcher->epoll, EPOLL_CTL_DEL, fd, NULL);
	close(fd);
	watch->files[index].fd = -1;
}

static void close_files(const struct watcher *watcher, struct watch *watch)
{
	for (size_t i = 0; i < FILES; i++)
		close_file(watcher, watch, i);
}

/* Returns whether the node is open, or there is none. Only the @last try says why not. */
static bool open_node(const struct watcher *watcher, struct watch *watch, size_t index, bool last)
{
	enum node_type type = index == FILE_INPUT ? NODE_INPUT : NODE_NKK;
	int *fd = &watch->files[index].fd;
	char path[PATH_MAX];

	if (*fd >= 0 || !device_node(&watch->to.device, type, 0, path))
		return true;

	if (last)
		device_open(&watch->to.device, type, 0, O_RDONLY | O_NONBLOCK, fd);
	else
		*fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	listen_to(watcher, *fd, POLLIN);
	if (*fd >= 0 && index == FILE_INPUT && !input_begin(&watch->input, *fd))
		close_file(watcher, watch, index);

	return *fd >= 0;
}

static bool awaits_grab(const struct watcher *watcher, const struct watch *watch)
{
	return watcher->grab && watch->files[FILE_INPUT].fd >= 0 && watch->grab != GRAB_DONE;
}

static void open_nodes(const struct watcher *watcher, struct watch *watch)
{
	bool last = watch->patience_ms && clock_ms() >= watch->patience_ms;
	bool input = open_node(watcher, watch, FILE_INPUT, last);
	bool nkk = open_node(watcher, watch, FILE_NKK, last);

	if (last || (input && nkk))
		watch->patience_ms = 0;
	if (!awaits_grab(watcher, watch))
		return;

	if (!ioctl(watch->files[FILE_INPUT].fd, EVIOCGRAB, 1)) {
		watch->grab = GRAB_DONE;
	} else if (errno == EBUSY && watch->grab == GRAB_DUE) {
		note("%s: another program has its keys; waiting for them", watch->to.device.name);
		watch->grab = GRAB_REFUSED;
	}
}

static void add_watch(struct watcher *watcher, const struct device *device, bool is_new)
{
	const struct pollfd unopened = { .fd = -1, .events = POLLIN };
	struct watch watch = {
		.to = { *device, watcher->to.handler, watcher->to.context },
		.files = { [FILE_INPUT] = unopened, [FILE_NKK] = unopened },
		.patience_ms = is_new ? clock_ms() + RETRY_FOR_MS : 1,
	};
	char *added;

	for (size_t i = 0; i < COUNT(attributes); i++) {
		char *path = xprintf(DEVICE_CLASS "/%s/%s", device->name, attributes[i]);

		watch.files[i].fd = open(path, O_RDONLY | O_CLOEXEC);
		watch.files[i].events = POLLPRI;
		free(path);
		/* It is still being made, and its uevent will follow. */
		if (watch.files[FILE_ONLINE].fd < 0)
			return;
		listen_to(watcher, watch.files[i].fd, POLLPRI);
	}

	open_nodes(watcher, &watch);
	added = is_new ? xprintf("added (%s)", device->model) : NULL;
	watch.to.handler(watch.to.context, &(struct event) { EVENT_ADDED, device, .text = added });
	free(added);
	for (size_t i = 0; i < COUNT(attributes); i++)
		if (watch.files[i].fd >= 0)
			read_attribute(&watch, i, i != FILE_ONLINE);

	watcher->watches = xgrow(watcher->watches, watcher->count, sizeof(watch));
	watcher->watches[watcher->count++] = watch;
}

bool watcher_has(const struct watcher *watcher, const char *name)
{
	for (size_t i = 0; i < watcher->count; i++)
		if (!name || !strcmp(watcher->watches[i].to.device.name, name))
			return true;

	return false;
}

static bool is_wanted(const struct watcher *watcher, const char *name)
{
	for (char *const *wanted = watcher->names; wanted && *wanted; wanted++)
		if (!strcmp(*wanted, name))
			return true;

	return !watcher->names;
}

static void find_devices(struct watcher *watcher, bool are_new)
{
	size_t count;
	struct device *devices = device_list(&count);

	for (size_t i = 0; i < count; i++)
		if (is_wanted(watcher, devices[i].name) && !watcher_has(watcher, devices[i].name))
			add_watch(watcher, &devices[i], are_new);
	free(devices);
}

/* It runs only while something is to be tried again. */
static void set_timer(const struct watcher *watcher)
{
	struct itimerspec when = {};
	bool needed = watcher->uevents < 0;

	for (size_t i = 0; i < watcher->count; i++)
		needed |= watcher->watches[i].patience_ms ||
			  awaits_grab(watcher, &watcher->watches[i]);
	when.it_value.tv_nsec = needed ? RETRY_MS * 1000000 : 0;
	timerfd_settime(watcher->timer, 0, &when, NULL);
}

/* Returns whether the device is still there. */
static bool serve(const struct watcher *watcher, struct watch *watch, bool changed)
{
	const struct pollfd *files = watch->files;

	poll(watch->files, FILES, 0);
	if (files[FILE_INPUT].revents && !input_read(&watch->input, &watch->to))
		close_file(watcher, watch, FILE_INPUT);
	if (files[FILE_NKK].revents && !read_nkk(watch))
		close_file(watcher, watch, FILE_NKK);
	for (size_t i = 0; i < COUNT(attributes); i++)
		if ((files[i].revents || (changed && i == FILE_ONLINE)) &&
		    !read_attribute(watch, i, false))
			close_file(watcher, watch, i);

	if (files[FILE_ONLINE].fd >= 0) {
		if (changed || watch->patience_ms || awaits_grab(watcher, watch))
			open_nodes(watcher, watch);
		return true;
	}

	close_files(watcher, watch);
	announce(&watch->to, EVENT_REMOVED, "removed");

	return false;
}

void watcher_serve(struct watcher *watcher)
{
	bool changed = watcher->uevents < 0;
	size_t kept = 0;
	char start[16];

	/* A uevent is only a reason to look at sysfs again, so who sent it does not matter. */
	while (watcher->uevents >= 0 &&
	       (recv(watcher->uevents, start, sizeof(start), 0) >= 0 || errno == ENOBUFS))
		changed = true;

	for (size_t i = 0; i < watcher->count; i++)
		if (serve(watcher, &watcher->watches[i], changed))
			watcher->watches[kept++] = watcher->watches[i];
	/* One that has gone may be back already. */
	changed |= kept < watcher->count;
	watcher->count = kept;
	if (changed)
		find_devices(watcher, true);
	set_timer(watcher);
}

void watcher_follow(struct watcher *watcher, char *const *names)
{
	size_t kept = 0;

	watcher->names = names;
	for (size_t i = 0; i < watcher->count; i++) {
		if (is_wanted(watcher, watcher->watches[i].to.device.name))
			watcher->watches[kept++] = watcher->watches[i];
		else
			close_files(watcher, &watcher->watches[i]);
	}
	watcher->count = kept;
	find_devices(watcher, false);
	set_timer(watcher);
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

enum status watcher_new(bool grab, event_handler handler, void *context, struct watcher **watcher)
{
	static char *const nothing[] = { NULL };
	struct watcher made = {
		.to = { .handler = handler, .context = context },
		.names = nothing,
		.grab = grab,
		.epoll = epoll_create1(EPOLL_CLOEXEC),
		.timer = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC),
	};

	if (made.epoll < 0 || made.timer < 0) {
		int error = errno;

		close(made.epoll);
		close(made.timer);
		return fail(STATUS_FAILED, "cannot wait for events: %s", strerror(error));
	}

	made.uevents = open_uevents();
	listen_to(&made, made.timer, POLLIN);
	listen_to(&made, made.uevents, POLLIN);
	*watcher = memcpy(xalloc(1, sizeof(made)), &made, sizeof(made));

	return STATUS_OK;
}

int watcher_fd(const struct watcher *watcher)
{
	return watcher->epoll;
}

void watcher_free(struct watcher *watcher)
{
	for (size_t i = 0; i < watcher->count; i++)
		close_files(watcher, &watcher->watches[i]);
	close(watcher->epoll);
	close(watcher->timer);
	close(watcher->uevents);
	free(watcher->watches);
	free(watcher);
}
