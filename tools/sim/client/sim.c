// SPDX-License-Identifier: GPL-2.0
/* The sim command: hands its arguments to simd, and prints the answer. */

#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "../request.h"

static int request(int fd, int count, char *const *words)
{
	struct sim_frame reply;
	char *data = NULL;
	size_t len = 0;
	FILE *stream = open_memstream(&data, &len);
	bool sent;

	if (!stream)
		err(2, "no memory");
	for (int i = 0; i < count; i++)
		fwrite(words[i], 1, strlen(words[i]) + 1, stream);
	fclose(stream);

	sent = sim_frame_send(fd, 0, data, len);
	free(data);
	data = sent ? sim_frame_receive(fd, &reply) : NULL;
	if (!data)
		errx(2, "simd did not answer");

	if (reply.status)
		fputs("sim: ", stderr);
	fwrite(data, 1, reply.len, reply.status ? stderr : stdout);
	free(data);

	return (int)reply.status;
}

int main(int argc, char **argv)
{
	static char folder[PATH_MAX];
	static char *const cd[] = { "cd", folder };
	int fd = sim_connect();

	if (fd < 0)
		err(2, "simd is not running");

	/* So that the names of files mean what the user means. */
	if (getcwd(folder, sizeof(folder)))
		request(fd, 2, cd);

	return request(fd, argc - 1, argv + 1);
}
