// SPDX-License-Identifier: GPL-2.0
#include "cds1-host.h"

#define PROMPT	"boot-ms=20 i2c-busy=no video-flag-ms=0 apply=write packet-ahead=off"

void cds_add(const char *bus, const char *options)
{
	sim("add cds1 cds %s irq=%d %s %s", bus, CDS1_IRQ_LINE, PROMPT, options);
	host_spi_setup(1000000, 0);
	host_wait(30 * SIM_MS);
}

void cds_add_active(const char *options)
{
	cds_add(CDS1_ON_I2C, options);
	CHECK_STR(cds_read(0x02, 1), "81");
	cds_write(0x10, "3f");
}

/* Long division by x^8 + x^2 + x + 1, so as to share nothing with the model's way. */
const char *cds_with_crc(const char *hex)
{
	struct bytes frame = *from_hex(hex);
	unsigned int rest = 0;

	frame.data[frame.len++] = 0;
	for (size_t bit = 0; bit < 8 * frame.len; bit++) {
		rest = rest << 1 | (frame.data[bit / 8] >> (7 - bit % 8) & 1);
		if (rest & 0x100)
			rest ^= 0x107;
	}
	frame.data[frame.len - 1] = (uint8_t)rest;
	return to_hex(frame.data, frame.len);
}

const char *cds_serial(const char *request)
{
	host_send_hex("cds", request);
	host_wait(15 * SIM_MS);
	return host_receive_hex("cds");
}

const char *cds_spi(const char *request, size_t reply_len)
{
	static const uint8_t idle[256];
	const struct bytes *out = from_hex(request);
	uint8_t reply[sizeof(idle)];

	host_spi_select("cds", true);
	host_wait(4 * SIM_US);
	host_spi("cds", out->data, NULL, out->len);
	host_wait(10 * SIM_MS);
	host_spi("cds", idle, reply, reply_len);
	host_wait(2 * SIM_US);
	host_spi_select("cds", false);
	return to_hex(reply, reply_len);
}

const char *cds_i2c(const char *request, size_t reply_len)
{
	const struct bytes *out = from_hex(request);
	uint8_t reply[256] = { 0 };

	CHECK(host_i2c_write("cds", out->data, out->len, true));
	if (reply_len) {
		host_wait(10 * SIM_MS);
		CHECK(host_i2c_read("cds", reply, reply_len, true));
	}
	return to_hex(reply, reply_len);
}

const char *cds_read(unsigned int address, size_t len)
{
	const char *reply = cds_i2c(cds_with_crc(text("%02zx %02x", 0x80 | len, address)), len + 1);
	const char *values = to_hex(from_hex(reply)->data, len);

	CHECK_STR(reply, cds_with_crc(values));
	return values;
}

void cds_write(unsigned int address, const char *hex)
{
	cds_i2c(cds_with_crc(text("%02zx %02x %s", from_hex(hex)->len, address, hex)), 0);
}
