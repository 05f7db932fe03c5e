// SPDX-License-Identifier: GPL-2.0
/* The keypanel class: names, lifetime and power management. */

#include <linux/ctype.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "internal.h"

/* A name is taken from allocation on, before the class device exists. */
static LIST_HEAD(keypanel_named);
static DEFINE_MUTEX(keypanel_names_lock);

/*
 * The class device is a child of the bound device. So it stops before its bus
 * and starts after it, whichever bus that is.
 */
static int keypanel_suspend(struct device *dev)
{
	keypanel_worker_power_down(to_keypanel(dev));
	return 0;
}

static int keypanel_resume(struct device *dev)
{
	keypanel_worker_start(to_keypanel(dev));
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(keypanel_pm_ops, keypanel_suspend, keypanel_resume);

static void keypanel_release(struct device *dev)
{
	struct keypanel *kp = to_keypanel(dev);

	sysfs_put(kp->idle.attribute);
	sysfs_put(kp->stale.attribute);
	sysfs_put(kp->directory);
	kvfree(kp->priv);
	kfree(kp);
}

static struct class keypanel_class = {
	.name = "keypanel",
	.dev_groups = keypanel_groups,
	.dev_release = keypanel_release,
	.shutdown_pre = keypanel_suspend,
	.pm = pm_sleep_ptr(&keypanel_pm_ops),
};

static bool keypanel_name_is_taken(const char *name)
{
	struct keypanel *other;

	list_for_each_entry(other, &keypanel_named, node)
		if (!strcmp(other->name, name))
			return true;
	return false;
}

/* A label becomes part of paths, LED names and udev rules. */
static bool keypanel_label_is_valid(const char *label)
{
	if (strlen(label) >= KEYPANEL_NAME_SIZE || !isalnum(*label))
		return false;

	for (; *label; label++)
		if (!isascii(*label) || !(isalnum(*label) || strchr("-_.", *label)))
			return false;
	return true;
}

static int keypanel_take_name(struct keypanel *kp)
{
	struct device *parent = kp->dev.parent;
	const char *label = NULL;
	unsigned int n = 0;
	int err = 0;

	if (device_property_present(parent, "label") &&
	    (device_property_read_string(parent, "label", &label) ||
	     !keypanel_label_is_valid(label)))
		return dev_err_probe(parent, -EINVAL,
				     "label must be a letter or digit and up to %d more, or - _ .\n",
				     KEYPANEL_NAME_SIZE - 2);

	mutex_lock(&keypanel_names_lock);
	if (label) {
		strscpy(kp->name, label, sizeof(kp->name));
		if (keypanel_name_is_taken(label))
			err = dev_err_probe(parent, -EEXIST, "label \"%s\" is in use\n", label);
	} else {
		do {
			snprintf(kp->name, sizeof(kp->name), "%s-%u", kp->type->prefix, n++);
		} while (keypanel_name_is_taken(kp->name));
	}
	if (!err)
		list_add(&kp->node, &keypanel_named);
	mutex_unlock(&keypanel_names_lock);

	return err;
}

static int keypanel_read_interval(struct device *dev, const char *name, u32 max, u32 *ms)
{
	int err = keypanel_property_u32(dev, name, 0, max, ms);

	if (!err && *ms && *ms < KEYPANEL_INTERVAL_MIN_MS)
		return dev_err_probe(dev, -EINVAL, "%s must be 0, or %d and up\n", name,
				     KEYPANEL_INTERVAL_MIN_MS);
	return err;
}

static int keypanel_read_times(struct keypanel *kp)
{
	struct device *parent = kp->dev.parent;
	u32 seconds = 0;
	int err;

	if (kp->type->refresh) {
		kp->refresh_ms = kp->type->refresh_ms;
		err = keypanel_read_interval(parent, "refresh-interval-ms",
					     KEYPANEL_REFRESH_MAX_MS, &kp->refresh_ms);
		if (err)
			return err;
	}

	if (kp->type->has_idle_timeout) {
		err = keypanel_property_u32(parent, "idle-timeout-sec", 0, KEYPANEL_IDLE_MAX_S,
					    &seconds);
		if (err)
			return err;
		kp->idle.ms = seconds * MSEC_PER_SEC;
		kp->wake_only = device_property_read_bool(parent, "touch-wakes-only");
	}

	return keypanel_read_interval(parent, "stale-timeout-ms", KEYPANEL_STALE_MAX_MS,
				      &kp->stale.ms);
}

static void keypanel_free(void *data)
{
	struct keypanel *kp = data;

	mutex_lock(&keypanel_names_lock);
	list_del(&kp->node);
	mutex_unlock(&keypanel_names_lock);

	/* For a probe that failed with a file already open. */
	spin_lock_irq(&kp->lock);
	kp->removed = true;
	spin_unlock_irq(&kp->lock);

	keypanel_put(kp);
}

/**
 * devm_keypanel_alloc() - allocate and name a device
 * @parent: the bound device, whose label, refresh and time-outs are read
 * @type: the driver's description
 * @priv_size: how many zeroed bytes &keypanel.priv points to
 *
 * Return: the device, or an error pointer. A bad property has been logged.
 */
struct keypanel *devm_keypanel_alloc(struct device *parent, const struct keypanel_type *type,
				     size_t priv_size)
{
	struct keypanel *kp;
	int err;

	kp = kzalloc(sizeof(*kp), GFP_KERNEL);
	if (!kp)
		return ERR_PTR(-ENOMEM);

	kp->type = type;
	INIT_LIST_HEAD(&kp->node);
	keypanel_worker_init(kp);
	device_initialize(&kp->dev);
	kp->dev.class = &keypanel_class;
	kp->dev.parent = parent;
	kp->dev.groups = type->groups;

	err = devm_add_action_or_reset(parent, keypanel_free, kp);
	if (err)
		return ERR_PTR(err);

	kp->priv = kvzalloc(priv_size, GFP_KERNEL);
	if (!kp->priv)
		return ERR_PTR(-ENOMEM);

	err = keypanel_read_times(kp) ?: keypanel_take_name(kp) ?:
	      dev_set_name(&kp->dev, "%s", kp->name);

	return err ? ERR_PTR(err) : kp;
}
EXPORT_SYMBOL_GPL(devm_keypanel_alloc);

static void keypanel_unregister(void *data)
{
	struct keypanel *kp = data;

	/* First, because device_del() waits for attributes that wait for the worker. */
	keypanel_worker_remove(kp);
	keypanel_stats_remove(kp);
	device_del(&kp->dev);
}

/**
 * devm_keypanel_register() - show a device to users and start its worker
 * @kp: the device
 *
 * The hardware need not be there: the worker looks for it.
 *
 * Return: 0 or an error.
 */
int devm_keypanel_register(struct keypanel *kp)
{
	int err;

	err = device_add(&kp->dev);
	if (err)
		return err;

	WRITE_ONCE(kp->directory, sysfs_get(kp->dev.kobj.sd));
	keypanel_timeout_publish(&kp->idle, "idle");
	keypanel_timeout_publish(&kp->stale, "stale");
	keypanel_stats_add(kp);

	err = devm_add_action_or_reset(kp->dev.parent, keypanel_unregister, kp);
	if (err)
		return err;

	keypanel_worker_start(kp);
	return 0;
}
EXPORT_SYMBOL_GPL(devm_keypanel_register);

static int __init keypanel_init(void)
{
	int err;

	err = keypanel_workers_init();
	if (err)
		return err;

	err = class_register(&keypanel_class);
	if (err) {
		keypanel_workers_exit();
		return err;
	}

	keypanel_stats_init();
	return 0;
}
subsys_initcall(keypanel_init);

static void __exit keypanel_exit(void)
{
	keypanel_stats_exit();
	class_unregister(&keypanel_class);
	keypanel_workers_exit();
}
module_exit(keypanel_exit);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("Device class for control-panel keys and displays");
MODULE_LICENSE("GPL");
