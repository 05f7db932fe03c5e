// SPDX-License-Identifier: GPL-2.0
/* The CDS1's home LED (manual, 6.4) as a multicolour LED. */

#include <linux/leds.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include <keypanel/leds.h>

#include "cds1.h"

/* The class counts brightness to 255, and the device in 16 steps of this size. */
#define CDS1_LED_STEP		16
/* Colour, brightness and pattern come as separate writes; this lets them leave as one. */
#define CDS1_LED_GATHER_US	10000
/* The manual gives no rate for its patterns. This one stands for it, as the class's default. */
#define CDS1_LED_NOMINAL_MS	500

static struct led_hw_trigger_type cds1_led_trigger_type;

static struct cds1 *led_to_cds1(struct led_classdev *cdev)
{
	return container_of(lcdev_to_mccdev(cdev), struct cds1, led.mc);
}

/* The class's brightness that matches a step exactly. */
static unsigned int cds1_led_step_top(unsigned int step)
{
	return min_t(unsigned int, (step + 1) * CDS1_LED_STEP, LED_FULL);
}

/* Takes the next step up, and dims the colours by the rest. A negative @pattern keeps it. */
static void cds1_led_want(struct cds1 *cds1, unsigned int brightness, int pattern)
{
	u8 *regs = cds1->wanted.settings.regs;
	struct cds1_led *led = &cds1->led;
	unsigned long flags;
	unsigned int step, i;

	spin_lock_irqsave(&cds1->lock, flags);
	/* No trigger stands for a pattern that was written to a dark LED's register. */
	if (pattern < 0)
		pattern = regs[CDS1_FEATURE_CFG] & CDS1_FEATURE_LED ?
			  regs[CDS1_LED_CFG] & CDS1_LED_PATTERN : CDS1_LED_CONSTANT;

	if (brightness) {
		led->level = brightness;
		regs[CDS1_FEATURE_CFG] |= CDS1_FEATURE_LED;
	} else {
		regs[CDS1_FEATURE_CFG] &= ~CDS1_FEATURE_LED;
	}

	step = (led->level - 1) / CDS1_LED_STEP;
	regs[CDS1_LED_CFG] = pattern | step;
	for (i = 0; i < CDS1_LED_COLORS; i++) {
		unsigned int intensity = min_t(unsigned int, led->colors[i].intensity, LED_FULL);

		regs[CDS1_LED_COLOR_R + i] = DIV_ROUND_CLOSEST(intensity * led->level,
							       cds1_led_step_top(step));
	}

	if (!cds1->wanted.led_due)
		cds1->wanted.led_due = ktime_add_us(ktime_get(), CDS1_LED_GATHER_US);
	spin_unlock_irqrestore(&cds1->lock, flags);

	keypanel_kick(cds1->kp);
}

/* As the class asks, switching off ends a pattern. */
static void cds1_led_brightness_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	cds1_led_want(led_to_cds1(cdev), brightness, brightness ? -1 : CDS1_LED_CONSTANT);
}

static void cds1_led_start(struct led_classdev *cdev, unsigned int brightness, u8 pattern)
{
	struct cds1 *cds1 = led_to_cds1(cdev);

	cdev->brightness = brightness ?: READ_ONCE(cds1->led.level);
	cds1_led_want(cds1, cdev->brightness, pattern);
}

static int cds1_led_pattern_clear(struct led_classdev *cdev)
{
	cds1_led_want(led_to_cds1(cdev), cdev->brightness, CDS1_LED_CONSTANT);
	return 0;
}

static int cds1_led_blink_set(struct led_classdev *cdev, unsigned long *on_ms,
			      unsigned long *off_ms)
{
	if (*on_ms != *off_ms || (*on_ms && *on_ms != CDS1_LED_NOMINAL_MS)) {
		/* The class blinks at any other rate by itself. */
		cds1_led_pattern_clear(cdev);
		return -EINVAL;
	}

	*on_ms = CDS1_LED_NOMINAL_MS;
	*off_ms = CDS1_LED_NOMINAL_MS;
	cds1_led_start(cdev, 0, CDS1_LED_BLINKING);
	return 0;
}

/* Takes "0 500 B 500" as pumping, and "0 500 0 0 B 500 B 0" as blinking. */
static int cds1_led_pattern_set(struct led_classdev *cdev, struct led_pattern *steps, u32 len,
				int repeat)
{
	unsigned int half = len / 2;
	unsigned int i;
	int level;

	/* The pattern trigger passes 0 until the user has set a count. */
	if ((len != 2 && len != 4) || repeat > 0)
		return -EINVAL;

	level = steps[half].brightness;
	if (level < 1 || level > LED_FULL)
		return -EINVAL;
	for (i = 0; i < len; i++)
		if (steps[i].brightness != (i < half ? 0 : level) ||
		    steps[i].delta_t != (i % half ? 0 : CDS1_LED_NOMINAL_MS))
			return -EINVAL;

	cds1_led_start(cdev, level, len == 2 ? CDS1_LED_PUMPING : CDS1_LED_BLINKING);
	return 0;
}

