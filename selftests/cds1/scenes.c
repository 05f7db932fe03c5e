// SPDX-License-Identifier: GPL-2.0
/* The suite that runs on every bus: what the display shows. */

#include "fixture.h"

TEST(suite, "each kind of scene shows and reads back, in at most two writes")
{
	static const char *const scenes[] = {
		"image 2", "image 3 1@0,0", "image 4 2@96,96 3@10,20 4@30,40 5@127,127", "image 5",
		"menu 1 2 horizontal", "menu 3 4 vertical", "menu 3 4 snap", "video 1 loop",
		"video 2 once", "black",
	};

	for (size_t i = 0; i < COUNT(scenes); i++) {
		int64_t writes = model_count("writes");

		show(scenes[i]);
		cds1_wait_settled();
		CHECK_IN(model_count("writes") - writes, 1, 2);
		CHECK_STR(attr_read(cds1, "scene"), scenes[i]);
	}

	show("image 7 9@64,32");
	WAIT_FOR(sim_pixel(cds1, 0, 64, 32) == 0xe00920, 500);
	CHECK_EQ(sim_pixel(cds1, 0, 0, 0), 0x200780);
}

TEST(suite, "a swipe or a turn moves the menu, which tells evdev and poll()")
{
	int menu, segment;

	show("menu 2 3 snap");
	EXPECT_EVENT(input, EV_ABS, ABS_MISC, 3);

	menu = attr_watch(cds1, "menu");
	sim("swipe %s next", cds1);
	CHECK(attr_changed(menu, 500));
	EXPECT_EVENT(input, EV_ABS, ABS_MISC, 4);
	CHECK_STR(attr_read(cds1, "registers/menu_status"), "0x0204");

	sim("turn %s 40 5", cds1);
	wheel_steps(&segment);
	CHECK(model_count("menu") != 4);
	CHECK_EQ(attr_number(cds1, "menu"), model_count("menu"));

	/* The same text again goes back to the start. */
	attr_write(cds1, "scene", "menu 2 3 snap");
	EXPECT_MODEL("menu", "3");
	CHECK_EQ(attr_number(cds1, "menu"), 3);
}

/* The model's videos last 600 ms. */
static void expect_video_to_play_out(void)
{
	int playing = attr_watch(cds1, "video_playing");

	CHECK_EQ(attr_number(cds1, "video_playing"), 1);
	CHECK(!attr_changed(playing, 500));
	CHECK(attr_changed(playing, 500));
	CHECK_EQ(attr_number(cds1, "video_playing"), 0);
	CHECK_EQ(model_count("playing"), 0);
}

TEST(suite, "video_playing falls at a video's end, and not when it cuts another short")
{
	attr_write(cds1, "scene", "video 1 once");
	expect_video_to_play_out();
	attr_write(cds1, "scene", "video 1 once");
	expect_video_to_play_out();

	show("video 2 loop");
	sleep_ms(800);
	CHECK_EQ(attr_number(cds1, "video_playing"), 1);
	attr_write(cds1, "scene", "video 3 once");
	expect_video_to_play_out();
}

TEST(suite, "a video that has ended plays out once more after the screen saver")
{
	int64_t videos;

	attr_write(cds1, "scene", "video 1 once");
	expect_video_to_play_out();
	attr_write(cds1, "screen_saver", "1");
	EXPECT_MODEL("screen_saver", "1");

	videos = model_count("videos");
	attr_write(cds1, "screen_saver", "0");
	WAIT_FOR(model_count("videos") > videos, RECOVERY_MS);
	expect_video_to_play_out();
}

SETUP(videos)
{
	cds1_setup();
}

TEST(videos, "a video ends no sooner for the late flags of several before it")
{
	for (unsigned int gap_ms = 0; gap_ms < 100; gap_ms += 30) {
		show("video 1 loop");
		show("video 2 loop");
		sleep_ms(gap_ms);
		show(gap_ms % 60 ? "image 1" : "video 4 once");
		show("video 3 once");
		expect_video_to_play_out();
	}
}

TEST(videos, "a video that is missing or rejected ends too, whatever the device says of it")
{
	static const struct {
		const char *options;
		const char *scene;
		unsigned int within_ms;
	} cases[] = {
		{ "missing=reset", "video 99 once", RECOVERY_MS },
		{ "missing=message", "video 99 once", RECOVERY_MS },
		{ "missing=message", "video 99 loop", RECOVERY_MS },
		{ "unplayed=flag", "video 238 once", RECOVERY_MS },
		{ "unplayed=silent", "video 238 once", 120200 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		int playing;

		cds1_start(cds1, cases[i].options);
		attr_write(cds1, "scene", "%s", cases[i].scene);
		playing = attr_watch(cds1, "video_playing");
		if (!attr_changed(playing, cases[i].within_ms))
			FAIL("with %s, \"%s\" never ends", cases[i].options, cases[i].scene);
		CHECK_EQ(attr_number(cds1, "video_playing"), 0);

		show("video 1 once");
		expect_video_to_play_out();
	}
}

TEST(videos, "a video whose end is lost with a garbled reply ends all the same")
{
	show("video 1 once");
	cds1_wait_settled();
	sim("fault %s flip=10000 dir=tx", cds1);
	WAIT_FOR(device_stat(cds1, "lost_events") > 0, RECOVERY_MS);
	sim("fault %s off", cds1);
	EXPECT_ATTR("video_playing", "0");
	sim("excuse %s", cds1);
}

TEST(suite, "the screen saver keeps a menu's place, and the angles reach the device")
{
	show("menu 1 1 snap");
	sim("swipe %s next", cds1);
	EXPECT_ATTR("menu", "2");

	attr_write(cds1, "screen_saver", "1");
	EXPECT_MODEL("screen_saver", "1");
	CHECK_STR(attr_read(cds1, "scene"), "menu 1 1 snap");
	attr_write(cds1, "screen_saver", "0");
	EXPECT_MODEL("screen_saver", "0");
	CHECK_EQ(model_count("menu"), 2);

	CHECK_EQ(attr_number(cds1, "rotation_speed"), 90);
	CHECK_EQ(attr_number(cds1, "snap_angle"), 45);
	attr_write(cds1, "rotation_speed", "60");
	attr_write(cds1, "snap_angle", "60");
	EXPECT_REGISTER(0x17, 0x0d);
}

TEST(suite, "idle_timeout blanks the display until a touch, with nobody listening too")
{
	show("image 1");
	attr_write(cds1, "idle_timeout", "1");
	EXPECT_MODEL("lit", "0");
	strike(0);
	expect_stroke(0);
	EXPECT_MODEL("lit", "1");

	cds1_inhibit(true);
	EXPECT_MODEL("lit", "0");
	sim("turn %s 1", cds1);
	EXPECT_MODEL("lit", "1");
	CHECK_EQ(sim_pixel(cds1, 0, 0, 0), 0x200180);
}

TEST(suite, "a missing picture is reported, and dropped if it resets the device")
{
	int64_t missing = model_count("missing");
	int error = attr_watch(cds1, "error");

	attr_write(cds1, "scene", "image 99");
	CHECK(attr_changed(error, RECOVERY_MS));
	EXPECT_ATTR("error", "file error");

	if (cds1_reads_as("missing=reset")) {
		EXPECT_ATTR("scene", "black");
		CHECK_EQ(log_count("dropped scene \"image 99\""), 1);
	}
	sleep_ms(500);
	CHECK_EQ(model_count("missing") - missing, 1);

	show("image 1");
	strike(1);
	expect_stroke(1);
}
