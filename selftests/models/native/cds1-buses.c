// SPDX-License-Identifier: GPL-2.0
/* The CDS1 model on its three buses, and the stranger on I2C. */
#include <stdlib.h>
#include <string.h>

#include "cds1-host.h"

TEST(cds1, "the CRC of the test's own host gives the check value")
{
	CHECK_STR(cds_with_crc("31 32 33 34 35 36 37 38 39"), "31 32 33 34 35 36 37 38 39 f4");
}

TEST(cds1, "RS232 replies carry the address, and acknowledgments a CRC")
{
	cds_add(CDS1_ON_UART, "");
	CHECK_EQ(host_baud("cds"), 115200);
	CHECK_STR(cds_serial("81 00 a3"), "81 00 53 de");
	CHECK_STR(cds_serial(cds_with_crc("03 14 01 02 03")), "03 09");
	CHECK_STR(cds_serial(cds_with_crc("83 14")), cds_with_crc("83 14 01 02 03"));
	CHECK_KEY("transactions", "3");
	CHECK_KEY("writes", "1");
	CHECK_STR(sim("written cds 0x15"), "1");
}

TEST(cds1, "a wrong CRC on RS232 gets an interrupt and no reply")
{
	cds_add(CDS1_ON_UART, "");
	CHECK_STR(cds_serial("01 12 05 00"), "");
	CHECK_VIOLATION("cds", "wrong CRC");
	CHECK_STR(sim("reg cds 0x02"), "c1");
	CHECK_KEY("brightness", "15");
}

TEST(cds1, "a pause ends an unfinished request on RS232")
{
	cds_add(CDS1_ON_UART, "");
	CHECK_STR(cds_serial("7f 10"), "");
	CHECK_STR(cds_serial("81 00 a3"), "81 00 53 de");
	CHECK_VIOLATION("cds", "never came");
	cds_serial("81");
	host_wait(100 * SIM_MS);
	CHECK_VIOLATION("cds", "never came");
}

TEST(cds1, "register 02 may not be read alone over RS232")
{
	cds_add(CDS1_ON_UART, "");
	cds_serial(cds_with_crc("81 02"));
	CHECK_VIOLATION("cds", "read alone");
}

TEST(cds1, "the manual's interrupt packet comes in each of four forms")
{
	for (int form = 0; form < 4; form++) {
		const char *head = form & 1 ? "81" : "01";
		const char *packet;

		cds_add(CDS1_ON_UART, text("irq-packet=on packet-head=%s packet-crc=%s", head,
					   form & 2 ? "on" : "off"));
		packet = text("%s 02 81", head);
		CHECK_STR(host_receive_hex("cds"), form & 2 ? cds_with_crc(packet) : packet);
		cds_serial(cds_with_crc("85 02"));
		cds_serial(cds_with_crc("01 10 08"));
		sim("stroke cds centre short");
		host_wait(SIM_MS);
		packet = text("%s 02 03", head);
		CHECK_STR(host_receive_hex("cds"), form & 2 ? cds_with_crc(packet) : packet);
		sim("remove cds");
	}
}

TEST(cds1, "a packet can come just ahead of a late reply")
{
	cds_add(CDS1_ON_UART, "irq-packet=on packet-ahead=on reply-ms=20");
	CHECK_STR(host_receive_hex("cds"), "81 02 81");
	CHECK_STR(cds_serial("81 00 a3"), "");
	host_wait(10 * SIM_MS);
	CHECK_STR(host_receive_hex("cds"), "81 02 81 81 00 53 de");
}

TEST(cds1, "a request that begins during start-up is ignored whole")
{
	sim("add cds1 cds uart=0 boot-ms=1");
	CHECK_STR(cds_serial(cds_with_crc("10 25 0000000000000000 0000000000000000")), "");
	CHECK_STR(cds_serial("81 00 a3"), "81 00 53 de");
	CHECK_KEY("violations", "0");
}

TEST(cds1, "SPI replies have no address, and acknowledgments no CRC")
{
	cds_add(CDS1_ON_SPI, "");
	CHECK_STR(cds_spi("81 00 a3", 3), cds_with_crc("81 53"));
	CHECK_STR(cds_spi(cds_with_crc("02 12 03 04"), 1), "02");
	CHECK_STR(sim("reg cds 0x12 2"), "03 04");
	CHECK_STR(cds_spi("01 12 05 00", 1), "ff");
	CHECK_VIOLATION("cds", "wrong CRC");
}

static void spi_read_id(uint64_t setup, uint64_t wait, uint64_t hold)
{
	host_spi_select("cds", true);
	host_wait(setup);
	host_spi("cds", "\x81\x00\xa3", NULL, 3);
	host_wait(wait);
	host_spi("cds", "\0\0\0", NULL, 3);
	host_wait(hold);
	host_spi_select("cds", false);
}

