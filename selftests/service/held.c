// SPDX-License-Identifier: GPL-2.0
/* A held key gets its release, and nothing holds a key up. */

#include "service.h"

/* The press is slow, so a release that did not wait its turn would come first. */
#define JOG(control) \
	"[main " control "]\npress = run usleep 100000; echo go >>ran\n" \
	"release = run echo stop >>ran\n"
#define OTHER	"[two keys/0]\nrelease = run echo wrong >>ran\n"

SETUP(held)
{
	begin();
	sim("release left");
	device_wait_online("keys", 20000);
}

static void hold_left(void)
{
	start(JOG("keys/0") OTHER);
	sim("press left");
	SOON(holds("ran", "go"));
}

static void expect_one_release(void)
{
	SOON(holds("ran", "stop"));
	sim("release left");
	sleep_ms(500);
	CHECK_STR(contents("ran"), "go stop");
}

TEST(held, "a held key is released when the page changes")
{
	hold_left();
	set("page", "two");
	expect_one_release();
	stop();
}

TEST(held, "a held key is released by the old file at a reload, but not by a faulty one")
{
	hold_left();
	reload("[main keys/0]\nrelaese = run echo wrong >>ran\n");
	CHECK_STR(contents("ran"), "go");
	write_file("panel.ini", OTHER "text = New\n");
	kill(service.pid, SIGHUP);
	expect_one_release();
	expect_key("left", "text", "New");
	stop();
}

TEST(held, "a held key is released before the service has stopped")
{
	start(JOG("keys/0"));
	sim("press left");
	sleep_ms(30);
	stop();
	CHECK_STR(contents("ran"), "go stop");
	sim("release left");
}

TEST(held, "a device comes late, is unplugged under a held key, and returns")
{
	struct attachment attachment;

	start("[main late/1]\ntext = Here\npress = run echo short >>ran\n"
	      "hold = run echo long >>ran\nrelease = run echo stop >>ran\n"
	      "[main keys/0]\ntext = {late.online}\n");
	CHECK(holds("log", "no device \"late\""));
	expect_key("left", "text", "0");
	attachment = attach_model("nkk-kit", "late", "firmware=new");
	SOON(sim_is("late", "text1", "Here"));
	expect_key("left", "text", "1");

	sim("press late 1");
	sleep_ms(100);
	sim("unplug late");
	SOON(holds("ran", "stop"));
	expect_key("left", "text", "0");
	CHECK_STR(contents("ran"), "stop");
	detach(&attachment);
	sim("remove late");

	attachment = attach_model("nkk-kit", "late", "firmware=new");
	SOON(sim_is("late", "text1", "Here"));
	tap("late", "1");
	SOON(!strcmp(contents("ran"), "stop short stop"));
	stop();
	detach(&attachment);
	sim("remove late");
}

TEST(held, "commands that hang are refused past the limit, but a release still runs")
{
	start("[main keys/1]\npress = run exec sleep 30\n[main keys/0]\n"
	      "press = run echo go >>ran\nrelease = run echo stop >>ran\n");
	for (int i = 0; i < 32; i++)
		tap("right", "");
	tap("left", "");
	SOON(holds("ran", "stop"));
	CHECK_STR(contents("ran"), "stop");
	CHECK(holds("log", "panel.ini:4: not run: 32 commands have not ended yet"));
	stop();
}

TEST(held, "a source that hangs fails in time, and one that floods holds up no key")
{
	start("[value flood]\ncommand = yes $(seq 200)\n"
	      "[main keys/1]\npress = set page two\n[two keys/0]\ncolor = red\n");
	tap("right", "");
	CHECK(is_lit("left", "127 0 0"));
	reload("[value slow]\ninitial = 1\nevery = 1\ncommand = sleep 600\n");
	CHECK_STR(value("slow"), "1");
	WAIT_FOR(holds("log", "slow: the reading takes too long"), 12000);
	CHECK_STR(value("slow"), "--");
	stop();
}
