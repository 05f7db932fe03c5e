// SPDX-License-Identifier: GPL-2.0
/* The backlight of another display. */

#include <linux/fb.h>
#include <sys/ioctl.h>

#include "device.h"
#include "sim.h"
#include "system.h"

static bool neighbour_is_lit(void)
{
	return !shell(NULL, "grep 'touch-display.* hi' /sys/kernel/debug/gpio");
}

TEST(backlight, "blanking a key leaves another display lit")
{
	const char *blank = file_find(attr_path("key", "device/graphics/fb*/blank"));
	int fb = fb_open("key", 0);

	file_write(blank, "0");
	file_write(blank, "1");
	WAIT_FOR(sim_is("key", "display", "0"), 500);
	CHECK(neighbour_is_lit());

	CHECK_EQ(ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK), 0);
	WAIT_FOR(sim_is("key", "display", "1"), 500);
	CHECK_EQ(ioctl(fb, FBIOBLANK, FB_BLANK_POWERDOWN), 0);
	WAIT_FOR(sim_is("key", "display", "0"), 500);
	CHECK(neighbour_is_lit());
	CHECK_EQ(ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK), 0);
}
