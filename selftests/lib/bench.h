/* SPDX-License-Identifier: GPL-2.0 */
/* Figures for "make bench". A figure that is short is reported; it does not fail its test. */
#ifndef SELFTESTS_BENCH_H
#define SELFTESTS_BENCH_H

#include "harness.h"

#define BENCH_MAX_SAMPLES	1024

struct samples {
	size_t count;
	double values[BENCH_MAX_SAMPLES];
};

void samples_add(struct samples *samples, double value);
double samples_median(const struct samples *samples);

struct figure {
	const char *name;
	const char *unit;
	const struct samples *samples;
	double limit;			/* what the manual allows at best */
	const char *baseline_name;	/* NULL if there is no baseline */
	double baseline;
	double target;			/* for the median */
	bool more_is_better;
};

/* Prints the median, the 99th percentile, the limit, baseline and target, and "met" or "short". */
void bench_report(const struct figure *figure);

#endif
