// SPDX-License-Identifier: GPL-2.0
/* Records GPIO lines as a value change dump, which logic analysers read. */

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "simd.h"

#define MAX_TRACES	64

static struct {
	unsigned int line;
	int level;
} traces[MAX_TRACES];

static int trace_count;
static uint64_t start;
static FILE *file;

void vcd_sample(uint64_t time)
{
	if (!file)
		return;

	fprintf(file, "#%" PRIu64 "\n", time > start ? time - start : 0);
	for (int i = 0; i < trace_count; i++) {
		int level = gpio_host_level(traces[i].line) != 0;

		if (level != traces[i].level)
			fprintf(file, "%d%c\n", level, '!' + i);
		traces[i].level = level;
	}
}

static int vcd_stop(FILE *out)
{
	int failed;

	if (!file)
		return sim_error(out, "nothing is being recorded");

	vcd_sample(sim_now());
	failed = fclose(file);
	file = NULL;
	return failed ? sim_error(out, "cannot write the recording: %s", strerror(errno)) : 0;
}

int vcd_command(int argc, char **argv, FILE *out)
{
	if (argc == 1 && !strcmp(argv[0], "stop"))
		return vcd_stop(out);
	if (file)
		return sim_error(out, "a recording is under way");
	if (argc < 2 || argc > MAX_TRACES + 1)
		return sim_error(out, "give 1 to %d lines as label=LINE", MAX_TRACES);

	trace_count = argc - 1;
	for (int i = 0; i < trace_count; i++) {
		char *number = strchr(argv[i + 1], '=');
		long line;

		if (!number || !sim_parse_number(number + 1, 0, SIM_GPIO_LINES - 1, &line))
			return sim_error(out, "%s is not label=LINE", argv[i + 1]);
		*number = '\0';
		traces[i].line = (unsigned int)line;
		traces[i].level = -1;
	}

	file = fopen(argv[0], "we");
	if (!file)
		return sim_error(out, "%s: %s", argv[0], strerror(errno));

	fputs("$timescale 1 ns $end\n$scope module gpio $end\n", file);
	for (int i = 0; i < trace_count; i++)
		fprintf(file, "$var wire 1 %c %s $end\n", '!' + i, argv[i + 1]);
	fputs("$upscope $end\n$enddefinitions $end\n", file);

	start = sim_now();
	vcd_sample(start);
	return 0;
}
