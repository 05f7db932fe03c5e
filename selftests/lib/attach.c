// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../../tools/keypanel/devices/ldisc.h"
#include "attach.h"

void attach_request(struct keypanel_attach *request, const char *kind, const char *settings)
{
	const char *problem = request_begin(request, kind);
	char *copy = strdup(settings), *rest = copy, *setting;

	while (!problem && (setting = strsep(&rest, " ")))
		if (*setting)
			problem = request_add_setting(request, setting);
	free(copy);

	if (problem)
		FAIL("%s with \"%s\": %s", kind, settings, problem);
}

int attach_try(struct attachment *attachment, const char *kind, const char *tty,
	       const char *settings)
{
	struct keypanel_attach request;
	int number = ldisc_number();
	int error;

	if (number < 0)
		FAIL("keypanel-link is not loaded");
	attach_request(&request, kind, settings);

	attachment->tty = ldisc_open(tty, number);
	if (attachment->tty < 0)
		return errno;

	attachment->fd = ioctl(attachment->tty, KEYPANEL_IOC_ATTACH, &request);
	if (attachment->fd >= 0)
		return 0;

	error = errno;
	if (error == EBUSY)
		close(attachment->tty);
	else
		ldisc_close(attachment->tty);

	return error;
}

struct attachment attach(const char *kind, const char *tty, const char *settings)
{
	struct attachment attachment;
	int error = attach_try(&attachment, kind, tty, settings);

	if (error)
		FAIL("%s on %s: %s", kind, tty, strerror(error));

	return attachment;
}

bool attach_hangs_up(const struct attachment *attachment, unsigned int ms)
{
	struct pollfd file = { .fd = attachment->fd };

	return poll(&file, 1, (int)ms) == 1 && (file.revents & POLLHUP);
}

void detach(const struct attachment *attachment)
{
	close(attachment->fd);
	ldisc_close(attachment->tty);
}
