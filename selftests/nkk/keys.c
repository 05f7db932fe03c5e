// SPDX-License-Identifier: GPL-2.0
/* Presses and releases. */

#include <string.h>

#include "rig.h"

static void expect_both_switches(const struct rig *rig)
{
	rig_expect_stroke(rig, "1", KEY_F13);
	rig_expect_stroke(rig, "2", KEY_F14);
}

static void expect_rocker(const struct rig *rig)
{
	rig_expect_stroke(rig, "top", KEY_UP);
	rig_expect_stroke(rig, "middle", KEY_ENTER);
	rig_expect_stroke(rig, "bottom", KEY_DOWN);
}

TEST(keys, "a colour kit's switches work with either release code")
{
	struct rig rig = rig_wired("kit", "release=c1");

	expect_both_switches(&rig);
	sim("set kit release=b1");
	expect_both_switches(&rig);
}

TEST(keys, "the rocker has three keys, whether or not its kit is named")
{
	struct rig rig = rig_wired("rocker", "");

	expect_rocker(&rig);
	rig = rig_attached("nkk-kit", "kit=rocker controller=s02l1", "");
	expect_rocker(&rig);
	CHECK_STR(attr_read("usb", "model"), "S02L1");
}

TEST(keys, "a CL01's switches work over serdev, and over a tty with codes of their own")
{
	struct rig rig = rig_wired("cl01", "");

	expect_both_switches(&rig);
	rig = rig_attached("nkk-cl01", "", "linux,keycodes=30,48");
	rig_expect_stroke(&rig, "1", KEY_A);
	rig_expect_stroke(&rig, "2", KEY_B);
}

TEST(keys, "a press around, between or inside a kit's reply is delivered")
{
	static const char *const places[] = { "around", "between", "inside" };
	struct nkk_attributes block = { .format = NKK_FORMAT_ROCKER, .address = 7, .end = 9 };
	struct rig rig = rig_wired("rocker", "");

	CHECK_EQ(request(&rig, NKK_IOC_WRITE_ATTRIBUTES, &block), 0);
	for (size_t i = 0; i < COUNT(places); i++) {
		sim("set rocker reports=%s", places[i]);
		sim("press rocker top next");
		CHECK_EQ(request(&rig, NKK_IOC_READ_ATTRIBUTES, &block), 0);
		CHECK_EQ(block.end, 9);
		EXPECT_KEY(rig.keys, KEY_UP, 1);
		sim("release rocker top next");
		CHECK_EQ(slots_show(&rig, 7, 0), 0);
		EXPECT_KEY(rig.keys, KEY_UP, 0);
	}
}

TEST(keys, "with no 61 and no 79, a picture made of key codes hides no key and makes none")
{
	struct rig rig = rig_wired("cl01", "flags=0x86");
	uint8_t picture[6144], wanted[6144];

	for (size_t i = 0; i < sizeof(wanted); i++)
		wanted[i] = i % 2 ? 0xb2 : 0x82;
	sim("slot cl01 64x48 5 82 b2");
	CHECK_EQ(request(&rig, NKK_IOC_READ_SETUP, &(struct nkk_setup){ 0 }), 0);

	sim("mark cl01");
	sim("press cl01 1 next");
	CHECK_EQ(picture_read(&rig, NKK_FORMAT_64X48, 5, picture), 0);
	CHECK_MEM(picture, wanted, sizeof(wanted));
	CHECK_EQ(sim_number("cl01", "uploads"), 2);
	EXPECT_KEY(rig.keys, KEY_F13, 1);
	sim("release cl01 1");
	EXPECT_KEY(rig.keys, KEY_F13, 0);
	CHECK(input_is_quiet(rig.keys, 200));
}

static void expect_release_when_the_link_drops(const struct rig *rig)
{
	struct input_event event;

	sim("press %s 1", rig->name);
	EXPECT_KEY(rig->keys, KEY_F13, 1);
	CHECK(input_is_quiet(rig->keys, 2000));

	sim("fault %s cut=0", rig->name);
	CHECK(input_next(rig->keys, &event, 1500) && event.code == KEY_F13 && !event.value);
	sim("release %s 1", rig->name);
	WAIT_FOR(!device_is_online(rig->name), 3000);
	CHECK(device_stat(rig->name, "lost_events") > 0);

	sim("fault %s off", rig->name);
	device_wait_online(rig->name, 3000);
	rig_settle(rig);
	rig_expect_stroke(rig, "1", KEY_F13);
}

TEST(keys, "a key that is held while the link drops is released, and the next press counts")
{
	struct rig rig = rig_wired("kit", "");

	expect_release_when_the_link_drops(&rig);
	rig = rig_wired("mirror", "flags=0x82");
	expect_release_when_the_link_drops(&rig);
}

TEST(keys, "a reset releases a held key")
{
	struct rig rig = rig_wired("cl01", "");

	sim("press cl01 2");
	EXPECT_KEY(rig.keys, KEY_F14, 1);
	rig_power_cycle(&rig);
	EXPECT_KEY(rig.keys, KEY_F14, 0);
}

TEST(keys, "a lost release is made up by the next press, or after the longest hold")
{
	struct rig rig = rig_attached("nkk-kit", "", "nkk,max-hold-ms=3000");
	struct input_event event;

	sim("inject usb 81 81");
	EXPECT_KEY(rig.keys, KEY_F13, 1);
	EXPECT_KEY(rig.keys, KEY_F13, 0);
	EXPECT_KEY(rig.keys, KEY_F13, 1);
	CHECK_EQ(device_stat("usb", "lost_events"), 1);

	CHECK(input_is_quiet(rig.keys, 2900));
	CHECK(input_next(rig.keys, &event, 700) && !event.value);
	CHECK_EQ(device_stat("usb", "lost_events"), 2);
}

TEST(keys, "a release whose press was lost makes no event, and is counted")
{
	struct rig rig = rig_wired("kit", "");

	sim("inject kit c1");
	CHECK(input_is_quiet(rig.keys, 200));
	CHECK_EQ(device_stat("kit", "lost_events"), 1);
}

TEST(keys, "an idle device sends nothing and never wakes")
{
	struct rig rig = rig_wired("kit", "");
	int64_t wakeups;

	expect_both_switches(&rig);
	wakeups = device_stat("kit", "wakeups");
	sleep_ms(10000);
	CHECK_EQ(sim_number("kit", "rx_bytes"), 0);
	CHECK_EQ(device_stat("kit", "wakeups"), wakeups);
}
