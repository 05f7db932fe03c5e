// SPDX-License-Identifier: GPL-2.0
/* Device properties that more than one driver reads alike. */

#include <linux/export.h>
#include <linux/property.h>
#include <linux/string.h>

#include <keypanel/core.h>

/**
 * keypanel_property_u32() - read an optional property of one cell, in probe
 * @dev: the device
 * @name: the property
 * @min: the least that is allowed
 * @max: the most
 * @value: holds the default, which stays if the property is absent
 *
 * Return: 0, or -EINVAL after a message that names the property.
 */
int keypanel_property_u32(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	u32 cell;

	if (!device_property_present(dev, name))
		return 0;

	if (device_property_count_u32(dev, name) != 1 ||
	    device_property_read_u32(dev, name, &cell) || cell < min || cell > max)
		return dev_err_probe(dev, -EINVAL, "%s must be one number from %u to %u\n",
				     name, min, max);

	*value = cell;
	return 0;
}
EXPORT_SYMBOL_GPL(keypanel_property_u32);

/**
 * keypanel_property_choice() - read an optional property that names one of some choices
 * @dev: the device
 * @name: the property
 * @choices: the texts that it may have
 * @count: how many there are
 *
 * Return: the index of its text, -ENOENT if it is absent, or -EINVAL.
 */
int keypanel_property_choice(struct device *dev, const char *name, const char *const *choices,
			     size_t count)
{
	const char *text;

	if (!device_property_present(dev, name))
		return -ENOENT;
	if (device_property_read_string(dev, name, &text))
		return -EINVAL;

	return match_string(choices, count, text);
}
EXPORT_SYMBOL_GPL(keypanel_property_choice);
