// SPDX-License-Identifier: GPL-2.0
/* A program that has stopped writing, and the touch that wakes a display. */

#include "canvas.h"

static bool is_lit(const struct rig *rig)
{
	return sim_is(rig->name, "display", "on");
}

static void go_stale(const struct rig *rig)
{
	attr_write(rig->name, "stale", "1");
	WAIT_FOR(!is_lit(rig), 500);
}

TEST(stale, "a CL01 goes dark when no program writes, and any content lights it")
{
	struct nkk_step step = { .direction = 1 };
	struct rig rig = rig_wired("cl01", "");

	rig_stop_playback(&rig);
	attr_write("cl01", "stale_timeout_ms", "500");
	for (int i = 0; i < 4; i++) {
		attr_write("cl01", "image1", "7");
		sleep_ms(300);
		CHECK(is_lit(&rig));
	}
	WAIT_FOR(!is_lit(&rig), 500);

	rig_backlight(&rig, "brightness", 9);
	rig_power_cycle(&rig);
	CHECK(!is_lit(&rig));

	CHECK_EQ(slots_show(&rig, 7, 0), 0);
	WAIT_FOR(is_lit(&rig), 200);
	go_stale(&rig);
	CHECK_EQ(request(&rig, NKK_IOC_STEP, &step), 0);
	WAIT_FOR(is_lit(&rig), 200);
	go_stale(&rig);
	attr_write("cl01", "playback", "1");
	WAIT_FOR(is_lit(&rig), 200);
}

TEST(stale, "a mirror lights up only when the new picture has covered the old one")
{
	struct rig rig = rig_wired("mirror", "");
	static struct canvas canvas;

	canvas_open(&canvas, &rig, 0);
	go_stale(&rig);
	canvas_scribble_all(&canvas);
	sleep_ms(1500);
	CHECK(!is_lit(&rig));
	WAIT_FOR(is_lit(&rig), 1500);
	CHECK(canvas_is_shown(&canvas, &rig, 0));
}

static bool kit_shows(uint32_t left, uint32_t right, const char *level)
{
	return sim_pixel("kit", 0, 95, 63) == left && sim_pixel("kit", 1, 95, 63) == right &&
	       sim_is("kit", "brightness", level);
}

TEST(stale, "a kit, which cannot go dark, blacks out what a program put there, and brings it back")
{
	struct nkk_fill fill = { .count = 64, .color = 0xf800 };
	struct rig rig = rig_wired("kit", "");

	sim("slot kit 96x64 5 07 e0");
	rig_stop_playback(&rig);
	CHECK_EQ(request(&rig, NKK_IOC_FILL_ROWS, &fill), 0);
	CHECK_EQ(slots_show(&rig, 0, 5), 0);
	attr_write("kit", "refresh_ms", "300");
	attr_write("kit", "stale", "1");
	WAIT_FOR(kit_shows(0, 0, "0"), 1000);
	for (int i = 0; i < 20; i++) {
		sleep_ms(40);
		CHECK(kit_shows(0, 0, "0"));
	}
	attr_write("kit", "refresh_ms", "0");
	rig_power_cycle(&rig);
	WAIT_FOR(kit_shows(0, 0, "0"), 1000);

	fill.count = 1;
	CHECK_EQ(request(&rig, NKK_IOC_FILL_ROWS, &fill), 0);
	WAIT_FOR(kit_shows(RED, GREEN, "15"), 1000);
}

TEST(stale, "a kit with a time-out is blacked out as its driver goes, and one without is not")
{
	struct nkk_fill fill = { .count = 64, .color = 0xf800 };
	struct binding binding = device_binding("kit");

	for (int ms = 0; ms <= 5000; ms += 5000) {
		struct rig rig = rig_wired("kit", "");

		attr_write("kit", "stale_timeout_ms", "%d", ms);
		CHECK_EQ(request(&rig, NKK_IOC_FILL_ROWS, &fill), 0);
		device_unbind(&binding);
		CHECK_EQ(sim_pixel("kit", 0, 0, 0), ms ? 0 : RED);
		CHECK_EQ(sim_number("kit", "brightness"), ms ? 0 : 15);
		CHECK_EQ(device_try_bind(&binding), 0);
		device_wait_online("kit", 1000);
	}
}

TEST(stale, "a kit that cannot draw goes to its lowest brightness")
{
	rig_wired("rocker", "");
	attr_write("rocker", "stale", "1");
	WAIT_FOR(sim_is("rocker", "brightness", "0"), 500);
	attr_write("rocker", "image1", "3");
	WAIT_FOR(sim_is("rocker", "brightness", "15") && sim_is("rocker", "image1", "3"), 500);
}

TEST(stale, "with wake_only, the press that wakes a CL01 is not reported, and the next one is")
{
	static const char *const flags[] = { "flags=0x80", "flags=0x88" };

	for (size_t i = 0; i < COUNT(flags); i++) {
		struct rig rig = rig_wired("cl01", flags[i]);
		int64_t lost = device_stat("cl01", "lost_events");

		attr_write("cl01", "wake_only", "1");
		attr_write("cl01", "idle", "1");
		WAIT_FOR(!is_lit(&rig), 500);
		sim("press cl01 1");
		WAIT_FOR(is_lit(&rig), 500);
		sim("release cl01 1");
		CHECK(input_is_quiet(rig.keys, 200));
		CHECK_EQ(device_stat("cl01", "lost_events"), lost);
		rig_expect_stroke(&rig, "1", KEY_F13);
	}
}
