// SPDX-License-Identifier: GPL-2.0
/* A finger on the CDS1: keys, wheel and swipes (6.7). */
#include <stdlib.h>
#include <string.h>

#include "cds1.h"

#define STEP_MS		2
#define MAX_STEPS	65536
#define MAX_STROKES	1000000
#define MAX_GAP_MS	60000

struct key {
	const char *name;
	uint8_t status;
	uint8_t short_bit;
	uint8_t long_bit;
	uint8_t segment;	/* assumed: the manual does not say where segment 0 lies */
};

static const struct key keys[] = {
	{ "top",	REG_SOFTKEY_STATUS, 0x04, 0x40, 0 },
	{ "right",	REG_SOFTKEY_STATUS, 0x08, 0x80, 192 },
	{ "bottom",	REG_SOFTKEY_STATUS, 0x01, 0x10, 128 },
	{ "left",	REG_SOFTKEY_STATUS, 0x02, 0x20, 64 },
	{ "centre",	REG_BUTTON_STATUS, 0x01, 0x02, 0 },
};

static bool senses(struct cds1 *cds1, uint8_t feature)
{
	if (!cds1_has(cds1, feature)) {
		cds1->count.touches_ignored++;
		return false;
	}
	cds1->count.last_event = sim_now();
	return true;
}

static void stroke(struct cds1 *cds1, const struct key *key, bool is_long)
{
	uint8_t bit = is_long ? key->long_bit : key->short_bit;
	bool soft_key = key->status == REG_SOFTKEY_STATUS;

	if (!senses(cds1, FEATURE_SK))
		return;
	cds1->count.strokes_made++;
	if (cds1->ram.regs[key->status] & bit)
		cds1->count.strokes_merged++;
	cds1->ram.regs[key->status] |= bit;
	if (soft_key && sim_option_is(cds1->dev, "key-segment", "moves"))
		cds1->ram.regs[REG_TOUCH_STATUS] = key->segment;
	cds1_raise(cds1, soft_key ? FLAG_SK : FLAG_TB);
}

int cds1_stroke_command(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	bool is_long = argc > 1 && !strcmp(argv[1], "long");

	if (argc > 1 && !is_long && strcmp(argv[1], "short") != 0)
		return sim_error(out, "a stroke is short or long, not '%s'", argv[1]);
	for (size_t i = 0; i < SIM_COUNT(keys); i++) {
		if (!strcmp(argv[0], keys[i].name)) {
			stroke(sim_priv(dev), &keys[i], is_long);
			return 0;
		}
	}
	return sim_error(out, "the keys are top, right, bottom, left and centre, not '%s'",
			 argv[0]);
}

static void next_stroke(struct sim_device *dev, struct sim_timer *timer)
{
	struct cds1 *cds1 = sim_priv(dev);
	struct cds1_finger *finger = &cds1->finger;
	unsigned int n = finger->next_stroke;

	if (!finger->strokes_left || !cds1_has(cds1, FEATURE_SK) || cds1_strokes_waiting(cds1))
		return;
	finger->strokes_left--;
	finger->next_stroke++;
	stroke(cds1, &keys[n % SIM_COUNT(keys)], n / SIM_COUNT(keys) % 2);
}

/* A series of strokes goes on once the host has taken the last one. */
void cds1_finger_resume(struct cds1 *cds1)
{
	if (cds1->finger.strokes_left && sim_powered(cds1->dev) && !cds1_strokes_waiting(cds1) &&
	    !sim_timer_pending(&cds1->stroke_timer))
		sim_timer_start(cds1->dev, &cds1->stroke_timer,
				sim_now() + cds1->finger.stroke_gap, next_stroke);
}

int cds1_strokes_command(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct cds1 *cds1 = sim_priv(dev);
	long count, gap = 1;

	if (!sim_parse_number(argv[0], 0, MAX_STROKES, &count))
		return sim_error(out, "the count is 0 to %d, not '%s'", MAX_STROKES, argv[0]);
	if (argc > 1 && !sim_parse_number(argv[1], 0, MAX_GAP_MS, &gap))
		return sim_error(out, "the gap is 0 to %d ms, not '%s'", MAX_GAP_MS, argv[1]);
	cds1->finger.strokes_left = count;
	cds1->finger.next_stroke = 0;
	cds1->finger.stroke_gap = (uint64_t)gap * SIM_MS;
	cds1_finger_resume(cds1);
	return 0;
}

int cds1_touch_command(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct cds1 *cds1 = sim_priv(dev);
	long segment;

	if (!sim_parse_number(argv[0], 0, UINT8_MAX, &segment))
		return sim_error(out, "a segment is 0 to 255, not '%s'", argv[0]);
	cds1->finger.segment = (uint8_t)segment;
	cds1->finger.steps_left = 0;
	cds1->ram.scene.angle = 0;
	if (!senses(cds1, FEATURE_WHEEL))
		return 0;
	cds1->ram.regs[REG_TOUCH_STATUS] = cds1->finger.segment;
	if (sim_option_is(dev, "landing", "flag"))
		cds1_raise(cds1, FLAG_SCROLL);
	return 0;
}

/* Segments are numbered counter-clockwise, and steps count clockwise. */
static void turn(struct cds1 *cds1, long steps)
{
	cds1->finger.segment = (uint8_t)(cds1->finger.segment - steps);
	if (!steps || !senses(cds1, FEATURE_WHEEL))
		return;
	cds1->ram.regs[REG_TOUCH_STATUS] = cds1->finger.segment;
	for (long i = 0; i < labs(steps); i++)
		cds1_menu_turn(cds1, steps > 0 ? 1 : -1);
	cds1_raise(cds1, FLAG_SCROLL);
}

static void next_step(struct sim_device *dev, struct sim_timer *timer)
{
	struct cds1 *cds1 = sim_priv(dev);
	struct cds1_finger *finger = &cds1->finger;
	long step = (finger->steps_left > 0) - (finger->steps_left < 0);

	finger->steps_left -= step;
	turn(cds1, step);
	if (finger->steps_left)
		sim_timer_start(dev, timer, sim_now() + finger->step_time, next_step);
}

int cds1_turn_command(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct cds1 *cds1 = sim_priv(dev);
	long steps, ms = STEP_MS;

	if (!sim_parse_number(argv[0], -MAX_STEPS, MAX_STEPS, &steps))
		return sim_error(out, "a turn is up to %d steps either way, not '%s'", MAX_STEPS,
				 argv[0]);
	if (argc > 1 && !sim_parse_number(argv[1], 0, MAX_GAP_MS, &ms))
		return sim_error(out, "a step takes 0 to %d ms, not '%s'", MAX_GAP_MS, argv[1]);
	sim_timer_stop(&cds1->turn_timer);
	steps += cds1->finger.steps_left;
	cds1->finger.steps_left = 0;
	if (!ms || !sim_powered(dev)) {
		turn(cds1, steps);
		return 0;
	}
	cds1->finger.steps_left = steps;
	cds1->finger.step_time = (uint64_t)ms * SIM_MS;
	next_step(dev, &cds1->turn_timer);
	return 0;
}

int cds1_swipe_command(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	bool next = !strcmp(argv[0], "next");
	struct cds1 *cds1 = sim_priv(dev);

	if (!next && strcmp(argv[0], "previous") != 0)
		return sim_error(out, "a swipe is to next or previous, not '%s'", argv[0]);
	if (senses(cds1, FEATURE_SWIPE)) {
		cds1->ram.scene.angle = 0;
		cds1_menu_step(cds1, next ? 1 : -1);
		cds1_raise(cds1, FLAG_SCROLL);
	}
	return 0;
}
