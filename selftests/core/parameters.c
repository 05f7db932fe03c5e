// SPDX-License-Identifier: GPL-2.0
/* The parameters of the overlays and the options of "keypanel attach" reach the drivers alike. */

#include <fcntl.h>
#include <signal.h>
#include <sys/ioctl.h>

#include <keypanel/nkk.h>

#include "tool.h"

#define IDLE_OPTIONS	"--idle-timeout 600 --wake-only "

static void expect_stale_timeout(const char *name)
{
	device_wait_online(name, 20000);
	CHECK_EQ(attr_number(name, "stale_timeout_ms"), 90000);
}

static void expect_both_timeouts(const char *name)
{
	expect_stale_timeout(name);
	CHECK_EQ(attr_number(name, "idle_timeout"), 600);
	CHECK_EQ(attr_number(name, "wake_only"), 1);
}

static void expect_cds1(const char *name)
{
	expect_both_timeouts(name);
	CHECK_EQ(attr_number(name, "wheel_steps"), 24);
}

static void nkk_request(const char *name, unsigned long cmd, void *arg)
{
	CHECK_ERRNO(ioctl(open(text("/dev/%s", name), O_RDWR | O_CLOEXEC), cmd, arg), 0);
}

static void expect_keys_from_656(const char *name)
{
	int input = input_open(name);

	sim("press %s 2", name);
	EXPECT_KEY(input, KEY_MACRO2, 1);
}

/* Its model takes colours and fills in the orders that are not the default. */
static void expect_kit(const char *name)
{
	struct nkk_fill red = { .row = 4, .count = 16, .color = 0xf800 };

	expect_both_timeouts(name);
	attr_write(name, "playback", "0");
	WAIT_FOR(sim_is(name, "playing", "0"), 1000);
	nkk_request(name, NKK_IOC_FILL_ROWS, &red);
	CHECK_EQ(sim_pixel(name, 0, 0, 4), 0xff0000);
	expect_keys_from_656(name);
}

static void expect_cl01(const char *name)
{
	struct nkk_info info = { };

	expect_both_timeouts(name);
	nkk_request(name, NKK_IOC_GET_INFO, &info);
	CHECK_EQ(info.scratch_first, 100);
	CHECK_EQ(info.scratch_count, 6);
	expect_keys_from_656(name);
}

TEST(parameters, "each overlay sets the time-outs, and its device's own parameters")
{
	expect_stale_timeout("gpio");
	expect_stale_timeout("spikey");
	expect_stale_timeout("digits");
	expect_cds1("i2c");
	expect_cds1("spi");
	expect_cds1("uart");
	expect_kit("kit");
	expect_cl01("cl01");
}

static void attach_and(void (*expect)(const char *name), const char *kind, const char *model,
		       const char *options)
{
	struct talk talk;

	sim("add %s usb pty=/tmp/usb %s", kind, model);
	talk = talk_begin(text("keypanel attach %s /tmp/usb --label usb %s %s", kind,
			       "--stale-timeout-ms 90000", options));
	CHECK(talk_until(&talk, "attached\n"));
	expect("usb");
	CHECK_EQ(talk_end(&talk, SIGTERM), 0);
	sim("remove usb");
}

TEST(parameters, "keypanel attach sets the same")
{
	attach_and(expect_stale_timeout, "codisplay", "", "");
	attach_and(expect_cds1, "cds1", "boot-ms=20", IDLE_OPTIONS "--wheel-steps 24");
	attach_and(expect_kit, "nkk-kit", "draw-colours=rgb fill-order=row-count",
		   IDLE_OPTIONS "--draw-rgb --row-first --first-code 656");
	attach_and(expect_cl01, "nkk-cl01", "boot-ms=150",
		   IDLE_OPTIONS "--fb per-key --scratch 100 --scratch-count 6 --first-code 656");
}
