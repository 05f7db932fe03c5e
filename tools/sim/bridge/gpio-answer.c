// SPDX-License-Identifier: GPL-2.0
/* Plays the waveforms that models lay ready with sim_gpio_answer(). */

#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>

#include "bridge.h"

#define ANSWERS_A_LINE	2
#define HISTORY		256

struct answer {
	struct bridge_answer wiring;
	struct answer *next_playing;
	bool ready;		/* the host has driven its lines since it last played */
	u64 start;
	size_t position;
	size_t count;
	struct bridge_step steps[];
};

static struct answer *answers[BRIDGE_GPIO_LINES][ANSWERS_A_LINE];
static struct answer *playing;

/* The trigger is looked for only when lines are let go, to keep edges cheap. */
static struct {
	u64 time;
	u64 level[BRIDGE_GPIO_BANKS];
} history[HISTORY];
static unsigned int history_end;

static bool line_in(const u64 *lines, unsigned int line)
{
	return lines[line / 64] & BIT_ULL(line % 64);
}

static bool answer_is_triggered(struct answer *answer)
{
	unsigned int clock = answer->wiring.clock, bits = 0, byte = 0, back, now, before;

	for (back = 1; back < HISTORY && bits < 8; back++) {
		now = (history_end - back) % HISTORY;
		before = (history_end - back - 1) % HISTORY;
		if (line_in(history[now].level, clock) || !line_in(history[before].level, clock))
			continue;
		if (!bits)
			answer->start = history[now].time;
		byte |= line_in(history[now].level, answer->wiring.data) << bits++;
	}

	return bits == 8 && byte == answer->wiring.trigger;
}

static void answer_stop(struct answer *answer)
{
	struct answer **link;

	for (link = &playing; *link; link = &(*link)->next_playing) {
		if (*link == answer) {
			*link = answer->next_playing;
			return;
		}
	}
}

static void answer_follow_directions(struct answer *answer, const u64 *driven)
{
	if (line_in(driven, answer->wiring.clock) || line_in(driven, answer->wiring.data)) {
		answer_stop(answer);
		answer->ready = true;
	} else if (answer->ready) {
		answer->ready = false;
		if (answer_is_triggered(answer)) {
			answer->position = 0;
			answer->next_playing = playing;
			playing = answer;
		}
	}
}

void bridge_answer_note(u64 time, const u64 *level, const u64 *driven, bool turned)
{
	unsigned int slot = history_end++ % HISTORY, line, i;

	history[slot].time = time;
	for (i = 0; i < BRIDGE_GPIO_BANKS; i++)
		history[slot].level[i] = level[i];

	for (line = 0; turned && line < BRIDGE_GPIO_LINES; line++)
		for (i = 0; i < ANSWERS_A_LINE && answers[line][i]; i++)
			answer_follow_directions(answers[line][i], driven);
}

bool bridge_answer_level(unsigned int line)
{
	const struct bridge_step *step;
	struct answer *answer;
	u64 time;

	for (answer = playing; answer; answer = answer->next_playing) {
		time = ktime_get_mono_fast_ns() - answer->start;
		while (answer->position < answer->count &&
		       answer->steps[answer->position].time <= time)
			answer->position++;
		if (!answer->position)
			continue;

		step = &answer->steps[answer->position - 1];
		if ((line == answer->wiring.clock && !step->clock) ||
		    (line == answer->wiring.data && !step->data))
			return false;
	}

	return true;
}

/* When the last of the answers that are playing has ended, or 0. */
u64 bridge_answers_end(void)
{
	struct answer *answer;
	u64 end = 0;

	for (answer = playing; answer; answer = answer->next_playing)
		if (answer->count)
			end = max(end, answer->start + answer->steps[answer->count - 1].time);

	return end;
}

int bridge_answer_set(const void *message, size_t len)
{
	const struct bridge_answer *wiring = message;
	struct answer *answer, **slots;
	unsigned long flags;
	unsigned int i;
	size_t count;

	if (len < sizeof(*wiring) || wiring->clock >= BRIDGE_GPIO_LINES ||
	    wiring->data >= BRIDGE_GPIO_LINES)
		return -EINVAL;

	count = (len - sizeof(*wiring)) / sizeof(struct bridge_step);
	answer = kzalloc(struct_size(answer, steps, count), GFP_KERNEL);
	if (!answer)
		return -ENOMEM;

	answer->wiring = *wiring;
	answer->ready = true;
	answer->count = count;
	memcpy(answer->steps, wiring + 1, flex_array_size(answer, steps, count));

	flags = bridge_lock();
	slots = answers[wiring->data];
	for (i = 0; i < ANSWERS_A_LINE - 1; i++)
		if (!slots[i] || slots[i]->wiring.trigger == wiring->trigger)
			break;
	answer_stop(slots[i]);
	swap(slots[i], answer);
	bridge_unlock(flags);

	kfree(answer);
	return 0;
}

void bridge_answers_free(void)
{
	unsigned int line, i;

	for (line = 0; line < BRIDGE_GPIO_LINES; line++)
		for (i = 0; i < ANSWERS_A_LINE; i++)
			kfree(answers[line][i]);
}
