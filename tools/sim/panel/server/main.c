// SPDX-License-Identifier: GPL-2.0
/*
 * panel-server PAGE LINK PORT [CONFIG]: the host's end of the live panel. PAGE is the folder of
 * the page, and the FIFOs LINK.in and LINK.out lead to the agent.
 */

#include <err.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <stdio.h>

#include "../lines.h"
#include "server.h"

#define MAX_MESSAGE	(1 << 20)
/* An editor may take several steps to save a file. */
#define SETTLE_MS	100

static unsigned int settling;

/* For both reading and writing, so that it neither waits for QEMU nor ends with it. */
static int open_fifo(const char *link, const char *end)
{
	g_autofree char *path = g_strconcat(link, end, NULL);
	int fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

static gboolean reload(void *none)
{
	settling = 0;
	verbs_send(RELOAD);
	return G_SOURCE_REMOVE;
}

static void saved(GFileMonitor *monitor, GFile *file, GFile *other, GFileMonitorEvent event,
		  void *none)
{
	if (event != G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT)
		return;
	if (settling)
		g_source_remove(settling);
	settling = g_timeout_add(SETTLE_MS, reload, NULL);
}

static void follow_saves(const char *path)
{
	GFile *file = g_file_new_for_path(path);
	GError *error = NULL;
	GFileMonitor *monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, &error);

	if (!monitor)
		errx(1, "cannot watch %s: %s", path, error->message);
	g_signal_connect(monitor, "changed", G_CALLBACK(saved), NULL);
}

int main(int argc, char **argv)
{
	guint64 port;

	if (argc != 4 && argc != 5)
		errx(2, "usage: panel-server PAGE LINK PORT [CONFIG]");
	if (!g_ascii_string_to_unsigned(argv[3], 10, 0, UINT16_MAX, &port, NULL))
		errx(2, "the port is a number up to %u, not '%s'", UINT16_MAX, argv[3]);

	port = http_start(argv[1], (uint16_t)port);
	verbs_start(open_fifo(argv[2], ".in"));
	lines_follow(open_fifo(argv[2], ".out"), MAX_MESSAGE, feed_publish);
	if (argc == 5)
		follow_saves(argv[4]);

	printf("The panel is at http://127.0.0.1:%u/ until Ctrl-C\n", (unsigned int)port);
	fflush(stdout);
	for (;;)
		g_main_context_iteration(NULL, TRUE);
}
