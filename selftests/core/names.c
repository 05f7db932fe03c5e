// SPDX-License-Identifier: GPL-2.0
/* Names, and the properties that the class reads. */

#include "device.h"
#include "system.h"

static void expect_refusal(const char *node, const char *property)
{
	CHECK(!file_exists(text("/sys/devices/platform/%s/driver", node)));
	/* A kernel with SYMBOLIC_ERRNAME gives the name, and others the number. */
	CHECK(log_count_since_boot(text("%s: error -EINVAL: %s", node, property)) +
	      log_count_since_boot(text("%s: error %d: %s", node, -EINVAL, property)));
}

TEST(names, "devices without a label take the lowest free number")
{
	struct binding first = device_binding("sd3624-0");

	device_unbind(&first);
	CHECK(!file_exists(attr_path("sd3624-0", "")));
	CHECK(file_exists(attr_path("sd3624-1", "")));

	CHECK_EQ(device_try_bind(&first), 0);
	CHECK_STR(device_binding("sd3624-0").device, first.device);
}

TEST(names, "the input device, framebuffer, LEDs and backlight carry the name")
{
	CHECK_STR(file_read(file_find(attr_path("pair", "device/input/input*/name"))), "pair");
	CHECK_STR(file_read(file_find(attr_path("pair", "device/graphics/fb*/name"))), "pair");
	CHECK(file_exists("/sys/class/leds/pair:rgb:upper-1"));
	CHECK(file_exists("/sys/class/backlight/digits"));
}

TEST(names, "a label that is in use is refused, and its owner keeps it")
{
	CHECK(device_is_online("twin"));
	CHECK(log_count_since_boot("label \"twin\" is in use"));
	CHECK(file_exists("/sys/devices/platform/twin-a/driver") !=
	      file_exists("/sys/devices/platform/twin-b/driver"));
}

TEST(names, "a bad property fails the probe with a message that names it")
{
	expect_refusal("path", "label");
	expect_refusal("long", "label");
	expect_refusal("big-code", "linux,keycodes");
	expect_refusal("many-codes", "linux,keycodes");
	expect_refusal("hasty", "refresh-interval-ms");
	expect_refusal("impatient", "stale-timeout-ms");
	expect_refusal("last-code", "first-keycode");
}
