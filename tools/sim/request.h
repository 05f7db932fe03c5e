/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Talking to simd. A request is a frame that holds its words, each ending with
 * a NUL. The reply is a frame with the status and the output.
 */
#ifndef SIM_REQUEST_H
#define SIM_REQUEST_H

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define SIM_FRAME_MAX	(4U << 20)

struct sim_frame {
	uint32_t status;
	uint32_t len;
};

static const struct sockaddr_un sim_address = { AF_UNIX, "\0keypanel-sim" };

static inline bool sim_frame_send(int fd, uint32_t status, const void *data, size_t len)
{
	struct sim_frame frame = { status, (uint32_t)len };
	struct iovec parts[] = { { &frame, sizeof(frame) }, { (void *)data, len } };
	struct msghdr message = { .msg_iov = parts, .msg_iovlen = 2 };

	return sendmsg(fd, &message, MSG_NOSIGNAL) == (ssize_t)(sizeof(frame) + len);
}

static inline bool sim_read_all(int fd, void *data, size_t len)
{
	char *at = data;

	while (len) {
		ssize_t got = read(fd, at, len);

		if (got < 0 && errno == EINTR)
			continue;
		if (got <= 0)
			return false;
		at += got;
		len -= (size_t)got;
	}

	return true;
}

/* Returns the data with a NUL after it, to be freed; or NULL. */
static inline char *sim_frame_receive(int fd, struct sim_frame *frame)
{
	char *data;

	if (!sim_read_all(fd, frame, sizeof(*frame)) || frame->len > SIM_FRAME_MAX)
		return NULL;

	data = malloc(frame->len + 1);
	if (!data || !sim_read_all(fd, data, frame->len)) {
		free(data);
		return NULL;
	}

	data[frame->len] = '\0';
	return data;
}

static inline int sim_connect(void)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd >= 0 && connect(fd, (const struct sockaddr *)&sim_address, sizeof(sim_address))) {
		close(fd);
		return -1;
	}

	return fd;
}

#endif