static int cds1_led_blink_activate(struct led_classdev *cdev)
{
	cds1_led_start(cdev, 0, CDS1_LED_BLINKING);
	return 0;
}

static int cds1_led_pump_activate(struct led_classdev *cdev)
{
	cds1_led_start(cdev, 0, CDS1_LED_PUMPING);
	return 0;
}

/* These need no other module, and only a CDS1's LED offers them. */
static struct led_trigger cds1_blink_trigger = {
	.name = "cds1-blink",
	.activate = cds1_led_blink_activate,
	.trigger_type = &cds1_led_trigger_type,
};

static struct led_trigger cds1_pump_trigger = {
	.name = "cds1-pump",
	.activate = cds1_led_pump_activate,
	.trigger_type = &cds1_led_trigger_type,
};

static int cds1_led_set_trigger(struct led_classdev *cdev, u8 pattern)
{
	struct led_trigger *trigger = NULL;
	int err = 0;

	if (pattern == CDS1_LED_BLINKING)
		trigger = &cds1_blink_trigger;
	else if (pattern == CDS1_LED_PUMPING)
		trigger = &cds1_pump_trigger;

	down_write(&cdev->trigger_lock);
	if (cdev->trigger != trigger)
		err = led_trigger_set(cdev, trigger);
	up_write(&cdev->trigger_lock);
	return err;
}

/**
 * cds1_led_write_register() - set one of the LED's registers, and keep the LED class true
 * @cds1: the device
 * @reg: LED_CFG, one of the colours, or FEATURE_CFG for its LED bit
 * @value: a valid value
 *
 * Return: 0 or an error.
 */
int cds1_led_write_register(struct cds1 *cds1, u8 reg, u8 value)
{
	struct led_classdev *cdev = &cds1->led.mc.led_cdev;
	struct cds1_settings settings;
	u8 *regs = settings.regs;
	unsigned int level, i;
	int err = 0;
	u8 pattern;

	mutex_lock(&cdev->led_access);

	spin_lock_irq(&cds1->lock);
	settings = cds1->wanted.settings;
	spin_unlock_irq(&cds1->lock);
	regs[reg] = value;

	pattern = regs[CDS1_LED_CFG] & CDS1_LED_PATTERN;
	if (reg == CDS1_LED_CFG || reg == CDS1_FEATURE_CFG)
		err = cds1_led_set_trigger(cdev, regs[CDS1_FEATURE_CFG] & CDS1_FEATURE_LED ?
					   pattern : CDS1_LED_CONSTANT);
	if (!err) {
		level = cds1_led_step_top(regs[CDS1_LED_CFG] & CDS1_BRIGHTNESS);
		for (i = 0; i < CDS1_LED_COLORS; i++)
			cds1->led.colors[i].intensity = regs[CDS1_LED_COLOR_R + i];
		WRITE_ONCE(cds1->led.level, level);
		cdev->brightness = regs[CDS1_FEATURE_CFG] & CDS1_FEATURE_LED ? level : 0;
		cds1_led_want(cds1, cdev->brightness, pattern);
	}

	mutex_unlock(&cdev->led_access);
	return err;
}

int cds1_led_init(struct cds1 *cds1)
{
	struct device *dev = cds1->kp->dev.parent;
	struct cds1_led *led = &cds1->led;
	struct led_classdev *cdev = &led->mc.led_cdev;
	unsigned int i;

	cdev->name = devm_kasprintf(dev, GFP_KERNEL, "%s:rgb:home", cds1->kp->name);
	if (!cdev->name)
		return -ENOMEM;

	led->colors[0].color_index = LED_COLOR_ID_RED;
	led->colors[1].color_index = LED_COLOR_ID_GREEN;
	led->colors[2].color_index = LED_COLOR_ID_BLUE;
	for (i = 0; i < CDS1_LED_COLORS; i++)
		led->colors[i].intensity = cds1_wanted(cds1, CDS1_LED_COLOR_R + i);
	led->level = LED_FULL;
	led->mc.subled_info = led->colors;
	led->mc.num_colors = CDS1_LED_COLORS;

	cdev->max_brightness = LED_FULL;
	cdev->brightness_set = cds1_led_brightness_set;
	cdev->blink_set = cds1_led_blink_set;
	cdev->pattern_set = cds1_led_pattern_set;
	cdev->pattern_clear = cds1_led_pattern_clear;
	cdev->trigger_type = &cds1_led_trigger_type;

	return devm_keypanel_led_register(dev, &led->mc);
}

int cds1_led_triggers_register(void)
{
	int err = led_trigger_register(&cds1_blink_trigger);

	if (err)
		return err;

	err = led_trigger_register(&cds1_pump_trigger);
	if (err)
		led_trigger_unregister(&cds1_blink_trigger);
	return err;
}

void cds1_led_triggers_unregister(void)
{
	led_trigger_unregister(&cds1_pump_trigger);
	led_trigger_unregister(&cds1_blink_trigger);
}