TEST(cds1, "SPI set-up, wait and hold are enforced to the nanosecond")
{
	cds_add(CDS1_ON_SPI, "");
	host_spi_setup(500000, 0);
	spi_read_id(8000, 10 * SIM_MS, 4000);
	CHECK_KEY("violations", "0");
	spi_read_id(7999, 10 * SIM_MS, 4000);
	CHECK_VIOLATION("cds", "set-up");
	spi_read_id(8000, 10 * SIM_MS - 1, 4000);
	CHECK_VIOLATION("cds", "not 10 ms");
	spi_read_id(8000, 10 * SIM_MS, 3999);
	CHECK_VIOLATION("cds", "hold");
}

TEST(cds1, "SPI is mode 0 at up to 1 MHz")
{
	cds_add(CDS1_ON_SPI, "");
	host_spi_setup(1000001, 0);
	CHECK_STR(cds_spi("81 00 a3", 3), "ff ff ff");
	CHECK_VIOLATION("cds", "1000001 Hz");
	host_spi_setup(1000000, 3);
	CHECK_STR(cds_spi("81 00 a3", 3), "ff ff ff");
	CHECK_VIOLATION("cds", "mode 3");
}

TEST(cds1, "chip select spans exactly one request and its reply")
{
	cds_add(CDS1_ON_SPI, "");
	cds_spi("81 00 a3", 2);
	CHECK_VIOLATION("cds", "before the end of the reply");
	cds_spi("81 00 a3", 4);
	CHECK_VIOLATION("cds", "after the reply");
	cds_spi("05 12", 1);
	CHECK_VIOLATION("cds", "in the middle");
	CHECK_STR(cds_spi("81 00 a3", 3), cds_with_crc("81 53"));
}

#define FRAMING_READ_BIT	1
#define FRAMING_ADDRESS		2
#define FRAMING_HEADER		4
#define FRAMINGS		8

static const char *i2c_message(int framing, const char *address, const char *hex)
{
	if (framing & FRAMING_ADDRESS)
		return text("%s", cds_with_crc(text("%s %s", address, hex)) + 3);
	return text("%s", cds_with_crc(hex));
}

static bool gives_id(int framing)
{
	const char *length = framing & FRAMING_READ_BIT ? "81" : "01";
	bool header = framing & FRAMING_HEADER;
	const char *wanted = i2c_message(framing, "7f", header ? text("%s 53", length) : "53");

	return !strcmp(cds_i2c(i2c_message(framing, "7e", text("%s 00", length)), 2 + header),
		       wanted);
}

TEST(cds1, "of eight I2C framings only the model's own gives the ID, and probing is no violation")
{
	for (int own = 0; own < FRAMINGS; own++) {
		cds_add(CDS1_ON_I2C, text("i2c-read-bit=%s i2c-crc=%s i2c-reply=%s",
					  own & FRAMING_READ_BIT ? "set" : "clear",
					  own & FRAMING_ADDRESS ? "address" : "plain",
					  own & FRAMING_HEADER ? "header" : "bare"));
		for (int i = 1; i <= FRAMINGS; i++)
			CHECK_EQ(gives_id((own + i) % FRAMINGS), i == FRAMINGS);
		CHECK_KEY("probes", "7");
		CHECK_STR(sim("reg cds 0x02"), "c1");
		cds_i2c(i2c_message(own, "7e", "01 12 05"), 0);
		CHECK_KEY("brightness", "5");
		CHECK_KEY("violations", "0");
		sim("remove cds");
	}
}

TEST(cds1, "another I2C framing is a violation once the right one has worked")
{
	cds_add_active("");
	CHECK(!gives_id(0));
	CHECK_VIOLATION("cds", "does not fit");
	sim("set cds i2c-probing=always");
	CHECK(!gives_id(0));
	CHECK_KEY("violations", "0");
}

TEST(cds1, "I2C needs its CRC, its stop, its wait and a whole reply")
{
	uint8_t reply[2];

	cds_add_active("");
	cds_i2c("01 12 05 00", 0);
	CHECK_VIOLATION("cds", "wrong CRC");
	CHECK_STR(cds_read(0x02, 1), "41");
	host_i2c_write("cds", "\x81\x00\xa3", 3, false);
	CHECK_VIOLATION("cds", "repeated start");
	host_i2c_read("cds", reply, 2, true);
	CHECK_VIOLATION("cds", "no request");
	cds_i2c("81 00 a3", 0);
	host_wait(9 * SIM_MS);
	host_i2c_read("cds", reply, 2, true);
	CHECK_VIOLATION("cds", "not 10 ms");
	CHECK_STR(to_hex(reply, 2), "a3 a3");
	cds_i2c("81 00 a3", 1);
	CHECK_VIOLATION("cds", "1 bytes of a reply of 2");
}

