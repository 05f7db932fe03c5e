/* SPDX-License-Identifier: GPL-2.0 */
/* The host's side of an NKK controller, which is the model "nkk". */
#ifndef SELFTESTS_NKK_HOST_H
#define SELFTESTS_NKK_HOST_H

#include "benchtop.h"

#define NKK_RED		0xff0000
#define NKK_GREEN	0x00ff00
#define NKK_BLUE	0x0000ff
#define NKK_WHITE	0xffffff

#define CHECK_NKK(key, wanted)	CHECK_EQ(sim_number("nkk", key), wanted)

/* Adds the model in place of the last one, waits for its 11, and marks. */
void nkk_host_add(const char *type, const char *options);
/* Returns what the controller sends as it starts again. */
const char *nkk_host_cycle(void);

/* Sends raw bytes, written as "27 4e", and after them @ascii as it stands. */
void nkk_host_send(const char *raw, const char *ascii);
void nkk_host_send_data(const uint8_t *data, size_t len);
/* Returns what has arrived after @ms more. */
const char *nkk_host_listen(unsigned int ms);
/* Sends, and listens for longer than two pictures take. */
const char *nkk_host_ask(const char *raw, const char *ascii);
/* Presses and releases a key, and returns the reports. */
const char *nkk_host_tap(const char *key);

/* The addresses that a switch has shown since the mark, in hex. */
const char *nkk_host_shown(int sw);
/* The time from its picture @index to the next. */
uint64_t nkk_host_shown_for(int sw, unsigned int index);

/* A black picture, with red and green corners at the top, and a blue one at the bottom left. */
size_t nkk_host_corners(uint8_t *data, int width, int height);
void nkk_host_check_corners(int display, int width, int height);

#endif
