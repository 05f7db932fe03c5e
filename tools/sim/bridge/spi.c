// SPDX-License-Identifier: GPL-2.0
/* The virtual Pi's SPI controllers. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "bridge.h"

static void bridge_spi_note(struct spi_device *spi, u8 flags)
{
	struct bridge_transfer select = {
		.address = spi_get_chipselect(spi, 0),
		.flags = flags,
	};
	struct bridge_header header = {
		.time = ktime_get_ns(),
		.type = BRIDGE_SPI_SELECT,
		.port = spi->controller->bus_num,
		.len = sizeof(select),
	};

	bridge_send(&header, &select, sizeof(select), NULL);
}

static void bridge_spi_set_cs(struct spi_device *spi, bool high)
{
	bridge_spi_note(spi, high ? 0 : BRIDGE_SPI_SELECTED);
}

/* An auxiliary controller is reset after each message, and forgets the clock's polarity. */
static int bridge_spi_reset(struct spi_controller *host, struct spi_message *message)
{
	if (message->spi->mode & SPI_CPOL)
		bridge_spi_note(message->spi, BRIDGE_SPI_CLOCK_FELL);
	return 0;
}

static int bridge_spi_transfer(struct spi_controller *host, struct spi_device *spi,
			       struct spi_transfer *xfer)
{
	struct bridge_transfer transfer = {
		.hz = xfer->speed_hz,
		.address = spi_get_chipselect(spi, 0),
		.spi_mode = spi->mode & SPI_MODE_X_MASK,
	};

	xfer->effective_speed_hz = xfer->speed_hz;

	return bridge_exchange(BRIDGE_SPI, host->bus_num, &transfer, 8ULL * xfer->len,
			       xfer->tx_buf, xfer->rx_buf, xfer->len);
}

static int bridge_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *host;

	host = devm_spi_alloc_host(&pdev->dev, 0);
	if (!host)
		return -ENOMEM;

	host->dev.of_node = pdev->dev.of_node;
	host->num_chipselect = 3;
	host->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_NO_CS;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->max_speed_hz = 125000000;
	host->set_cs = bridge_spi_set_cs;
	host->transfer_one = bridge_spi_transfer;
	if (of_device_is_compatible(pdev->dev.of_node, "brcm,bcm2835-aux-spi"))
		host->unprepare_message = bridge_spi_reset;

	return devm_spi_register_controller(&pdev->dev, host);
}

static const struct of_device_id bridge_spi_match[] = {
	{ .compatible = "keypanel,bridge-spi" },
	{ }
};

struct platform_driver bridge_spi_driver = {
	.driver = {
		.name = "bridge-spi",
		.of_match_table = bridge_spi_match,
	},
	.probe = bridge_spi_probe,
};
