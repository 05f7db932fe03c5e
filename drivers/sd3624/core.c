// SPDX-License-Identifier: GPL-2.0
/*
 * [E3] SD3624: keys with a 36x24 LCD and a backlight of two colours.
 *
 * A key acknowledges nothing, so the device is online whenever its bus works.
 * Only a periodic refresh brings back a key that lost its power.
 */
#include <linux/device.h>
#include <linux/module.h>
#include <linux/overflow.h>
#include <linux/property.h>
#include <linux/string.h>

#include "sd3624.h"

#define LANE_SIZE	(SD3624_COLOURS_SIZE + SD3624_CHANGES_SIZE + 1)
#define REFRESH_MS	2000

static void sd3624_refresh(struct keypanel *kp)
{
	struct sd3624 *sd = kp->priv;

	sd->known = false;
}

static int sd3624_connect(struct keypanel *kp)
{
	struct sd3624 *sd = kp->priv;

	/* After a mere bus error, a key that is still held must not count as pressed anew. */
	if (!sd->powered)
		sd3624_switches_sample(sd);

	sd3624_refresh(kp);
	return 0;
}

/* The keys go on showing their picture, so it should be the last one. */
static void sd3624_power_down(struct keypanel *kp)
{
	struct sd3624 *sd = kp->priv;

	sd3624_update(kp);
	sd->powered = false;
}

static const char *const sd3624_counters[] = { "slow_clocks", NULL };

static const struct keypanel_type sd3624_type = {
	.prefix = "sd3624",
	.groups = sd3624_groups,
	.counters = sd3624_counters,
	.refresh_ms = REFRESH_MS,
	.connect = sd3624_connect,
	.update = sd3624_update,
	.refresh = sd3624_refresh,
	.power_down = sd3624_power_down,
};

/**
 * devm_sd3624_alloc() - allocate and name a device
 * @dev: the device that a transport bound
 * @keys: from 1 to SD3624_MAX_KEYS
 *
 * Return: the device, or an error pointer.
 */
struct sd3624 *devm_sd3624_alloc(struct device *dev, unsigned int keys)
{
	struct keypanel *kp;
	struct sd3624 *sd;
	unsigned int key;

	kp = devm_keypanel_alloc(dev, &sd3624_type, struct_size(sd, shown, keys));
	if (IS_ERR(kp))
		return ERR_CAST(kp);

	sd = kp->priv;
	sd->kp = kp;
	sd->keys = keys;
	spin_lock_init(&sd->lock);
	memset(sd->wanted.group_mode, SD3624_MODE_DISPLAY | SD3624_MODE_BACKLIGHT,
	       sizeof(sd->wanted.group_mode));

	for (key = 0; key < keys; key++) {
		sd->lanes[key].data = devm_kmalloc(dev, LANE_SIZE, GFP_KERNEL);
		if (!sd->lanes[key].data)
			return ERR_PTR(-ENOMEM);
	}

	return sd;
}
EXPORT_SYMBOL_GPL(devm_sd3624_alloc);

/**
 * devm_sd3624_register() - show a device to users, and start drawing
 * @sd: from devm_sd3624_alloc()
 * @bus: its transport
 * @context: handed to the transport
 *
 * Return: 0 or an error.
 */
int devm_sd3624_register(struct sd3624 *sd, const struct sd3624_bus *bus, void *context)
{
	struct device *dev = sd->kp->dev.parent;
	int ret;

	sd->bus = bus;
	sd->context = context;
	sd->frame_command = device_property_read_bool(dev, "e3,frame-command");
	sd->readable = device_property_read_bool(dev, "e3,readable");
	if (sd->readable && !bus->ask)
		return dev_err_probe(dev, -EINVAL,
				     "e3,readable needs GPIO lines, since the key makes the clock\n");

	keypanel_set_text(sd->kp, KEYPANEL_MODEL, "SD3624");

	ret = sd3624_switches_register(sd);
	if (ret)
		return ret;

	ret = sd3624_fb_register(sd);
	if (ret)
		return ret;

	ret = sd3624_leds_register(sd);
	if (ret)
		return ret;

	return devm_keypanel_register(sd->kp);
}
EXPORT_SYMBOL_GPL(devm_sd3624_register);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("[E3] SD3624 LCD keys");
MODULE_LICENSE("GPL");
