// SPDX-License-Identifier: GPL-2.0
/* SD3624: names for each key's LEDs and lines. */
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>

#include "sd3624.h"

/* "<name><separator><role>", and "-<key>" where there are several and @key is not negative. */
const char *sd3624_key_name(struct sd3624 *sd, const char *separator, const char *role, int key)
{
	struct device *dev = sd->kp->dev.parent;

	if (sd->keys == 1 || key < 0)
		return devm_kasprintf(dev, GFP_KERNEL, "%s%s%s", sd->kp->name, separator, role);

	return devm_kasprintf(dev, GFP_KERNEL, "%s%s%s-%d", sd->kp->name, separator, role, key);
}

/**
 * devm_sd3624_get_lines() - claim GPIOs under names that tell their use
 * @sd: the device
 * @role: the property, less "-gpios"
 * @count: how many lines it must hold: one for each key, or one for all
 * @flags: as for gpiod_get_array()
 *
 * Return: the lines, or an error pointer; the error has been logged.
 */
struct gpio_descs *devm_sd3624_get_lines(struct sd3624 *sd, const char *role, unsigned int count,
					 enum gpiod_flags flags)
{
	struct device *dev = sd->kp->dev.parent;
	struct gpio_descs *lines;
	const char *name;
	int i, ret;

	if (gpiod_count(dev, role) != count)
		return ERR_PTR(dev_err_probe(dev, -EINVAL, "%s-gpios must hold %u line%s\n", role,
					     count, count == 1 ? "" : "s"));

	lines = devm_gpiod_get_array(dev, role, flags);
	if (IS_ERR(lines))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(lines),
					     "%s-gpios: a line is invalid or in use\n", role));

	for (i = 0; i < count; i++) {
		name = sd3624_key_name(sd, " ", role, count == 1 ? -1 : i);
		if (!name)
			return ERR_PTR(-ENOMEM);

		ret = gpiod_set_consumer_name(lines->desc[i], name);
		devm_kfree(dev, name);
		if (ret)
			return ERR_PTR(ret);
	}

	return lines;
}
EXPORT_SYMBOL_GPL(devm_sd3624_get_lines);
