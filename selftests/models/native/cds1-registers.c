// SPDX-License-Identifier: GPL-2.0
/* The CDS1 model's registers, flags, touch and restarts. */
#include "cds1-host.h"

TEST(cds1, "registers start with the values of the manual's table")
{
	static const uint8_t zeros[23];

	cds_add(CDS1_ON_I2C, "serial=0x01020304");
	CHECK_STR(cds_read(0x00, 9), "53 14 81 00 00 00 00 00 00");
	CHECK_STR(cds_read(0x10, 8), "00 6f 0f 0f 00 00 00 0b");
	CHECK_STR(cds_read(0x20, 23), to_hex(zeros, sizeof(zeros)));
	CHECK_STR(cds_read(0xf6, 3), "00 00 08");
	CHECK_STR(cds_read(0xfc, 4), "04 03 02 01");
}

TEST(cds1, "each reserved bit is a violation, and no other")
{
	static const uint8_t reserved[] = {
		[0x10] = 0xc0, 0x90, 0xf0, 0xc0, 0, 0, 0, 0xf0,
		[0x20] = 0x08, 0, 0, 0, 0xff,
		0, 0xff, 0x80, 0x80, 0, 0xff, 0x80, 0x80, 0, 0xff, 0x80, 0x80, 0, 0xff, 0x80, 0x80,
		0, 0xff,
	};

	cds_add(CDS1_ON_I2C, "");
	for (unsigned int address = 0x10; address < COUNT(reserved); address++) {
		if (address == 0x18)
			address = 0x20;
		for (unsigned int bit = 1; bit < 0x100; bit <<= 1) {
			cds_write(address, text("%02x", bit));
			if (reserved[address] & bit)
				CHECK_VIOLATION("cds", "reserved bits");
			CHECK_KEY("violations", "0");
			CHECK_EQ(from_hex(cds_read(address, 1))->data[0] & bit,
				 bit & ~reserved[address]);
		}
		cds_write(address, "00");
	}
}

TEST(cds1, "reserved values, read-only registers and holes are violations")
{
	static const char * const modes[] = { "51", "32", "23" };

	cds_add_active("");
	cds_write(0x13, "30");
	CHECK_VIOLATION("cds", "reserved value");
	for (size_t i = 0; i < COUNT(modes); i++) {
		cds_write(0x20, modes[i]);
		CHECK_VIOLATION("cds", "reserved value");
	}
	cds_write(0x00, "01");
	CHECK_VIOLATION("cds", "read-only");
	CHECK_STR(cds_read(0x00, 3), "53 14 81");
	CHECK_STR(cds_read(0xf7, 1), "09");
	cds_write(0x17, "00 00");
	CHECK_VIOLATION("cds", "no register");
	cds_read(0xf6, 10);
	CHECK_VIOLATION("cds", "read of f9");
	cds_read(0xff, 2);
	CHECK_VIOLATION("cds", "no register");
}

TEST(cds1, "each stroke sets its bit and pulls the line until it is read")
{
	static const char * const strokes[][2] = {
		{ "centre short", "03 01 00" }, { "centre long", "03 02 00" },
		{ "bottom short", "05 00 01" }, { "bottom long", "05 00 10" },
		{ "left short", "05 00 02" }, { "left long", "05 00 20" },
		{ "top short", "05 00 04" }, { "top long", "05 00 40" },
		{ "right short", "05 00 08" }, { "right long", "05 00 80" },
	};

	cds_add_active("");
	for (size_t i = 0; i < COUNT(strokes); i++) {
		sim("stroke cds %s", strokes[i][0]);
		CHECK_EQ(sim_number("cds", "last_event_ns"), sim_now());
		cds_read(0x02, 1);
		CHECK_EQ(host_gpio_get(CDS1_IRQ_LINE), 0);
		CHECK_STR(cds_read(0x02, 3), strokes[i][1]);
		CHECK_EQ(host_gpio_get(CDS1_IRQ_LINE), 1);
	}
	CHECK_STR(cds_read(0x02, 3), "00 00 00");
	CHECK_KEY("strokes_made", "10");
	CHECK_KEY("strokes_read", "10");
}

TEST(cds1, "strokes that merge, or whose reply is left lying, do not count as read")
{
	cds_add_active("");
	sim("stroke cds top");
	sim("stroke cds top");
	CHECK_KEY("strokes_merged", "1");
	cds_i2c(cds_with_crc("85 02"), 0);
	CHECK_STR(cds_read(0x04, 1), "00");
	CHECK_KEY("strokes_read", "0");

	sim("set cds sample=reply");
	sim("stroke cds top");
	cds_i2c(cds_with_crc("85 02"), 0);
	CHECK_STR(cds_read(0x04, 1), "04");
	CHECK_KEY("strokes_read", "1");
}

TEST(cds1, "a series of strokes keeps pace with the host")
{
	static const char * const series[] = {
		"00 04", "00 08", "00 01", "00 02", "01 00", "00 40", "00 00",
	};

	cds_add_active("");
	sim("strokes cds 6 2");
	for (size_t i = 0; i < COUNT(series); i++) {
		host_wait(50 * SIM_MS);
		CHECK_STR(cds_read(0x03, 2), series[i]);
	}
	CHECK_KEY("strokes_left", "0");
}

