// SPDX-License-Identifier: GPL-2.0
/* The datagrams of sd_notify(3). Linking libsystemd would slow the start of every command. */

#include <glib.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "service/notify.h"

void notify(const char *state)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	int fd;

	if (!path || strlen(path) >= sizeof(address.sun_path))
		return;

	strcpy(address.sun_path, path);
	if (*path == '@')
		address.sun_path[0] = '\0';
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return;

	sendto(fd, state, strlen(state), MSG_NOSIGNAL, (struct sockaddr *)&address,
	       offsetof(struct sockaddr_un, sun_path) + strlen(path));
	close(fd);
}

static gboolean feed(void *unused)
{
	notify("WATCHDOG=1");

	return G_SOURCE_CONTINUE;
}

void notify_start_watchdog(void)
{
	uint64_t ms = g_ascii_strtoull(getenv("WATCHDOG_USEC") ?: "0", NULL, 10) / 1000;

	if (ms)
		g_timeout_add(CLAMP(ms / 3, 1, G_MAXINT), feed, NULL);
}
