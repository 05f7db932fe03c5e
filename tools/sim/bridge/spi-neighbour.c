// SPDX-License-Identifier: GPL-2.0
/* Another chip on an SPI bus. Like a touch or CAN controller, it uses spi_async(). */

#include <linux/completion.h>
#include <linux/mod_devicetable.h>
#include <linux/spi/spi.h>

#include "bridge.h"

static void neighbour_done(void *done)
{
	complete(done);
}

/* Each write sends one message, and gives its error. */
static ssize_t send_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct spi_transfer transfer = { .tx_buf = buf, .len = count };
	DECLARE_COMPLETION_ONSTACK(done);
	struct spi_message message;
	int err;

	spi_message_init_with_transfers(&message, &transfer, 1);
	message.complete = neighbour_done;
	message.context = &done;
	err = spi_async(to_spi_device(dev), &message);
	if (err)
		return err;

	wait_for_completion(&done);
	return message.status ?: (ssize_t)count;
}
static DEVICE_ATTR_WO(send);

static struct attribute *neighbour_attrs[] = {
	&dev_attr_send.attr,
	NULL
};
ATTRIBUTE_GROUPS(neighbour);

static const struct spi_device_id neighbour_ids[] = {
	{ .name = "spi-neighbour" },
	{ }
};

struct spi_driver bridge_neighbour_driver = {
	.driver = {
		.name = "spi-neighbour",
		.dev_groups = neighbour_groups,
	},
	.id_table = neighbour_ids,
};
