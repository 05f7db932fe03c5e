// SPDX-License-Identifier: GPL-2.0
/* What each kind of device shows and does under keypanel run. */

#include <stdlib.h>

#include "service.h"

#define WHITE	"127 127 127"
#define DASHES	"40 40 40 40 40 40"

SETUP(faces)
{
	static const char *const names[] = { "keys", "sample", "digits", "jog", "kit", "cl01" };

	begin();
	for (size_t i = 0; i < COUNT(names); i++)
		device_wait_online(names[i], 20000);
}

TEST(faces, "a key shows a value, changes it, runs a command, and gets only what changed")
{
	int others = input_open("keys");
	int64_t writes;

	start("[value pump]\ninitial = off\n"
	      "[main keys/0]\ntext = Pump\npress = toggle pump on off\n"
	      "press = run echo \"$VALUE_pump\" >>ran\n"
	      "[main keys/0 if pump = on]\ncolor = green\n"
	      "[main keys/1]\ntext = {pump}\nbrightness = 20\n[other keys/1]\n");
	expect_key("left", "text", "Pump");
	expect_key("right", "text", "off");
	SOON(is_lit("left", WHITE) && is_lit("right", "20 20 20"));

	writes = sim_number("left", "count_40");
	tap("left", "");
	expect_key("right", "text", "on");
	SOON(is_lit("left", "0 127 0") && holds("ran", "on"));
	CHECK_EQ(sim_number("left", "count_40"), writes);
	CHECK(input_is_quiet(others, 10));

	set("pump", "{x} %s");
	expect_key("right", "text", "'{x} %s'");
	set("page", "other");
	SOON(is_lit("left", "0 0 0"));
	expect_key("left", "text", "' '");
	CHECK_STR(contents("log"), "");
	stop();
	SOON(is_lit("left", WHITE) && is_lit("right", WHITE));
}

TEST(faces, "the whole device's face spans its keys, under a key's own")
{
	char left[1024], right[1024];

	RUN(0, "keypanel text keys Conveyor");
	snprintf(left, sizeof(left), "%s", sim_get("left", "ram"));
	snprintf(right, sizeof(right), "%s", sim_get("right", "ram"));
	RUN(0, "keypanel text keys -");

	start("[all keys]\ntext = Conveyor\n[main keys/0]\ncolor = red\n[two keys/1]\ntext = B\n");
	SOON(sim_is("left", "ram", left) && sim_is("right", "ram", right));
	CHECK(is_lit("left", "127 0 0") && is_lit("right", WHITE));
	set("page", "two");
	expect_key("right", "text", "B");
	CHECK(sim_is("left", "ram", left));
	stop();
}

TEST(faces, "a picture shows, a GIF moves, a light blinks, and an idle panel rests")
{
	char frame[1024];

	start("[panel]\nidle = 8\n[main keys/0]\npicture = " EXAMPLE "/start.png\nblink = yes\n"
	      "press = run echo pressed >>ran\n[main keys/1]\npicture = " EXAMPLE "/starting.gif\n"
	      "[main cl01]\ntext = A\n[main kit/1]\nbackground = white\n");
	expect_key("left", "show", EXAMPLE "/start.png");
	SOON(is_lit("left", "0 0 0"));
	SOON(is_lit("left", WHITE));
	snprintf(frame, sizeof(frame), "%s", sim_get("right", "ram"));
	SOON(!sim_is("right", "ram", frame));
	SOON(sim_is("right", "ram", frame));

	WAIT_FOR(is_lit("right", "0 0 0") && sim_is("cl01", "display", "off"), 10000);
	SOON(!sim_pixel("kit", 0, 0, 0));
	sim("mark right");
	sleep_ms(3000);
	CHECK_EQ(sim_number("right", "rx_bytes"), 0);

	tap("left", "");
	SOON(is_lit("right", WHITE) && sim_is("cl01", "display", "on"));
	SOON(sim_pixel("kit", 0, 0, 0));
	CHECK_STR(contents("ran"), "");
	stop();
}

static void expect_digits(const char *to, const char *segments)
{
	set("x", to);
	SOON(sim_is("digits", "segments", segments));
}

