// SPDX-License-Identifier: GPL-2.0
/* Values, and the faces and messages that they go into. */

#include <stdlib.h>

#include "rig.h"
#include "service/template.h"

#define HOSTILE	"$(reboot) {x} %s \\n \"'"

static const char *shown(const char *value)
{
	set("x", value);

	return face_of("k/0")->text;
}

TEST(values, "a value goes into a text, rounded or as it is, and is never read again")
{
	load("[value x]\n[main k/0]\ntext = {x}|{x:.1f}\\n{{x}}\n");
	CHECK_STR(face_of("k/0")->text, "--|--\n{x}");
	CHECK_STR(shown("21.46"), "21.46|21.5\n{x}");
	CHECK_STR(shown("-0.04"), "-0.04|0.0\n{x}");
	CHECK_STR(shown("nan"), "nan|--\n{x}");
	CHECK_STR(shown(HOSTILE), HOSTILE "|--\n{x}");
}

TEST(values, "a value cannot change the structure of JSON or of a topic")
{
	load("[panel]\nmqtt = mqtt://h\n[value x]\n[main k/0]\n"
	     "press = publish a/{x} {\"s\":\"<{x}>\",\"o\":{\"v\":{x}}}\nrelease = publish t {x}\n");
	set("x", "007.50");
	CHECK_STR(tap("k/0"), "a/007.50 <- {\"s\":\"<007.50>\",\"o\":{\"v\":7.5}}\nt <- 007.50");
	set("x", "\",\"on\":1");
	CHECK_STR(down("k/0"),
		  "a/\",\"on\":1 <- {\"s\":\"<\\\",\\\"on\\\":1>\",\"o\":{\"v\":\"\\\",\\\"on\\\":1\"}}");
	up("k/0");
	set("x", "b/set");
	CHECK_STR(tap("k/0"), "p:5: not published: x is unknown, or has /, + or #\nt <- b/set");
	set("x", NULL);
	down("k/0");
	CHECK_STR(up("k/0"), "p:6: not published: x is unknown");
}

TEST(values, "a text that a value cannot have is refused, and the old one stays")
{
	load("[value x]\ninitial = a\n[main k/0]\n");
	CHECK_STR(set("x", text("%01025d", 0)), "a value has at most 1024 bytes");
	CHECK_STR(set("x", "\xff"), "a value is text in UTF-8");
	CHECK_STR(set("x", "\033[2J"), "a value has no control characters but newline and tab");
	CHECK_STR(set("page", "all"), "no page \"all\"; the nearest is \"main\"");
	CHECK_STR(value_of("x"), "a");
	CHECK_STR(value_of("page"), "main");
}

TEST(values, "a value goes stale on time, unless the same text comes again")
{
	load("[value x]\nstale = 5\n[main k/0]\ntext = {x}\n");
	CHECK_EQ(next_ms, -1);
	set("x", "1");
	pass(4999);
	set("x", "1");
	pass(4999);
	CHECK_STR(face_of("k/0")->text, "1");
	CHECK_EQ(next_ms, 1);
	pass(1);
	CHECK_STR(face_of("k/0")->text, "--");
	CHECK_EQ(next_ms, -1);
}

TEST(values, "conditions compare numbers as numbers, and an unknown value as dashes")
{
	load("[value x]\n[value limit]\ninitial = 10\n[main k/0]\ntext = none\n"
	     "[main k/0 if x != 5]\ntext = other\n[main k/0 if x < 2]\ntext = low\n"
	     "[main k/0 if x > {limit}]\ntext = high\n[main k/0 if x = --]\nblink = yes\n"
	     "[main k/0 if x = \"\"]\ntext = empty\n");
	CHECK_STR(face_of("k/0")->text, "other");
	CHECK_EQ(next_ms, 500);
	CHECK_STR(shown("5.0"), "none");
	CHECK_EQ(next_ms, -1);
	CHECK_STR(shown("-3"), "low");
	CHECK_STR(shown("9"), "other");
	CHECK_STR(shown("100"), "high");
	CHECK_STR(shown(""), "empty");
}

TEST(values, "a page lies over all, a later section over an earlier, and both key by key")
{
	load("[main k/0]\ntext = A\n[main k]\nbrightness = 3\n[all k/0]\ntext = B\ncolor = red\n"
	     "slot = 4\n[main k/0]\nslot =\n[other k/1]\ntext = C\n");
	CHECK_STR(face_of("k/0")->text, "A");
	CHECK_EQ(face_of("k/0")->color.red, 255);
	CHECK_EQ(face_of("k/0")->slot, 0);
	CHECK_EQ(face_of("k/1")->brightness, 3);
	CHECK(face_of("k/1")->spans && !face_of("k/0")->spans);
	set("page", "other");
	CHECK_STR(face_of("k/0")->text, "B");
	CHECK(face_of("k")->blank && !face_of("k/1")->blank);
}

TEST(values, "only a face that has changed comes out")
{
	load("[value x]\ninitial = 1.01\n[main k/0]\ntext = {x:.1f}\n[main k/1]\ntext = fixed\n");
	faces_shown = 0;
	set("x", "1.02");
	CHECK_EQ(faces_shown, 0);
	set("x", "2");
	CHECK_EQ(faces_shown, 1);
}

TEST(values, "a reload keeps the page and the values, but not one from another source")
{
	load("[value a]\ninitial = 1\n[value b]\nfile = f\n[value c]\nstale = 5\ninitial = 0\n"
	     "[value d]\nstale = 1\ninitial = 0\n[main k]\n[two k]\n");
	set("a", "2");
	set("b", "3");
	set("c", "4");
	set("page", "two");
	pass(4000);
	load("[value d]\nstale = 1\ninitial = 0\n[value c]\nstale = 5\n[value b]\nfile = g\n"
	     "[value a]\ninitial = 1\n[main k]\n[two k]\n");
	CHECK_STR(text("%s %s %s %s %s", value_of("a"), value_of("b"), value_of("c"), value_of("d"),
		       value_of("page")), "2 ? 4 ? two");
	pass(1000);
	CHECK_STR(value_of("c"), "?");
	load("[three k]\n");
	CHECK_STR(value_of("page"), "three");
}

static const char *reading(const char *member, double scale, const char *data)
{
	struct value value = { .member = member, .scale = scale };
	struct held_errors held;
	const char *result;
	char *got, *why;

	errors_hold(&held);
	reading_text(&value, data, strlen(data), &got);
	why = errors_take(&held);
	result = text("%s", got ?: why);
	g_free(got);
	free(why);

	return result;
}

TEST(values, "a reading is trimmed, taken from its JSON, and scaled")
{
	CHECK_STR(reading(NULL, 0, " a b\r\n"), "a b");
	CHECK_STR(reading(NULL, 0.001, "48312\n"), "48.312");
	CHECK_STR(reading(NULL, 2, "hot"), "the reading is no number");
	CHECK_STR(reading(NULL, 10, "1e308"), "the reading is no number");
	CHECK_STR(reading("a.1.b", 0, "{\"a\": [0, {\"b\": \"\\u00b0\"}]}"), "°");
	CHECK_STR(reading("a.b", 10, "{\"a.b\": 2.15}"), "21.5");
	CHECK_STR(reading("on", 0, "{\"on\": true}"), "true");
	CHECK_STR(reading("t", 0, "{\"t\": null}"), "\"t\" is no text, number, true or false");
	CHECK_STR(reading("t", 0, "{}"), "the reading has no member \"t\"");
	CHECK_STR(reading("t", 0, "{\"t\": 1"), "the reading is not JSON");
}
