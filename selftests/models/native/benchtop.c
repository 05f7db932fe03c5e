// SPDX-License-Identifier: GPL-2.0
/* Stands in for simd's main loop and socket: a test's commands run in its own process. */
#include <stdlib.h>
#include <string.h>

#include "benchtop-bridge.h"
#include "internal.h"

#define MAX_WORDS	1024

/* Not 0, which the models take for "never". */
static uint64_t now = SIM_S;

void host_wait(uint64_t ns)
{
	now += ns;
	timers_run(now);
	clock_enter(NULL, now);
}

uint64_t host_time(void)
{
	return now;
}

/* There is no kernel, and so no log to follow. */
void log_begin(void)
{
}

bool sim_is_there(void)
{
	return true;
}

char *sim_request(const char *command, int *status)
{
	char *copy = strdup(command), *words[MAX_WORDS], *output = NULL, *rest;
	size_t len = 0;
	FILE *out = open_memstream(&output, &len);
	int count = 0;

	if (!copy || !out)
		FAIL("no memory");
	for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
		if (count == MAX_WORDS)
			FAIL("more than %d words", MAX_WORDS);
		words[count++] = word;
	}

	host_wait(0);
	*status = command_run(count, words, out);
	host_wait(0);
	fclose(out);
	free(copy);
	return output;
}

struct sim_device *host_device(const char *model, enum sim_bus bus)
{
	struct sim_device *dev = device_find(model);

	if (!dev || dev->bus != bus)
		FAIL("%s is not on that kind of bus", model);
	return dev;
}

const struct bytes *from_hex(const char *hex)
{
	static struct bytes kept[9];
	static size_t next;
	struct bytes *bytes = &kept[next++ % COUNT(kept)];
	long len = sim_parse_hex(hex, bytes->data, sizeof(bytes->data));

	if (len < 0)
		FAIL("\"%.100s\" is not up to %zu bytes in hex", hex, sizeof(bytes->data));
	bytes->len = (size_t)len;
	return bytes;
}

const char *to_hex(const void *data, size_t len)
{
	char *hex = NULL;
	size_t size = 0;
	FILE *out = open_memstream(&hex, &size);

	if (!out)
		FAIL("no memory");
	sim_print_hex(out, data, len);
	fclose(out);
	return text_keep(hex);
}

void check_blame(const char *file, int line, const char *model, const char *words, bool harm)
{
	struct sim_device *dev = device_find(model);
	struct complaints *complaints;

	if (!dev)
		test_fail(file, line, "there is no model %s", model);

	complaints = harm ? &dev->harms : &dev->violations;
	for (size_t i = 0; i < complaints->count && i < SIM_KEPT_COMPLAINTS; i++) {
		if (strstr(complaints->first[i], words)) {
			complaints_clear(complaints);
			test_checked();
			return;
		}
	}
	test_fail(file, line, "%s has no %s with \"%s\"%s%s", model, harm ? "harm" : "violation",
		  words, complaints->count ? ", but: " : "",
		  complaints->count ? complaints->first[0] : "");
}
