// SPDX-License-Identifier: GPL-2.0
/* Crameda Codisplay RS232C: a panel display of four or six seven-segment digits. */

#include <linux/err.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include <keypanel/backlight.h>

#include "codisplay.h"

#define BOOT_MS		2000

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
	      codisplay_message_init(cd, dev) ?: codisplay_update_init(cd, dev);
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
