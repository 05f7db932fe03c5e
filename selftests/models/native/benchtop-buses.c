// SPDX-License-Identifier: GPL-2.0
/* Stands in for the bridge module's UARTs, I2C adapter and SPI controller. */
#include <errno.h>
#include <string.h>

#include "benchtop-bridge.h"

#define INBOX_SIZE	65536

/* What has arrived on a UART. What does not fit is lost, as in an overrun. */
static struct inbox {
	size_t len;
	uint8_t data[INBOX_SIZE];
} inboxes[BRIDGE_UARTS];

static struct {
	unsigned int error;
	void *data;
} reply;

static struct bridge_transfer spi = { .hz = 1000000 };
static unsigned int i2c_hz = 100000;

static size_t smaller(size_t a, size_t b)
{
	return a < b ? a : b;
}

static void inbox_put(struct inbox *inbox, const void *data, size_t len)
{
	len = smaller(len, INBOX_SIZE - inbox->len);
	memcpy(inbox->data + inbox->len, data, len);
	inbox->len += len;
}

void bridge_write(enum bridge_type type, unsigned int port, const void *data, size_t len)
{
	switch (type) {
	case BRIDGE_GPIO_DRIVE:
		host_gpio_driven(port, *(const uint8_t *)data);
		break;
	case BRIDGE_GPIO_ANSWER:
		host_gpio_answer(data, len);
		break;
	case BRIDGE_UART_RX:
		inbox_put(&inboxes[port], data, len);
		break;
	case BRIDGE_REPLY:
		reply.error = port;
		if (reply.data)
			memcpy(reply.data, data, len);
		break;
	default:
		FAIL("message %d is not for the bridge", type);
	}
}

/* What a copy of this process drives stays in that copy. */
void bridge_mute(void)
{
}

long bridge_control(unsigned long request)
{
	errno = ENOTTY;
	return -1;
}

unsigned int host_baud(const char *model)
{
	return serial_baud(host_device(model, SIM_BUS_SERIAL));
}

void host_send(const char *model, const void *data, size_t len)
{
	struct sim_device *dev = host_device(model, SIM_BUS_SERIAL);

	for (size_t i = 0; i < len; i++) {
		serial_feed(dev, (const uint8_t *)data + i, 1);
		host_wait(10 * SIM_S / serial_baud(dev));
	}
}

void host_send_hex(const char *model, const char *hex)
{
	const struct bytes *bytes = from_hex(hex);

	host_send(model, bytes->data, bytes->len);
}

static struct inbox *inbox_of(const char *model)
{
	const struct sim_device *dev = host_device(model, SIM_BUS_SERIAL);

	if (dev->port < 0)
		FAIL("%s needs uart=N", model);
	return &inboxes[dev->port];
}

size_t host_receive(const char *model, void *data, size_t size)
{
	struct inbox *inbox = inbox_of(model);
	size_t len = smaller(size, inbox->len);

	memcpy(data, inbox->data, len);
	inbox->len -= len;
	memmove(inbox->data, inbox->data + len, inbox->len);
	return len;
}

const char *host_receive_hex(const char *model)
{
	struct inbox *inbox = inbox_of(model);
	const char *hex = to_hex(inbox->data, inbox->len);

	inbox->len = 0;
	return hex;
}

static bool transfer(const char *model, enum bridge_type type, struct bridge_transfer wire,
		     const void *out, void *in, size_t len)
{
	static struct {
		struct bridge_transfer wire;
		uint8_t data[BRIDGE_MAX_DATA];
	} message;
	bool i2c = type == BRIDGE_I2C;
	const struct sim_device *dev = host_device(model, i2c ? SIM_BUS_I2C : SIM_BUS_SPI);
	struct bridge_header header = { 0, type, dev->port, sizeof(wire) + len };

	if (len > sizeof(message.data))
		FAIL("a message holds %zu bytes at most", sizeof(message.data));
	if (out)
		memcpy(message.data, out, len);
	else
		memset(message.data, 0, len);
	message.wire = wire;
	message.wire.address = dev->address;
	message.wire.start = host_time();

	host_wait((i2c ? 9 * (len + 1) : 8 * len) * SIM_S / wire.hz);
	header.time = host_time();
	reply.data = in;
	transfer_event(&header, &message.wire);
	host_wait(0);
	return !reply.error;
}

void host_i2c_setup(unsigned int hz)
{
	i2c_hz = hz;
}

bool host_i2c_write(const char *model, const void *data, size_t len, bool stop)
{
	struct bridge_transfer wire = { .hz = i2c_hz, .flags = stop ? BRIDGE_I2C_STOP : 0 };

	return transfer(model, BRIDGE_I2C, wire, data, NULL, len);
}

bool host_i2c_read(const char *model, void *data, size_t len, bool stop)
{
	struct bridge_transfer wire = { .hz = i2c_hz, .flags = stop ? BRIDGE_I2C_STOP : 0 };

	wire.flags |= BRIDGE_I2C_READ;
	return transfer(model, BRIDGE_I2C, wire, NULL, data, len);
}

void host_spi_setup(unsigned int hz, unsigned int mode)
{
	spi.hz = hz;
	spi.spi_mode = mode;
}

void host_spi_select(const char *model, bool selected)
{
	spi.flags = selected ? BRIDGE_SPI_SELECTED : 0;
	transfer(model, BRIDGE_SPI_SELECT, spi, NULL, NULL, 0);
}

void host_spi(const char *model, const void *out, void *in, size_t len)
{
	transfer(model, BRIDGE_SPI, spi, out, in, len);
}
