/* SPDX-License-Identifier: GPL-2.0 */
/* A host that bit-bangs an SD3624 named "key", with whatever timing a test gives it. */
#ifndef SELFTESTS_SD3624_HOST_H
#define SELFTESTS_SD3624_HOST_H

#include "benchtop.h"

#define CLOCK	1
#define DATA	2
#define CONTACT	3

/* A bit: data changes, set_up, the clock falls, low, the clock rises, hold. */
static struct {
	uint64_t set_up;
	uint64_t low;
	uint64_t hold;
} timing = { 250, 500, 250 };

static inline void add_key(void)
{
	sim("add sd3624 key clock=%d data=%d switch=%d levels=even", CLOCK, DATA, CONTACT);
	host_gpio_set(CLOCK, 1);
	host_gpio_set(DATA, 1);
	host_wait(10 * SIM_MS);
}

static inline void send_bits(unsigned int value, int count)
{
	while (count-- > 0) {
		host_gpio_set(DATA, value >> count & 1);
		host_wait(timing.set_up);
		host_gpio_set(CLOCK, 0);
		host_wait(timing.low);
		host_gpio_set(CLOCK, 1);
		host_wait(timing.hold);
	}
	host_gpio_set(DATA, 1);
}

static inline void send_words(const char *hex)
{
	const struct bytes *bytes = from_hex(hex);

	for (size_t i = 0; i < bytes->len; i++)
		send_bits(bytes->data[i], 8);
}

/* The words, 43 and both pauses. */
static inline void sequence(const char *hex)
{
	send_words(hex);
	host_wait(2 * SIM_US);
	send_words("43");
	host_wait(50 * SIM_US);
}

#define CHECK_KEY(name, wanted)	CHECK_STR(sim_get("key", name), wanted)

#endif
