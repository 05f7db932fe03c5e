// SPDX-License-Identifier: GPL-2.0
/* SD3624: the attributes; see Documentation/ABI/testing/sysfs-class-keypanel-sd3624. */
#include <linux/device.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "sd3624.h"

static struct sd3624 *to_sd3624(struct device *dev)
{
	return to_keypanel(dev)->priv;
}

static ssize_t invert_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(to_sd3624(dev)->wanted.invert));
}

static ssize_t invert_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct sd3624 *sd = to_sd3624(dev);
	unsigned int invert;
	int ret;

	ret = keypanel_parse_uint(buf, 0, 1, &invert);
	if (ret)
		return ret;

	spin_lock_irq(&sd->lock);
	sd->wanted.invert = invert;
	spin_unlock_irq(&sd->lock);
	keypanel_kick(sd->kp);

	return count;
}
static DEVICE_ATTR_RW(invert);

static ssize_t group_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct sd3624 *sd = to_sd3624(dev);
	u8 groups[SD3624_MAX_KEYS];
	unsigned int key;
	int len = 0;

	spin_lock_irq(&sd->lock);
	memcpy(groups, sd->wanted.group, sizeof(groups));
	spin_unlock_irq(&sd->lock);

	for (key = 0; key < sd->keys; key++)
		len += sysfs_emit_at(buf, len, "%u%c", groups[key],
				     key + 1 < sd->keys ? ' ' : '\n');

	return len;
}

static ssize_t group_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct sd3624 *sd = to_sd3624(dev);
	u8 groups[SD3624_MAX_KEYS] = { };
	int given;

	given = keypanel_parse_list(buf, SD3624_GROUPS - 1, groups, sd->keys);
	if (given < 0)
		return given;
	if (given == 1)
		memset(groups, groups[0], sd->keys);
	else if (given != sd->keys)
		return -EINVAL;

	spin_lock_irq(&sd->lock);
	memcpy(sd->wanted.group, groups, sizeof(groups));
	spin_unlock_irq(&sd->lock);
	keypanel_kick(sd->kp);

	return count;
}
static DEVICE_ATTR_RW(group);

static ssize_t group_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct sd3624 *sd = to_sd3624(dev);
	unsigned int key, group;
	u8 modes[SD3624_GROUPS];
	unsigned long used = 0;
	int len = 0;

	spin_lock_irq(&sd->lock);
	memcpy(modes, sd->wanted.group_mode, sizeof(modes));
	for (key = 0; key < sd->keys; key++)
		used |= BIT(sd->wanted.group[key]);
	spin_unlock_irq(&sd->lock);

	for_each_set_bit(group, &used, SD3624_GROUPS)
		len += sysfs_emit_at(buf, len, "%u %d %d\n", group,
				     !!(modes[group] & SD3624_MODE_DISPLAY),
				     !!(modes[group] & SD3624_MODE_BACKLIGHT));

	return len;
}

static ssize_t group_mode_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	enum { GROUP, DISPLAY, BACKLIGHT, FIELDS };
	struct sd3624 *sd = to_sd3624(dev);
	u8 field[FIELDS];
	int given;

	given = keypanel_parse_list(buf, SD3624_GROUPS - 1, field, FIELDS);
	if (given != FIELDS)
		return given < 0 ? given : -EINVAL;
	if (field[DISPLAY] > 1 || field[BACKLIGHT] > 1)
		return -ERANGE;

	spin_lock_irq(&sd->lock);
	sd->wanted.group_mode[field[GROUP]] = (field[DISPLAY] ? SD3624_MODE_DISPLAY : 0) |
					      (field[BACKLIGHT] ? SD3624_MODE_BACKLIGHT : 0);
	sd->wanted.groups_due |= BIT(field[GROUP]);
	spin_unlock_irq(&sd->lock);
	keypanel_kick(sd->kp);

	return count;
}
static DEVICE_ATTR_RW(group_mode);

struct question {
	unsigned int key;
	u8 command;
	char text[SD3624_ANSWER_SIZE];
};

static int ask_in_worker(struct keypanel *kp, void *arg)
{
	struct question *question = arg;

	return sd3624_ask(kp->priv, question->key, question->command, question->text);
}

/* One call a key, so that pictures go out in between. */
static ssize_t show_answers(struct sd3624 *sd, u8 command, char *buf)
{
	struct question question = { .command = command };
	int ret, len = 0;

	for (; question.key < sd->keys; question.key++) {
		ret = keypanel_call(sd->kp, ask_in_worker, &question, sizeof(question));
		if (ret)
			return ret;
		len += sysfs_emit_at(buf, len, "%s\n", question.text);
	}

	return len;
}

static ssize_t key_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return show_answers(to_sd3624(dev), SD3624_READ_ID, buf);
}

static ssize_t serial_number_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return show_answers(to_sd3624(dev), SD3624_READ_SERIAL, buf);
}

/* Not for everybody: a read keeps the processor busy for milliseconds. */
static DEVICE_ATTR_ADMIN_RO(key_id);
static DEVICE_ATTR_ADMIN_RO(serial_number);

static struct attribute *sd3624_attrs[] = {
	&dev_attr_invert.attr,
	&dev_attr_group.attr,
	&dev_attr_group_mode.attr,
	&dev_attr_key_id.attr,
	&dev_attr_serial_number.attr,
	NULL
};

static umode_t sd3624_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	bool asks = attr == &dev_attr_key_id.attr || attr == &dev_attr_serial_number.attr;

	return asks && !to_sd3624(kobj_to_dev(kobj))->readable ? 0 : attr->mode;
}

static const struct attribute_group sd3624_group = {
	.attrs = sd3624_attrs,
	.is_visible = sd3624_attr_is_visible,
};

const struct attribute_group *sd3624_groups[] = { &sd3624_group, NULL };