TEST(faces, "a number stands at the right of a Codisplay, or is dashes")
{
	int64_t pwm = sim_number("digits", "pwm");

	start("[value x]\n[main digits]\ntext = {x}\n[main digits if x < 0]\nbrightness = 7\n");
	SOON(sim_is("digits", "segments", DASHES));
	expect_digits("21.5", "00 00 00 5b 86 6d");
	expect_digits("1234567", DASHES);
	expect_digits("12345.6", "06 5b 4f 66 ed 7d");
	expect_digits("-1", "00 00 00 00 40 06");
	SOON(sim_number("digits", "pwm") == 7);
	expect_digits("E1", "79 06 00 00 00 00");
	SOON(sim_number("digits", "pwm") == pwm);
	stop();
	SOON(sim_is("digits", "segments", "00 00 00 00 00 00"));
}

TEST(faces, "the watchdog is fed while the service lives, and leaves no number when it dies")
{
	int64_t changes;

	start("[panel]\nwatchdog = 1\n[main digits]\ntext = 1\n");
	SOON(sim_is("digits", "segments", "00 00 00 00 00 06"));
	sleep_ms(2000);
	changes = sim_number("digits", "changes");
	sleep_ms(5000);
	CHECK_EQ(sim_number("digits", "changes"), changes);
	stop();
	CHECK_EQ(attr_number("digits", "stale_timeout_ms"), 0);

	start_file("panel.ini");
	SOON(attr_number("digits", "stale_timeout_ms") == 1000);
	talk_end(&service, SIGKILL);
	WAIT_FOR(sim_is("digits", "segments", DASHES), 1500);
	attr_write("digits", "stale_timeout_ms", "0");
}

TEST(faces, "a device that gives access late is waited for in silence, and then told of once")
{
	static const char attribute[] = "/sys/class/keypanel/digits/message";

	write_file("panel.ini", "[value x]\n[main digits]\ntext = {x}\n");
	setenv("KEYPANEL_SOCKET", "control", true);
	service = talk_begin("su -p nobody -c 'exec keypanel run panel.ini' 2>log");
	SOON(!strcmp(value("page"), "main"));
	for (int i = 0; i < 10; i++)
		set("x", text("%d", i));
	CHECK_EQ(count("log", "cannot show the text"), 0);
	sleep_ms(10000);
	CHECK_EQ(count("log", "cannot show the text: permission denied"), 1);

	RUN(0, "chmod 666 %s", attribute);
	WAIT_FOR(sim_is("digits", "segments", "00 00 00 00 00 6f"), 30000);
	stop();
	RUN(0, "chmod 644 %s", attribute);
}

TEST(faces, "a CDS1 shows scenes, and gives strokes, detents, its menu and its light")
{
	sim("light jog 77");
	start("[value n]\ninitial = 0\n[main jog]\nscene = image 3\ncolor = blue\n"
	      "[main jog/wheel]\nturn = add n 1\n"
	      "[main jog/top]\npress = run echo short >>ran\nhold = set page menu\n"
	      "[menu jog]\nscene = menu 1 2 snap\n"
	      "[menu jog/centre]\npress = run echo $VALUE_jog_menu $VALUE_jog_light >>ran\n");
	SOON(sim_is("jog", "scene", "image 3") && sim_is("jog", "led_colour", "0 0 255"));
	sim("touch jog 128");
	sleep_ms(200);
	sim("turn jog 64");
	sleep_ms(1000);
	CHECK_IN(strtol(value("n"), NULL, 10), 5, 6);

	sim("stroke jog top short");
	SOON(holds("ran", "short"));
	sim("stroke jog top long");
	SOON(sim_is("jog", "scene", "menu 1 2 snap"));
	sim("swipe jog next");
	sleep_ms(1000);
	reload(text("%s\n", file_read("panel.ini")));
	sim("stroke jog centre short");
	SOON(!strcmp(contents("ran"), "short 3 77"));
	stop();
}

