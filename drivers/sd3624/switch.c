// SPDX-License-Identifier: GPL-2.0
/* SD3624: the switch contacts, which are isolated from the key's electronics, as evdev keys. */
#include <linux/atomic.h>
#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/input.h>
#include <linux/interrupt.h>
#include <linux/jiffies.h>
#include <linux/property.h>
#include <linux/workqueue.h>

#include "sd3624.h"

#define DEBOUNCE_MS		10
#define DEBOUNCE_MAX_MS		1000
/* A held key is read this often, since an expander can lose the edge of its release. */
#define HOLD_CHECK_MS		500

/* The codes after KEY_F24 include KEY_SUSPEND, so the macro keys follow. */
#define FUNCTION_KEYS		(KEY_F24 - KEY_F13 + 1)

struct sd3624_switch {
	struct keypanel *kp;
	struct gpio_desc *line;
	struct delayed_work settled;
	atomic_t moved;
	unsigned long debounce;
	unsigned int key;
};

static void sd3624_switch_settled(struct work_struct *work)
{
	struct sd3624_switch *sw = container_of(work, struct sd3624_switch, settled.work);
	bool moved = atomic_xchg(&sw->moved, 0);
	int closed = gpiod_get_value_cansleep(sw->line);

	if (closed < 0 || (!closed && !moved))
		keypanel_count(sw->kp, KEYPANEL_LOST_EVENTS);

	/*
	 * An expander that cannot be read must not leave the key down. A key that
	 * was let go in a fault, and is still held, is no new press.
	 */
	if (moved || closed <= 0)
		keypanel_report_key(sw->kp, sw->key, closed > 0);
	if (closed)
		queue_delayed_work(system_freezable_wq, &sw->settled,
				   msecs_to_jiffies(HOLD_CHECK_MS));
}

/* Freezable, because the line may be on an expander whose bus suspends. */
static void sd3624_switch_restart(struct sd3624_switch *sw)
{
	atomic_set(&sw->moved, 1);
	mod_delayed_work(system_freezable_wq, &sw->settled, sw->debounce);
}

static irqreturn_t sd3624_switch_irq(int irq, void *data)
{
	sd3624_switch_restart(data);
	return IRQ_HANDLED;
}

/* Finds the keys that were pressed while no edge could be seen. */
void sd3624_switches_sample(struct sd3624 *sd)
{
	unsigned int key;

	for (key = 0; sd->switches && key < sd->keys; key++)
		sd3624_switch_restart(&sd->switches[key]);
}

static int sd3624_switch_claim(struct sd3624 *sd, struct sd3624_switch *sw)
{
	struct device *dev = sd->kp->dev.parent;
	int irq, ret;

	ret = devm_delayed_work_autocancel(dev, &sw->settled, sd3624_switch_settled);
	if (ret)
		return ret;

	irq = gpiod_to_irq(sw->line);
	ret = irq < 0 ? irq :
	      devm_request_any_context_irq(dev, irq, sd3624_switch_irq,
					   IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING,
					   sd->kp->name, sw);
	if (ret < 0)
		return dev_err_probe(dev, ret,
				     "switch-gpios: entry %u is in use, or gives no interrupt\n",
				     sw->key);

	return 0;
}

int sd3624_switches_register(struct sd3624 *sd)
{
	struct device *dev = sd->kp->dev.parent;
	u32 debounce_ms = DEBOUNCE_MS;
	u16 codes[SD3624_MAX_KEYS];
	struct gpio_descs *lines;
	struct input_dev *input;
	unsigned int key;
	int ret;

	if (!device_property_present(dev, "switch-gpios"))
		return 0;

	lines = devm_sd3624_get_lines(sd, "switch", sd->keys, GPIOD_IN);
	if (IS_ERR(lines))
		return PTR_ERR(lines);

	ret = keypanel_property_u32(dev, "debounce-interval", 0, DEBOUNCE_MAX_MS, &debounce_ms);
	if (ret)
		return ret;

	for (key = 0; key < sd->keys; key++)
		codes[key] = key < FUNCTION_KEYS ? KEY_F13 + key : KEY_MACRO1 + key - FUNCTION_KEYS;

	input = devm_keypanel_keys_alloc(sd->kp, codes, sd->keys);
	if (IS_ERR(input))
		return PTR_ERR(input);

	ret = input_register_device(input);
	if (ret)
		return ret;

	sd->switches = devm_kcalloc(dev, sd->keys, sizeof(*sd->switches), GFP_KERNEL);
	if (!sd->switches)
		return -ENOMEM;

	for (key = 0; key < sd->keys && !ret; key++) {
		struct sd3624_switch *sw = &sd->switches[key];

		sw->kp = sd->kp;
		sw->key = key;
		sw->line = lines->desc[key];
		sw->debounce = msecs_to_jiffies(debounce_ms);
		ret = sd3624_switch_claim(sd, sw);
	}

	return ret;
}
