// SPDX-License-Identifier: GPL-2.0
/* Runs ./released and ./current in turn on the same work, and reports their ratios. */

#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

struct cost {
	double ms;
	double kb;
};

/* CPU time, which the machine's other work changes least. */
static struct cost convert(const char *tool, const char *format, const char *input,
			   const char *output)
{
	pid_t child = fork();
	struct rusage used;
	int status;

	if (!child) {
		execl(tool, tool, "convert", "--format", format, input, output, NULL);
		_exit(127);
	}
	CHECK_EQ(wait4(child, &status, 0, &used), child);
	CHECK_EQ(status, 0);

	return (struct cost) {
		(used.ru_utime.tv_sec + used.ru_stime.tv_sec) * 1e3 +
		(used.ru_utime.tv_usec + used.ru_stime.tv_usec) / 1e3, used.ru_maxrss
	};
}

static void report(const char *name, const struct samples *ratios, const char *unit,
		   const struct samples *released, double target)
{
	bench_report(&(struct figure) {
		.name = name,
		.unit = "times the baseline",
		.samples = ratios,
		.baseline_name = text("%s of the first release", unit),
		.baseline = samples_median(released),
		.target = target,
	});
}

/* A @memory_target of 0 is none. */
static void compare(const char *format, const char *input, int runs, double time_target,
		    double memory_target)
{
	struct samples time = {}, memory = {}, released_ms = {}, released_kb = {};

	while (runs--) {
		struct cost old = convert("./released", format, input, "/dev/null");
		struct cost new = convert("./current", format, input, "/dev/null");

		samples_add(&released_ms, old.ms);
		samples_add(&released_kb, old.kb);
		samples_add(&time, new.ms / old.ms);
		samples_add(&memory, new.kb / old.kb);
	}

	report(text("%s %s, time", format, input), &time, "ms", &released_ms, time_target);
	if (memory_target)
		report(text("%s %s, memory", format, input), &memory, "kB", &released_kb,
		       memory_target);
}

TEST(bench, "a JPEG of 48 megapixels")
{
	compare("nkk-64x48", "photo.jpg", 15, 2, 2);
	compare("sd3624", "photo.jpg", 15, 2, 2);
}

TEST(bench, "a label")
{
	static const char *const formats[] = { "sd3624", "nkk-64x48", "nkk-rocker" };
	static const char *const labels[] = {
		"--text=Run", "--text=CAM 1 LIVE", "--text=Lautstärke",
		"--text=Насос выкл"
	};

	for (size_t i = 0; i < COUNT(formats); i++)
		for (size_t j = 0; j < COUNT(labels); j++)
			compare(formats[i], labels[j], 41, 3, 0);
}

TEST(bench, "a picture of the device's size and colours arrives unchanged from both")
{
	static const char *const formats[] = {
		"sd3624", "nkk-52x36", "nkk-64x48", "nkk-96x64", "nkk-rocker"
	};

	for (size_t i = 0; i < COUNT(formats); i++) {
		const char *format = formats[i];

		CHECK_EQ(system(text("./released convert --preview --format %s photo.jpg exact.png",
				     format)), 0);
		convert("./released", format, "photo.jpg", "wanted.raw");
		convert("./released", format, "exact.png", "old.raw");
		convert("./current", format, "exact.png", "new.raw");
		CHECK_EQ(system("cmp wanted.raw old.raw && cmp wanted.raw new.raw"), 0);
	}
}
