// SPDX-License-Identifier: GPL-2.0
/* keypanel check, with an owner who looks at the models before answering. */

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "tool.h"

/* The answer to a prompt that holds @words: @answer, or what @sees says, after the @deeds. */
struct reply {
	const char *words;
	const char *answer;
	bool (*sees)(void);
	const char *deeds[3];
};

static void reply_to(const struct talk *talk, const struct reply *replies)
{
	const struct reply *reply = replies;
	const char *prompt = strrchr(said, '\n') ?: said, *answer;

	while (reply->words && !strstr(prompt, reply->words))
		reply++;
	if (!reply->words)
		FAIL("no reply to %s", prompt);

	sleep_ms(300);
	for (size_t i = 0; i < COUNT(reply->deeds) && reply->deeds[i]; i++) {
		sim("%s", reply->deeds[i]);
		sleep_ms(800);
	}
	answer = text("%s\n", !reply->sees ? reply->answer ?: "" : reply->sees() ? "y" : "n");
	CHECK_EQ(write(talk->input, answer, strlen(answer)), strlen(answer));
}

/* Leaves the report in said[]. */
static void walk(const char *name, const struct reply *replies, const char *summary)
{
	struct talk talk = talk_begin(text("keypanel check %s", name));

	while (talk_until(&talk, "/s]"))
		reply_to(&talk, replies);

	SAID(summary);
	CHECK_EQ(talk_end(&talk, 0), !strstr(summary, " 0 fail"));
}

static void check_table(const char *page, const char *steps)
{
	const char *start = text("\n%s: ", page), *step = steps;
	char *rest = said;

	RUN(0, "sed -n '/^## .*ssum/,$p' /keypanel/Documentation/%s | grep '^|' | %s", page,
	    "tail -n +3 | cut -d'|' -f2 | tr -d '`'");
	for (char *row = strsep(&rest, "\n"); *row; row = strsep(&rest, "\n")) {
		step = strstr(step, start);
		if (!step)
			FAIL("%s: keypanel check has no step for the row \"%s\"", page, row);
		step += strlen(start);
		if (!strstr(row, text("%.*s", (int)strcspn(step, "\n"), step)))
			FAIL("%s: the row \"%s\" lacks the words of its step, \"%.*s\"", page, row,
			     (int)strcspn(step, "\n"), step);
	}
	CHECK(step != steps);
	CHECK(!strstr(step, start));
}

TEST(check, "there is a step for each row of each page's assumptions, and no other")
{
	static const char *const pages[] = {
		"sd3624.md", "codisplay.md", "cds1.md", "nkk-kits.md", "nkk-cl01.md"
	};
	static char steps[sizeof(said)];

	RUN(0, "echo; keypanel check --list");
	strcpy(steps, said);
	for (size_t i = 0; i < COUNT(pages); i++)
		check_table(pages[i], steps);
}

static bool dark(int x, int y)
{
	return !sim_pixel("key", 0, x, y);
}

static bool sees_angle(void)
{
	return dark(0, 0) && dark(17, 1) && dark(1, 7) && !dark(1, 17) && !dark(35, 0);
}

static bool sees_chessboard(void)
{
	return !dark(0, 0) && dark(4, 0) && dark(0, 4) && sim_is("key", "upper", "127 127 127");
}

static bool sees_two_pixels(void)
{
	return dark(0, 0) && dark(35, 23) && !dark(4, 0) && !dark(1, 0);
}

static bool sees_red_above_blue(void)
{
	return sees_angle() && sim_is("key", "upper", "127 0 0") &&
	       sim_is("key", "lower", "0 0 127");
}

static bool sees_all_green(void)
{
	return sim_is("key", "upper", "0 127 0") && sim_is("key", "lower", "0 127 0");
}

static const struct reply sd3624_replies[] = {
	{ "angle", .sees = sees_angle },
	{ "chessboard", .sees = sees_chessboard },
	{ "two pixels", .sees = sees_two_pixels },
	{ "last started", .answer = "s" },
	{ "corner red", .sees = sees_red_above_blue },
	{ "halves green", .sees = sees_all_green },
	{}
};

TEST(check, "an SD3624 gets its picture, colours and trigger back")
{
	char ram[1024];

	RUN(0, "modprobe -q ledtrig-timer; cd /sys/class/keypanel/key; %s; %s; %s; %s",
	    "echo 1 >invert; echo 4000 >refresh_ms",
	    "yes | dd bs=120 count=1 conv=fsync of=/dev/$(ls device/graphics)",
	    "cd device/leds; echo 20 90 0 >key:rgb:upper/multi_intensity",
	    "echo timer >key:rgb:lower/trigger; echo 77 >key:rgb:lower/delay_on");
	snprintf(ram, sizeof(ram), "%s", sim_get("key", "ram"));

	walk("key", sd3624_replies, "7 hold, 0 fail, 0 noted, 5 skipped\n");
	CHECK_STR(sim_get("key", "ram"), ram);
	WAIT_FOR(sim_is("key", "upper", "20 90 0") && !sim_number("key", "positive"), 500);
	CHECK_EQ(attr_number("key", "refresh_ms"), 4000);
	CHECK_STR(file_read("/sys/class/leds/key:rgb:lower/delay_on"), "77");
	file_write("/sys/class/leds/key:rgb:lower/trigger", "none");
	attr_write("key", "refresh_ms", "0");
}

