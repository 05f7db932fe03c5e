// SPDX-License-Identifier: GPL-2.0
/* The kernel's console, as a monitor and keys come and go in every order. */

#include <fcntl.h>
#include <linux/fb.h>
#include <linux/tiocl.h>
#include <linux/vt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device.h"
#include "sim.h"
#include "system.h"

#define ALLOW_CONSOLE	"/sys/module/keypanel_fb/parameters/console"
#define DRIVER		"/sys/bus/platform/drivers/sd3624-gpio"

static const struct binding key = { DRIVER, "sd3624@17" }, trio = { DRIVER, "sd3624@c" };

static void hand_monitor_to(const char *driver)
{
	CHECK_EQ(shell(NULL, "monitor %s", driver), 0);
}

static void bind(const struct binding *binding)
{
	CHECK_EQ(device_try_bind(binding), 0);
}

static int number_of(const char *pattern)
{
	return (int)strtol(strrchr(file_find(pattern), '/') + strlen("/fb"), NULL, 10);
}

static int monitor_number(void)
{
	return number_of("/sys/devices/platform/40100000.*/graphics/fb*");
}

/* Whether typing on the console changes a framebuffer. */
static bool console_draws_on(int fd)
{
	static uint8_t before[16384], after[sizeof(before)];
	ssize_t size;

	file_write("/dev/tty0", "\033[?25l\033[2J\033[H");
	size = pread(fd, before, sizeof(before), 0);
	file_write("/dev/tty0", "Hi");
	CHECK(size > 0 && pread(fd, after, sizeof(after), 0) == size);
	close(fd);

	return memcmp(before, after, (size_t)size) != 0;
}

static bool monitor_has_console(void)
{
	return console_draws_on(open(text("/dev/fb%d", monitor_number()), O_RDONLY));
}

static bool key_has_console(void)
{
	return console_draws_on(fb_open("key", 0));
}

static int move_console(int number)
{
	struct fb_con2fbmap map = { 1, (uint32_t)number };
	int fd = open("/dev/fb0", O_RDWR), error = ioctl(fd, FBIOPUT_CON2FBMAP, &map) ? errno : 0;

	close(fd);
	return error;
}

static void switch_terminal(int number)
{
	int tty = open("/dev/tty0", O_RDWR);

	CHECK(!ioctl(tty, VT_ACTIVATE, number) && !ioctl(tty, VT_WAITACTIVE, number));
	close(tty);
}

SETUP(console)
{
	file_write(ALLOW_CONSOLE, "0");
	switch_terminal(1);
	hand_monitor_to("none");
	if (file_exists(attr_path("key", "online")))
		device_unbind(&key);
	if (file_exists(attr_path("trio", "online")))
		device_unbind(&trio);
}

TEST(console, "a monitor keeps the console from the firmware to vc4, whenever a key comes")
{
	static const char *const steps[] = { "firmware", "none", "vc4" };

	/* After step 1 a key takes fb0, which is the next test. */
	for (size_t after = 0; after < COUNT(steps); after += 2) {
		for (size_t step = 0; step < COUNT(steps); step++) {
			hand_monitor_to(steps[step]);
			if (step == after)
				bind(&key);
		}
		CHECK(monitor_has_console());
		CHECK(!key_has_console());
		device_unbind(&key);
		CHECK(monitor_has_console());
	}
}

TEST(console, "a monitor that gets fb0 from a key that left has the console")
{
	bind(&key);
	bind(&trio);
	device_unbind(&key);
	hand_monitor_to("vc4");
	CHECK(monitor_has_console());
}

TEST(console, "with no monitor, a viewer that asks for the console's framebuffer gets the key")
{
	struct fb_con2fbmap map = { .console = 1 };

	bind(&key);
	CHECK_ERRNO(ioctl(fb_open("key", 0), FBIOGET_CON2FBMAP, &map), 0);
	CHECK_EQ(map.framebuffer, 0);
}

TEST(console, "another terminal does not change a key's depth")
{
	bind(&key);
	switch_terminal(2);
	switch_terminal(1);
	file_write("/sys/class/graphics/fb0/bits_per_pixel", "16");
	switch_terminal(2);
	CHECK_STR(file_read("/sys/class/graphics/fb0/bits_per_pixel"), "16");
}

TEST(console, "a press wakes the console, but not a key that was blanked")
{
	bind(&key);
	device_wait_online("key", 1000);
	CHECK_EQ(ioctl(fb_open("key", 0), FBIOBLANK, FB_BLANK_NORMAL), 0);
	sim("press key");
	sleep_ms(100);
	sim("release key");
	sleep_ms(100);
	CHECK_STR(sim_get("key", "display"), "0");
}

TEST(console, "the console's own time-out does not darken a key")
{
	bind(&key);
	device_wait_online("key", 1000);
	file_write("/dev/tty0", "\033[9;1]");
	sleep_ms(62000);
	CHECK_EQ(ioctl(open("/dev/tty0", O_RDWR), TIOCLINUX, &(char){ TIOCL_BLANKEDSCREEN }), 1);
	CHECK_STR(sim_get("key", "display"), "1");
	file_write("/dev/tty0", "\033[9;0]");
}

/* From here on the console is moved by hand, which the kernel remembers until it stops. */
TEST(console, "a key that takes fb0 from the evicted firmware does not panic the kernel")
{
	hand_monitor_to("firmware");
	bind(&trio);
	hand_monitor_to("none");
	bind(&key);
	CHECK(!key_has_console());

	hand_monitor_to("vc4");
	CHECK_EQ(move_console(monitor_number()), 0);
	CHECK(monitor_has_console());
}

TEST(console, "nor does one that returns after the console was on it")
{
	file_write(ALLOW_CONSOLE, "1");
	bind(&key);
	file_write(ALLOW_CONSOLE, "0");
	CHECK(key_has_console());
	bind(&trio);
	device_unbind(&key);
	bind(&key);
	CHECK(!key_has_console());
}

TEST(console, "nor does a program that moves the console to a key when it has no screen")
{
	bind(&trio);
	bind(&key);
	device_unbind(&trio);
	hand_monitor_to("firmware");
	hand_monitor_to("none");
	bind(&trio);
	move_console(1);
	switch_terminal(5);
	CHECK(!key_has_console());
}

TEST(console, "a key that returns as fb0 does not take the console from a monitor")
{
	bind(&key);
	hand_monitor_to("vc4");
	CHECK_EQ(move_console(monitor_number()), 0);
	device_unbind(&key);
	bind(&key);
	CHECK(monitor_has_console());
	CHECK(move_console(0) != 0);
	CHECK(monitor_has_console());
}
