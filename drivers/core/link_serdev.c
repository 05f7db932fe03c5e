// SPDX-License-Identifier: GPL-2.0
/* The serial link on a UART that the device tree describes. */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/serdev.h>
#include <linux/slab.h>

#include <keypanel/compat.h>

#include "link_port.h"

static keypanel_serdev_count_t link_serdev_receive(struct serdev_device *serdev, const u8 *data,
						   size_t len)
{
	keypanel_link_receive(serdev_device_get_drvdata(serdev), data, len);

	return len;
}

static const struct serdev_device_ops link_serdev_client_ops = {
	.receive_buf = link_serdev_receive,
};

static int link_serdev_open(struct keypanel_link *link)
{
	struct serdev_device *serdev = to_serdev_device(link->dev);
	int ret;

	ret = devm_serdev_device_open(link->dev, serdev);
	if (ret)
		return ret;

	serdev_device_set_flow_control(serdev, false);

	return serdev_device_set_parity(serdev, SERDEV_PARITY_NONE);
}

static int link_serdev_set_baud(struct keypanel_link *link, unsigned int baud)
{
	return serdev_device_set_baudrate(to_serdev_device(link->dev), baud) ? 0 : -EINVAL;
}

static int link_serdev_write(struct keypanel_link *link, const u8 *data, size_t len)
{
	return serdev_device_write_buf(to_serdev_device(link->dev), data, len);
}

static void link_serdev_discard(struct keypanel_link *link)
{
	serdev_device_write_flush(to_serdev_device(link->dev));
}

static const struct keypanel_port_ops link_serdev_ops = {
	.open = link_serdev_open,
	.set_baud = link_serdev_set_baud,
	.write = link_serdev_write,
	.discard = link_serdev_discard,
};

/*
 * The link is the serdev device's driver data. The driver core clears that only
 * after the managed resources, the open port among them, have gone.
 */
static int link_serdev_probe(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	const struct keypanel_link_binding *binding =
		container_of(dev->driver, struct keypanel_link_binding, serdev.driver);
	struct keypanel_link *link;

	link = devm_kzalloc(dev, sizeof(*link), GFP_KERNEL);
	if (!link)
		return -ENOMEM;

	keypanel_link_init(link, &link_serdev_ops);
	link->dev = dev;
	serdev_device_set_drvdata(serdev, link);
	serdev_device_set_client_ops(serdev, &link_serdev_client_ops);

	return binding->driver->probe(dev, link, device_get_match_data(dev));
}

int keypanel_serdev_register(struct keypanel_link_binding *binding, struct module *owner)
{
	binding->serdev.driver.name = binding->driver->name;
	binding->serdev.driver.of_match_table = binding->driver->of_match_table;
	binding->serdev.probe = link_serdev_probe;

	return __serdev_device_driver_register(&binding->serdev, owner);
}
