// SPDX-License-Identifier: GPL-2.0
/* The SD3624's clock and data lines ("Timing-Diagramm"): edges to words, and its answers. */
#include <assert.h>
#include <string.h>

#include "key.h"

#define MIN_PERIOD	250
#define MIN_PHASE	45
#define MIN_SET_UP	10
#define MIN_HOLD	10
#define SPI_MODE	2

/* Edges reach the model a little late, so a silent host is judged this long after an answer. */
#define ANSWER_GRACE	(5 * SIM_MS)

/* One violation a word: a wrong clock would otherwise give one for each edge. */
static void mistimed(struct key *key, const char *what, uint64_t ns)
{
	if (!key->wire.faulted)
		sim_violation(key->dev, "%s: %llu ns", what, (unsigned long long)ns);
	key->wire.faulted = true;
}

/*
 * A word begins at its leading 0 ("Synchrones Protokoll"). So after a bit has
 * slipped, eight high bits bring the key back into step. So does a rest of the
 * clock, which the datasheet does not promise.
 */
static inline void take_bit(struct key *key, bool bit, uint64_t when)
{
	struct key_wire *wire = &key->wire;

	if (wire->bits && when - wire->last_bit > key->settings.rest) {
		sim_violation(key->dev, "the clock rested after %u bits of a word", wire->bits);
		wire->bits = 0;
	}
	wire->last_bit = when;

	wire->sampled = wire->bits || !bit || key->chip.expect >= EXPECT_MODE;
	if (!wire->sampled)
		return;
	if (!wire->bits)
		wire->word_start = when;
	wire->word = (uint8_t)(wire->word << 1 | bit);
	if (++wire->bits < 8)
		return;

	wire->bits = 0;
	wire->faulted = false;
	wire->word_time = when - wire->word_start;
	if (key->data_line >= 0)
		sim_log_byte(key->dev, wire->word, wire->word_start);
	key_take_word(key, wire->word, wire->word_start, when);
}

static void clock_fell(struct key *key, uint64_t now)
{
	struct key_wire *wire = &key->wire;
	uint64_t period = now - wire->fell;

	if (period < MIN_PERIOD)
		mistimed(key, "the clock's period is too short", period);
	else if (wire->bits && period > key->settings.max_period && period <= key->settings.rest)
		mistimed(key, "the clock's period within a word is too long", period);
	else if (now - wire->rose < MIN_PHASE)
		mistimed(key, "the clock's high time is too short", now - wire->rose);
	else if (now - wire->data_changed < MIN_SET_UP)
		mistimed(key, "the set-up time is too short", now - wire->data_changed);
	wire->fell = now;
	take_bit(key, wire->data, now);
}

static void clock_rose(struct key *key, uint64_t now)
{
	struct key_wire *wire = &key->wire;
	uint64_t low = now - wire->fell;

	if (low < MIN_PHASE)
		mistimed(key, "the clock's low time is too short", low);
	else if (wire->sampled && low > key->settings.max_period)
		mistimed(key, "the clock rested low", low);
	wire->rose = now;
}

static void data_changed(struct key *key, uint64_t now)
{
	struct key_wire *wire = &key->wire;

	wire->data_changed = now;
	if (!wire->sampled)
		return;
	if (now - wire->fell < MIN_HOLD)
		mistimed(key, "the hold time is too short", now - wire->fell);
	else if (key->settings.hold_both && (!wire->clock || now - wire->rose < MIN_HOLD))
		mistimed(key, "data was not held across the rising edge, only", now - wire->fell);
}

/* @driven says whether the host has driven a line at some moment up to @now. */
static void judge_answer(struct key *key, bool driven, uint64_t now)
{
	struct key_wire *wire = &key->wire;

	if (now <= wire->answer_start)
		return;
	if (key->settings.resistors && !wire->let_go)
		driven = false;
	if (driven)
		sim_violation(key->dev, "the host drove the lines while the key answered");
	if (driven || now >= wire->answer_end) {
		wire->answer_end = 0;
		sim_timer_stop(&key->answer_timer);
	}
}

