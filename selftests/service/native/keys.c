// SPDX-License-Identifier: GPL-2.0
/* Presses, holds, turns and the idle panel. */

#include "rig.h"

#define PLAIN	"[main k/0]\npress = run go\nrelease = run stop\n"
#define GUARDED	"[main k/1]\npress = run short\nhold = run long\nrelease = run end\n"
#define OTHER	"[two k/0]\npress = run go2\nrelease = run stop2\n"

TEST(keys, "a press acts at once, but waits for the release where there is a hold")
{
	load(PLAIN GUARDED);
	CHECK_STR(down("k/0"), "go");
	CHECK_STR(pass(5000), "");
	CHECK_STR(up("k/0"), "stop");

	CHECK_STR(down("k/1"), "");
	CHECK_EQ(next_ms, 600);
	CHECK_STR(pass(599), "");
	CHECK_STR(up("k/1"), "short\nend");

	down("k/1");
	CHECK_STR(pass(600), "long");
	CHECK_EQ(next_ms, -1);
	CHECK_STR(up("k/1"), "end");
}

TEST(keys, "a long stroke is a hold, or a press where there is none")
{
	load(PLAIN GUARDED);
	CHECK_STR(long_stroke("k/1"), "long\nend");
	CHECK_STR(long_stroke("k/0"), "go\nstop");
}

TEST(keys, "a change of page releases a held key once, on the face that got the press")
{
	load(PLAIN GUARDED OTHER);
	down("k/0");
	down("k/1");
	CHECK_STR(set("page", "two"), "stop\nend");
	CHECK_STR(pass(1000), "");
	CHECK_STR(up("k/0"), "");
	CHECK_STR(up("k/1"), "");
}

TEST(keys, "a key that changes the page ends its actions first, and is then released")
{
	load("[main k/0]\npress = set page two\npress = run a\nrelease = run b\n" OTHER);
	CHECK_STR(down("k/0"), "a\nb");
	CHECK_STR(up("k/0"), "");
	CHECK_STR(tap("k/0"), "go2\nstop2");
}

TEST(keys, "the release goes to the face that got the press, though a condition has changed")
{
	load("[value x]\n" PLAIN "press = set x 1\n[main k/0 if x = 1]\nrelease = run wrong\n");
	CHECK_STR(tap("k/0"), "go\nstop");
}

TEST(keys, "a device that goes releases its own keys, and makes no short press of that")
{
	load(PLAIN GUARDED "[main other]\nrelease = run other\n");
	down("k/1");
	down("other/0");
	CHECK_STR(unplug("k"), "end");
	CHECK_STR(up("other/0"), "other");
}

TEST(keys, "the whole device's actions serve every key that has none of its own")
{
	load("[main k]\npress = run any\n[main k/1]\npress = run own\n[main k/2]\ntext = T\n"
	     "[main k/3]\npress =\n");
	CHECK_STR(tap("k/0"), "any");
	CHECK_STR(tap("k/1"), "own");
	CHECK_STR(tap("k/2"), "any");
	CHECK_STR(tap("k/3"), "");
}

TEST(keys, "toggle goes round, and add keeps its bounds and its decimals")
{
	load("[value m]\n[value n]\ninitial = 0.1\n[main j/wheel]\nturn = add n 0.1 0 0.7\n"
	     "turn = toggle m a \"b c\" d\n");
	turn("j/wheel", 2);
	CHECK_STR(text("%s %s", value_of("n"), value_of("m")), "0.3 b c");
	turn("j/wheel", 9);
	CHECK_STR(value_of("n"), "0.7");
	turn("j/wheel", -2);
	CHECK_STR(text("%s %s", value_of("n"), value_of("m")), "0.5 d");
	turn("j/wheel", -9);
	CHECK_STR(value_of("n"), "0");
	set("n", NULL);
	CHECK_STR(turn("j/wheel", 1), "p:5: cannot add to n, which is unknown");
}

TEST(keys, "the touch that wakes an idle panel does nothing else")
{
	load("[panel]\nidle = 10\n" PLAIN GUARDED OTHER "[all j]\nturn = run turned\n");
	CHECK_EQ(next_ms, 10000);
	pass(10000);
	CHECK(face_of("k/0")->dark);
	CHECK_EQ(next_ms, -1);
	CHECK_STR(down("k/1"), "");
	CHECK(!face_of("k/0")->dark);
	CHECK_STR(pass(1000), "");
	CHECK_STR(up("k/1"), "");
	CHECK_STR(tap("k/0"), "go\nstop");

	pass(10000);
	CHECK_STR(turn("j/wheel", 3), "");
	CHECK_STR(turn("j/wheel", 1), "turned");
}

TEST(keys, "a change of page wakes the panel, and a held key keeps it awake")
{
	load("[panel]\nidle = 10\n[value x]\n" PLAIN OTHER);
	pass(10000);
	set("x", "1");
	CHECK(face_of("k/0")->dark);
	set("page", "two");
	CHECK(!face_of("k/0")->dark);
	down("k/0");
	pass(60000);
	CHECK(!face_of("k/0")->dark);
	up("k/0");
	CHECK_EQ(next_ms, 10000);
}

TEST(keys, "a face blinks, but not in the dark")
{
	load("[panel]\nidle = 1\n[main k]\nblink = 0.4\n");
	CHECK(!face_of("k")->blinked);
	pass(next_ms);
	CHECK(face_of("k")->blinked);
	CHECK_EQ(next_ms, 200);
	pass(800);
	CHECK_EQ(next_ms, -1);
}
