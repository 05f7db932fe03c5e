// SPDX-License-Identifier: GPL-2.0
/* Running a panel in the guest. */

#include <stdlib.h>
#include <unistd.h>

#include "service.h"

#define FOLDER	"/tmp/panel"

struct talk service;

void write_file(const char *path, const char *words)
{
	FILE *file = fopen(path, "w");

	CHECK(file && fputs(words, file) >= 0 && !fclose(file));
}

void begin(void)
{
	RUN(0, "rm -rf " FOLDER " && mkdir -m 777 " FOLDER " && ifconfig lo up");
	CHECK(!chdir(FOLDER));
	setenv("STATE_DIRECTORY", FOLDER, true);
	setenv("PATH", text(FOLDER ":%s", getenv("PATH")), true);
}

void start_file(const char *path)
{
	service = talk_begin(text("keypanel run %s 2>log", path));
	for (int tries = 0; shell(NULL, "keypanel get page >/dev/null 2>&1"); tries++) {
		if (tries == 20)
			FAIL("it does not start: %s", contents("log"));
		sleep_ms(500);
	}
}

void start(const char *file)
{
	write_file("panel.ini", file);
	start_file("panel.ini");
}

void reload(const char *file)
{
	write_file("panel.ini", file);
	kill(service.pid, SIGHUP);
	SOON(holds("log", "reloaded"));
}

void stop(void)
{
	CHECK_EQ(talk_end(&service, SIGTERM), 0);
}

const char *contents(const char *path)
{
	static char all[65536];
	FILE *file = fopen(path, "r");
	size_t size = file ? fread(all, 1, sizeof(all) - 1, file) : 0;

	if (file)
		fclose(file);
	all[size - (size && all[size - 1] == '\n')] = '\0';
	for (char *at = strchr(all, '\n'); at; at = strchr(at, '\n'))
		*at = ' ';

	return text("%s", all);
}

bool holds(const char *path, const char *words)
{
	return strstr(contents(path), words);
}

unsigned int count(const char *path, const char *words)
{
	unsigned int found = 0;

	for (const char *at = contents(path); (at = strstr(at, words)); at++)
		found++;

	return found;
}

const char *value(const char *name)
{
	const char *output;

	shell(&output, "keypanel get %s 2>/dev/null", name);

	return output;
}

void set(const char *name, const char *to)
{
	RUN(0, "keypanel %s %s '%s'", __func__, name, to);
}

void tap(const char *model, const char *key)
{
	sim("press %s %s", model, key);
	sleep_ms(100);
	sim("release %s %s", model, key);
	sleep_ms(100);
}

void expect_key(const char *model, const char *command, const char *arguments)
{
	char wanted[1024];

	RUN(0, "keypanel %s sample %s", command, arguments);
	snprintf(wanted, sizeof(wanted), "%s", sim_get("sample", "ram"));
	for (int tries = 0; !sim_is(model, "ram", wanted); tries++) {
		if (tries == 100)
			FAIL("%s does not show %s; log: %s", model, arguments, contents("log"));
		sleep_ms(50);
	}
}

bool is_lit(const char *model, const char *colour)
{
	return sim_is(model, "upper", colour) && sim_is(model, "lower", colour);
}

void attach_pair(void)
{
	RUN(0, "modprobe keypanel-link");
	sim("add nkk-cl01 pair pty=/tmp/pair boot-ms=300");
	attach("nkk-cl01", "/tmp/pair",
	       "label=pair nkk,framebuffer=per-key nkk,scratch-slot=100 nkk,scratch-count=6");
	device_wait_online("pair", 20000);
}

struct talk broker_start(const char *settings)
{
	struct talk broker;

	/* As root it keeps the signal that ends it with the test. */
	write_file("broker.conf", text("user root\nper_listener_settings true\n"
				       "log_dest file broker.log\nlistener 1883 127.0.0.1\n"
				       "allow_anonymous true\n%s", settings));
	unlink("broker.log");
	broker = talk_begin("mosquitto -c broker.conf");
	SOON(holds("broker.log", " running"));

	return broker;
}

struct talk listen_to_all(void)
{
	struct talk listener;

	publish("-r", "ready", "1");
	unlink("heard");
	listener = talk_begin("mosquitto_sub -h 127.0.0.1 -v -t '#' >heard");
	SOON(holds("heard", "ready 1"));

	return listener;
}

void publish(const char *options, const char *topic, const char *message)
{
	RUN(0, "mosquitto_pub -h 127.0.0.1 %s -t %s -m '%s'", options, topic, message);
}
