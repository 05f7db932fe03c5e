// SPDX-License-Identifier: GPL-2.0
/* A Pi's own controllers, and other users of its buses. */

#include <string.h>
#include <unistd.h>

#include "device.h"
#include "sim.h"
#include "system.h"

TEST(buses, "keys on lines that start like the chip's own get their bytes")
{
	uint8_t black[14 * 24];
	int fd = fb_open("trio", 0);

	memset(black, 0xff, sizeof(black));
	CHECK_EQ(write(fd, black, sizeof(black)), sizeof(black));
	CHECK_ERRNO(fsync(fd), 0);
	for (int n = 0; n < 3; n++)
		CHECK_EQ(sim_pixel(text("trio%d", n), 0, 35, 23), 0);
}

TEST(buses, "a key on an auxiliary SPI controller is refused with the reason")
{
	CHECK(!file_exists(attr_path("aux", "online")));
	CHECK_EQ(log_count_since_boot("lets the clock fall after each message"), 1);
	CHECK_EQ(sim_number("aux", "rx_bytes"), 0);
}

TEST(buses, "a key's lines turn round with interrupts on")
{
	/* The bridge warns otherwise. */
	CHECK_STR(attr_read("key", "key_id"), "SD3624");
	CHECK_EQ(log_count_since_boot("bridge_gpio_turn"), 0);
}

TEST(buses, "a chip beside a busy CDS1 gets each of its messages out")
{
	int64_t before;

	device_wait_online("spi", 3000);
	before = sim_number("spi", "rx_bytes");
	for (int i = 0; i < 40; i++) {
		file_write("/sys/bus/spi/devices/spi0.2/send", "x");
		sleep_ms(7);
	}
	CHECK(sim_number("spi", "rx_bytes") > before + 10);
	CHECK_EQ(device_stat("spi", "retries"), 0);
}

TEST(buses, "a CDS1 that stretches the clock works on i2c-gpio")
{
	int input;

	device_wait_online("pins", 3000);
	input = input_open("pins");
	attr_write("pins", "scene", "image 2");
	WAIT_FOR(sim_is("pins", "scene", "image 2"), 1000);
	sleep_ms(200);

	sim("stroke pins top short");
	EXPECT_KEY(input, KEY_UP, 1);
	EXPECT_KEY(input, KEY_UP, 0);
	CHECK(device_is_online("pins"));
}
