// SPDX-License-Identifier: GPL-2.0
/* The selftests' connection to simd. */

#include <string.h>

#include "../../tools/sim/request.h"
#include "internal.h"

/* Returns -1 if simd is not there. Each thread of each process has a connection. */
static int connection(void)
{
	static __thread pid_t owner;
	static __thread int fd = -1;

	if (fd < 0 || owner != getpid()) {
		if (fd >= 0)
			close(fd);
		fd = sim_connect();
		owner = getpid();
	}

	return fd;
}

bool sim_is_there(void)
{
	return connection() >= 0;
}

char *sim_request(const char *command, int *status)
{
	char *words = malloc(strlen(command) + 1), *output = NULL;
	struct sim_frame reply;
	int fd = connection();
	size_t len = 0;

	if (!words)
		FAIL("no memory");

	for (const char *at = command; *(at += strspn(at, " "));) {
		while (*at && *at != ' ')
			words[len++] = *at++;
		words[len++] = '\0';
	}

	if (fd >= 0 && sim_frame_send(fd, 0, words, len))
		output = sim_frame_receive(fd, &reply);
	free(words);
	if (!output)
		FAIL("sim %.200s: simd does not answer", command);
	*status = (int)reply.status;
	return output;
}
