// SPDX-License-Identifier: GPL-2.0
/* The rig's I2C bus. */

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device.h"
#include "sim.h"

static int bus;

SETUP(i2c)
{
	bus = open("/dev/i2c-1", O_RDWR);
	CHECK(!ioctl(bus, I2C_SLAVE, 0x20));
	sim("fault chip off");
	sim("mark chip");
}

TEST(i2c, "a message takes nine clocks a byte, and its reply comes back")
{
	uint8_t reply[2];

	CHECK_EQ(write(bus, "abc", 3), 3);
	CHECK_STR(sim("wire chip"), "61 62 63");
	CHECK_EQ(sim_number("chip", "last_rx_ns") - sim_number("chip", "first_rx_ns"),
		 (2 + 9 * 4) * 10000);

	CHECK_EQ(read(bus, reply, 2), 2);
	CHECK_MEM(reply, "\xa5\x5a", 2);
}

TEST(i2c, "nobody acknowledges an empty address, or a chosen transfer")
{
	sim("fault chip fail-nth=2");
	CHECK_EQ(write(bus, "a", 1), 1);
	CHECK_ERRNO(write(bus, "b", 1), EREMOTEIO);
	CHECK_EQ(write(bus, "c", 1), 1);
	CHECK_STR(sim("wire chip"), "61 63");

	CHECK(!ioctl(bus, I2C_SLAVE, 0x21));
	CHECK_ERRNO(write(bus, "a", 1), EREMOTEIO);
}
