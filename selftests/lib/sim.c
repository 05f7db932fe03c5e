// SPDX-License-Identifier: GPL-2.0
/* The sim command's verbs, for tests. */

#include <stdlib.h>
#include <string.h>

#include "internal.h"
#include "sim.h"

#define STEADY_LIMIT_S	60

static char *must_request(const char *command)
{
	int status;
	char *output = sim_request(command, &status);

	if (status)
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
	const char *kept;
	char *command;
	va_list args;
	int status;

	va_start(args, fmt);
	command = text_format(fmt, args);
	va_end(args);

	kept = text_keep(sim_request(command, &status));
	free(command);
	if (output)
		*output = kept;
	return status;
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

void sim_wait_steady(const char *model, const char *key, unsigned int ms)
{
	uint64_t end = now_ns() + STEADY_LIMIT_S * 1000000000ULL;
	int64_t before, count = sim_number(model, key);

	do {
		if (now_ns() > end)
			FAIL("%s: %s still grows after %d s", model, key, STEADY_LIMIT_S);
		before = count;
		sleep_ms(ms);
		count = sim_number(model, key);
	} while (count != before);
}

void sim_wait_quiet(const char *model, unsigned int ms)
{
	sim_wait_steady(model, "rx_bytes", ms);
}

bool sim_models_are_content(void)
{
	char *list, *rest, *line;
	const char *complaints;

	if (!sim_is_there() || !sim_try(&complaints, "check"))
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
