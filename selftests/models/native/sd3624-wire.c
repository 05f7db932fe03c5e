// SPDX-License-Identifier: GPL-2.0
/* The SD3624's model against the timing of its datasheet, on GPIO lines and on SPI. */
#include "sd3624-host.h"

SETUP(sd3624_wire)
{
	add_key();
}

static void send_timed(uint64_t set_up, uint64_t low, uint64_t hold)
{
	timing.set_up = set_up;
	timing.low = low;
	timing.hold = hold;
	sequence("41 15");
}

static void let_go(void)
{
	host_gpio_set(CLOCK, SIM_GPIO_FLOAT);
	host_gpio_set(DATA, SIM_GPIO_FLOAT);
}

static const char *ask(const char *command)
{
	uint8_t answer[32] = { 0 };
	size_t bits = 0;
	int clock = 1;

	send_words(command);
	let_go();
	for (int us = 0; us < 2000 && bits < 8 * sizeof(answer); us++) {
		host_wait(SIM_US);
		if (clock && !host_gpio_get(CLOCK)) {
			answer[bits / 8] |= host_gpio_get(DATA) << (7 - bits % 8);
			bits++;
		}
		clock = host_gpio_get(CLOCK);
	}
	CHECK_EQ(bits % 8, 0);
	return to_hex(answer, bits / 8);
}

TEST(sd3624_wire, "each timing limit passes, and a nanosecond beyond it fails")
{
	static const struct {
		uint64_t good[3];
		uint64_t bad[3];
		const char *words;
	} limits[] = {
		{ { 100, 100, 50 }, { 100, 99, 50 }, "period is too short" },
		{ { 3000, 3000, 1813 }, { 3000, 3000, 1814 }, "too long" },
		{ { 200, 45, 200 }, { 200, 44, 200 }, "low time" },
		{ { 20, 400, 25 }, { 20, 400, 24 }, "high time" },
		{ { 10, 400, 200 }, { 9, 400, 200 }, "set-up" },
		{ { 200, 400, 10 }, { 200, 400, 9 }, "rising edge" },
	};

	for (size_t i = 0; i < COUNT(limits); i++) {
		send_timed(limits[i].good[0], limits[i].good[1], limits[i].good[2]);
		CHECK_KEY("violations", "0");
		CHECK_KEY("levels", "1 1 1");
		send_timed(limits[i].bad[0], limits[i].bad[1], limits[i].bad[2]);
		CHECK_VIOLATION("key", limits[i].words);
	}
}

TEST(sd3624_wire, "read for the falling edge alone, data must still stand for 10 ns")
{
	sim("set key hold=falling");
	for (int hold = 10; hold >= 9; hold--) {
		CHECK_KEY("violations", "0");
		host_gpio_set(DATA, 0);
		host_wait(500);
		host_gpio_set(CLOCK, 0);
		host_wait(hold);
		host_gpio_set(DATA, 1);
		host_wait(500);
		host_gpio_set(CLOCK, 1);
	}
	CHECK_VIOLATION("key", "hold time");
}

TEST(sd3624_wire, "the clock may rest between words, but not low")
{
	send_words("41");
	host_wait(10 * SIM_S);
	sequence("2a");
	CHECK_KEY("levels", "2 2 2");
	CHECK_KEY("violations", "0");

	send_bits(0x41 >> 1, 7);
	timing.low = 20 * SIM_US;
	send_bits(1, 1);
	CHECK_VIOLATION("key", "rested low");
}

TEST(sd3624_wire, "without the lower limit a slow clock passes, and a fast one does not")
{
	sim("set key min-hz=0");
	send_timed(SIM_S, SIM_S, SIM_S);
	CHECK_KEY("levels", "1 1 1");
	CHECK_KEY("violations", "0");
	send_timed(50, 50, 50);
	CHECK_VIOLATION("key", "period is too short");
}

TEST(sd3624_wire, "a command too soon after 43 or power-up is lost")
{
	send_words("43");
	host_wait(49 * SIM_US);
	send_words("43");
	CHECK_KEY("violations", "0");
	host_wait(49 * SIM_US - 1);
	send_words("43");
	CHECK_VIOLATION("key", "after 43");
	CHECK_KEY("count_43", "2");

	sim("power key cycle");
	host_wait(9 * SIM_MS);
	sequence("41 3f");
	CHECK_VIOLATION("key", "after power-up");
	CHECK_KEY("levels", "0 0 0");
}