TEST(check, "an SD3624 whose halves are not as assumed is found out")
{
	sim("set key segment1=lower after-48=segment1");
	walk("key", sd3624_replies, " skipped\n");
	SAID("FAILS   Of two colours, the first is for the upper half\n");
	SAID("FAILS   One colour, sent after two, lights both halves\n");
	sim("set key segment1=upper after-48=both");
}

static bool sees_1234(void)
{
	return sim_is("digits", "segments", "06 5b 4f 66 00 00");
}

static bool sees_4321(void)
{
	return sim_is("digits", "segments", "66 4f 5b 06 00 00");
}

static bool sees_top_and_point(void)
{
	return sim_is("digits", "segments", "01 80 00 00 00 00");
}

static const struct reply codisplay_replies[] = {
	{ "1234", .sees = sees_1234 },
	{ "point lit", .sees = sees_top_and_point },
	{ "cannot be undone", .answer = "n" },
	{ "flip DIP", .deeds = { "set digits baud=19200", "power digits cycle" } },
	{ "4321", .sees = sees_4321 },
	{}
};

TEST(check, "a Codisplay gets its text and brightness back, and saves nothing unasked")
{
	sim("set digits block-end=full quick=take");
	attr_write("digits", "message", "21.5");
	file_write("/sys/class/backlight/digits/brightness", "33");

	walk("digits", codisplay_replies, "7 hold, 0 fail, 1 noted, 2 skipped\n");
	SAID("it does not wait");
	SAID("digits: Codisplay RS232C, bus serial, dip_switches 9600 hex byte\n");
	SAID("            rx: ");
	WAIT_FOR(sim_is("digits", "segments", "5b 86 6d 00 00 00"), 500);
	CHECK_EQ(sim_number("digits", "pwm"), 33);
	CHECK_EQ(sim_number("digits", "saves"), 0);
	CHECK(!file_find("/sys/kernel/tracing/instances/*"));
}

TEST(check, "a Codisplay that ends a block by a pause is found out")
{
	sim("set digits block-end=gap quick=miss");
	walk("digits", codisplay_replies, "6 hold, 1 fail, 1 noted, 2 skipped\n");
	SAID("it waits for a pause");
	SAID("FAILS   With single-byte replies");
}

TEST(check, "Ctrl-C puts things back too, and still prints the report")
{
	struct talk talk;

	attr_write("digits", "segments", "1 2 3");
	talk = talk_begin("keypanel check digits");
	CHECK(talk_until(&talk, "1234? [y/n/s] "));
	WAIT_FOR(sees_1234(), 500);
	CHECK_EQ(talk_end(&talk, SIGINT), 1);
	SAID("0 hold, 0 fail, 0 noted, 10 skipped\n");
	WAIT_FOR(sim_is("digits", "segments", "01 02 03 00 00 00"), 500);
}

static bool sees_background_2(void)
{
	return sim_is("jog", "scene", "image 2");
}

static bool sees_background_1(void)
{
	return sim_is("jog", "scene", "image 1");
}

static bool saw_two_videos(void)
{
	return sim_number("jog", "videos") == 2;
}

static bool saw_video_end(void)
{
	return sim_number("jog", "videos") == 4 && sim_is("jog", "scene", "black");
}

static bool sees_background_3(void)
{
	return sim_is("jog", "scene", "image 3");
}

TEST(check, "a CDS1 gets its scene back, and no other program sees the strokes")
{
	static const struct reply replies[] = {
		{ "centre", .deeds = { "stroke jog centre short" } },
		{ "circle", .deeds = { "turn jog 128 5", "turn jog 128 5" } },
		{ "two seconds", .deeds = { "touch jog 64", "stroke jog top long" } },
		{ "NOT on its drive", .answer = "99" },
		{ "Which background", .answer = "1" },
		{ "other one", .answer = "2" },
		{ "then another", .sees = sees_background_2 },
		{ "come back with", .sees = sees_background_1 },
		{ "Which video", .answer = "1" },
		{ "start anew", .sees = saw_two_videos },
		{ "video's end", .sees = saw_video_end },
		{ "V0001", .answer = "y" },
		{ "Copy a new", .answer = "3" },
		{ "new picture show", .sees = sees_background_3 },
		{ "B0001", .sees = sees_background_1 },
		{ "lux", .answer = "300" },
		{ "serial number", .answer = "s" },
		{}
	};
	int input = input_open("jog");

	device_wait_online("jog", 15000);
	attr_write("jog", "scene", "image 5 1@2,3");
	walk("jog", replies, "16 hold, 0 fail, 2 noted, 6 skipped\n");
	WAIT_FOR(sim_is("jog", "scene", "image 5 1@2,3"), 500);
	CHECK(input_is_quiet(input, 10));
}

