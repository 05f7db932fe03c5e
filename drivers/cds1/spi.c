// SPDX-License-Identifier: GPL-2.0
/* The SCHURTER CDS1 on SPI (manual, 5.4). */

#include <linux/input.h>
#include <linux/math.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include <keypanel/core.h>

#include "protocol.h"
#include "transport.h"

#define CDS1_SPI_MAX_HZ		1000000
#define CDS1_SPI_SETUP_CLOCKS	4
#define CDS1_SPI_HOLD_CLOCKS	2
/* Below this the delays above no longer fit a struct spi_delay. */
#define CDS1_SPI_MIN_HZ		1000

struct cds1_spi {
	struct keypanel *kp;
	struct spi_device *spi;
	/* Allocations of their own, as DMA needs. */
	u8 *request;
	u8 *reply;
};

/*
 * Chip select stays low from the request to the reply. As one message they make
 * other chips on the bus wait, where the bus lock would make their spi_async() fail.
 */
static int cds1_spi_exchange(struct cds1_spi *bus, size_t request_len, size_t reply_len)
{
	struct spi_transfer transfers[] = {
		{
			.tx_buf = bus->request,
			.len = request_len,
			.delay = { CDS1_REPLY_DELAY_US, SPI_DELAY_UNIT_USECS },
		},
		{ .rx_buf = bus->reply, .len = reply_len },
	};
	int err;

	keypanel_sent(bus->kp, bus->request, request_len);
	err = spi_sync_transfer(bus->spi, transfers, ARRAY_SIZE(transfers));
	if (!err)
		keypanel_received(bus->kp, bus->reply, reply_len);
	return err;
}

static int cds1_spi_read(void *context, u8 reg, u8 *data, size_t len)
{
	const struct cds1_framing *framing = &cds1_spi_framing;
	struct cds1_spi *bus = context;

	return cds1_spi_exchange(bus, cds1_encode_read(framing, bus->request, reg, len),
				 cds1_reply_size(framing, len)) ?:
	       cds1_decode_reply(framing, bus->reply, reg, data, len);
}

static int cds1_spi_write(void *context, u8 reg, const u8 *data, size_t len)
{
	struct cds1_spi *bus = context;
	size_t size = cds1_encode_write(&cds1_spi_framing, bus->request, reg, data, len);

	/* The acknowledgment is the command byte, with no CRC. */
	return cds1_spi_exchange(bus, size, 1) ?: bus->reply[0] == len ? 0 : -EPROTO;
}

static const struct cds1_transport cds1_spi_transport = {
	.bustype = BUS_SPI,
	.silent = "no answer; check the power, chip select, and IF=SPI in Config.ini",
	.read_to_write_us = CDS1_REPLY_DELAY_US,
	.read = cds1_spi_read,
	.write = cds1_spi_write,
};

/* Twice the manual's figure, since a controller may halve the clock to fit its divider. */
static void cds1_spi_lengthen(struct spi_device *spi, struct spi_delay *delay, unsigned int clocks)
{
	unsigned int us = DIV_ROUND_UP(2 * clocks * USEC_PER_SEC, spi->max_speed_hz);

	if (spi_delay_to_ns(delay, NULL) < (int)(us * NSEC_PER_USEC))
		*delay = (struct spi_delay) { .value = us, .unit = SPI_DELAY_UNIT_USECS };
}

static int cds1_spi_setup(struct spi_device *spi)
{
	if (!spi->max_speed_hz || spi->max_speed_hz > CDS1_SPI_MAX_HZ)
		spi->max_speed_hz = CDS1_SPI_MAX_HZ;
	if (spi->max_speed_hz < CDS1_SPI_MIN_HZ)
		return -EINVAL;

	spi->mode &= ~SPI_MODE_X_MASK;
	spi->bits_per_word = 8;
	cds1_spi_lengthen(spi, &spi->cs_setup, CDS1_SPI_SETUP_CLOCKS);
	cds1_spi_lengthen(spi, &spi->cs_hold, CDS1_SPI_HOLD_CLOCKS);

	return spi_setup(spi);
}

static int cds1_spi_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct cds1_spi *bus;
	int err;

	err = cds1_spi_setup(spi);
	if (err)
		return dev_err_probe(dev, err, "cannot have SPI mode 0 at %u Hz\n",
				     spi->max_speed_hz);

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->request = devm_kzalloc(dev, CDS1_MAX_PACKET, GFP_KERNEL);
	bus->reply = devm_kzalloc(dev, CDS1_MAX_PACKET, GFP_KERNEL);
	if (!bus->request || !bus->reply)
		return -ENOMEM;

	bus->spi = spi;
	bus->kp = devm_cds1_alloc(dev, &cds1_spi_transport, bus, spi->irq);

	return PTR_ERR_OR_ZERO(bus->kp) ?: devm_keypanel_register(bus->kp);
}

static const struct of_device_id cds1_spi_of_match[] = {
	{ .compatible = "schurter,cds1" },
	{ }
};
MODULE_DEVICE_TABLE(of, cds1_spi_of_match);

static const struct spi_device_id cds1_spi_ids[] = {
	{ .name = "cds1" },
	{ }
};
MODULE_DEVICE_TABLE(spi, cds1_spi_ids);

static struct spi_driver cds1_spi_driver = {
	.driver = {
		.name = "cds1-spi",
		.of_match_table = cds1_spi_of_match,
	},
	.probe = cds1_spi_probe,
	.id_table = cds1_spi_ids,
};
module_spi_driver(cds1_spi_driver);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("SCHURTER CDS1 display switch on SPI");
MODULE_LICENSE("GPL");
