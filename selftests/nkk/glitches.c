// SPDX-License-Identifier: GPL-2.0
/* One chosen fault at a time, at the places where a protocol with no checksum is weakest. */

#include <unistd.h>

#include "rig.h"

#define RECOVERY_MS	3000

/* A byte of 00 every @pause_us, as a line picks up when its cable is out. */
static void hum(void *pause_us)
{
	for (;;) {
		sim("inject usb 00");
		sleep_us(*(unsigned int *)pause_us);
	}
}

TEST(glitches, "hum on the line of a lost controller holds nothing up")
{
	static unsigned int pauses_us[] = { 20000, 1000 };

	for (size_t i = 0; i < COUNT(pauses_us); i++) {
		struct rig rig = rig_attached("nkk-cl01", "", "");
		int64_t sent;
		pid_t hummer;

		rig_stop_playback(&rig);
		sim("power usb off");
		CHECK_EQ(slots_show(&rig, 5, 0), ETIMEDOUT);
		/* It begins while the driver waits for an identity, and is still in step. */
		sent = device_stat("usb", "tx_bytes");
		WAIT_FOR(device_stat("usb", "tx_bytes") > sent, 1000);
		hummer = child_start(hum, &pauses_us[i]);

		WAIT_FOR(!device_is_online("usb"), 5000);
		child_stop(hummer);
		sim("power usb on");
		device_wait_online("usb", RECOVERY_MS);
		close(rig.node);
		detach(&rig.attachment);
	}
}

static void glitch_in_a_picture(void *unused)
{
	(void)unused;
	sleep_ms(300);
	sim("glitch wired 00");
}

TEST(glitches, "a byte with a framing error on a tty is no key and no part of a picture")
{
	struct attachment attachment;
	uint8_t picture[6144];
	struct rig rig;
	pid_t child;

	sim("add nkk-cl01 wired uart=6 boot-ms=150");
	attachment = attach("nkk-cl01", "/dev/ttyKP6", "label=wired");
	rig = rig_open("wired", true);
	rig_stop_playback(&rig);

	sim("glitch wired 81");
	CHECK(input_is_quiet(rig.keys, 1000));
	CHECK_EQ(device_stat("wired", "crc_errors"), 1);
	rig_expect_stroke(&rig, "1", KEY_F13);

	child = child_start(glitch_in_a_picture, NULL);
	CHECK_EQ(picture_read(&rig, NKK_FORMAT_64X48, 5, picture), EPROTO);
	child_join(child);
	CHECK_EQ(device_stat("wired", "crc_errors"), 2);
	CHECK_EQ(picture_read(&rig, NKK_FORMAT_64X48, 5, picture), 0);

	detach(&attachment);
	sim("remove wired");
}

static void expect_state_after_damaged_start(const char *name)
{
	struct rig rig = rig_wired(name, "");

	rig_stop_playback(&rig);
	attr_write(name, "image1", "77");
	rig_backlight(&rig, "brightness", 3);
	rig_settle(&rig);

	sim("fault %s hit-tx=1 mask=2", name);
	sim("power %s cycle", name);
	WAIT_FOR(sim_number(name, "faults") == 1, 1000);
	WAIT_FOR(sim_is(name, "image1", "77") && sim_is(name, "playing", "0") &&
		 sim_is(name, "brightness", "3"), RECOVERY_MS);
}

TEST(glitches, "a restart that is known only by a time-out brings the wanted state back")
{
	struct rig rig = rig_wired("kit", "");

	rig_stop_playback(&rig);
	sim("fault kit dir=tx drop=10000");
	sim("power kit cycle");
	attr_write("kit", "image1", "77");
	sleep_ms(300);
	sim("fault kit off");
	CHECK(sim_is("kit", "playing", "1"));
	WAIT_FOR(sim_is("kit", "image1", "77") && sim_is("kit", "playing", "0"), RECOVERY_MS);
}

TEST(glitches, "a restart whose 11 is damaged brings the wanted state back, with no refresh")
{
	expect_state_after_damaged_start("kit");
	expect_state_after_damaged_start("cl01");
}

#define NO_RELEASES	0x08

static void expect_keys_after_any_flip(unsigned int flags)
{
	struct rig rig = rig_wired("cl01", text("flags=%u", flags));
	int64_t bytes;

	rig_stop_playback(&rig);
	rig_power_cycle(&rig);
	bytes = sim_number("cl01", "tx_bytes");
	CHECK_IN(bytes, 30, 100);

	for (int64_t byte = 2; byte <= bytes; byte++) {
		sim("fault cl01 hit-tx=%lld mask=%u", (long long)byte, NO_RELEASES);
		rig_power_cycle(&rig);
		sim_wait_quiet("cl01", 700);
		sim("fault cl01 off");
		while (!input_is_quiet(rig.keys, 0))
			;

		sim("press cl01 1");
		EXPECT_KEY(rig.keys, KEY_F13, 1);
		if (!(flags & NO_RELEASES) && !input_is_quiet(rig.keys, 50))
			FAIL("after a flip in byte %lld, a held key is let go", (long long)byte);
		sim("release cl01 1");
		EXPECT_KEY(rig.keys, KEY_F13, 0);
	}
}

TEST(start_glitches, "a flipped bit in any byte of a CL01's start leaves its keys right")
{
	expect_keys_after_any_flip(0x80);
	expect_keys_after_any_flip(0x80 | NO_RELEASES);
}
