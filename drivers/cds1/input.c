// SPDX-License-Identifier: GPL-2.0
/* The CDS1's keys, wheel and menu as an input device. */

#include <linux/input.h>
#include <linux/regmap.h>

#include <keypanel/keys.h>

#include "cds1.h"

static const u16 cds1_keycodes[CDS1_STROKES] = {
	KEY_UP, KEY_RIGHT, KEY_HOME, KEY_LEFT, KEY_ENTER,
	KEY_F13, KEY_F14, KEY_F15, KEY_F16, KEY_F17,
};

/*
 * The device does not say when a finger lifts. A touch is taken to be over after
 * this pause, or after the longer one if the finger may be resting on a key.
 */
#define CDS1_TOUCH_PAUSE_MS	500
#define CDS1_LONG_STROKE_MS	3000

/* Starts the idle time anew. Returns false for a touch that is only to wake the display. */
static bool cds1_touch_counts(struct cds1 *cds1, const struct cds1_status *status, bool stroke)
{
	bool wakes = !keypanel_activity(cds1->kp);
	struct cds1_wheel *wheel = &cds1->wheel;
	ktime_t now = ktime_get();
	bool goes_on = ktime_before(now, wheel->waking_until) ||
		       (stroke && status->softkey && ktime_before(now, wheel->waking_key_until));

	/* A stroke is reported when its touch is over. A finger that moves is on no key. */
	wheel->waking_until = (wakes || goes_on) && !stroke ?
			      ktime_add_ms(now, CDS1_TOUCH_PAUSE_MS) : 0;
	wheel->waking_key_until = wakes && !stroke ? ktime_add_ms(now, CDS1_LONG_STROKE_MS) : 0;

	return !wakes && !goes_on;
}

/* Reports the strokes in @status, and has the wheel read. Returns false if they do not count. */
bool cds1_report_touch(struct cds1 *cds1, const struct cds1_status *status)
{
	unsigned long strokes = cds1_status_strokes(status);
	bool scrolled = status->flags & CDS1_INT_SCROLL;
	struct cds1_wheel *wheel = &cds1->wheel;
	unsigned int i;

	/* A stroke from while the device was away may be hours old. */
	if (!keypanel_is_online(cds1->kp)) {
		for_each_set_bit(i, &strokes, CDS1_STROKES)
			keypanel_count(cds1->kp, KEYPANEL_LOST_EVENTS);
		return true;
	}
	if (!strokes && !scrolled)
		return true;

	if (scrolled)
		wheel->due = READ_ONCE(cds1->wanted.input_open);
	wheel->muted = !cds1_touch_counts(cds1, status, strokes);
	if (wheel->muted)
		return false;

	for_each_set_bit(i, &strokes, CDS1_STROKES)
		keypanel_report_stroke(cds1->kp, i);
	return true;
}

/* Turns segments into steps, and keeps what is left over for the next move. */
static int cds1_count_steps(struct cds1_wheel *wheel, int segments)
{
	int turned = segments ? wheel->remainder + segments * (int)READ_ONCE(wheel->steps) : 0;

	wheel->remainder = turned % CDS1_SEGMENTS;
	return turned / CDS1_SEGMENTS;
}

int cds1_read_wheel(struct cds1 *cds1)
{
	struct cds1_wheel *wheel = &cds1->wheel;
	unsigned int segment;
	s64 pause_ms;
	ktime_t now;
	int err;

	wheel->due = false;
	err = regmap_read(cds1->regmap, CDS1_TOUCH_STATUS, &segment);
	if (err)
		return err;

	/* A swipe raises the same flag. */
	if (segment == wheel->segment)
		return 0;

	now = ktime_get();
	pause_ms = min_t(s64, ktime_ms_delta(now, wheel->time), UINT_MAX);
	if (!wheel->muted) {
		int segments = cds1_wheel_steps(wheel->segment, segment, pause_ms);

		input_report_abs(cds1->input, ABS_WHEEL, segment);
		input_report_rel(cds1->input, wheel->axis, cds1_count_steps(wheel, segments));
		input_sync(cds1->input);
	}

	wheel->segment = segment;
	wheel->time = now;
	return 0;
}

void cds1_report_menu(struct cds1 *cds1)
{
	u8 picture = READ_ONCE(cds1->wanted.menu);

	if (picture == input_abs_get_val(cds1->input, ABS_MISC))
		return;

	input_report_abs(cds1->input, ABS_MISC, picture);
	input_sync(cds1->input);
}

static void cds1_input_set_open(struct input_dev *input, bool open)
{
	struct keypanel *kp = input_get_drvdata(input);
	struct cds1 *cds1 = kp->priv;

	spin_lock_irq(&cds1->lock);
	cds1->wanted.input_open = open;
	spin_unlock_irq(&cds1->lock);
	keypanel_kick(kp);
}

static int cds1_input_open(struct input_dev *input)
{
	cds1_input_set_open(input, true);
	return 0;
}

static void cds1_input_close(struct input_dev *input)
{
	cds1_input_set_open(input, false);
}

int cds1_input_init(struct cds1 *cds1)
{
	struct device *dev = cds1->kp->dev.parent;
	struct cds1_wheel *wheel = &cds1->wheel;
	struct input_dev *input;
	int err;

	wheel->axis = REL_WHEEL;
	wheel->steps = CDS1_SEGMENTS;
	err = keypanel_property_u32(dev, "linux,axis", 0, REL_MAX, &wheel->axis) ?:
	      keypanel_property_u32(dev, "schurter,wheel-steps", 1, CDS1_SEGMENTS, &wheel->steps);
	if (err)
		return err;

	input = devm_keypanel_keys_alloc(cds1->kp, cds1_keycodes, ARRAY_SIZE(cds1_keycodes));
	if (IS_ERR(input))
		return PTR_ERR(input);

	input->id.bustype = cds1->transport->bustype;
	input->open = cds1_input_open;
	input->close = cds1_input_close;
	input_set_capability(input, EV_REL, wheel->axis);
	input_set_abs_params(input, ABS_WHEEL, 0, U8_MAX, 0, 0);
	input_set_abs_params(input, ABS_MISC, 0, U8_MAX, 0, 0);
	if (!input->absinfo)
		return -ENOMEM;

	cds1->input = input;
	return input_register_device(input);
}
