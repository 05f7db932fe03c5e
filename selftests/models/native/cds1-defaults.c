// SPDX-License-Identifier: GPL-2.0
/* The CDS1 model as it comes, with no option: slow to start, busy after a write, and late. */
#include "cds1-host.h"

#define BOOT	(9 * SIM_S)
#define WAIT	(10 * SIM_MS)

static void write_and_wait(unsigned int address, const char *hex)
{
	cds_write(address, hex);
	host_wait(WAIT);
}

static void start(void)
{
	host_wait(BOOT);
	CHECK_STR(cds_read(0x02, 1), "81");
	write_and_wait(0x10, "3f");
}

static void play_once(unsigned int video)
{
	write_and_wait(0x35, text("%02x", video));
	cds_write(0x20, "13");
}

static const char *flags(void)
{
	return sim("reg cds 0x02");
}

SETUP(cds1_defaults)
{
	sim("add cds1 cds %s", CDS1_ON_I2C);
}

TEST(cds1_defaults, "for the 9 s of its start it echoes the last byte, and obeys nothing")
{
	CHECK_STR(cds_i2c("81 00 a3", 2), "a3 a3");
	cds_write(0x12, "05");
	host_wait(BOOT - 100 * SIM_MS);
	CHECK_STR(cds_i2c("12 34", 3), "34 34 34");
	CHECK_KEY("echoes", "2");
	host_wait(100 * SIM_MS);
	CHECK_STR(cds_read(0x00, 1), "53");
	CHECK_KEY("brightness", "15");

	sim("reset cds");
	CHECK_STR(cds_i2c("81 00 a3", 2), "a3 a3");
	sim("set cds interface=spi");
	CHECK(!host_i2c_write("cds", "\x12", 1, true));
}

TEST(cds1_defaults, "a malformed request is acknowledged, and answered with its last byte")
{
	host_wait(BOOT);
	CHECK_STR(cds_i2c("01 00 15", 2), "15 15");
	sim("set cds i2c-no-reply=ff");
	CHECK_STR(cds_i2c("01 00 15", 2), "ff ff");
}

TEST(cds1_defaults, "for 10 ms after an I2C write it drops the next, or refuses it")
{
	start();
	cds_write(0x12, "01");
	host_wait(WAIT - 1);
	cds_write(0x12, "02");
	CHECK_VIOLATION("cds", "within 10 ms of a write");
	CHECK_KEY("brightness", "1");

	sim("set cds i2c-busy=refuse");
	cds_write(0x12, "03");
	CHECK(!host_i2c_write("cds", "\x81\x00\xa3", 3, true));
	host_wait(WAIT);
	CHECK_STR(cds_read(0x12, 1), "03");
	CHECK_KEY("too_soon", "2");
	CHECK_KEY("violations", "0");
}

TEST(cds1_defaults, "a picture number waits for the mode")
{
	start();
	write_and_wait(0x20, "01");
	write_and_wait(0x23, "05");
	CHECK_KEY("scene", "image 0");
	write_and_wait(0x20, "01");
	CHECK_KEY("scene", "image 5");
}

TEST(cds1_defaults, "a video's flag comes a frame late, even when the next one plays by then")
{
	start();
	play_once(1);
	host_wait(659 * SIM_MS);
	CHECK_KEY("playing", "0");
	CHECK_STR(flags(), "00");
	host_wait(2 * SIM_MS);
	CHECK_STR(cds_read(0x02, 1), "11");

	play_once(1);
	host_wait(100 * SIM_MS);
	play_once(2);
	host_wait(59 * SIM_MS);
	CHECK_STR(flags(), "00");
	host_wait(2 * SIM_MS);
	CHECK_STR(flags(), "11");
	CHECK_KEY("playing", "1");
}

TEST(cds1_defaults, "a restart forgets the flag that was still to come")
{
	start();
	play_once(1);
	host_wait(610 * SIM_MS);
	sim("reset cds");
	host_wait(BOOT);
	CHECK_STR(flags(), "81");
}

TEST(cds1_defaults, "a rejected video never ends, unless read otherwise")
{
	start();
	play_once(238);
	host_wait(60 * SIM_S);
	CHECK_KEY("message", "frame under 60 ms");
	CHECK_STR(flags(), "00");
	sim("set cds unplayed=flag");
	play_once(238);
	host_wait(SIM_S);
	CHECK_STR(flags(), "11");
}

TEST(cds1_defaults, "a missing video resets it, or is ignored without a flag")
{
	start();
	play_once(99);
	host_wait(WAIT);
	CHECK_KEY("resets", "1");
	sim("set cds missing-video=ignored");
	start();
	play_once(99);
	host_wait(60 * SIM_S);
	CHECK_KEY("message", "file not found");
	CHECK_KEY("resets", "1");
	CHECK_STR(flags(), "00");
}

TEST(cds1_defaults, "on RS232 a standing interrupt comes ahead of each reply")
{
	sim("remove cds");
	sim("add cds1 cds %s irq-packet=on", CDS1_ON_UART);
	host_wait(BOOT + WAIT);
	CHECK_STR(host_receive_hex("cds"), "81 02 81");
	CHECK_STR(cds_serial("81 00 a3"), "81 02 81 81 00 53 de");
}
