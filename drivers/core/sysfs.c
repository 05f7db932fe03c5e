// SPDX-License-Identifier: GPL-2.0
/* The attributes that the class gives a device. */

#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "internal.h"

static ssize_t keypanel_show_text(struct device *dev, enum keypanel_text which, char *buf)
{
	struct keypanel *kp = to_keypanel(dev);
	ssize_t len = -ENODATA;

	spin_lock_irq(&kp->lock);
	if (kp->texts[which][0])
		len = sysfs_emit(buf, "%s\n", kp->texts[which]);
	spin_unlock_irq(&kp->lock);

	return len;
}

static ssize_t model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return keypanel_show_text(dev, KEYPANEL_MODEL, buf);
}
static DEVICE_ATTR_RO(model);

static ssize_t firmware_version_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return keypanel_show_text(dev, KEYPANEL_FIRMWARE_VERSION, buf);
}
static DEVICE_ATTR_RO(firmware_version);

static ssize_t serial_number_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return keypanel_show_text(dev, KEYPANEL_SERIAL_NUMBER, buf);
}
static DEVICE_ATTR_RO(serial_number);

static ssize_t online_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", keypanel_is_online(to_keypanel(dev)));
}
static DEVICE_ATTR_RO(online);

static ssize_t offline_cause_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct keypanel *kp = to_keypanel(dev);

	return sysfs_emit(buf, "%s\n", keypanel_is_online(kp) ? "" : keypanel_cause(kp));
}
static DEVICE_ATTR_RO(offline_cause);

static int keypanel_parse_interval(const char *buf, unsigned int max, unsigned int *ms)
{
	int err = keypanel_parse_uint(buf, 0, max, ms);

	return !err && *ms && *ms < KEYPANEL_INTERVAL_MIN_MS ? -ERANGE : err;
}

static ssize_t refresh_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_keypanel(dev)->refresh_ms));
}

static ssize_t refresh_ms_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	unsigned int ms;
	int err;

	err = keypanel_parse_interval(buf, KEYPANEL_REFRESH_MAX_MS, &ms);
	if (err)
		return err;

	keypanel_set_refresh(to_keypanel(dev), ms);
	return count;
}
static DEVICE_ATTR_RW(refresh_ms);

static ssize_t idle_timeout_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", READ_ONCE(to_keypanel(dev)->idle.ms) / MSEC_PER_SEC);
}

static ssize_t idle_timeout_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct keypanel_timeout *idle = &to_keypanel(dev)->idle;
	unsigned int seconds;
	int err;

	err = keypanel_parse_uint(buf, 0, KEYPANEL_IDLE_MAX_S, &seconds);
	if (err)
		return err;

	keypanel_timeout_set_length(idle, seconds * MSEC_PER_SEC);
	keypanel_timeout_set(idle, false);
	return count;
}
static DEVICE_ATTR_RW(idle_timeout);

static int keypanel_store_expired(struct keypanel_timeout *timeout, const char *buf)
{
	unsigned int expired;
	int err;

	err = keypanel_parse_uint(buf, 0, 1, &expired);
	if (!err)
		keypanel_timeout_set(timeout, expired);
	return err;
}

static ssize_t idle_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", keypanel_is_idle(to_keypanel(dev)));
}

static ssize_t idle_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	return keypanel_store_expired(&to_keypanel(dev)->idle, buf) ?: (ssize_t)count;
}
static DEVICE_ATTR_RW(idle);

static ssize_t wake_only_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", keypanel_wakes_only(to_keypanel(dev)));
}

static ssize_t wake_only_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	unsigned int wake_only;
	int err;

	err = keypanel_parse_uint(buf, 0, 1, &wake_only);
	if (err)
		return err;

	WRITE_ONCE(to_keypanel(dev)->wake_only, wake_only);
	return count;
}
static DEVICE_ATTR_RW(wake_only);

static ssize_t stale_timeout_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_keypanel(dev)->stale.ms));
}

static ssize_t stale_timeout_ms_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct keypanel_timeout *stale = &to_keypanel(dev)->stale;
	unsigned int ms;
	int err;

	err = keypanel_parse_interval(buf, KEYPANEL_STALE_MAX_MS, &ms);
	if (err)
		return err;

	keypanel_timeout_set_length(stale, ms);
	/* A program that starts again sets the time first, and the old content must not return. */
	if (!ms)
		keypanel_timeout_set(stale, false);
	return count;
}
static DEVICE_ATTR_RW(stale_timeout_ms);

static ssize_t stale_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", keypanel_is_stale(to_keypanel(dev)));
}

static ssize_t stale_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	return keypanel_store_expired(&to_keypanel(dev)->stale, buf) ?: (ssize_t)count;
}
static DEVICE_ATTR_RW(stale);

static ssize_t reset_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	unsigned int one;
	int err;

	err = keypanel_parse_uint(buf, 1, 1, &one) ?: keypanel_restart(to_keypanel(dev));

	return err ?: count;
}
static DEVICE_ATTR_WO(reset);

static struct attribute *keypanel_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_online.attr,
	&dev_attr_offline_cause.attr,
	&dev_attr_firmware_version.attr,
	&dev_attr_serial_number.attr,
	&dev_attr_refresh_ms.attr,
	&dev_attr_idle_timeout.attr,
	&dev_attr_idle.attr,
	&dev_attr_wake_only.attr,
	&dev_attr_stale_timeout_ms.attr,
	&dev_attr_stale.attr,
	&dev_attr_reset.attr,
	NULL
};

static umode_t keypanel_attr_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	const struct keypanel_type *type = to_keypanel(kobj_to_dev(kobj))->type;
	bool of_idling = attr == &dev_attr_idle_timeout.attr || attr == &dev_attr_idle.attr ||
			 attr == &dev_attr_wake_only.attr;

	if ((attr == &dev_attr_firmware_version.attr && !type->has_firmware_version) ||
	    (attr == &dev_attr_serial_number.attr && !type->has_serial_number) ||
	    (attr == &dev_attr_refresh_ms.attr && !type->refresh) ||
	    (of_idling && !type->has_idle_timeout) ||
	    (attr == &dev_attr_reset.attr && !type->reset))
		return 0;

	return attr->mode;
}

static const struct attribute_group keypanel_group = {
	.attrs = keypanel_attrs,
	.is_visible = keypanel_attr_is_visible,
};

const struct attribute_group *keypanel_groups[] = {
	&keypanel_group,
	NULL
};
