// SPDX-License-Identifier: GPL-2.0
/* The selftests' connection to simd. */

#include <string.h>

#include "../../tools/sim/request.h"
#include "internal.h"
#include "sim.h"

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

static char *request(const char *command, struct sim_frame *reply)
{
	char *words = malloc(strlen(command) + 1), *output = NULL;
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
		output = sim_frame_receive(fd, reply);
	free(words);
	if (!output)
		FAIL("sim %.200s: simd does not answer", command);
	return output;
}

static char *must_request(const char *command)
{
	struct sim_frame reply;
	char *output = request(command, &reply);

	if (reply.status)
		FAIL("sim %.200s: %s", command, output);
	return output;
}

const char *sim(const char *fmt, ...)
{
	char *command, *output;
	va_list args;

	va_start(args, fmt);
	command = text_format(fmt, args);
	va_end(args);

	output = must_request(command);
	free(command);
	return text_keep(output);
}

int sim_try(const char **output, const char *fmt, ...)
{
	struct sim_frame reply;
	const char *kept;
	char *command;
	va_list args;

	va_start(args, fmt);
	command = text_format(fmt, args);
	va_end(args);

	kept = text_keep(request(command, &reply));
	free(command);
	if (output)
		*output = kept;
	return (int)reply.status;
}

const char *sim_get(const char *model, const char *key)
{
	return sim("get %s %s", model, key);
}

int64_t sim_number(const char *model, const char *key)
{
	return text_number(sim_get(model, key), key);
}

bool sim_is(const char *model, const char *key, const char *value)
{
	return !strcmp(sim_get(model, key), value);
}

struct picture *sim_picture(const char *model, int display)
{
	return (struct picture *)must_request(text("pixels %s %d", model, display));
}

uint32_t sim_pixel(const char *model, int display, int x, int y)
{
	struct picture *picture = sim_picture(model, display);
	uint32_t pixel;

	if (x < 0 || x >= picture->width || y < 0 || y >= picture->height)
		FAIL("%d,%d is outside %s", x, y, model);

	pixel = picture->pixels[y * picture->width + x];
	free(picture);
	return pixel;
}

void sim_wait_quiet(const char *model, unsigned int ms)
{
	int64_t before, bytes = sim_number(model, "rx_bytes");

	do {
		before = bytes;
		sleep_ms(ms);
		bytes = sim_number(model, "rx_bytes");
	} while (bytes != before);
}

bool sim_models_are_content(void)
{
	char *list, *rest, *line;
	const char *complaints;

	if (connection() < 0 || !sim_try(&complaints, "check"))
		return true;

	test_note("%s", complaints);
	list = must_request("list");
	for (rest = list; (line = strsep(&rest, "\n")) && *line;) {
		const char *name = strsep(&line, " ");

		sim("excuse %s", name);
		sim("excuse %s harm", name);
	}
	free(list);

	return false;
}
