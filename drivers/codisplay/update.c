// SPDX-License-Identifier: GPL-2.0
/* The worker's side, which keeps the display at the digits and brightness that users want. */

#include <linux/backlight.h>
#include <linux/bitops.h>
#include <linux/devm-helpers.h>
#include <linux/jiffies.h>
#include <linux/string.h>

#include "codisplay.h"

#define ATTEMPTS	3
#define PATTERN_DASH	0x40
/* From a block to the repeating of its digits. A newer block starts it anew. */
#define REPEAT_MS	1000

void codisplay_wanted_digits(struct codisplay *cd, u8 digits[CODISPLAY_INDICATORS])
{
	memset(digits, 0, CODISPLAY_INDICATORS);

	mutex_lock(&cd->lock);
	codisplay_text_window(cd->patterns, cd->pattern_count, cd->scroll_position, digits,
			      cd->digits);
	mutex_unlock(&cd->lock);
}

void codisplay_forget(struct keypanel *kp)
{
	struct codisplay *cd = kp->priv;

	cd->shown_is_known = false;
	cd->pwm = -1;
}

/*
 * After a failure or a stray byte the display may have restarted with other
 * settings, and could then take data for a command. So it gets nothing but the
 * communication test until it has answered one.
 */
static int codisplay_regain_step(struct codisplay *cd)
{
	int ret;

	if (!cd->failures && !test_bit(CODISPLAY_STRAY, &cd->flags))
		return 0;

	codisplay_forget(cd->kp);
	ret = codisplay_settle(cd) ?: codisplay_test(cd, cd->found.mode);
	if (ret < 0)
		return ret;

	clear_bit(CODISPLAY_STRAY, &cd->flags);
	if (ret != cd->found.replies) {
		keypanel_reconnect(cd->kp);
		return -EPROTO;
	}

	return 0;
}

static int codisplay_send_pwm(struct codisplay *cd, u8 pwm)
{
	int ret = pwm == cd->pwm ? 0 : codisplay_set_pwm(cd, pwm);

	cd->pwm = ret ? -1 : pwm;

	return ret;
}

/* Returns a mask of the indicators that do not show @digits. */
static unsigned long codisplay_changes(struct codisplay *cd, const u8 *digits)
{
	unsigned long changed = 0;
	unsigned int i;

	for (i = 0; i < CODISPLAY_INDICATORS; i++)
		if (!cd->shown_is_known || digits[i] != cd->shown[i])
			changed |= BIT(i);

	return changed;
}

static int codisplay_send_singly(struct codisplay *cd, const u8 *digits, unsigned long which)
{
	unsigned int i;
	int ret;

	for_each_set_bit(i, &which, CODISPLAY_INDICATORS) {
		ret = codisplay_draw_one(cd, i, digits[i]);
		if (ret)
			return ret;
		__clear_bit(i, &cd->doubtful);
	}

	return 0;
}

/*
 * The display answers OK to a block that was cut short, too. A command for one
 * digit has a fixed length, so one that is cut short gets no OK, and is retried.
 */
static int codisplay_send_block(struct codisplay *cd, const u8 *digits)
{
	cd->doubtful = GENMASK(cd->digits - 1, 0);
	mod_delayed_work(system_wq, &cd->repeat_work, msecs_to_jiffies(REPEAT_MS));
	clear_bit(CODISPLAY_REPEAT_DUE, &cd->flags);

	return codisplay_draw_all(cd, CODISPLAY_WRITE_BLOCK, digits, CODISPLAY_INDICATORS);
}

/* One command where it can be, so that no number shows that is half old and half new. */
static int codisplay_send_digits(struct codisplay *cd, const u8 *digits, unsigned long changed)
{
	if (!memchr_inv(digits, digits[0], CODISPLAY_INDICATORS)) {
		cd->doubtful = 0;
		return codisplay_draw_all(cd, CODISPLAY_CLEAR, digits, 1);
	}

	if (hweight_long(changed) == 1 ||
	    (cd->found.mode == CODISPLAY_HEX &&
	     codisplay_holds_command(digits, CODISPLAY_INDICATORS)))
		return codisplay_send_singly(cd, digits, changed);

	return codisplay_send_block(cd, digits);
}

static void codisplay_digits_to_show(struct codisplay *cd, u8 *digits)
{
	bool stale = keypanel_is_stale(cd->kp);

	codisplay_wanted_digits(cd, digits);
	if (stale)
		memset(digits, PATTERN_DASH, cd->digits);
}