TEST(cds1, "IRQ_CFG masks the flag one bit above")
{
	cds_add_active("");
	cds_write(0x11, "6d");
	sim("stroke cds top");
	CHECK_EQ(host_gpio_get(CDS1_IRQ_LINE), 1);
	cds_write(0x11, "02");
	CHECK_EQ(host_gpio_get(CDS1_IRQ_LINE), 0);
	sim("set cds masked-flags=hidden");
	sim("stroke cds centre");
	CHECK_STR(cds_read(0x02, 3), "05 01 04");
}

TEST(cds1, "the CRC and key flags clear by either reading")
{
	cds_add_active("crc-clear=write key-clear=flags");
	cds_i2c("01 12 05 00", 0);
	CHECK_VIOLATION("cds", "wrong CRC");
	sim("stroke cds top");
	CHECK_STR(cds_read(0x02, 1), "45");
	CHECK_STR(cds_read(0x02, 3), "41 00 04");
	cds_write(0x12, "05");
	CHECK_STR(cds_read(0x02, 1), "00");
}

TEST(cds1, "each feature gates its own touch, and the light sensor")
{
	static const char * const gates[][2] = {
		{ "00", "00 00 00 00 00 00 00" }, { "04", "00 00 00 00 00 34 12" },
		{ "08", "05 00 04 00 00 00 00" }, { "10", "09 00 00 00 00 00 00" },
		{ "20", "09 00 00 00 00 00 00" },
	};

	cds_add_active("");
	sim("light cds 0x1234");
	for (size_t i = 0; i < COUNT(gates); i++) {
		cds_write(0x10, gates[i][0]);
		sim("stroke cds top");
		sim("turn cds 1 0");
		sim("swipe cds next");
		CHECK_STR(cds_read(0x02, 7), gates[i][1]);
	}
	CHECK_KEY("touches_ignored", "12");
}

TEST(cds1, "segments count down as the finger turns clockwise, and a swipe leaves them")
{
	cds_add_active("");
	sim("touch cds 3");
	CHECK_STR(cds_read(0x02, 1), "09");
	sim("turn cds 5 0");
	sim("swipe cds next");
	sim("stroke cds left");
	CHECK_STR(cds_read(0xf6, 1), "fe");
	sim("turn cds -10");
	host_wait(5 * SIM_MS);
	CHECK_KEY("segment", "1");
	host_wait(SIM_S);
	CHECK_KEY("segment", "8");
	sim("turn cds 3");
	sim("turn cds 3");
	host_wait(SIM_S);
	CHECK_KEY("segment", "2");

	cds_read(0x02, 3);
	sim("set cds landing=quiet key-segment=moves");
	sim("touch cds 100");
	CHECK_STR(cds_read(0x02, 1), "00");
	sim("stroke cds left");
	CHECK_KEY("segment", "64");
}

TEST(cds1, "a soft reset forgets the settings and gives its reason")
{
	cds_add_active("");
	cds_write(0xfa, "01");
	host_wait(5 * SIM_MS);
	CHECK_KEY("running", "0");
	host_wait(20 * SIM_MS);
	CHECK_STR(cds_read(0x02, 1), "81");
	CHECK_STR(cds_read(0x10, 1), "00");
	CHECK_STR(cds_read(0xf7, 2), "00 10");
	sim("reset cds 0x20 1");
	host_wait(20 * SIM_MS);
	CHECK_STR(cds_read(0xf7, 2), "01 20");
	CHECK_KEY("resets", "2");
	cds_read(0x02, 1);
	sim("error cds 0x0b");
	CHECK_STR(cds_read(0x02, 1), "81");
	CHECK_STR(cds_read(0xf7, 1), "0b");
}

TEST(cds1, "a reset is acknowledged first, or not at all")
{
	cds_add(CDS1_ON_SPI, "");
	CHECK_STR(cds_spi(cds_with_crc("01 fa 01"), 1), "01");
	host_wait(30 * SIM_MS);
	sim("set cds reset-ack=no");
	CHECK_STR(cds_spi(cds_with_crc("01 fa 01"), 1), "ff");
	CHECK_KEY("resets", "2");
	CHECK_KEY("violations", "0");
	sim("remove cds");

	cds_add(CDS1_ON_UART, "");
	CHECK_STR(cds_serial(cds_with_crc("01 fa 01")), "01 07");
	host_wait(30 * SIM_MS);
	sim("set cds reset-ack=no");
	CHECK_STR(cds_serial(cds_with_crc("01 fa 01")), "");
	CHECK_KEY("resets", "2");
}

TEST(cds1, "configuration mode ends only with a power cycle")
{
	cds_add_active("");
	cds_write(0x20, "04");
	cds_write(0x20, "00");
	cds_write(0xfa, "01");
	host_wait(SIM_S);
	CHECK_STR(cds_read(0x20, 1), "04");
	sim("set cds config-mode=silent");
	CHECK(!host_i2c_write("cds", "\x81\x00\xa3", 3, true));
	sim("power cds cycle");
	host_wait(SIM_S);
	CHECK_STR(cds_read(0x20, 1), "00");
}

TEST(cds1, "bad commands are refused")
{
	static const char * const commands[] = {
		"stroke cds middle", "stroke cds top hard", "touch cds 256", "turn cds far",
		"swipe cds up", "light cds 65536", "reg cds 256", "strokes cds -1",
		"set cds drive=/dev/null", "set cds boot-ms=-1", "add cds1 unwired",
	};
	const char *output;

	cds_add_active("");
	for (size_t i = 0; i < COUNT(commands); i++)
		CHECK(sim_try(&output, "%s", commands[i]) != 0);
	CHECK_STR(cds_read(0x02, 1), "00");
}
