/* SPDX-License-Identifier: GPL-2.0 */
/* A multicolour LED that may go while it is written. Inline, so the core needs no LED class. */
#ifndef _KEYPANEL_LEDS_H
#define _KEYPANEL_LEDS_H

#include <linux/device.h>
#include <linux/led-class-multicolor.h>
#include <linux/mutex.h>

static inline void keypanel_led_refuse_writes(void *data)
{
	struct led_classdev *cdev = data;

	mutex_lock(&cdev->led_access);
	led_sysfs_disable(cdev);
	mutex_unlock(&cdev->led_access);
}

/*
 * The LED class takes the trigger away first and the files last. A trigger that
 * is written in between would keep its timer and its list in freed memory.
 */
static inline int devm_keypanel_led_register(struct device *dev, struct led_classdev_mc *led)
{
	return devm_led_classdev_multicolor_register(dev, led) ?:
	       devm_add_action_or_reset(dev, keypanel_led_refuse_writes, &led->led_cdev);
}

#endif
