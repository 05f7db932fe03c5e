// SPDX-License-Identifier: GPL-2.0
/* A CDS1 under test. */

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "../lib/attach.h"
#include "fixture.h"

const char *cds1;
int input;

/*
 * The model's readings of the manual, its default first. readings=N, from 0 to
 * 5, takes the second of those that have bit N in @sets. No set of bits holds
 * another, so those six runs with "first" and "second" try every pair of
 * readings in all four ways.
 */
static const struct {
	const char *first;
	const char *second;
	unsigned int sets;
} readings[] = {
	{ "i2c-read-bit=set", "i2c-read-bit=clear", 0x07 },
	{ "i2c-crc=plain", "i2c-crc=address", 0x0b },
	{ "i2c-reply=bare", "i2c-reply=header", 0x0d },
	{ "packet-head=81", "packet-head=01", 0x0e },
	{ "packet-crc=off", "packet-crc=on", 0x13 },
	{ "packet-ahead=on", "packet-ahead=off", 0x15 },
	{ "reply-ms=0", "reply-ms=10", 0x16 },
	{ "sample=request", "sample=reply", 0x19 },
	{ "crc-clear=read", "crc-clear=write", 0x1a },
	{ "key-clear=status", "key-clear=flags", 0x1c },
	{ "masked-flags=shown", "masked-flags=hidden", 0x23 },
	{ "landing=flag", "landing=quiet", 0x25 },
	{ "key-segment=stays", "key-segment=moves", 0x26 },
	{ "menu-ends=wrap", "menu-ends=stop", 0x29 },
	{ "apply=mode", "apply=write", 0x2a },
	{ "missing=reset", "missing=message", 0x2c },
	{ "reset-ack=yes", "reset-ack=no", 0x31 },
	{ "config-mode=answers", "config-mode=silent", 0x32 },
	{ "i2c-busy=drop video-flag-ms=60", "i2c-busy=refuse video-flag-ms=0", 0x34 },
	{ "i2c-boot=echo i2c-no-reply=echo", "i2c-boot=refuse i2c-no-reply=ff", 0x38 },
};

static const char *chosen_reading(size_t i)
{
	const char *choice = test_arg("readings", "first");
	bool second = !strcmp(choice, "second");

	if (choice[0] >= '0' && choice[0] <= '5')
		second = readings[i].sets >> (choice[0] - '0') & 1;
	return second ? readings[i].second : readings[i].first;
}

bool cds1_reads_as(const char *reading)
{
	for (size_t i = 0; i < COUNT(readings); i++)
		if (!strcmp(chosen_reading(i), reading))
			return true;
	return false;
}

static void power_up(const char *options)
{
	const char *all = "";

	for (size_t i = 0; i < COUNT(readings); i++)
		all = text("%s %s", all, chosen_reading(i));

	sim("fault %s off", cds1);
	sim("power %s off", cds1);
	sim("set %s i2c-probing=first boot-ms=20 missing-video=error%s", cds1, all);
	if (*options)
		sim("set %s %s", cds1, options);
	sim("power %s on", cds1);
	EXPECT_MODEL("running", "1");
}