void key_gpio_change(struct sim_device *dev)
{
	struct key *key = sim_priv(dev);
	struct key_wire *wire = &key->wire;
	int clock = sim_gpio_host(dev, (unsigned int)key->clock_line);
	int data = sim_gpio_host(dev, (unsigned int)key->data_line);
	bool driven = clock != SIM_GPIO_FLOAT || data != SIM_GPIO_FLOAT;
	uint64_t now = sim_now();

	if (wire->answer_end)
		judge_answer(key, wire->driven || (driven && now < wire->answer_end), now);
	wire->driven = driven;
	wire->let_go |= !driven;

	if (wire->data != (bool)data) {
		wire->data = (bool)data;
		data_changed(key, now);
	}
	if (wire->clock != (bool)clock) {
		wire->clock = (bool)clock;
		if (wire->clock)
			clock_rose(key, now);
		else
			clock_fell(key, now);
	}
}

void key_spi_transfer(struct sim_device *dev, const struct sim_transfer *t)
{
	struct key *key = sim_priv(dev);
	uint64_t period, when;

	if (!t->len || !t->in)
		return;
	if (t->spi_mode != SPI_MODE) {
		sim_violation(dev, "SPI mode %u is not mode %d", t->spi_mode, SPI_MODE);
		return;
	}
	if (!t->hz || t->hz > SIM_S / MIN_PERIOD || SIM_S / t->hz > key->settings.max_period)
		sim_violation(dev, "a clock of %u Hz is out of range", t->hz);

	period = t->hz ? SIM_S / t->hz : 0;
	when = t->start + period / 2;
	for (size_t i = 0; i < t->len; i++) {
		for (int bit = 7; bit >= 0; bit--) {
			take_bit(key, t->in[i] >> bit & 1, when);
			when += period;
		}
	}
}

void key_wire_reset(struct key *key)
{
	memset(&key->wire, 0, sizeof(key->wire));
	key->wire.clock = true;
	key->wire.data = true;
}

static void answer_over(struct sim_device *dev, struct sim_timer *timer)
{
	struct key *key = sim_priv(dev);

	(void)timer;
	judge_answer(key, key->wire.driven, sim_now());
}

void key_begin_answer(struct key *key, uint8_t command, uint64_t asked)
{
	const struct key_settings *settings = &key->settings;
	struct key_wire *wire = &key->wire;
	uint64_t bits = 8 * settings->answers[command - KEY_READ_ID].len;

	if (!settings->answer)
		return;
	if (key->data_line < 0) {
		sim_violation(key->dev, "%02x makes the key answer against the SPI controller",
			      command);
		return;
	}
	/* An answer that is still open here has been clocked over by this very command. */
	if (wire->answer_end)
		return;
	wire->let_go = false;
	wire->answer_start = asked + settings->answer_delay;
	wire->answer_end = wire->answer_start + bits * settings->answer_period -
			   settings->answer_period / 4;
	sim_timer_start(key->dev, &key->answer_timer, wire->answer_end + ANSWER_GRACE, answer_over);
}

/* The key's own words have the shape of the host's: data stands across both edges. */
static size_t answer_steps(const struct key_settings *settings, const struct key_answer *answer,
			   struct sim_gpio_step *steps)
{
	uint32_t period = settings->answer_period;
	uint32_t time = settings->answer_delay;
	size_t count = 0;

	for (size_t i = 0; i < 8 * answer->len; i++) {
		bool bit = answer->bytes[i / 8] >> (7 - i % 8) & 1;

		steps[count++] = (struct sim_gpio_step){ time, true, bit };
		steps[count++] = (struct sim_gpio_step){ time + period / 4, false, bit };
		steps[count++] = (struct sim_gpio_step){ time + period - period / 4, true, bit };
		time += period;
	}
	steps[count++] = (struct sim_gpio_step){ time, true, true };
	return count;
}

void key_lay_answers(struct key *key, bool present)
{
	struct sim_gpio_step steps[3 * 8 * KEY_ANSWER_MAX + 1] = { 0 };

	static_assert(SIM_COUNT(steps) <= SIM_GPIO_MAX_STEPS, "an answer must fit");
	if (key->data_line < 0)
		return;

	for (size_t i = 0; i < SIM_COUNT(key->settings.answers); i++) {
		size_t count = 0;

		if (present && key->settings.answer)
			count = answer_steps(&key->settings, &key->settings.answers[i], steps);
		sim_gpio_answer((unsigned int)key->clock_line, (unsigned int)key->data_line,
				(uint8_t)(KEY_READ_ID + i), steps, count);
	}
}
