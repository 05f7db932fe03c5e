// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "display.h"

const char *display;

static struct attachment attachment;
static struct binding binding;

void display_write(const char *message)
{
	attr_write(display, "message", "%s\n", message);
}

const char *backlight_path(const char *attr)
{
	return text("/sys/class/backlight/%s/%s", display, attr);
}

void display_set_brightness(int level)
{
	file_write(backlight_path("brightness"), text("%d", level));
}

const char *segments_of(unsigned int number)
{
	static const uint8_t digits[] = {
		0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f
	};

	return text("%02x %02x %02x %02x %02x %02x", digits[number / 100000 % 10],
		    digits[number / 10000 % 10], digits[number / 1000 % 10],
		    digits[number / 100 % 10], digits[number / 10 % 10], digits[number % 10]);
}

void display_flood(void *pause_us)
{
	for (;;) {
		attr_try_write(display, "message", text("%06u", test_random(1000000)));
		sleep_us(*(unsigned int *)pause_us);
	}
}

void display_unbind(void)
{
	if (test_arg("tty", NULL)) {
		detach(&attachment);
	} else {
		binding = device_binding(display);
		device_unbind(&binding);
	}
}

void display_bind(void)
{
	const char *tty = test_arg("tty", NULL);

	if (tty)
		attachment = attach("codisplay", tty, text("label=%s", display));
	else
		CHECK_EQ(device_try_bind(&binding), 0);
}

void display_restart(const char *options)
{
	sim("set %s %s", display, options);
	sim("power %s cycle", display);
	WAIT_FOR(sim_number(display, "updates") && sim_number(display, "ready"), 2000);
	sim_wait_quiet(display, QUIET_MS);
	device_wait_online(display, 2000);
}

void display_begin(void)
{
	const char *baud = test_arg("baud", "9600"), *mode = test_arg("mode", "hex");
	const char *replies = test_arg("replies", "byte"), *found = "";

	display = test_arg("name", NULL);
	sim("fault %s off", display);
	sim("power %s on", display);
	sim("set %s terminator=none save-reply=44 form-by=replies value-by=replies pad=yes",
	    display);
	sim("set %s overlap=byte boot-ms=50 delay-us=0 incorrect-reply=57", display);
	sim("set %s long-block=cut %s", display,
	    test_arg("pace", NULL) ? "block-end=full quick=take" : "block-end=gap quick=miss");

	if (test_arg("tty", NULL))
		display_bind();
	device_wait_online(display, 3000);

	file_try_read(attr_path(display, "dip_switches"), &found);
	if (strcmp(found, text("%s %s %s", baud, mode, replies)) != 0)
		display_restart(text("baud=%s mode=%s replies=%s", baud, mode, replies));

	attr_write(display, "refresh_ms", "0");
	attr_write(display, "scroll_step_ms", "500");
	file_write(backlight_path("bl_power"), "0");
	display_set_brightness(50);
	display_write("");
	sim_wait_quiet(display, QUIET_MS);
	EXPECT_SHOWN(BLANK, 2000);
	sim("mark %s", display);
}