TEST(sd3624_wire, "SetMode needs its pause before 43, unless read otherwise")
{
	send_words("47 01 e1 43");
	CHECK_VIOLATION("key", "after SetMode");
	sim("set key mode-pause=after-43");
	send_words("47 01 e1 43");
	CHECK_KEY("violations", "0");
}

TEST(sd3624_wire, "a key whose data is high ignores the clock")
{
	sim("add sd3624 other clock=%d data=9", CLOCK);
	send_bits(0x7ff, 11);
	sequence("42 10 ff 20 ff ff 30");
	CHECK_KEY("upper", "16 32 48");
	CHECK_EQ(sim_number("other", "rx_bytes"), 0);
}

TEST(sd3624_wire, "after a slipped bit, a rest or eight high bits restore the step")
{
	send_bits(0, 3);
	host_wait(2 * SIM_MS);
	sequence("41 01");
	CHECK_VIOLATION("key", "rested after 3 bits");
	CHECK_KEY("levels", "0 0 1");

	send_bits(0, 3);
	sequence("ff 41 02");
	CHECK_VIOLATION("key", "no command");
	CHECK_KEY("levels", "0 0 2");
}

TEST(sd3624_wire, "the key gives its ID and serial number on its own clock")
{
	CHECK_STR(ask("44"), "53 44 33 36 32 34 0d");
	sim("set key serial=244400141");
	CHECK_STR(ask("45"), "0e 91 40 0d 0d");
	sim("set key serial-order=little answer-end=none answer-hz=250000");
	CHECK_STR(ask("45"), "0d 40 91 0e");
	sim("set key answer=no");
	CHECK_STR(ask("44"), "");
	sim("set key answer=yes");
	sim("power key off");
	CHECK_STR(ask("44"), "");
}

TEST(sd3624_wire, "a host that keeps the lines, or takes them back early, is noticed")
{
	send_words("44");
	host_wait(SIM_S);
	CHECK_VIOLATION("key", "drove the lines");

	send_words("44");
	host_wait(60 * SIM_US);
	let_go();
	CHECK_VIOLATION("key", "drove the lines");
	host_wait(SIM_S);

	host_gpio_set(CLOCK, 1);
	send_words("45");
	let_go();
	host_wait(200 * SIM_US);
	CHECK_KEY("violations", "0");
	host_gpio_set(DATA, 1);
	CHECK_VIOLATION("key", "drove the lines");
}

TEST(sd3624_wire, "resistors excuse a host that lets go late, and not one that comes back early")
{
	sim("set key resistors=yes");
	send_words("44");
	host_wait(60 * SIM_US);
	let_go();
	host_wait(100 * SIM_US);
	CHECK_KEY("violations", "0");
	host_gpio_set(DATA, 1);
	CHECK_VIOLATION("key", "drove the lines");
}

static void send_spi(unsigned int hz, unsigned int mode, const char *hex)
{
	const struct bytes *bytes = from_hex(hex);

	host_spi_setup(hz, mode);
	host_spi_select("spi", true);
	host_spi("spi", bytes->data, NULL, bytes->len);
	host_spi_select("spi", false);
	host_wait(50 * SIM_US);
}

TEST(sd3624_wire, "on SPI the key takes mode 2 from 128 kHz to 4 MHz, with its pauses")
{
	sim("add sd3624 spi spi=0 cs=0");
	host_wait(10 * SIM_MS);
	send_spi(4000000, 2, "42 70 30 00 43");
	CHECK_STR(sim_get("spi", "upper"), "112 48 0");
	send_spi(128000, 2, "47 01 e1 43");
	CHECK_STR(sim_get("spi", "group"), "1");
	CHECK_EQ(sim_number("spi", "violations"), 0);

	send_spi(4000001, 2, "43");
	CHECK_VIOLATION("spi", "out of range");
	send_spi(127000, 2, "43");
	CHECK_VIOLATION("spi", "out of range");
	send_spi(1000000, 0, "43");
	CHECK_VIOLATION("spi", "SPI mode 0");
	send_spi(1000000, 2, "43 43");
	CHECK_VIOLATION("spi", "after 43");
	send_spi(4000000, 2, "47 01 e1 43");
	CHECK_VIOLATION("spi", "after SetMode");
	send_spi(1000000, 2, "44");
	CHECK_VIOLATION("spi", "SPI controller");
}
