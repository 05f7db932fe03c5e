// SPDX-License-Identifier: GPL-2.0
/* keypanel color: a device's LEDs, or else the whole of its display. */

#include <errno.h>
#include <string.h>

#include "commands/request.h"

#define LED_PREFIX	":rgb:"

/* An LED is named <name>:rgb:<function>, with -<key> where there are several keys. */
static bool is_meant(const char *path, const struct request *request)
{
	const char *function = strrchr(path, ':') + 1;
	size_t length = strcspn(function, "-");
	long key = 0;

	if (function[length])
		parse_number(function + length + 1, 0, LONG_MAX, &key);
	if (request->place.key != ALL_KEYS && request->place.key != key)
		return false;

	return !request->place.led ||
	       (strlen(request->place.led) == length &&
		!strncasecmp(request->place.led, function, length));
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

static enum status set_leds(const struct device *device, const struct request *request)
{
	char path[PATH_MAX];
	bool found = false;

	for (unsigned int i = 0; device_node(device, NODE_LED, i, path); i++) {
		int error;

		if (!strstr(path, LED_PREFIX) || !is_meant(path, request))
			continue;
		found = true;
		error = set_led(path, request->content.background);
		if (error)
			return device_failed(device, "set its LED", error);
	}
	if (found)
		return device_state_sent(device);

	return fail(STATUS_UNSUPPORTED, "%s has no such LED; see %s/%s/device/leds", device->name,
		    DEVICE_CLASS, device->name);
}

static enum status color(int argc, char **argv)
{
	struct request request;
	struct device device;
	char path[PATH_MAX];
	enum status status;

	status = request_parse(argc, argv, LED_OPTION KEY_OPTION, 2, 2, &request) ?:
		 content_colour(argv[optind + 1], &request.content.background) ?:
		 device_find(argv[optind], &device);
	if (status)
		return status;

	if (device_node(&device, NODE_LED, 0, path))
		return set_leds(&device, &request);
	if (request.place.led)
		return fail(STATUS_UNSUPPORTED, "%s (%s) has no LEDs", device.name, device.model);

	return display_show(&device, &request.place, &request.content, 1);
}

const struct command color_command = {
	.name = "color",
	.arguments = "NAME COLOUR [OPTION...]",
	.summary = "light a device in a colour",
	.help =
"Sets an SD3624's backlight or a CDS1's home LED, or fills an NKK display that can\n"
"be drawn on. COLOUR is #rrggbb, #rgb, rrggbb, R,G,B from 0 to 255, or one of: off\n"
"black white grey red green blue yellow cyan magenta orange amber purple pink.\n"
"\n"
"  --led upper|lower    one half of an SD3624's backlight\n"
KEY_HELP
"\n"
"Examples:\n"
"  keypanel color sd3624-0 orange\n"
"  keypanel color sd3624-0 \"#00c0ff\" --led lower\n",
	.run = color,
};
