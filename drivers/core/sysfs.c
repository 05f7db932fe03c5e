// SPDX-License-Identifier: GPL-2.0
/* The attributes that the class gives a device. */

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "internal.h"

void keypanel_notify(struct keypanel *kp, const char *attribute)
{
	/* Unlike kobj.sd, this stays valid while the device is being deleted. */
	struct kernfs_node *directory = READ_ONCE(kp->directory);
	struct kernfs_node *file = directory ? sysfs_get_dirent(directory, attribute) : NULL;

	if (file) {
		sysfs_notify_dirent(file);
		sysfs_put(file);
	}
}
EXPORT_SYMBOL_GPL(keypanel_notify);

/**
 * keypanel_set_text() - set model, firmware_version or serial_number
 * @kp: the device
 * @which: the attribute, which gives -ENODATA until it is set
 * @fmt: as for printf(), without a newline
 * @...: its arguments
 */
void keypanel_set_text(struct keypanel *kp, enum keypanel_text which, const char *fmt, ...)
{
	unsigned long flags;
	va_list args;

	va_start(args, fmt);
	spin_lock_irqsave(&kp->lock, flags);
	vsnprintf(kp->texts[which], KEYPANEL_TEXT_SIZE, fmt, args);
	spin_unlock_irqrestore(&kp->lock, flags);
	va_end(args);
}
EXPORT_SYMBOL_GPL(keypanel_set_text);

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

static ssize_t refresh_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_keypanel(dev)->refresh_ms));
}

static ssize_t refresh_ms_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	unsigned int ms;
	int err;

	err = keypanel_parse_uint(buf, 0, KEYPANEL_REFRESH_MAX_MS, &ms);
	if (err)
		return err;
	if (ms && ms < KEYPANEL_REFRESH_MIN_MS)
		return -ERANGE;

	keypanel_set_refresh(to_keypanel(dev), ms);
	return count;
}
static DEVICE_ATTR_RW(refresh_ms);

static ssize_t idle_timeout_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_keypanel(dev)->idle_timeout));
}

static ssize_t idle_timeout_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	unsigned int seconds;
	int err;

	err = keypanel_parse_uint(buf, 0, KEYPANEL_IDLE_MAX_S, &seconds);
	if (err)
		return err;

	keypanel_set_idle_timeout(to_keypanel(dev), seconds);
	return count;
}
static DEVICE_ATTR_RW(idle_timeout);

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
	&dev_attr_reset.attr,
	NULL
};

static umode_t keypanel_attr_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	const struct keypanel_type *type = to_keypanel(kobj_to_dev(kobj))->type;

	if ((attr == &dev_attr_firmware_version.attr && !type->has_firmware_version) ||
	    (attr == &dev_attr_serial_number.attr && !type->has_serial_number) ||
	    (attr == &dev_attr_refresh_ms.attr && !type->refresh) ||
	    (attr == &dev_attr_idle_timeout.attr && !type->has_idle_timeout) ||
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