/* Returns 1 if it drew, and a reply may be outstanding. */
static int codisplay_send_state(struct codisplay *cd)
{
	u8 digits[CODISPLAY_INDICATORS];
	unsigned long changed;
	int ret;
	u8 pwm;

	mutex_lock(&cd->lock);
	pwm = cd->blank ? 0 : cd->level;
	mutex_unlock(&cd->lock);

	ret = codisplay_send_pwm(cd, pwm);
	if (ret)
		return ret;

	codisplay_digits_to_show(cd, digits);
	changed = codisplay_changes(cd, digits);
	ret = changed ? codisplay_send_digits(cd, digits, changed) : 0;
	if (ret)
		return ret;

	memcpy(cd->shown, digits, sizeof(digits));
	cd->shown_is_known = true;

	/* One digit a step: a new text need not wait for them all, and cannot starve them. */
	if (cd->doubtful && test_bit(CODISPLAY_REPEAT_DUE, &cd->flags))
		return codisplay_send_singly(cd, digits, BIT(__ffs(cd->doubtful))) ?: 1;

	return changed ? 1 : codisplay_collect(cd);
}

int codisplay_update(struct keypanel *kp)
{
	struct codisplay *cd = kp->priv;
	int ret;

	ret = codisplay_regain_step(cd) ?: codisplay_send_state(cd);
	if (ret >= 0) {
		cd->failures = 0;
		return ret;
	}

	if (ret == -ENODEV || ++cd->failures >= ATTEMPTS) {
		keypanel_set_cause(kp, "commands fail; check the power and the cable");
		return ret;
	}

	keypanel_count(kp, KEYPANEL_RETRIES);

	return 1;
}

/* Until a user sets one, the brightness is the one that the display has. */
static int codisplay_adopt_level(struct codisplay *cd)
{
	int pwm;

	if (READ_ONCE(cd->level_is_known))
		return 0;

	pwm = codisplay_get_pwm(cd);
	if (pwm < 0) {
		keypanel_set_cause(cd->kp, "cannot read the brightness; check the cable");
		return pwm;
	}

	/* The display outlasts the host, and 0 is what blanking has left behind. */
	if (!pwm)
		pwm = CODISPLAY_PWM_FACTORY;

	mutex_lock(&cd->backlight->ops_lock);
	mutex_lock(&cd->lock);
	if (!cd->level_is_known) {
		cd->level = pwm;
		cd->backlight->props.brightness = pwm;
		WRITE_ONCE(cd->level_is_known, true);
	}
	mutex_unlock(&cd->lock);
	mutex_unlock(&cd->backlight->ops_lock);

	return 0;
}

int codisplay_connect(struct keypanel *kp)
{
	struct codisplay *cd = kp->priv;

	codisplay_forget(kp);
	cd->failures = 0;

	return codisplay_search(cd) ?: codisplay_adopt_level(cd);
}

/* A user's command is not repeated, but its failure has the worker look at the display. */
static int codisplay_end_command(struct codisplay *cd, int ret)
{
	if (ret) {
		cd->failures++;
		keypanel_kick(cd->kp);
	}

	return ret;
}

int codisplay_save_brightness(struct keypanel *kp, void *unused)
{
	struct codisplay *cd = kp->priv;
	bool blank;
	u8 level;

	mutex_lock(&cd->lock);
	blank = cd->blank;
	level = cd->level;
	mutex_unlock(&cd->lock);

	/* It would start dark from then on. */
	if (blank)
		return -EBUSY;

	/* Only an echo just before shows which value the display will save. */
	cd->pwm = -1;

	return codisplay_end_command(cd, codisplay_regain_step(cd) ?:
					 codisplay_send_pwm(cd, level) ?: codisplay_save(cd));
}

int codisplay_reset(struct keypanel *kp)
{
	struct codisplay *cd = kp->priv;

	return codisplay_regain_step(cd) ?: codisplay_restart(cd);
}

/* The display keeps its digits, and those written just before a shutdown are meant to be seen. */
void codisplay_power_down(struct keypanel *kp)
{
	struct codisplay *cd = kp->priv;
	unsigned int step;

	/* Enough for a retry, a block and its repeating, however much is being written. */
	for (step = 0; step < CODISPLAY_INDICATORS + ATTEMPTS; step++) {
		set_bit(CODISPLAY_REPEAT_DUE, &cd->flags);
		if (codisplay_update(kp) <= 0)
			break;
	}
}

static void codisplay_repeat_work(struct work_struct *work)
{
	struct codisplay *cd = container_of(work, struct codisplay, repeat_work.work);

	set_bit(CODISPLAY_REPEAT_DUE, &cd->flags);
	keypanel_kick(cd->kp);
}

int codisplay_update_init(struct codisplay *cd, struct device *dev)
{
	return devm_delayed_work_autocancel(dev, &cd->repeat_work, codisplay_repeat_work);
}
