// SPDX-License-Identifier: GPL-2.0
/* A device's LEDs and its backlight, which are alike on every kind that has them. */

#include <errno.h>
#include <string.h>

#include "devices/display.h"

#define LED_PREFIX	":rgb:"

/* An LED is named <name>:rgb:<function>, with -<key> where there are several keys. */
static bool is_meant(const char *path, long key, const char *led)
{
	const char *function = strrchr(path, ':') + 1;
	size_t length = strcspn(function, "-");
	long own = 0;

	if (function[length])
		parse_number(function + length + 1, 0, LONG_MAX, &own);
	if (key != ALL_KEYS && key != own)
		return false;

	return !led || (strlen(led) == length && !strncasecmp(led, function, length));
}

/* Returns 0 or an errno. Black keeps the brightness, since a 0 there would end a trigger. */
static int set_led(const char *path, struct pixel colour)
{
	char most[16], values[64];
	long top;
	int error;

	error = sysfs_read(path, "max_brightness", most, sizeof(most));
	if (error || !parse_number(most, 1, UINT16_MAX, &top))
		return error ?: EINVAL;

	snprintf(values, sizeof(values), "%ld %ld %ld", (colour.red * top + 127) / 255,
		 (colour.green * top + 127) / 255, (colour.blue * top + 127) / 255);

	return sysfs_write(path, "multi_intensity", values) ?:
	       sysfs_write(path, "brightness", most);
}

enum status device_light(const struct device *device, long key, const char *led,
			 struct pixel colour)
{
	bool found = false;
	int error = 0;
	glob_t leds;

	device_glob(device, NODE_LED, &leds);
	for (size_t i = 0; !error && i < leds.gl_pathc; i++) {
		if (!strstr(leds.gl_pathv[i], LED_PREFIX) || !is_meant(leds.gl_pathv[i], key, led))
			continue;
		found = true;
		error = set_led(leds.gl_pathv[i], colour);
	}
	globfree(&leds);
	if (!found)
		return fail(STATUS_UNSUPPORTED, "%s has no such LED; see %s/%s/device/leds",
			    device->name, DEVICE_CLASS, device->name);

	return error ? device_failed(device, "set its LED", error) : STATUS_OK;
}

enum status device_brightness(const struct device *device, unsigned int level)
{
	char path[PATH_MAX], value[16];
	int error = EOPNOTSUPP;

	snprintf(value, sizeof(value), "%u", level);
	if (device_node(device, NODE_BACKLIGHT, 0, path))
		error = sysfs_write(path, "brightness", value);

	return error ? device_failed(device, "set its brightness", error) : STATUS_OK;
}

enum status device_darken(const struct device *device, bool dark)
{
	/* FB_BLANK_POWERDOWN, which backlights take too. */
	const char *level = dark ? "4" : "0";
	int error = EOPNOTSUPP;
	char path[PATH_MAX];
	glob_t screens;

	device_glob(device, NODE_FB, &screens);
	if (device_node(device, NODE_BACKLIGHT, 0, path))
		error = sysfs_write(path, "bl_power", level);
	else if (screens.gl_pathc)
		error = sysfs_write(screens.gl_pathv[0], "blank", level);
	globfree(&screens);

	return error ? device_failed(device, dark ? "darken it" : "light it", error) : STATUS_OK;
}
