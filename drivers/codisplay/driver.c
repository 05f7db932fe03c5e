// SPDX-License-Identifier: GPL-2.0
/* Crameda Codisplay RS232C: keeps the display at the digits and brightness that users want. */

#include <linux/bitops.h>
#include <linux/err.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/string.h>

#include <keypanel/backlight.h>

#include "codisplay.h"

#define ATTEMPTS	3
#define BOOT_MS		2000
#define PATTERN_DASH	0x40

static void codisplay_forget(struct keypanel *kp)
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

static bool digit_is_shown(struct codisplay *cd, const u8 *digits, unsigned int index)
{
	return cd->shown_is_known && digits[index] == cd->shown[index];
}

/* One command where it can be, so that no number shows that is half old and half new. */
static int codisplay_send_digits(struct codisplay *cd, const u8 *digits, unsigned int changed)
{
	bool one_by_one = changed == 1 || (cd->found.mode == CODISPLAY_HEX &&
					   codisplay_holds_command(digits, CODISPLAY_INDICATORS));
	unsigned int i;
	int ret = 0;

	if (!memchr_inv(digits, digits[0], CODISPLAY_INDICATORS))
		return codisplay_draw(cd, CODISPLAY_CLEAR, digits, 1);

	/* Always six bytes: the display waits 20 ms for the rest of a shorter block. */
	if (!one_by_one)
		return codisplay_draw(cd, CODISPLAY_WRITE_BLOCK, digits, CODISPLAY_INDICATORS);

	for (i = 0; i < CODISPLAY_INDICATORS && !ret; i++) {
		const u8 data[] = { i, digits[i] };

		if (!digit_is_shown(cd, digits, i))
			ret = codisplay_draw(cd, CODISPLAY_WRITE_BYTE, data, sizeof(data));
	}

	return ret;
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
	unsigned int changed = 0, i;
	int ret;
	u8 pwm;

	mutex_lock(&cd->lock);
	pwm = cd->blank ? 0 : cd->level;
	mutex_unlock(&cd->lock);

	ret = codisplay_send_pwm(cd, pwm);
	if (ret)
		return ret;

	codisplay_digits_to_show(cd, digits);
	for (i = 0; i < CODISPLAY_INDICATORS; i++)
		changed += !digit_is_shown(cd, digits, i);
	if (!changed)
		return codisplay_collect(cd);

	ret = codisplay_send_digits(cd, digits, changed);
	if (ret)
		return ret;

	memcpy(cd->shown, digits, sizeof(digits));
	cd->shown_is_known = true;

	return 1;
}

static int codisplay_update(struct keypanel *kp)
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

/* Until a user sets one, the brightness is what the display started with: the saved one. */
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

static int codisplay_connect(struct keypanel *kp)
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

static int codisplay_reset(struct keypanel *kp)
{
	struct codisplay *cd = kp->priv;

	return codisplay_regain_step(cd) ?: codisplay_restart(cd);
}

/* The display keeps its digits, and those written just before a shutdown are meant to be seen. */
static void codisplay_power_down(struct keypanel *kp)
{
	struct codisplay *cd = kp->priv;

	if (!codisplay_regain_step(cd) && codisplay_send_state(cd) > 0)
		codisplay_collect(cd);
}

static void codisplay_abort(struct keypanel *kp)
{
	struct codisplay *cd = kp->priv;

	keypanel_link_abort(cd->link);
}

static void codisplay_set_backlight(struct keypanel *kp, unsigned int level, bool blank)
{
	struct codisplay *cd = kp->priv;

	mutex_lock(&cd->lock);
	/* Blanking repeats the level, which may still be a mere default. */
	if (blank == cd->blank || level != cd->level)
		WRITE_ONCE(cd->level_is_known, true);
	cd->level = level;
	cd->blank = blank;
	mutex_unlock(&cd->lock);

	keypanel_kick(kp);
}

static const char *const codisplay_counters[] = {
	"address_errors",
	"missing_parameters",
	"wrong_values",
	"incorrect_values",
	"bad_replies",
	"stray_bytes",
	NULL
};

static const struct keypanel_type codisplay_type = {
	.prefix = "codisplay",
	.groups = codisplay_groups,
	.counters = codisplay_counters,
	.boot_ms = BOOT_MS,
	.connect = codisplay_connect,
	.update = codisplay_update,
	.refresh = codisplay_forget,
	.reset = codisplay_reset,
	.power_down = codisplay_power_down,
	.abort = codisplay_abort,
};

static int codisplay_read_digits(struct codisplay *cd, struct device *dev)
{
	int ret;

	cd->digits = CODISPLAY_INDICATORS;
	ret = keypanel_property_u32(dev, "crameda,digits", 4, 6, &cd->digits);
	if (!ret && cd->digits == 5)
		return dev_err_probe(dev, -EINVAL, "crameda,digits must be 4 or 6\n");

	return ret;
}

static int codisplay_probe(struct device *dev, struct keypanel_link *link, const void *data)
{
	struct codisplay *cd;
	struct keypanel *kp;
	int ret;

	kp = devm_keypanel_alloc(dev, &codisplay_type, sizeof(*cd));
	if (IS_ERR(kp))
		return PTR_ERR(kp);

	cd = kp->priv;
	cd->kp = kp;
	cd->link = link;
	cd->level = CODISPLAY_PWM_FACTORY;
	mutex_init(&cd->lock);
	init_waitqueue_head(&cd->paid);
	keypanel_set_text(kp, KEYPANEL_MODEL, "Codisplay RS232C");

	ret = codisplay_read_digits(cd, dev) ?: codisplay_read_switches(cd, dev) ?:
	      codisplay_message_init(cd, dev);
	if (ret)
		return ret;

	cd->backlight = devm_keypanel_backlight_register(kp, CODISPLAY_PWM_MAX, cd->level,
							 codisplay_set_backlight);
	if (IS_ERR(cd->backlight))
		return dev_err_probe(dev, PTR_ERR(cd->backlight), "cannot add the backlight\n");

	ret = devm_keypanel_link_open(link, kp, cd->found.baud, codisplay_receive);
	if (ret)
		return ret;

	return devm_keypanel_register(kp);
}

static const struct of_device_id codisplay_of_match[] = {
	{ .compatible = "crameda,codisplay" },
	{ }
};
MODULE_DEVICE_TABLE(of, codisplay_of_match);

static const struct keypanel_link_id codisplay_ids[] = {
	{ .name = "codisplay" },
	{ }
};
MODULE_ALIAS_KEYPANEL_LINK("codisplay");

static struct keypanel_link_driver codisplay_driver = {
	.name = "codisplay",
	.of_match_table = codisplay_of_match,
	.id_table = codisplay_ids,
	.probe = codisplay_probe,
};
module_keypanel_link_driver(codisplay_driver);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("Crameda Codisplay RS232C seven-segment display");
MODULE_LICENSE("GPL");
