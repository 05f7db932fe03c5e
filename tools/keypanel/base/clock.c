// SPDX-License-Identifier: GPL-2.0
/* Time. */

#include <time.h>

#include "base/base.h"

uint64_t clock_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return (uint64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

const char *duration_text(uint64_t ms, char text[DURATION_SIZE])
{
	unsigned int s = (ms + 999) / 1000;

	if (s < 60)
		snprintf(text, DURATION_SIZE, "%u s", s);
	else if (s < 3600)
		snprintf(text, DURATION_SIZE, "%u min %02u s", s / 60, s % 60);
	else
		snprintf(text, DURATION_SIZE, "%u h %02u min", s / 3600, s / 60 % 60);

	return text;
}
