// SPDX-License-Identifier: GPL-2.0
/* A device's keys as an input device. */

#include <linux/export.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spinlock.h>

#include <keypanel/core.h>
#include <keypanel/keys.h>

struct keypanel_keys {
	struct input_dev *input;
	u16 map[KEYPANEL_MAX_KEYS];

	/* Guards the members below, and keeps a report's events together. */
	spinlock_t lock;
	DECLARE_BITMAP(down, KEYPANEL_MAX_KEYS);
	/* The map may change while a key is held. */
	u16 pressed_as[KEYPANEL_MAX_KEYS];
};

static int keypanel_read_keycodes(struct device *dev, u16 *map, unsigned int count)
{
	static const char name[] = "linux,keycodes";
	u32 codes[KEYPANEL_MAX_KEYS];
	int given, i;

	if (!device_property_present(dev, name))
		return 0;

	given = device_property_count_u32(dev, name);
	if (given < 1 || given > count || device_property_read_u32_array(dev, name, codes, given))
		return dev_err_probe(dev, -EINVAL, "%s must hold 1 to %u key codes\n", name, count);

	for (i = 0; i < given; i++) {
		if (codes[i] > KEY_MAX)
			return dev_err_probe(dev, -EINVAL, "%s: %u is no key code\n",
					     name, codes[i]);
		map[i] = codes[i];
	}

	return 0;
}

/* This goes before linux,keycodes, in which an overlay spells out its defaults. */
static int keypanel_number_keys(struct device *dev, u16 *map, unsigned int count)
{
	unsigned int i;
	u32 first = 0;
	int err;

	err = keypanel_property_u32(dev, "first-keycode", 1, KEY_CNT - count, &first);
	for (i = 0; first && i < count; i++)
		map[i] = first + i;

	return err;
}

/**
 * devm_keypanel_keys_alloc() - allocate a device's input device
 * @kp: the device
 * @defaults: a code for each key; linux,keycodes and first-keycode replace them
 * @count: how many keys there are
 *
 * The driver adds what else it has, and calls input_register_device(). The
 * input device's driver data is @kp.
 *
 * Return: the input device, or an error pointer.
 */
struct input_dev *devm_keypanel_keys_alloc(struct keypanel *kp, const u16 *defaults,
					   unsigned int count)
{
	struct device *dev = kp->dev.parent;
	struct keypanel_keys *keys;
	struct input_dev *input;
	unsigned int i;
	int err;

	if (count > KEYPANEL_MAX_KEYS)
		return ERR_PTR(-EINVAL);

	keys = devm_kzalloc(dev, sizeof(*keys), GFP_KERNEL);
	if (!keys)
		return ERR_PTR(-ENOMEM);

	memcpy(keys->map, defaults, count * sizeof(*defaults));
	err = keypanel_read_keycodes(dev, keys->map, count) ?:
	      keypanel_number_keys(dev, keys->map, count);
	if (err)
		return ERR_PTR(err);

	input = devm_input_allocate_device(dev);
	if (!input)
		return ERR_PTR(-ENOMEM);

	input->phys = devm_kasprintf(dev, GFP_KERNEL, "keypanel/%s", kp->name);
	if (!input->phys)
		return ERR_PTR(-ENOMEM);

	input->name = kp->name;
	input->id.bustype = BUS_HOST;
	input->keycode = keys->map;
	input->keycodesize = sizeof(keys->map[0]);
	input->keycodemax = count;
	input_set_capability(input, EV_MSC, MSC_SCAN);
	for (i = 0; i < count; i++)
		input_set_capability(input, EV_KEY, keys->map[i]);
	input_set_drvdata(input, kp);

	spin_lock_init(&keys->lock);
	keys->input = input;
	kp->keys = keys;

	return input;
}
EXPORT_SYMBOL_GPL(devm_keypanel_keys_alloc);

static bool keypanel_code_is_held(const struct keypanel_keys *keys, u16 code)
{
	unsigned int i;

	for_each_set_bit(i, keys->down, KEYPANEL_MAX_KEYS)
		if (keys->pressed_as[i] == code)
			return true;
	return false;
}

/* SYN_REPORT with 1 is how the input core, too, marks a release that no finger made. */
static void keypanel_set_key(struct keypanel_keys *keys, unsigned int index, bool down,
			     bool made_up)
{
	unsigned long flags;
	u16 code;

	spin_lock_irqsave(&keys->lock, flags);
	if (test_bit(index, keys->down) != down) {
		__assign_bit(index, keys->down, down);
		if (down)
			keys->pressed_as[index] = READ_ONCE(keys->map[index]);
		code = keys->pressed_as[index];

		input_event(keys->input, EV_MSC, MSC_SCAN, index);
		input_report_key(keys->input, code, keypanel_code_is_held(keys, code));
		input_event(keys->input, EV_SYN, SYN_REPORT, made_up);
	}
	spin_unlock_irqrestore(&keys->lock, flags);
}

/**
 * keypanel_report_key() - report a key's state, if it has changed
 * @kp: the device
 * @index: the key
 * @down: whether it is pressed
 */
void keypanel_report_key(struct keypanel *kp, unsigned int index, bool down)
{
	if (WARN_ON_ONCE(index >= kp->keys->input->keycodemax))
		return;

	/* The release of a press that was not reported is no change. */
	if (keypanel_activity(kp) || !down)
		keypanel_set_key(kp->keys, index, down, false);
}
EXPORT_SYMBOL_GPL(keypanel_report_key);

/**
 * keypanel_report_stroke() - report a press and its release
 * @kp: the device
 * @index: the key
 */
void keypanel_report_stroke(struct keypanel *kp, unsigned int index)
{
	keypanel_report_key(kp, index, true);
	keypanel_report_key(kp, index, false);
}
EXPORT_SYMBOL_GPL(keypanel_report_stroke);

/**
 * keypanel_release_keys() - release every key that is down
 * @kp: the device
 *
 * The class does this whenever the device goes offline.
 */
void keypanel_release_keys(struct keypanel *kp)
{
	unsigned int i;

	for (i = 0; kp->keys && i < kp->keys->input->keycodemax; i++)
		keypanel_set_key(kp->keys, i, false, true);
}
EXPORT_SYMBOL_GPL(keypanel_release_keys);
