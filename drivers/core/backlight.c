// SPDX-License-Identifier: GPL-2.0
/* A device's brightness as a backlight. */

#include <linux/export.h>
#include <linux/slab.h>

#include <keypanel/backlight.h>
#include <keypanel/compat.h>
#include <keypanel/core.h>

struct keypanel_backlight {
	struct keypanel *kp;
	keypanel_backlight_fn set;
};

static int keypanel_backlight_update(struct backlight_device *device)
{
	struct keypanel_backlight *backlight = bl_get_data(device);

	backlight->set(backlight->kp, device->props.brightness, backlight_is_blank(device));
	return 0;
}

static const struct backlight_ops keypanel_backlight_ops = {
	.update_status = keypanel_backlight_update,
	KEYPANEL_BACKLIGHT_IGNORES_DISPLAYS,
};

/**
 * devm_keypanel_backlight_register() - register a backlight with the device's name
 * @kp: the device
 * @max: the highest level
 * @level: the level at the start, for which @set is not called
 * @set: called on each change
 *
 * Return: the backlight, or an error pointer.
 */
struct backlight_device *devm_keypanel_backlight_register(struct keypanel *kp, unsigned int max,
							  unsigned int level,
							  keypanel_backlight_fn set)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = max,
		.brightness = level,
	};
	struct device *dev = kp->dev.parent;
	struct keypanel_backlight *backlight;

	backlight = devm_kzalloc(dev, sizeof(*backlight), GFP_KERNEL);
	if (!backlight)
		return ERR_PTR(-ENOMEM);

	backlight->kp = kp;
	backlight->set = set;

	return devm_backlight_device_register(dev, kp->name, dev, backlight,
					      &keypanel_backlight_ops, &properties);
}
EXPORT_SYMBOL_GPL(devm_keypanel_backlight_register);