static bool kit_is_blue(void)
{
	return sim_pixel("kit", 0, 3, 12) == 0x0000ff;
}

static bool kit_is_idle(void)
{
	return sim_is("kit", "image2", "6");
}

static bool kit_shows_3(void)
{
	return sim_is("kit", "image1", "3");
}

static bool kit_has_text(void)
{
	return strstr(said, sim_get("kit", "text1"));
}

static bool kit_has_red(void)
{
	bool red = false;

	for (int i = 0; i < 8 * 10; i++)
		red |= sim_pixel("kit", 0, i % 8, i / 8) == 0xff0000;

	return red;
}

static bool kit_is_black(void)
{
	return !sim_pixel("kit", 0, 3, 12) && !sim_pixel("kit", 0, 51, 35);
}

static bool kit_has_sixes_in_line(void)
{
	bool same = true, lit = false;

	for (int i = 0; i < 8 * 10; i++) {
		uint32_t upper = sim_pixel("kit", 0, 40 + i % 8, i / 8);

		same &= upper == sim_pixel("kit", 0, 40 + i % 8, 11 + i / 8);
		lit |= upper;
	}

	return same && lit;
}

static bool kit_has_band(void)
{
	return !sim_pixel("kit", 0, 0, 1) && sim_pixel("kit", 0, 0, 2) == 0xffffff;
}

TEST(check, "a kit stores nothing, and is stopped at its slots again")
{
	static const struct reply replies[] = {
		{ "red or blue picture", .answer = "5" },
		{ "more blue than red", .sees = kit_is_blue },
		{ "each key", .deeds = { "press kit 2", "release kit 2" } },
		{ "Let a picture change", .deeds = { "press kit 1", "release kit 1" } },
		{ "Which other slot", .answer = "5" },
		{ "that picture", .sees = kit_is_blue },
		{ "Look at", .answer = "" },
		{ "kept its picture", .sees = kit_is_idle },
		{ "second frame", .answer = "3" },
		{ "that frame", .sees = kit_shows_3 },
		{ "say", .sees = kit_has_text },
		{ "in red", .sees = kit_has_red },
		{ "all black", .sees = kit_is_black },
		{ "lower 6", .sees = kit_has_sixes_in_line },
		{ "white band", .sees = kit_has_band },
		{}
	};
	int64_t flash = flash_sum("kit");

	attr_write("kit", "playback", "0");
	attr_write("kit", "image1", "1");
	attr_write("kit", "image2", "7");
	walk("kit", replies, "12 hold, 0 fail, 0 noted, 2 skipped\n");
	CHECK_EQ(flash_sum("kit"), flash);
	WAIT_FOR(sim_is("kit", "image2", "7") && !sim_number("kit", "playing"), 1000);
	CHECK_EQ(sim_number("kit", "image1"), 1);
}

TEST(check, "with nobody to answer, the rocker's picture is printed and it plays on")
{
	RUN(0, "keypanel check rocker");
	SAID("\xe2\xa3\xbf");
	SAID("1 hold, 0 fail, 0 noted, 13 skipped\n");
	WAIT_FOR(sim_number("rocker", "playing"), 1000);
}

static bool cl01_is_blue(void)
{
	return sim_pixel("cl01", 0, 3, 12) == 0x0000ff;
}

static bool cl01_has_frame(void)
{
	return sim_pixel("cl01", 1, 63, 47) == 0xffffff && !sim_pixel("cl01", 1, 62, 46);
}

static bool cl01_has_moved_on(void)
{
	sleep_ms(500);

	return !sim_is("cl01", "image1", "2");
}

static bool cl01_is_lit(void)
{
	return sim_is("cl01", "display", "on") && sim_pixel("cl01", 0, 3, 12);
}

TEST(check, "a CL01 stores nothing, and plays again")
{
	static const struct reply replies[] = {
		{ "red or blue picture", .answer = "5" },
		{ "more blue than red", .sees = cl01_is_blue },
		{ "Let a picture change", .deeds = { "press cl01 1", "release cl01 1" } },
		{ "page that moves", .answer = "2" },
		{ "that page", .sees = cl01_has_moved_on },
		{ "white frame", .sees = cl01_has_frame },
		{ "Try it?", .answer = "y" },
		{ "Start tapping", .deeds = { "press cl01 2 next" } },
		{ "?", .sees = cl01_is_lit },
		{}
	};
	int64_t flash = flash_sum("cl01");

	file_write("/sys/class/backlight/cl01/brightness", "9");
	walk("cl01", replies, "10 hold, 0 fail, 1 noted, 0 skipped\n");
	SAID("Selecting a slot does not start its page.");
	CHECK_EQ(flash_sum("cl01"), flash);
	WAIT_FOR(sim_number("cl01", "playing") && sim_number("cl01", "brightness") == 9, 1000);
	CHECK(cl01_is_lit());
}
