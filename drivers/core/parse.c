// SPDX-License-Identifier: GPL-2.0
/* Numbers as users write them, in attributes and in properties. */

#include <linux/ctype.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/property.h>

#include <keypanel/core.h>

/**
 * keypanel_parse_uint() - read a number in decimal, or in hexadecimal after 0x
 * @text: the number, with nothing but white space around it
 * @min: the least that is allowed
 * @max: the most
 * @value: set on success alone
 *
 * Unlike kstrtouint() with base 0, it reads 010 as ten.
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int keypanel_parse_uint(const char *text, unsigned int min, unsigned int max,
			unsigned int *value)
{
	unsigned int base = 10, digits = 0;
	u64 number = 0;
	int digit;

	while (isspace(*text))
		text++;

	if (text[0] == '0' && tolower(text[1]) == 'x') {
		base = 16;
		text += 2;
	}

	for (; isxdigit(*text); text++, digits++) {
		digit = isdigit(*text) ? *text - '0' : tolower(*text) - 'a' + 10;
		if (digit >= base)
			return -EINVAL;
		if (number <= max)
			number = number * base + digit;
	}

	while (isspace(*text))
		text++;

	if (!digits || *text)
		return -EINVAL;
	if (number < min || number > max)
		return -ERANGE;

	*value = number;
	return 0;
}
EXPORT_SYMBOL_GPL(keypanel_parse_uint);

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
