// SPDX-License-Identifier: GPL-2.0
/* The lines of "make bench". */

#include <stdlib.h>

#include "bench.h"

void samples_add(struct samples *samples, double value)
{
	if (samples->count == BENCH_MAX_SAMPLES)
		FAIL("more than %d samples", BENCH_MAX_SAMPLES);
	samples->values[samples->count++] = value;
}

static int by_value(const void *left, const void *right)
{
	double a = *(const double *)left, b = *(const double *)right;

	return (a > b) - (a < b);
}

/* By nearest rank, counted from the largest if @descending. */
static double percentile(const struct samples *samples, size_t percent, bool descending)
{
	struct samples sorted = *samples;
	size_t rank = (sorted.count * percent + 99) / 100;

	if (!sorted.count)
		FAIL("a figure without samples");

	qsort(sorted.values, sorted.count, sizeof(double), by_value);
	return sorted.values[descending ? sorted.count - rank : rank - 1];
}

double samples_median(const struct samples *samples)
{
	return percentile(samples, 50, false);
}

void bench_report(const struct figure *figure)
{
	bool more = figure->more_is_better;
	double median = percentile(figure->samples, 50, more);
	const char *baseline = "no baseline";

	if (figure->baseline_name)
		baseline = text("baseline %.5g (%s)", figure->baseline, figure->baseline_name);

	test_note("%s: median %.5g %s, p99 %.5g; limit %.5g; %s; target %s %.5g: %s",
		  figure->name, median, figure->unit, percentile(figure->samples, 99, more),
		  figure->limit, baseline, more ? ">=" : "<=", figure->target,
		  (more ? median >= figure->target : median <= figure->target) ? "met" : "short");
	test_checked();
}
