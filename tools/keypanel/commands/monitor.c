// SPDX-License-Identifier: GPL-2.0
/* keypanel monitor */

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <time.h>

#include "commands/command.h"
#include "devices/events.h"

static void print_event(void *context, const struct event *event)
{
	struct timespec now;
	struct tm local;

	if (!event->text)
		return;

	clock_gettime(CLOCK_REALTIME, &now);
	localtime_r(&now.tv_sec, &local);
	printf("%02d:%02d:%02d.%03ld %s ", local.tm_hour, local.tm_min, local.tm_sec,
	       now.tv_nsec / 1000000, event->device->name);
	put_text(event->text, stdout);
	putchar('\n');
}

static enum status run_monitor(int argc, char **argv)
{
	static const struct option none[] = { {} };
	struct watcher *watcher;
	enum status status;

	next_option(argc, argv, none);
	status = watcher_new(false, print_event, NULL, &watcher);
	if (status)
		return status;

	watcher_follow(watcher, optind < argc ? argv + optind : NULL);
	for (int i = optind; i < argc; i++)
		if (!watcher_has(watcher, argv[i]))
			note("no device \"%s\" yet; waiting for it", argv[i]);
	if (optind == argc && !watcher_has(watcher, NULL))
		note("no device yet; waiting for one");

	while (!status && !fflush(stdout)) {
		struct pollfd file = { .fd = watcher_fd(watcher), .events = POLLIN };

		if (poll(&file, 1, -1) < 0 && errno != EINTR)
			status = fail(STATUS_FAILED, "cannot wait for events: %s", strerror(errno));
		watcher_serve(watcher);
	}
	watcher_free(watcher);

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
