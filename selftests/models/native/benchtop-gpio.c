// SPDX-License-Identifier: GPL-2.0
/* Stands in for the bridge module's GPIO chip. */
#include <string.h>

#include "benchtop-bridge.h"

#define MAX_ANSWERS	16

struct answer {
	struct bridge_answer wiring;
	uint8_t heard;		/* the last eight bits that the host clocked out */
	uint64_t heard_at;
	size_t count;
	struct bridge_step steps[BRIDGE_MAX_STEPS];
};

static struct answer answers[MAX_ANSWERS];
static size_t answer_count;
static bool pulled_low[SIM_GPIO_LINES];
static struct bridge_gpio banks[BRIDGE_GPIO_BANKS] = {
	[0 ... BRIDGE_GPIO_BANKS - 1] = { .level = UINT64_MAX },
};

void host_gpio_driven(unsigned int line, bool level)
{
	pulled_low[line] = !level;
}

void host_gpio_answer(const struct bridge_answer *wiring, size_t len)
{
	struct answer *answer = answers;

	while (answer < answers + answer_count &&
	       memcmp(&answer->wiring, wiring, sizeof(*wiring)) != 0)
		answer++;
	if (answer == answers + MAX_ANSWERS)
		FAIL("more than %d answers", MAX_ANSWERS);
	answer_count += answer == answers + answer_count;

	answer->wiring = *wiring;
	answer->heard = 0xff;
	answer->count = (len - sizeof(*wiring)) / sizeof(answer->steps[0]);
	memcpy(answer->steps, wiring + 1, len - sizeof(*wiring));
}

void host_gpio_set(unsigned int line, int level)
{
	struct bridge_header header = { host_time(), BRIDGE_GPIO, line / 64, sizeof(banks[0]) };
	struct bridge_gpio *bank = &banks[line / 64];
	bool falls = !level && gpio_host_level(line);
	uint64_t mask = 1ULL << line % 64;

	bank->driven = level == SIM_GPIO_FLOAT ? bank->driven & ~mask : bank->driven | mask;
	bank->level = level ? bank->level | mask : bank->level & ~mask;
	gpio_event(&header, bank);

	for (struct answer *answer = answers; answer < answers + answer_count; answer++) {
		if (falls && answer->wiring.clock == line) {
			answer->heard = answer->heard << 1 | !!gpio_host_level(answer->wiring.data);
			answer->heard_at = host_time();
		}
	}
	host_wait(0);
}

static bool answer_pulls_low(const struct answer *answer, unsigned int line)
{
	const struct bridge_answer *wiring = &answer->wiring;
	uint64_t time = host_time() - answer->heard_at;
	const struct bridge_step *step = NULL;

	if (answer->heard != wiring->trigger || gpio_host_level(wiring->clock) != SIM_GPIO_FLOAT ||
	    gpio_host_level(wiring->data) != SIM_GPIO_FLOAT)
		return false;

	for (size_t i = 0; i < answer->count && answer->steps[i].time <= time; i++)
		step = &answer->steps[i];
	if (!step)
		return false;
	return (line == wiring->clock && !step->clock) || (line == wiring->data && !step->data);
}

int host_gpio_get(unsigned int line)
{
	if (gpio_host_level(line) != SIM_GPIO_FLOAT)
		return gpio_host_level(line);

	for (size_t i = 0; i < answer_count; i++)
		if (answer_pulls_low(&answers[i], line))
			return 0;
	return !pulled_low[line];
}
