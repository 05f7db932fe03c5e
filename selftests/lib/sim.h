/* SPDX-License-Identifier: GPL-2.0 */
/* The models, as the sim command offers them. Texts come in buffers of text(). */
#ifndef SELFTESTS_SIM_H
#define SELFTESTS_SIM_H

#include "harness.h"

/* Runs a command, split at blanks. Returns its output without the last newline. */
__test_printf(1, 2) const char *sim(const char *fmt, ...);
/* The same for a command that may fail; returns its status. */
__test_printf(2, 3) int sim_try(const char **output, const char *fmt, ...);

const char *sim_get(const char *model, const char *key);
int64_t sim_number(const char *model, const char *key);
bool sim_is(const char *model, const char *key, const char *value);

struct picture {
	int width;
	int height;
	uint32_t pixels[];	/* 0xRRGGBB */
};

/* What a model's display shows; free() it. */
struct picture *sim_picture(const char *model, int display);
uint32_t sim_pixel(const char *model, int display, int x, int y);

/* Waits until no byte has reached the model for @ms. */
void sim_wait_quiet(const char *model, unsigned int ms);
/* The same for any of its counters. */
void sim_wait_steady(const char *model, const char *key, unsigned int ms);

#endif