TEST(faces, "a kit's firmware draws, again after a reset, and its flash is never written")
{
	int64_t flash = flash_sum("kit");

	start("[value x]\ninitial = on\n[main kit/1]\ntext = Fan {x}\nbackground = red\n"
	      "press = set page slot\n[main kit/2]\ntext = Two\n[slot kit/1]\nslot = 5\n"
	      "press = set page main\n");
	SOON(sim_is("kit", "text1", "Fan on") && sim_is("kit", "text2", "Two"));
	CHECK_EQ(sim_pixel("kit", 0, 0, 0) >> 19, 0x1f);
	tap("kit", "1");
	SOON(sim_number("kit", "image1") == 5);
	tap("kit", "1");
	SOON(sim_is("kit", "text1", "Fan on"));

	set("x", "Öl");
	SOON(sim_is("kit", "text1", "--") && holds("log", "ASCII"));
	set("x", "off");
	SOON(sim_is("kit", "text1", "Fan off"));
	sim("power kit cycle");
	sleep_ms(3000);
	SOON(sim_is("kit", "text1", "Fan off") && sim_is("kit", "text2", "Two"));
	stop();
	CHECK_EQ(flash_sum("kit"), flash);
}

TEST(faces, "a CL01's mirror takes turns with its slots")
{
	int64_t card = flash_sum("cl01");

	start("[main cl01]\nbackground = blue\nbrightness = 4\n[main cl01/2]\n"
	      "press = set page slots\n[slots cl01/2]\nslot = 9\npress = set page main\n");
	for (int round = 0; round < 2; round++) {
		SOON(sim_pixel("cl01", 1, 5, 5) && sim_pixel("cl01", 1, 5, 5) < 0x100);
		SOON(sim_number("cl01", "brightness") == 4);
		tap("cl01", "2");
		SOON(sim_number("cl01", "image2") == 9 && sim_pixel("cl01", 1, 5, 5) > 0x100);
		tap("cl01", "2");
	}
	stop();
	CHECK_EQ(flash_sum("cl01"), card);
}

/* Of each key's corner, the channels that are lit: 4 for red, 2 for green and 1 for blue. */
static bool pair_shows(uint32_t first, uint32_t second)
{
	for (int key = 0; key < 2; key++) {
		uint32_t pixel = sim_pixel("pair", key, 0, 0);

		if (((pixel >> 21 & 4) | (pixel >> 14 & 2) | (pixel >> 7 & 1)) !=
		    (key ? second : first))
			return false;
	}

	return true;
}

TEST(faces, "a per-key CL01 writes each face to its card once, and takes turns with a slot")
{
	int64_t writes;

	attach_pair();
	start("[all pair]\npress = toggle page main two slot\n"
	      "[main pair/1]\ntext = A\nbackground = red\n[main pair/2]\nbackground = green\n"
	      "[two pair/1]\nbackground = blue\n[two pair/2]\nbackground = yellow\n"
	      "[slot pair/1]\nbackground = blue\n[slot pair/2]\nslot = 9\n");
	for (int round = 0; round < 3; round++) {
		WAIT_FOR(pair_shows(4, 2), round ? 200 : 10000);
		tap("pair", "1");
		WAIT_FOR(pair_shows(1, 6), round ? 200 : 10000);
		tap("pair", "2");
		SOON(sim_number("pair", "image2") == 9);
		set("page", "two");
		SOON(pair_shows(1, 6));
		set("page", "main");
	}
	SOON(pair_shows(4, 2));
	writes = device_stat("pair", "card_writes");
	CHECK_EQ(writes, 4);

	reload(text("%s\n", file_read("panel.ini")));
	sim("power pair cycle");
	sleep_ms(5000);
	WAIT_FOR(pair_shows(4, 2), 20000);
	CHECK_EQ(device_stat("pair", "card_writes"), writes);
	stop();
	WAIT_FOR(pair_shows(0, 0), 10000);
}

TEST(faces, "what a device that is here cannot do is a fault, and nothing is drawn")
{
	sim("mark left");
	RUN(5, "printf '[main keys/0]\ntext = A\n[main keys/2]\n[main digits]\ncolor = red\n"
	    "[main cl01/1]\ntext = A\n' >p.ini; keypanel run p.ini");
	SAID("p.ini:3: no control \"keys/2\"; there is keys, keys/0, keys/1");
	SAID("p.ini:5: digits (Codisplay RS232C) takes no color");
	SAID("p.ini:7: text is for all of cl01");
	CHECK_EQ(sim_number("left", "rx_bytes"), 0);
	RUN(5, "echo '[main kyes]' >p.ini; keypanel run p.ini --check");
	SAID("p.ini:1: no device \"kyes\" (the nearest is \"keys\")");
}