TEST(cds1, "I2C keeps to the speed of Config.ini")
{
	cds_add_active("i2c-speed=100");
	host_i2c_setup(400000);
	cds_write(0x12, "01");
	CHECK_VIOLATION("cds", "400000 Hz");
}

TEST(cds1, "it may not acknowledge while it starts, and never does on another interface")
{
	cds_add(CDS1_ON_I2C, "boot-ms=15000 i2c-boot=refuse");
	CHECK(!host_i2c_write("cds", "\x12", 1, true));
	CHECK_EQ(host_gpio_get(CDS1_IRQ_LINE), 1);
	host_wait(15 * SIM_S);
	CHECK_EQ(host_gpio_get(CDS1_IRQ_LINE), 0);
	CHECK_STR(cds_read(0x00, 1), "53");
	sim("set cds interface=rs232");
	CHECK(!host_i2c_write("cds", "\x12", 1, true));
	CHECK_KEY("ignored", "2");
}

/* Noise, or a write with a good CRC and random contents, which gets further in. */
static const char *garbage(void)
{
	static const uint8_t starts[] = { 0x00, 0x10, 0x20, 0x20, 0x21, 0x35, 0xf6, 0xfa };
	size_t len = 3 + test_random(test_random(8) ? 8 : 126);
	uint8_t data[130];

	for (size_t i = 0; i < len; i++)
		data[i] = (uint8_t)test_random(test_random(2) ? 256 : 8);
	if (test_random(2))
		return to_hex(data, len);
	data[0] = (uint8_t)(len - 2);
	data[1] = starts[test_random(COUNT(starts))];
	if (!test_random(4)) {
		data[0] |= 0x80;
		len = 2;
	}
	return cds_with_crc(to_hex(data, len));
}

static void pester(void (*send)(const char *hex))
{
	for (unsigned int i = test_scale(3000, 100000); i > 0; i--) {
		send(garbage());
		sim("turn cds %d %u", (int)test_random(200) - 100, test_random(2));
		sim("stroke cds left");
		host_wait(test_random(10) * SIM_MS);
		if (!test_random(50)) {
			free(sim_picture("cds", 0));
			sim_get("cds", "scene");
		}
		if (!test_random(200))
			sim("power cds cycle");
	}
	sim("touch cds 0");
	host_wait(SIM_S);
	CHECK(sim_number("cds", "writes") > 100);
	sim("excuse cds");
}

static void send_serial(const char *hex)
{
	uint8_t replies[4096];

	host_send_hex("cds", hex);
	host_receive("cds", replies, sizeof(replies));
}

static void send_spi(const char *hex)
{
	cds_spi(hex, 1 + test_random(4));
}

static void send_i2c(const char *hex)
{
	struct bytes bytes = *from_hex(hex);

	host_i2c_write("cds", bytes.data, bytes.len, test_random(16));
	host_wait(10 * SIM_MS * test_random(2));
	host_i2c_read("cds", bytes.data, test_random(200), true);
}

TEST(cds1, "it gets back into step after garbage on RS232")
{
	cds_add(CDS1_ON_UART, "boot-ms=1");
	pester(send_serial);
	host_receive_hex("cds");
	CHECK_STR(cds_serial("81 00 a3"), "81 00 53 de");
}

TEST(cds1, "it gets back into step after garbage on SPI")
{
	cds_add(CDS1_ON_SPI, "boot-ms=0 reset-ack=no");
	pester(send_spi);
	CHECK_STR(cds_spi("81 00 a3", 3), cds_with_crc("81 53"));
}

TEST(cds1, "it gets back into step after garbage on I2C")
{
	cds_add(CDS1_ON_I2C, "boot-ms=1 apply=mode missing=message i2c-busy=drop video-flag-ms=60");
	pester(send_i2c);
	CHECK_STR(cds_read(0x00, 1), "53");
}

TEST(cds1, "a stranger at the address answers as told, and logs each different write")
{
	sim("add i2c-stranger cds %s answer=53a0", CDS1_ON_I2C);
	CHECK_STR(cds_i2c("81 00 a3", 3), "53 a0 53");
	cds_i2c("81 00 a3", 0);
	cds_i2c("01 12 05 00", 0);
	CHECK_STR(sim("log cds"), "81 00 a3\n01 12 05 00");
	CHECK_KEY("writes", "3");
	CHECK_KEY("reads", "1");
	CHECK_KEY("longest_write", "4");
}
