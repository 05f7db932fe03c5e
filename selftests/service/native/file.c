// SPDX-License-Identifier: GPL-2.0
/* What a panel's file may say, and how its faults are named. */

#include "rig.h"

#define PUMP	"[value pump]\n[main k/0]\n"

static void check_faults(const char *const (*cases)[2], size_t count)
{
	for (size_t i = 0; i < count; i++)
		CHECK_STR(faults_of(cases[i][0]), cases[i][1]);
}

TEST(file, "a slip names its line and the nearest right word")
{
	static const char *const cases[][2] = {
		{ PUMP "txet = a", "p:3: no key \"txet\"; did you mean \"text\"?" },
		{ PUMP "text = {pmup}", "p:3: no value \"pmup\"; did you mean \"pump\"?" },
		{ PUMP "press = togle pump a b",
		  "p:3: no action \"togle\"; did you mean \"toggle\"?" },
		{ PUMP "press = set page mian", "p:3: no page \"mian\"; did you mean \"main\"?" },
		{ PUMP "press = run a $VALUE_Pump",
		  "p:3: no variable \"VALUE_Pump\"; did you mean \"VALUE_pump\"?" },
		{ PUMP "fit = covr", "p:3: no fit \"covr\"; did you mean \"cover\"?" },
		{ PUMP "color = yelow", "p:3: no colour \"yelow\"; did you mean \"yellow\"?" },
		{ PUMP "[main k/0 if pum = on]", "p:3: no value \"pum\"; did you mean \"pump\"?" },
		{ PUMP "[panel]\nstart = home", "p:4: no page \"home\"; the nearest is \"main\"" },
		{ "[pannel]", "p:1: no section \"pannel\"; did you mean \"panel\"?" },
		{ "[vlaue x]\ninitial = 1", "p:1: no section \"vlaue\"; did you mean \"value\"?" },
		{ "[valve k]\ntext = a page that is named much like a keyword", "" },
	};

	check_faults(cases, COUNT(cases));
}

TEST(file, "every fault is named, in the order of the lines")
{
	CHECK_STR(faults_of("[main k]\nsize = 0\n[value a b]\n[panel]\nidle = 1,5\n"
			    "[main k]\nslot = x"),
		  "p:2: size takes a number from 1 to 1000, not \"0\"\n"
		  "p:3: expected [value NAME]\n"
		  "p:5: idle takes seconds from 0 to 86400, not \"1,5\"\n"
		  "p:7: slot takes a number from 1 to 65535, not \"x\"");
}

TEST(file, "what could only fail in silence is a fault")
{
	static const char *const cases[][2] = {
		{ "", "p has no section" },
		{ "text = a", "p:1: \"text\" needs a [section] above it" },
		{ PUMP "text = a\ntext = b", "p:4: text is also in line 3" },
		{ PUMP "[value pump]", "p:3: [value pump] is also in line 1" },
		{ PUMP "text = 21\xb0", "p:3: this line is not UTF-8; save the file as UTF-8" },
		{ PUMP "text = {pump:d}",
		  "p:3: expected {pump} or {pump:.1f}; a brace itself is {{" },
		{ PUMP "press = run a {pump}", "p:3: a command gets {pump} as \"$VALUE_pump\"" },
		{ PUMP "press = add pump 0,5", "p:3: \"0,5\" is no number; write it with a point" },
		{ PUMP "press = add pump 1 9 0", "p:3: MIN is above MAX" },
		{ PUMP "press = set k.online 1", "p:3: only the device sets k.online" },
		{ PUMP "press = set pump \"a ; b\"", "p:3: a quote is not closed" },
		{ PUMP "press = publish a b", "p:3: this needs mqtt = mqtt://HOST in [panel]" },
		{ PUMP "[main k if pump == on]",
		  "p:3: expected \"if VALUE = TEXT\", or !=, < or >" },
		{ PUMP "[main k if pump > on]", "p:3: \"on\" is no number" },
		{ PUMP "[main k if k.online = yes]", "p:3: k.online is 1 or 0, never \"yes\"" },
		{ "[value a]\nfile = f\nevery = 5\nstale = 5",
		  "p:1: stale must be longer than every, which is 5" },
		{ "[value a]\nfile = f\ncommand = c",
		  "p:1: a value has only one of file, command and topic" },
		{ "[panel]\nmqtt = http://h",
		  "p:2: mqtt takes mqtt://HOST or mqtts://HOST, and :PORT" },
		{ "[panel]\nmqtt = mqtt://h\nmqtt_ca_file = c",
		  "p:1: certificates need mqtt = mqtts://HOST" },
	};

	check_faults(cases, COUNT(cases));
}

TEST(file, "a password in the broker's address is refused, and not repeated")
{
	const char *said = faults_of("[panel]\nmqtt = mqtt://me:secret@host");

	CHECK(strstr(said, "mqtt_password_file") && !strstr(said, "secret"));
}

TEST(file, "a command keeps its ; and #, and one that could be a comment is refused")
{
	load(PUMP "press = run a; b \"c ; d # e\" \\; # note\npress = \"run f ; g\" ; note\n");
	CHECK_STR(tap("k/0"), "a; b \"c ; d # e\" \\; # note\nf ; g");
	CHECK(g_str_has_prefix(faults_of(PUMP "press = run a ; reboot if it hangs"),
			       "p:3: after a command, a comment begins with #"));
}

TEST(file, "a file from Windows, with its letter case and spacing, reads the same")
{
	load("\xef\xbb\xbf[ Value  pump ]\r\nInitial = on ; note\r\n\r\n"
	     "[main  jog/Center  IF pump=on]\r\n\tColour\t=\tRed\r\n"
	     "Picture = documentation\\Panel.PNG\r\n");
	CHECK_EQ(face_of("jog/centre")->color.red, 255);
	CHECK(g_str_has_suffix(face_of("jog/centre")->picture, "/Documentation/panel.png"));
}

static const char *faults_of_many(const char *pattern, unsigned int count)
{
	GString *file = g_string_new(NULL);
	const char *said;

	for (unsigned int i = 0; i < count; i++)
		g_string_append_printf(file, pattern, i);
	said = faults_of(file->str);
	g_string_free(file, TRUE);

	return said;
}

TEST(file, "each limit is reached, and refused one past it")
{
	CHECK_STR(faults_of_many("[value v%u]\n", 1000), "");
	CHECK_STR(faults_of_many("[value v%u]\n", 1001), "p:1001: a panel has at most 1000 values");
	CHECK_STR(faults_of_many("[p%u k]\n", 1001), "p:1001: a panel has at most 1000 pages");
	CHECK_STR(faults_of_many("[p k%u]\n", 33), "p:33: a panel has at most 32 devices");
	CHECK_STR(faults_of_many("[p k/%u]\n", 512), "p:512: a panel has at most 512 controls");
	CHECK_STR(faults_of_many("[value v%u]\ncommand = c\n", 65),
		  "p:129: at most 64 values come from commands");
	CHECK_STR(faults_of(text("[value v]\ninitial = %01025d", 0)),
		  "p:2: a value has at most 1024 bytes");
	CHECK(g_str_has_suffix(faults_of_many("[x%u]\n", 9999), "more than these 50 faults"));
}
