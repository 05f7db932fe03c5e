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

int cds1_read_wheel(struct cds1 *cds1)
{
	struct cds1_wheel *wheel = &cds1->wheel;
	unsigned int segment;
	s64 pause_ms;
	ktime_t now;
	int err;

	cds1->events.wheel_due = false;
	err = regmap_read(cds1->regmap, CDS1_TOUCH_STATUS, &segment);
	if (err)
		return err;

	/* A swipe raises the same flag. */
	if (segment == wheel->segment)
		return 0;

	now = ktime_get();
	pause_ms = min_t(s64, ktime_ms_delta(now, wheel->time), UINT_MAX);
	input_report_abs(cds1->input, ABS_WHEEL, segment);
	input_report_rel(cds1->input, wheel->axis,
			 cds1_wheel_steps(wheel->segment, segment, pause_ms));
	input_sync(cds1->input);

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
	struct input_dev *input;
	int err;

	cds1->wheel.axis = REL_WHEEL;
	err = keypanel_property_u32(cds1->kp->dev.parent, "linux,axis", 0, REL_MAX,
				    &cds1->wheel.axis);
	if (err)
		return err;

	input = devm_keypanel_keys_alloc(cds1->kp, cds1_keycodes, ARRAY_SIZE(cds1_keycodes));
	if (IS_ERR(input))
		return PTR_ERR(input);

	input->id.bustype = cds1->transport->bustype;
	input->open = cds1_input_open;
	input->close = cds1_input_close;
	input_set_capability(input, EV_REL, cds1->wheel.axis);
	input_set_abs_params(input, ABS_WHEEL, 0, U8_MAX, 0, 0);
	input_set_abs_params(input, ABS_MISC, 0, U8_MAX, 0, 0);
	if (!input->absinfo)
		return -ENOMEM;

	cds1->input = input;
	return input_register_device(input);
}
