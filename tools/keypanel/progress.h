/* SPDX-License-Identifier: GPL-2.0 */
/* One line of progress with the time left, shown only if stderr is a terminal. */
#ifndef KEYPANEL_PROGRESS_H
#define KEYPANEL_PROGRESS_H

#include <stdint.h>

/*
 * @total is in any unit that grows evenly with time. @expected_ms, or 0, gives
 * the time left until there is a pace to go by. The line is redrawn while the
 * caller waits, so one long ioctl() counts down too. The caller keeps @what.
 */
void progress_begin(const char *what, uint64_t total, uint64_t expected_ms);
void progress_advance(uint64_t amount);
void progress_end(void);
/* Wipes the line, before other output. It comes back by itself. */
void progress_clear(void);

#define DURATION_SIZE	32

/* Writes "40 s", "2 min 05 s" or "1 h 45 min" to @text, and returns it. */
const char *duration_text(uint64_t ms, char text[DURATION_SIZE]);
/* CLOCK_MONOTONIC */
uint64_t clock_ms(void);

#endif
