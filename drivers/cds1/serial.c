// SPDX-License-Identifier: GPL-2.0
/* The SCHURTER CDS1 on RS232 (manual, 5.6), and as a USB serial port (5.2). */

#include <linux/input.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/property.h>

#include <keypanel/core.h>
#include <keypanel/link.h>

#include "protocol.h"
#include "transport.h"

#define CDS1_BAUD		115200
/* The manual gives no time for a reply. This is ten times that of the other buses. */
#define CDS1_TIMEOUT_MS		100
/* A packet that pauses so long has ended. USB adapters hold bytes for up to 16 ms. */
#define CDS1_GAP_MS		30

struct cds1_serial {
	struct keypanel *kp;
	struct keypanel_link *link;
	/* These belong to the receiver. */
	struct cds1_parser parser;
	ktime_t last_byte;
};

struct cds1_serial_exchange {
	struct keypanel_exchange base;
	struct cds1_reply reply;
};

static int cds1_serial_receive(struct keypanel *kp, struct keypanel_exchange *base, u8 byte)
{
	struct cds1_serial *bus = cds1_bus(kp);
	struct cds1_reply *reply = NULL;
	ktime_t now = ktime_get();

	if (base)
		reply = &container_of(base, struct cds1_serial_exchange, base)->reply;

	/* Within a reply the time-out decides; half a packet must not eat the next one. */
	if (bus->parser.state != CDS1_AWAIT_DATA &&
	    ktime_ms_delta(now, bus->last_byte) >= CDS1_GAP_MS)
		bus->parser.state = CDS1_AWAIT_COMMAND;
	bus->last_byte = now;

	switch (cds1_parse(&bus->parser, reply, byte)) {
	case CDS1_TOKEN_REPLY_PART:
		return KEYPANEL_RX_MORE;
	case CDS1_TOKEN_REPLY_END:
		return KEYPANEL_RX_DONE;
	case CDS1_TOKEN_INTERRUPT:
		cds1_announce(kp, bus->parser.flags);
		break;
	case CDS1_TOKEN_NOISE:
		cds1_announce(kp, 0);
		break;
	case CDS1_TOKEN_NONE:
		break;
	}

	return KEYPANEL_RX_UNASKED;
}

static int cds1_serial_exchange(struct cds1_serial *bus, struct cds1_serial_exchange *exchange,
				const u8 *packet, size_t len)
{
	exchange->base = (struct keypanel_exchange) {
		.tx = packet,
		.tx_len = len,
		.timeout_ms = CDS1_TIMEOUT_MS,
		.reply_max = exchange->reply.size,
		.rest_ms = CDS1_GAP_MS,
	};

	return keypanel_link_exchange(bus->link, &exchange->base);
}

static int cds1_serial_read(void *context, u8 reg, u8 *data, size_t len)
{
	const struct cds1_framing *framing = &cds1_serial_framing;
	struct cds1_serial_exchange exchange;
	u8 packet[CDS1_MAX_PACKET];
	size_t size = cds1_encode_read(framing, packet, reg, len);

	cds1_expect_data(&exchange.reply, reg, len);
	return cds1_serial_exchange(context, &exchange, packet, size) ?:
	       cds1_decode_reply(framing, exchange.reply.packet, reg, data, len);
}

static int cds1_serial_write(void *context, u8 reg, const u8 *data, size_t len)
{
	struct cds1_serial_exchange exchange;
	u8 packet[CDS1_MAX_PACKET];
	size_t size = cds1_encode_write(&cds1_serial_framing, packet, reg, data, len);

	cds1_expect_acknowledgment(&exchange.reply, len);
	return cds1_serial_exchange(context, &exchange, packet, size);
}

static void cds1_serial_abort(void *context)
{
	struct cds1_serial *bus = context;

	keypanel_link_abort(bus->link);
}

static const struct cds1_transport cds1_serial_transport = {
	.bustype = BUS_RS232,
	.silent = "no answer; check the power, TX and RX, and IF=RS232 or IF=USB in Config.ini",
	.read = cds1_serial_read,
	.write = cds1_serial_write,
	.abort = cds1_serial_abort,
};

static int cds1_serial_probe(struct device *dev, struct keypanel_link *link, const void *data)
{
	int irq = dev_fwnode(dev) ? fwnode_irq_get(dev_fwnode(dev), 0) : 0;
	struct cds1_serial *bus;

	if (irq == -EPROBE_DEFER)
		return irq;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->link = link;
	bus->kp = devm_cds1_alloc(dev, &cds1_serial_transport, bus, irq);

	return PTR_ERR_OR_ZERO(bus->kp) ?:
	       devm_keypanel_link_open(link, bus->kp, CDS1_BAUD, cds1_serial_receive) ?:
	       devm_keypanel_register(bus->kp);
}

static const struct of_device_id cds1_serial_of_match[] = {
	{ .compatible = "schurter,cds1" },
	{ }
};
MODULE_DEVICE_TABLE(of, cds1_serial_of_match);

static const struct keypanel_link_id cds1_serial_ids[] = {
	{ .name = "cds1" },
	{ }
};
MODULE_ALIAS_KEYPANEL_LINK("cds1");

static struct keypanel_link_driver cds1_serial_driver = {
	.name = "cds1-serial",
	.of_match_table = cds1_serial_of_match,
	.id_table = cds1_serial_ids,
	.probe = cds1_serial_probe,
};
module_keypanel_link_driver(cds1_serial_driver);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("SCHURTER CDS1 display switch on a serial line");
MODULE_LICENSE("GPL");
