// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "nkk-host.h"

static unsigned int boot_ms;

void nkk_host_add(const char *type, const char *options)
{
	if (boot_ms) {
		sim("check");
		sim("remove nkk");
	}
	boot_ms = strcmp(type, "nkk-kit") ? 3010 : 210;
	sim("add %s nkk uart=0 %s", type, options);
	CHECK_STR(nkk_host_listen(boot_ms), "11");
	sim("mark nkk");
}

const char *nkk_host_cycle(void)
{
	sim("power nkk off");
	nkk_host_listen(0);
	sim("mark nkk");
	sim("power nkk on");
	return nkk_host_listen(boot_ms);
}

void nkk_host_send(const char *raw, const char *ascii)
{
	if (*raw)
		host_send_hex("nkk", raw);
	host_send("nkk", ascii, strlen(ascii));
}

void nkk_host_send_data(const uint8_t *data, size_t len)
{
	for (size_t i = 0; i < len; i++)
		host_send("nkk", text("%02X", data[i]), 2);
}

const char *nkk_host_listen(unsigned int ms)
{
	host_wait(ms * SIM_MS);
	return host_receive_hex("nkk");
}

const char *nkk_host_ask(const char *raw, const char *ascii)
{
	nkk_host_send(raw, ascii);
	return nkk_host_listen(250);
}

const char *nkk_host_tap(const char *key)
{
	sim("press nkk %s", key);
	host_wait(250 * SIM_MS);
	sim("release nkk %s", key);
	return nkk_host_listen(5);
}

struct shown {
	unsigned long address;
	uint64_t time;
};

static unsigned int read_history(int sw, struct shown *shown, unsigned int size)
{
	const char *line = sim("history nkk %d", sw);
	unsigned int count = 0;

	for (char *end; *line && count < size; line = end, count++) {
		CHECK_EQ(strtol(line, &end, 10), sw);
		shown[count].address = strtoul(end, &end, 10);
		shown[count].time = strtoull(end, &end, 10);
	}
	return count;
}

const char *nkk_host_shown(int sw)
{
	struct shown shown[64] = { 0 };
	const unsigned int count = read_history(sw, shown, COUNT(shown));
	const char *list = "";

	for (unsigned int i = 0; i < count; i++)
		list = text("%s%s%lx", list, i ? " " : "", shown[i].address);
	return list;
}

uint64_t nkk_host_shown_for(int sw, unsigned int index)
{
	struct shown shown[64] = { 0 };

	if (read_history(sw, shown, COUNT(shown)) < index + 2)
		FAIL("switch %d has not left picture %u", sw, index);
	return shown[index + 1].time - shown[index].time;
}

size_t nkk_host_corners(uint8_t *data, int width, int height)
{
	const size_t row = (size_t)width * 2;

	memset(data, 0, row * height);
	data[1] = 0x1f;
	data[row - 2] = 0x07;
	data[row - 1] = 0xe0;
	data[row * (height - 1)] = 0xf8;
	return row * height;
}

void nkk_host_check_corners(int display, int width, int height)
{
	struct picture *picture = sim_picture("nkk", display);
	int lit = 0;

	CHECK_EQ(picture->width, width);
	CHECK_EQ(picture->height, height);
	CHECK_EQ(picture->pixels[0], NKK_RED);
	CHECK_EQ(picture->pixels[width - 1], NKK_GREEN);
	CHECK_EQ(picture->pixels[width * (height - 1)], NKK_BLUE);
	for (int i = 0; i < width * height; i++)
		lit += picture->pixels[i] != 0;
	CHECK_EQ(lit, 3);
	free(picture);
}
