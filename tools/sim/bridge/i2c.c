// SPDX-License-Identifier: GPL-2.0
/* The virtual Pi's I2C adapters. */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>

#include "bridge.h"

struct bridge_i2c {
	struct i2c_adapter adapter;
	u32 hz;
};

static int bridge_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct bridge_i2c *i2c = container_of(adapter, struct bridge_i2c, adapter);
	int i, err;

	for (i = 0; i < count; i++) {
		bool read = msgs[i].flags & I2C_M_RD;
		struct bridge_transfer transfer = {
			.hz = i2c->hz,
			.address = msgs[i].addr,
			.flags = (read ? BRIDGE_I2C_READ : 0) |
				 (i == count - 1 ? BRIDGE_I2C_STOP : 0),
		};
		/* Start and stop, and nine clocks for the address and for each byte. */
		u64 bits = 2 + 9 * (1 + msgs[i].len);

		err = bridge_exchange(BRIDGE_I2C, adapter->nr, &transfer, bits,
				      read ? NULL : msgs[i].buf, read ? msgs[i].buf : NULL,
				      msgs[i].len);
		if (err)
			return err;
	}

	return count;
}

static u32 bridge_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm bridge_i2c_algorithm = {
	.master_xfer = bridge_i2c_xfer,
	.functionality = bridge_i2c_functionality,
};

static int bridge_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct bridge_i2c *i2c;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;

	if (device_property_read_u32(dev, "clock-frequency", &i2c->hz) || !i2c->hz)
		i2c->hz = I2C_MAX_STANDARD_MODE_FREQ;

	strscpy(i2c->adapter.name, "virtual-pi", sizeof(i2c->adapter.name));
	i2c->adapter.owner = THIS_MODULE;
	i2c->adapter.algo = &bridge_i2c_algorithm;
	i2c->adapter.dev.parent = dev;
	i2c->adapter.dev.of_node = dev->of_node;

	return devm_i2c_add_adapter(dev, &i2c->adapter);
}

static const struct of_device_id bridge_i2c_match[] = {
	{ .compatible = "keypanel,bridge-i2c" },
	{ }
};

struct platform_driver bridge_i2c_driver = {
	.driver = {
		.name = "bridge-i2c",
		.of_match_table = bridge_i2c_match,
	},
	.probe = bridge_i2c_probe,
};
