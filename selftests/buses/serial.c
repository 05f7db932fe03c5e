// SPDX-License-Identifier: GPL-2.0
/* The rig's serial lines, with a Codisplay model as the far end. */

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "device.h"
#include "sim.h"

#define BYTE_NS		1041666	/* ten bits at 9600 baud */

static const char *model;
static int port;

static void set_rate(speed_t speed)
{
	struct termios settings;

	CHECK(!tcgetattr(port, &settings));
	cfmakeraw(&settings);
	cfsetspeed(&settings, speed);
	CHECK(!tcsetattr(port, TCSAFLUSH, &settings));
}

static void put(const char *bytes)
{
	CHECK_EQ(write(port, bytes, strlen(bytes)), strlen(bytes));
	sim_wait_quiet(model, 100);
}

static const char *got(void)
{
	char bytes[256];
	ssize_t len = read(port, bytes, sizeof(bytes));

	return text("%.*s", len < 0 ? 0 : (int)len, bytes);
}

SETUP(serial)
{
	model = test_arg("model", NULL);
	port = open(test_arg("port", ""), O_RDWR | O_NOCTTY | O_NONBLOCK);
	CHECK(port >= 0);
	sim("fault %s off", model);
	sleep_ms(200);
	set_rate(B9600);
	sim("mark %s", model);
}

TEST(serial, "a command and its reply cross the line")
{
	put("*0");
	CHECK_STR(sim("wire %s", model), "2a 30");
	CHECK_STR(got(), "Codisplay Respond");
}

TEST(serial, "bytes follow each other at the baud rate")
{
	put(text("%100s", ""));
	CHECK_EQ(sim_number(model, "rx_bytes"), 100);
	CHECK_IN(sim_number(model, "last_rx_ns") - sim_number(model, "first_rx_ns"),
		 100 * BYTE_NS, 100 * BYTE_NS + 1000);
}

TEST(serial, "bytes are garbled both ways when the rates differ")
{
	set_rate(B19200);

	/* 70 is 0 0 0 0 0 1 1 1 0 1 on the wire; at half the rate, 0 0 1 1 and then rest. */
	put("p");
	CHECK_STR(sim("wire %s", model), "fe");

	/* 55 is 0 1 0 1 0 1 0 1 0 1; at twice the rate it opens with 0 0 1 1 0 0 1 1 0 0. */
	sim("inject %s 55", model);
	sleep_ms(10);
	CHECK_EQ((uint8_t)got()[0], 0x66);
}

TEST(serial, "faults drop, double and flip bytes, the same for the same seed")
{
	char *first;

	sim("fault %s drop=10000", model);
	put("ab");
	CHECK_STR(sim("wire %s", model), "");

	sim("fault %s drop=0 double=10000", model);
	put("ab");
	CHECK_STR(sim("wire %s", model), "61 61 62 62");

	sim("mark %s", model);
	sim("fault %s double=0 flip=10000 seed=7", model);
	put("pppp");
	first = strdup(sim("wire %s", model));
	CHECK(first && !strstr(first, "70"));

	sim("mark %s", model);
	sim("fault %s seed=7", model);
	put("pppp");
	CHECK_STR(sim("wire %s", model), first);
	free(first);
}

TEST(serial, "a cut lets just so many bytes through")
{
	sim("fault %s cut=3", model);
	put("abcdef");
	CHECK_STR(sim("wire %s", model), "61 62 63");
}

TEST(serial, "a late byte holds up those behind it")
{
	sim("fault %s late=10000 late-ms=40 dir=tx", model);
	sim("inject %s 61 62", model);
	sleep_ms(60);
	CHECK_STR(got(), "a");
	sleep_ms(40);
	CHECK_STR(got(), "b");
}

TEST(serial, "a reset at a chosen byte makes the device start again")
{
	sim("fault %s reset-at=2", model);
	put("ab");
	CHECK_STR(got(), "Codisplay-RS232C");
}
