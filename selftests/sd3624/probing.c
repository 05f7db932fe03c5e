// SPDX-License-Identifier: GPL-2.0
/* The nodes of mistakes-overlay.dts. */

#include "key.h"

/* A kernel prints an error's name or its number, as it was configured. */
static void expect_error(const char *node, int error, const char *property)
{
	const char *name = strerrorname_np(error);

	CHECK(!file_exists(text("/sys/bus/platform/devices/%s/driver", node)));
	if (!log_count_since_boot(text("%s: error -%s: %s", node, name, property)) &&
	    !log_count_since_boot(text("%s: error -%d: %s", node, error, property)))
		FAIL("the log does not blame %s for %s", property, node);
}

static void expect_refusal(const char *node, const char *property)
{
	expect_error(node, EINVAL, property);
}

TEST(probing, "a bad property fails the probe with a message that names it")
{
	expect_refusal("no-data", "data-gpios");
	expect_refusal("too-many", "data-gpios");
	expect_refusal("no-clock", "clock-gpios");
	expect_refusal("open-drain", "data-gpios must be push-pull");
	expect_refusal("biased", "clock-gpios must be push-pull");
	expect_refusal("too-slow", "clock-frequency");
	expect_refusal("too-fast", "clock-frequency");
	expect_refusal("too-wide", "e3,columns");
	expect_refusal("odd-depth", "e3,bits-per-pixel");
	expect_refusal("spare-switch", "switch-gpios");
	expect_refusal("long-bounce", "debounce-interval");
	expect_refusal("spare-code", "linux,keycodes");
	expect_refusal("spi3.1", "spi-max-frequency");
	expect_refusal("spi3.2", "e3,readable");
}

TEST(probing, "a line that is in use is named")
{
	expect_error("same-line", EBUSY, "clock-gpios");
}

TEST(probing, "a clock on a line that sleeps is refused")
{
	if (!file_exists("/sys/devices/platform/expander/driver"))
		test_skip("this kernel has no gpio-sim");
	expect_refusal("sleepy", "clock-gpios: a line that sleeps");
}

TEST(probing, "a key without a label or a switch has a number, and no input device")
{
	CHECK(device_is_online("sd3624-0"));
	CHECK(!file_exists(attr_path("sd3624-0", "device/input")));
	CHECK_STR(attr_read("sd3624-0", "refresh_ms"), "3600000");
}

TEST(probing, "refresh_ms=0 turns the refresh off")
{
	CHECK_STR(attr_read("trio", "refresh_ms"), "0");
}
