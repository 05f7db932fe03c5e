// SPDX-License-Identifier: GPL-2.0
/* simd's end of the channel to the bridge module. */

#include <err.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "simd.h"

static int channel = -1;

int bridge_open(void)
{
	channel = open("/dev/keypanel-bridge", O_RDWR | O_CLOEXEC);
	if (channel < 0)
		err(1, "/dev/keypanel-bridge");
	return channel;
}

/* For a copy of simd, whose models must drive no line. */
void bridge_mute(void)
{
	channel = open("/dev/null", O_WRONLY | O_CLOEXEC);
}

void bridge_write(enum bridge_type type, unsigned int port, const void *data, size_t len)
{
	static struct {
		struct bridge_header header;
		uint8_t data[BRIDGE_MAX_DATA];
	} message;

	message.header = (struct bridge_header){ 0, type, (__u16)port, (__u32)len };
	if (len)
		memcpy(message.data, data, len);
	if (write(channel, &message, sizeof(message.header) + len) < 0)
		warn("message %d to the bridge", type);
}

long bridge_control(unsigned long request)
{
	return ioctl(channel, request);
}

static void bridge_dispatch(const struct bridge_header *header)
{
	const void *payload = header + 1;

	switch (header->type) {
	case BRIDGE_GPIO:
		timers_run(header->time);
		gpio_event(header, payload);
		break;
	case BRIDGE_UART_TX:
		serial_event(header, payload);
		break;
	case BRIDGE_I2C:
	case BRIDGE_SPI:
	case BRIDGE_SPI_SELECT:
		timers_run(header->time);
		transfer_event(header, payload);
		break;
	default:
		errx(1, "the bridge lost messages, so no result can be trusted");
	}
}

/* Brings every model up to the present. */
void bridge_pump(void)
{
	static uint64_t buffer[16384];
	uint64_t now = clock_read();
	ssize_t len;

	while ((len = read(channel, buffer, sizeof(buffer))) > 0) {
		const uint64_t *at = buffer, *end = buffer + (size_t)len / sizeof(*at);

		while (at < end) {
			const struct bridge_header *header = (const void *)at;

			bridge_dispatch(header);
			at += (sizeof(*header) + header->len + 7) / sizeof(*at);
		}
	}

	timers_run(now);
	clock_enter(NULL, clock_read());
}
