// SPDX-License-Identifier: GPL-2.0
/* The files of Documentation/examples, and those in the README and getting-started.md. */

#include <sys/stat.h>

#include "service.h"

SETUP(examples)
{
	begin();
	device_wait_online("jog", 20000);
	device_wait_online("kit", 20000);
}

/* A program that only writes its arguments down. */
static void stand_in_for(const char *name)
{
	write_file(name, "#!/bin/sh\necho \"$@\" >>/tmp/panel/ran\n");
	CHECK(!chmod(name, 0755));
}

static void hold(const char *model)
{
	sim("press %s", model);
	sleep_ms(800);
	sim("release %s", model);
	sleep_ms(100);
}

TEST(examples, "pi-status shows the temperature, and reboots only after two holds")
{
	stand_in_for("systemctl");
	RUN(0, "echo 71400 >temp && sed s,/sys/class/thermal/thermal_zone0/,, "
	    DOCS "/examples/pi-status.ini >panel.ini");
	start_file("panel.ini");
	expect_key("left", "text", "71°C");
	SOON(is_lit("left", "127 0 0"));
	CHECK(strchr(value("load"), '.'));

	tap("right", "");
	hold("left");
	hold("right");
	tap("left", "");
	expect_key("right", "text", "Back");
	CHECK_STR(contents("ran"), "");
	hold("left");
	SOON(!strcmp(contents("ran"), "reboot"));
	stop();
}

TEST(examples, "the oven keeps its set point, and raises its alarms")
{
	stand_in_for("ovenctl");
	RUN(0, "mkdir -p /run/oven && echo 21.46 >/run/oven/temperature");
	start_file(DOCS "/examples/oven.ini");
	SOON(!strcmp(attr_read("digits", "message"), " 21.5°C"));
	sim("touch jog 128");
	sleep_ms(200);
	sim("turn jog 27");
	expect_key("right", "text", "70°");
	tap("left", "");
	SOON(!strcmp(contents("ran"), "off 65 off 70 on 70"));

	stop();
	start_file(DOCS "/examples/oven.ini");
	expect_key("right", "text", "70°");
	expect_key("left", "text", "'Heat off'");
	RUN(0, "echo 261 >/run/oven/temperature");
	expect_key("right", "text", "'Too hot'");
	SOON(sim_is("jog", "led_colour", "255 0 0"));
	RUN(0, "rm /run/oven/temperature");
	sleep_ms(4000);
	expect_key("right", "text", "'No sensor'");
	stop();
}

TEST(examples, "the lights follow their lamps, and Home Assistant leaves a note")
{
	broker_start("");
	listen_to_all();
	publish("-r", "zigbee2mqtt/desk", "{\"state\": \"OFF\"}");
	RUN(0, "echo 127.0.0.1 localhost >/etc/hosts");
	start_file(DOCS "/examples/lights.ini");
	SOON(strstr(sim_get("kit", "text1"), "OFF") && strstr(sim_get("kit", "text2"), "--"));
	tap("kit", "1");
	SOON(holds("heard", "zigbee2mqtt/desk/set {\"state\": \"TOGGLE\"}"));
	publish("", "zigbee2mqtt/desk", "{\"state\": \"ON\"}");
	SOON(strstr(sim_get("kit", "text1"), "ON") && sim_pixel("kit", 0, 0, 0) > 0xf0f000);

	publish("", "keypanel/hall/value/note/set", "Post");
	publish("", "keypanel/hall/value/page/set", "notice");
	SOON(sim_is("kit", "text1", "Post"));
	tap("kit", "2");
	SOON(sim_is("kit", "text1", "ON"));
	stop();
}

/* Takes the page's @index'th block of that language, with this panel's name for the key. */
static void take_block(const char *page, const char *language, int index, const char *to)
{
	RUN(0, "awk '/^```/ { on = /%s/ && ++count == %d; next } on' /keypanel/%s >%s", language,
	    index, page, to);
	RUN(0, "sed -i s/sd3624-0/keys/ %s && test -s %s", to, to);
}

TEST(examples, "the README's file works")
{
	take_block("README.md", "ini", 1, "panel.ini");
	stand_in_for("pumpctl");
	start_file("panel.ini");
	SOON(is_lit("left", "127 127 127"));
	tap("left", "");
	SOON(is_lit("left", "0 127 0") && holds("ran", "on"));
	stop();
}

TEST(examples, "getting started leads to a key that runs a command")
{
	struct talk talk;

	take_block("Documentation/getting-started.md", "sh", 3, "try.sh");
	RUN(0, "sed -i '$s/^/exec /' try.sh");
	talk = talk_begin("sh -e try.sh");
	CHECK(talk_until(&talk, " keys online"));
	CHECK(is_lit("left", "0 127 0"));
	tap("left", "");
	CHECK(talk_until(&talk, "pressed"));
	talk_end(&talk, SIGTERM);

	take_block("Documentation/getting-started.md", "ini", 1, "panel.ini");
	take_block("Documentation/getting-started.md", "sh", 5, "values.sh");
	start_file("panel.ini");
	tap("left", "");
	CHECK(talk_until(&service, "the lamp is on"));
	SOON(is_lit("left", "127 127 0"));
	RUN(0, "sh -e values.sh");
	CHECK_STR(said, "on\n");
	SOON(is_lit("left", "127 127 127"));
	stop();
}
