// SPDX-License-Identifier: GPL-2.0
/* The CDS1's own attributes; see Documentation/ABI/testing/sysfs-class-keypanel-cds1. */

#include <linux/bitops.h>
#include <linux/capability.h>
#include <linux/sysfs.h>

#include "cds1.h"

/* Both angles of TOUCH_CFG go up in three such steps (manual, 6.6.1). */
#define CDS1_ANGLE_STEP		15
#define CDS1_ANGLE_RANGE	(3 * CDS1_ANGLE_STEP)
#define CDS1_SNAP_ANGLE_MIN	15
#define CDS1_ROTATION_ANGLE_MIN	45

static ssize_t scene_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct cds1 *cds1 = dev_to_cds1(dev);
	struct cds1_settings settings;
	char text[CDS1_SCENE_SIZE];

	spin_lock_irq(&cds1->lock);
	settings = cds1->wanted.settings;
	spin_unlock_irq(&cds1->lock);

	cds1_scene_format(&settings, text);
	return sysfs_emit(buf, "%s\n", text);
}

static ssize_t scene_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	int err = cds1_want_scene(dev_to_cds1(dev), buf, count);

	return err ?: (ssize_t)count;
}
static DEVICE_ATTR_RW(scene);

static ssize_t menu_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(dev_to_cds1(dev)->wanted.menu));
}
static DEVICE_ATTR_RO(menu);

static ssize_t video_playing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(dev_to_cds1(dev)->wanted.video_playing));
}
static DEVICE_ATTR_RO(video_playing);

static ssize_t screen_saver_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 mode = cds1_wanted(dev_to_cds1(dev), CDS1_SWITCH_MODE);

	return sysfs_emit(buf, "%d\n", !!(mode & CDS1_SCREEN_SAVER));
}

static ssize_t screen_saver_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	unsigned int on;
	int err;

	err = keypanel_parse_uint(buf, 0, 1, &on);
	if (err)
		return err;

	cds1_want_screen_saver(dev_to_cds1(dev), on);
	return count;
}
static DEVICE_ATTR_RW(screen_saver);

static ssize_t cds1_show_angle(struct device *dev, char *buf, u8 field, unsigned int least)
{
	u8 bits = cds1_wanted(dev_to_cds1(dev), CDS1_TOUCH_CFG) & field;

	return sysfs_emit(buf, "%u\n", least + (bits >> __ffs(field)) * CDS1_ANGLE_STEP);
}

static ssize_t cds1_store_angle(struct device *dev, const char *buf, size_t count, u8 field,
				unsigned int least)
{
	unsigned int angle;
	int err;

	err = keypanel_parse_uint(buf, least, least + CDS1_ANGLE_RANGE, &angle);
	if (err)
		return err;
	if (angle % CDS1_ANGLE_STEP)
		return -EINVAL;

	cds1_want(dev_to_cds1(dev), CDS1_TOUCH_CFG, field,
		  (angle - least) / CDS1_ANGLE_STEP << __ffs(field));
	return count;
}

static ssize_t rotation_speed_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return cds1_show_angle(dev, buf, CDS1_ROTATION_SPEED, CDS1_ROTATION_ANGLE_MIN);
}

static ssize_t rotation_speed_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	return cds1_store_angle(dev, buf, count, CDS1_ROTATION_SPEED, CDS1_ROTATION_ANGLE_MIN);
}
static DEVICE_ATTR_RW(rotation_speed);

static ssize_t snap_angle_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return cds1_show_angle(dev, buf, CDS1_SNAP_SENSITIVITY, CDS1_SNAP_ANGLE_MIN);
}

static ssize_t snap_angle_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	return cds1_store_angle(dev, buf, count, CDS1_SNAP_SENSITIVITY, CDS1_SNAP_ANGLE_MIN);
}
static DEVICE_ATTR_RW(snap_angle);

static ssize_t wheel_steps_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(dev_to_cds1(dev)->wheel.steps));
}

static ssize_t wheel_steps_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	unsigned int steps;
	int err;

	err = keypanel_parse_uint(buf, 1, CDS1_SEGMENTS, &steps);
	if (err)
		return err;

	WRITE_ONCE(dev_to_cds1(dev)->wheel.steps, steps);
	return count;
}
static DEVICE_ATTR_RW(wheel_steps);

static ssize_t error_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", cds1_error_text(READ_ONCE(dev_to_cds1(dev)->error)));
}
static DEVICE_ATTR_RO(error);

static ssize_t reset_reason_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	/* By bit of RESET_REASON. */
	static const char *const reasons[] = {
		NULL, "brown-out", "pin", "power-on", "software", "independent-watchdog",
		"window-watchdog", "low-power",
	};
	u8 bits = READ_ONCE(dev_to_cds1(dev)->reset_reason);
	int len = 0, i;

	for (i = ARRAY_SIZE(reasons) - 1; reasons[i]; i--)
		if (bits & BIT(i))
			len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "", reasons[i]);

	return len + sysfs_emit_at(buf, len, "%s\n", len ? "" : "none");
}
static DEVICE_ATTR_RO(reset_reason);

static ssize_t config_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(dev_to_cds1(dev)->config_mode));
}

static int cds1_enter_config_mode(struct keypanel *kp, void *unused)
{
	struct cds1 *cds1 = kp->priv;
	u8 mode = cds1->sent.settings.regs[CDS1_SWITCH_MODE] | CDS1_CONFIG_MODE;
	int err = cds1_write_now(cds1, CDS1_SWITCH_MODE, &mode, 1);

	if (err)
		return err;

	WRITE_ONCE(cds1->config_mode, true);
	cds1_drive_may_change(cds1);
	return 0;
}

/* Only a power cycle undoes it, so access to the file is not enough. */
static ssize_t config_mode_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	unsigned int one;
	int err;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	err = keypanel_parse_uint(buf, 1, 1, &one) ?:
	      keypanel_call(to_keypanel(dev), cds1_enter_config_mode, NULL, 0);

	return err ?: (ssize_t)count;
}
static DEVICE_ATTR_RW(config_mode);

static struct attribute *cds1_attrs[] = {
	&dev_attr_scene.attr,
	&dev_attr_menu.attr,
	&dev_attr_video_playing.attr,
	&dev_attr_screen_saver.attr,
	&dev_attr_rotation_speed.attr,
	&dev_attr_snap_angle.attr,
	&dev_attr_wheel_steps.attr,
	&dev_attr_error.attr,
	&dev_attr_reset_reason.attr,
	&dev_attr_config_mode.attr,
	NULL
};

const struct attribute_group cds1_group = {
	.attrs = cds1_attrs,
};
