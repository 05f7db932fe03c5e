// SPDX-License-Identifier: GPL-2.0
/* SD3624: the two segments of each key's backlight as multicolour LEDs. */
#include <linux/device.h>
#include <linux/led-class-multicolor.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <keypanel/leds.h>

#include "sd3624.h"

struct sd3624_led {
	struct led_classdev_mc mc;
	struct mc_subled channels[SD3624_CHANNELS];
	struct sd3624 *sd;
	u8 *wanted;
};

static void sd3624_led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct sd3624_led *led = container_of(lcdev_to_mccdev(cdev), struct sd3624_led, mc);
	u8 rgb[SD3624_CHANNELS];
	unsigned long flags;
	unsigned int i;

	/* The LED class takes any intensity, and its own scaling would overflow. */
	for (i = 0; i < SD3624_CHANNELS; i++) {
		unsigned int intensity = READ_ONCE(led->channels[i].intensity);

		rgb[i] = DIV_ROUND_CLOSEST(min_t(unsigned int, intensity, SD3624_COLOUR_MAX) *
					   min_t(unsigned int, brightness, SD3624_COLOUR_MAX),
					   SD3624_COLOUR_MAX);
	}
	sd3624_limit_mix(rgb);

	spin_lock_irqsave(&led->sd->lock, flags);
	memcpy(led->wanted, rgb, sizeof(rgb));
	spin_unlock_irqrestore(&led->sd->lock, flags);
	keypanel_kick(led->sd->kp);
}

static int sd3624_led_register(struct sd3624 *sd, unsigned int key, enum sd3624_segment segment)
{
	static const u8 colours[] = { LED_COLOR_ID_RED, LED_COLOR_ID_GREEN, LED_COLOR_ID_BLUE };
	struct device *dev = sd->kp->dev.parent;
	struct led_classdev *cdev;
	struct sd3624_led *led;
	unsigned int i;

	led = devm_kzalloc(dev, sizeof(*led), GFP_KERNEL);
	if (!led)
		return -ENOMEM;

	led->sd = sd;
	led->wanted = sd->wanted.colours[key].rgb[segment];
	led->mc.subled_info = led->channels;
	led->mc.num_colors = SD3624_CHANNELS;

	cdev = &led->mc.led_cdev;
	cdev->name = sd3624_key_name(sd, ":rgb:", segment == SD3624_UPPER ? "upper" : "lower", key);
	if (!cdev->name)
		return -ENOMEM;
	cdev->max_brightness = SD3624_COLOUR_MAX;
	cdev->brightness_set = sd3624_led_set;

	/* The LCD shows nothing without light, so it starts white. */
	for (i = 0; i < SD3624_CHANNELS; i++) {
		led->channels[i].color_index = colours[i];
		led->channels[i].intensity = SD3624_COLOUR_MAX;
	}
	cdev->brightness = SD3624_COLOUR_MAX;
	sd3624_led_set(cdev, cdev->brightness);

	return devm_keypanel_led_register(dev, &led->mc);
}

int sd3624_leds_register(struct sd3624 *sd)
{
	unsigned int key;
	int ret = 0;

	for (key = 0; key < sd->keys && !ret; key++)
		ret = sd3624_led_register(sd, key, SD3624_UPPER) ?:
		      sd3624_led_register(sd, key, SD3624_LOWER);

	return ret;
}