/* The console holds every keyboard open, and a device that is polled costs the others time. */
void cds1_inhibit_all(void)
{
	glob_t found;

	if (glob("/sys/class/input/input*/inhibited", 0, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		file_write(found.gl_pathv[i], "1");
	globfree(&found);
}

void cds1_inhibit(bool inhibited)
{
	file_write(file_find(attr_path(cds1, "device/input/input*/inhibited")),
		   inhibited ? "1" : "0");
}

void cds1_wait_settled(void)
{
	sim_wait_steady(cds1, "writes", 80);
}

void cds1_start(const char *name, const char *options)
{
	cds1 = name;
	if (!strcmp(name, "tty")) {
		power_up(options);
		attach("cds1", "/dev/ttyKP2", "label=tty");
	} else {
		struct binding binding = device_binding(name);

		device_unbind(&binding);
		power_up(options);
		CHECK_EQ(device_try_bind(&binding), 0);
	}

	device_wait_online(name, RECOVERY_MS);
	input = input_open(name);
	EXPECT_MODEL("features", "0x39");
	cds1_wait_settled();
}

void cds1_start_slow(const char *name)
{
	cds1_inhibit_all();
	cds1_start(name, "");
	sim("set %s boot-ms=%u", name, BOOT_MS);
}

void cds1_setup(void)
{
	cds1_inhibit_all();
	cds1_start(test_arg("device", "i2c"), "");
}

int64_t model_count(const char *key)
{
	return sim_number(cds1, key);
}

int64_t model_register(unsigned int address)
{
	return strtol(sim("reg %s 0x%02x", cds1, address), NULL, 16);
}

bool cds1_attr_is(const char *attr, const char *value)
{
	return !strcmp(attr_read(cds1, attr), value);
}

void show(const char *scene)
{
	attr_write(cds1, "scene", "%s", scene);
	EXPECT_MODEL("scene", scene);
}

const char *led_path(const char *attr)
{
	return text("/sys/class/leds/%s:rgb:home/%s", cds1, attr);
}

const char *backlight_path(const char *attr)
{
	return text("/sys/class/backlight/%s/%s", cds1, attr);
}

const char *iio_path(void)
{
	const char *path = file_find(attr_path(cds1, "device/iio:device*"));

	CHECK(path);
	return path;
}

void strike(unsigned int kind)
{
	static const char *const keys[] = { "top", "right", "bottom", "left", "centre" };

	sim("stroke %s %s %s", cds1, keys[kind % COUNT(keys)],
	    kind < COUNT(keys) ? "short" : "long");
}

int stroke_code(unsigned int kind)
{
	static const int codes[STROKE_KINDS] = {
		KEY_UP, KEY_RIGHT, KEY_HOME, KEY_LEFT, KEY_ENTER,
		KEY_F13, KEY_F14, KEY_F15, KEY_F16, KEY_F17,
	};

	return codes[kind];
}

void expect_stroke(unsigned int kind)
{
	EXPECT_KEY(input, stroke_code(kind), 1);
	EXPECT_KEY(input, stroke_code(kind), 0);
}

int wheel_steps(int *segment)
{
	struct input_event event;
	int steps = 0;

	while (input_next(input, &event, 200)) {
		if (event.type == EV_REL && event.code == REL_WHEEL)
			steps += event.value;
		else if (event.type == EV_ABS && event.code == ABS_WHEEL)
			*segment = event.value;
	}
	return steps;
}

/*
 * Each flood has something new to send at every moment. Busy time is dear under
 * emulation, so it rests for as long as the wire cannot take more: pause-us=.
 */
static void flood_pause(void)
{
	sleep_us(strtoul(test_arg("pause-us", "4000"), NULL, 10));
}

void flood_led(void *unused)
{
	file_write(led_path("brightness"), "255");
	for (unsigned int i = 0;; i++) {
		file_write(led_path("multi_intensity"), text("%u 0 %u", i % 251, i % 241));
		flood_pause();
	}
}

void flood_scenes(void *unused)
{
	for (unsigned int i = 0;; i++) {
		attr_write(cds1, "scene", "image %u %u@%u,0", 1 + i % 31, i % 29, i % 127);
		flood_pause();
	}
}

void flood_registers(void *unused)
{
	const char *value;
	glob_t found;

	CHECK_EQ(glob(attr_path(cds1, "registers/*"), 0, NULL, &found), 0);
	/* Whatever regmap offers in debugfs is read as well. */
	glob("/sys/kernel/debug/regmap/*/registers", GLOB_APPEND, NULL, &found);
	for (size_t i = 0;; i++)
		CHECK_EQ(file_try_read(found.gl_pathv[i % found.gl_pathc], &value), 0);
}

void dress(void)
{
	attr_write(cds1, "scene", "image 3 4@5,6");
	attr_write(cds1, "snap_angle", "15");
	file_write(backlight_path("brightness"), "7");
	file_write(led_path("multi_intensity"), "10 20 30");
	file_write(led_path("brightness"), "128");
}

static bool is_dressed(void)
{
	return !strcmp(sim("reg %s 0x10 8", cds1), "3b 6f 07 07 0a 14 1e 03") &&
	       sim_is(cds1, "scene", "image 3 4@5,6") && device_is_online(cds1);
}

void expect_dressed(void)
{
	WAIT_FOR(is_dressed(), RECOVERY_MS);
}
