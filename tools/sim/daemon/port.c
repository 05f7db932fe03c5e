// SPDX-License-Identifier: GPL-2.0
/* Serial lines that do not pass the bridge: pseudo-terminals and existing ports. */

#include <asm/termbits.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "simd.h"

#define PORT_FLAGS	(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

static void port_make_raw(int fd)
{
	struct termios2 settings;

	if (ioctl(fd, TCGETS2, &settings))
		return;

	settings.c_iflag = 0;
	settings.c_oflag = 0;
	settings.c_lflag = 0;
	ioctl(fd, TCSETS2, &settings);
}

bool port_open_tty(struct port *port, const char *path)
{
	port->fd = open(path, PORT_FLAGS);
	port->other_end = -1;
	if (port->fd >= 0)
		port_make_raw(port->fd);
	return port->fd >= 0;
}

bool port_open_pty(struct port *port, const char *path)
{
	char name[64];

	if (!port_open_tty(port, "/dev/ptmx"))
		return false;

	if (!unlockpt(port->fd) && !ptsname_r(port->fd, name, sizeof(name)))
		port->other_end = open(name, PORT_FLAGS);
	if (port->other_end >= 0 && !symlink(name, path))
		return true;

	port_close(port, NULL);
	return false;
}

void port_close(struct port *port, const char *link)
{
	if (port->fd < 0)
		return;

	if (link)
		unlink(link);
	close(port->fd);
	if (port->other_end >= 0)
		close(port->other_end);
	*port = (struct port){ -1, -1 };
}

/* The rate that the host has set on a pseudo-terminal; 0 for a port that does not tell. */
unsigned int port_baud(const struct port *port)
{
	struct termios2 settings;

	return port->other_end < 0 || ioctl(port->fd, TCGETS2, &settings) ? 0 : settings.c_ospeed;
}
