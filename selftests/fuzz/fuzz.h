/* SPDX-License-Identifier: GPL-2.0 */
/* What the fuzz targets share. Each is a program of its own, around libFuzzer. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A target counts the inputs that its parser took, and a run that finds none has failed. */
extern unsigned long fuzz_accepted;

#define REQUIRE(invariant) \
	((invariant) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #invariant))

static inline _Noreturn void fuzz_fail(const char *file, int line, const char *invariant)
{
	printf("%s:%d: %s is false\n", file, line, invariant);
	fflush(stdout);
	abort();
}

struct input {
	const uint8_t *data;
	size_t size;
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Past the end there are zeros. */
static inline uint8_t take(struct input *input)
{
	if (!input->size)
		return 0;

	input->size--;
	return *input->data++;
}

static inline void take_bytes(struct input *input, void *out, size_t len)
{
	size_t there = len < input->size ? len : input->size;

	memset(mempcpy(out, input->data, there), 0, len - there);
	input->data += there;
	input->size -= there;
}

/* The rest, up to any NUL, in memory of just its size. free() it. */
static inline char *take_text(struct input *input)
{
	return strndup((const char *)input->data, input->size);
}

#endif
