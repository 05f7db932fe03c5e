// SPDX-License-Identifier: GPL-2.0
/* SD3624: all keys as one framebuffer, tiled from left to right and then downwards. */
#include <linux/bits.h>
#include <linux/device.h>
#include <linux/math.h>

#include <keypanel/fb.h>

#include "sd3624.h"

static void sd3624_fb_changed(struct keypanel *kp, unsigned int index)
{
	struct sd3624 *sd = kp->priv;
	unsigned long flags;

	spin_lock_irqsave(&sd->lock, flags);
	sd->wanted.picture_due = true;
	spin_unlock_irqrestore(&sd->lock, flags);
	keypanel_kick(kp);
}

static int sd3624_fb_flush(struct keypanel *kp, unsigned int index)
{
	int ret = sd3624_update(kp);

	/* The worker's own next update then tries again, and decides whether we are offline. */
	if (ret)
		keypanel_kick(kp);
	return ret;
}

static void sd3624_fb_blank(struct keypanel *kp, unsigned int index, bool blank)
{
	struct sd3624 *sd = kp->priv;

	spin_lock_irq(&sd->lock);
	sd->wanted.blank = blank;
	spin_unlock_irq(&sd->lock);
	keypanel_kick(kp);
}

int sd3624_fb_register(struct sd3624 *sd)
{
	struct keypanel_fb_config config = {
		.format = KEYPANEL_FB_MONO,
		.bits_per_pixel = 1,
		.changed = sd3624_fb_changed,
		.flush = sd3624_fb_flush,
		.blank = sd3624_fb_blank,
	};
	struct device *dev = sd->kp->dev.parent;
	u32 *depth = &config.bits_per_pixel;
	int ret;

	sd->columns = sd->keys;
	ret = keypanel_property_u32(dev, "e3,columns", 1, sd->keys, &sd->columns);
	if (ret)
		return ret;

	ret = keypanel_property_u32(dev, "e3,bits-per-pixel", 1, 32, depth);
	if (ret)
		return ret;
	if (*depth != 1 && *depth != 16 && *depth != 32)
		return dev_err_probe(dev, -EINVAL, "e3,bits-per-pixel must be 1, 16 or 32\n");

	config.width = sd->columns * SD3624_WIDTH;
	config.height = DIV_ROUND_UP(sd->keys, sd->columns) * SD3624_HEIGHT;
	sd->pitch = DIV_ROUND_UP(config.width, BITS_PER_BYTE);
	sd->picture = devm_kmalloc_array(dev, config.height, sd->pitch, GFP_KERNEL);
	if (!sd->picture)
		return -ENOMEM;

	sd->fb = devm_keypanel_fb_register(sd->kp, &config);
	return PTR_ERR_OR_ZERO(sd->fb);
}
