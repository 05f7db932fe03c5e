// SPDX-License-Identifier: GPL-2.0

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "rig.h"

#define QUIET_MS	120

static const struct {
	const char *name;
	bool is_cl01;
	const char *options;
} wired[] = {
	{ "kit", false, "uart=1" },
	{ "rocker", false, "uart=2 kit=rocker" },
	{ "cl01", true, "uart=3" },
	{ "mirror", true, "uart=4" },
	{ "perkey", true, "uart=5" },
};

static void model_replace(const char *name, bool is_cl01, const char *place, const char *options)
{
	const char *output;

	sim_try(&output, "remove %s", name);
	sim("add %s %s %s boot-ms=150 %s %s", is_cl01 ? "nkk-cl01" : "nkk-kit", name, place,
	    is_cl01 ? "" : "erase-ms=5", options);
}

struct rig rig_open(const char *name, bool is_cl01)
{
	struct rig rig = { .name = name, .is_cl01 = is_cl01 };

	device_wait_online(name, 5000);
	rig_settle(&rig);
	rig.node = open(text("/dev/%s", name), O_RDWR | O_NONBLOCK);
	CHECK(rig.node >= 0);
	rig.keys = input_open(name);
	sim("mark %s", name);

	return rig;
}

struct rig rig_wired(const char *name, const char *options)
{
	struct binding binding = device_binding(name);
	const char *output;
	size_t i = 0;

	while (i < COUNT(wired) - 1 && strcmp(wired[i].name, name) != 0)
		i++;

	/* An earlier test's pty would keep the line discipline, and with it the module. */
	sim_try(&output, "remove usb");

	device_unbind(&binding);
	model_replace(name, wired[i].is_cl01, wired[i].options, options);
	CHECK_EQ(device_try_bind(&binding), 0);

	return rig_open(name, wired[i].is_cl01);
}

void rig_plug(const char *kind, const char *options)
{
	model_replace("usb", !strcmp(kind, "nkk-cl01"), "pty=" RIG_PTY, options);
}

struct rig rig_attach(const char *kind, const char *settings)
{
	struct attachment attachment = attach(kind, RIG_PTY, text("label=usb %s", settings));
	struct rig rig = rig_open("usb", !strcmp(kind, "nkk-cl01"));

	rig.attachment = attachment;
	return rig;
}

struct rig rig_attached(const char *kind, const char *options, const char *settings)
{
	rig_plug(kind, options);
	return rig_attach(kind, settings);
}

void rig_settle(const struct rig *rig)
{
	sim_wait_quiet(rig->name, QUIET_MS);
}

void rig_stop_playback(const struct rig *rig)
{
	attr_write(rig->name, "playback", "0");
	WAIT_FOR(sim_is(rig->name, "playing", "0"), 1000);
	rig_settle(rig);
	sim("mark %s", rig->name);
}

void rig_power_cycle(const struct rig *rig)
{
	struct nkk_event event;

	sim("power %s cycle", rig->name);
	CHECK(rig_next_event(rig, NKK_EVENT_RESET, &event, 5000));
	sleep_ms(QUIET_MS);
	rig_settle(rig);
}

void rig_backlight(const struct rig *rig, const char *attribute, int value)
{
	file_write(text("/sys/class/backlight/%s/%s", rig->name, attribute), text("%d", value));
}

void rig_expect_stroke(const struct rig *rig, const char *key, int code)
{
	sim("press %s %s", rig->name, key);
	EXPECT_KEY(rig->keys, code, 1);
	sim("release %s %s", rig->name, key);
	EXPECT_KEY(rig->keys, code, 0);
}

bool rig_next_event(const struct rig *rig, enum nkk_event_type type, struct nkk_event *event,
		    unsigned int ms)
{
	uint64_t end = now_ns() + ms * 1000000ULL;
	struct pollfd node = { rig->node, POLLIN, 0 };

	for (;;) {
		int64_t left = (int64_t)(end - now_ns()) / 1000000;

		if (poll(&node, 1, left > 0 ? (int)left : 0) != 1)
			return false;
		CHECK_EQ(read(rig->node, event, sizeof(*event)), sizeof(*event));
		if (event->type == type)
			return true;
	}
}

void rig_expect_images(const struct rig *rig, int first, int second, unsigned int ms)
{
	const char *name = rig->name;

	WAIT_FOR(sim_number(name, "image1") == first && sim_number(name, "image2") == second, ms);
	WAIT_FOR(attr_number(name, "image1") == first &&
		 attr_number(name, "image2") == second, 200);
}

int request(const struct rig *rig, unsigned long cmd, void *arg)
{
	return ioctl(rig->node, cmd, arg) < 0 ? errno : 0;
}

static int picture_request(const struct rig *rig, unsigned long cmd, enum nkk_format format,
			   unsigned int address, const uint8_t *data)
{
	struct nkk_picture picture = {
		.data = (uintptr_t)data,
		.length = (uint32_t)picture_size(format),
		.format = format,
		.address = (uint16_t)address,
	};

	return request(rig, cmd, &picture);
}

int picture_write(const struct rig *rig, enum nkk_format format, unsigned int address,
		  const uint8_t *picture)
{
	return picture_request(rig, NKK_IOC_WRITE_PICTURE, format, address, picture);
}

int picture_read(const struct rig *rig, enum nkk_format format, unsigned int address,
		 uint8_t *picture)
{
	return picture_request(rig, NKK_IOC_READ_PICTURE, format, address, picture);
}

int slots_show(const struct rig *rig, unsigned int first, unsigned int second)
{
	struct nkk_show show = { { (uint16_t)first, (uint16_t)second } };

	return request(rig, NKK_IOC_SHOW, &show);
}

int flash_erase(const struct rig *rig)
{
	uint32_t key = NKK_ERASE_EVERYTHING;

	return request(rig, NKK_IOC_ERASE, &key);
}

size_t picture_size(enum nkk_format format)
{
	static const size_t sizes[NKK_FORMATS] = { 6144, 3744, 768, 12288 };

	return sizes[format];
}

void picture_randomize(uint8_t *picture, size_t size)
{
	while (size--)
		picture[size] = (uint8_t)test_random(256);
}
