// SPDX-License-Identifier: GPL-2.0
/* SD3624: one key on an SPI controller. */
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "sd3624.h"

static int sd3624_spi_send(void *context, const struct sd3624_lane *lanes)
{
	return spi_write(context, lanes->data, lanes->len);
}

static const struct sd3624_bus sd3624_spi_bus = {
	.send = sd3624_spi_send,
};

static int sd3624_spi_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct sd3624 *sd;
	int ret;

	if (spi->max_speed_hz < SD3624_MIN_HZ || spi->max_speed_hz > SD3624_MAX_HZ)
		return dev_err_probe(dev, -EINVAL, "spi-max-frequency must be from %u to %u\n",
				     SD3624_MIN_HZ, SD3624_MAX_HZ);

	/* It is reset after each message, and the key would take that edge for a bit. */
	if (of_device_is_compatible(spi->controller->dev.of_node, "brcm,bcm2835-aux-spi"))
		return dev_err_probe(dev, -EINVAL,
				     "this controller lets the clock fall after each message; use spi0, spi3 to spi6, or GPIO lines\n");

	/* The clock idles high, and the key samples on its falling edge. */
	spi->mode = (spi->mode & ~SPI_MODE_X_MASK) | SPI_MODE_2;
	spi->bits_per_word = 8;
	spi->max_speed_hz = max_t(u32, spi->max_speed_hz, SD3624_SAFE_HZ);
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "the controller does not offer SPI mode 2\n");

	sd = devm_sd3624_alloc(dev, 1);
	if (IS_ERR(sd))
		return PTR_ERR(sd);

	keypanel_set_cause(sd->kp, "the SPI controller fails its transfers");
	return devm_sd3624_register(sd, &sd3624_spi_bus, spi);
}

static const struct of_device_id sd3624_spi_of_match[] = {
	{ .compatible = "e3,sd3624" },
	{ }
};
MODULE_DEVICE_TABLE(of, sd3624_spi_of_match);

static const struct spi_device_id sd3624_spi_ids[] = {
	{ .name = "sd3624" },
	{ }
};
MODULE_DEVICE_TABLE(spi, sd3624_spi_ids);

static struct spi_driver sd3624_spi_driver = {
	.driver = {
		.name = "sd3624-spi",
		.of_match_table = sd3624_spi_of_match,
	},
	.id_table = sd3624_spi_ids,
	.probe = sd3624_spi_probe,
};
module_spi_driver(sd3624_spi_driver);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("[E3] SD3624 LCD key on an SPI controller");
MODULE_LICENSE("GPL");
