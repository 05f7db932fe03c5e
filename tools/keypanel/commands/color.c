// SPDX-License-Identifier: GPL-2.0
/* keypanel color: a device's LEDs, or else the whole of its display. */

#include "commands/request.h"

static enum status color(int argc, char **argv)
{
	struct request request;
	struct device device;
	enum status status;

	status = request_parse(argc, argv, LED_OPTION KEY_OPTION, 2, 2, &request) ?:
		 content_colour(argv[optind + 1], &request.content.background) ?:
		 device_find(argv[optind], &device);
	if (status)
		return status;

	if (device_node_count(&device, NODE_LED))
		return device_light(&device, request.place.key, request.place.led,
				    request.content.background) ?: device_state_sent(&device);
	if (request.place.led)
		return fail(STATUS_UNSUPPORTED, "%s (%s) has no LEDs", device.name, device.model);

	return request_show(&device, &request);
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
