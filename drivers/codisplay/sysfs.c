// SPDX-License-Identifier: GPL-2.0
/* The Codisplay's attributes, and scrolling. */

#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/jiffies.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "codisplay.h"

#define SCROLL_DEFAULT_MS	500
#define SCROLL_MAX_MS		(24 * 3600 * 1000)

static struct codisplay *to_codisplay(struct device *dev)
{
	return to_keypanel(dev)->priv;
}

static bool is_scrolling(struct codisplay *cd)
{
	return cd->scroll_step_ms && cd->pattern_count > cd->digits;
}

/* Shows the change, and gives it a whole step before it scrolls. */
static void show_and_scroll(struct codisplay *cd)
{
	lockdep_assert_held(&cd->lock);

	cancel_delayed_work(&cd->scroll_work);
	if (is_scrolling(cd))
		schedule_delayed_work(&cd->scroll_work, msecs_to_jiffies(cd->scroll_step_ms));
	keypanel_kick(cd->kp);
}

static void scroll_work(struct work_struct *work)
{
	struct codisplay *cd = container_of(work, struct codisplay, scroll_work.work);

	mutex_lock(&cd->lock);
	/* If it is pending, a writer has begun a new step while this one waited for the lock. */
	if (is_scrolling(cd) && !delayed_work_pending(&cd->scroll_work)) {
		cd->scroll_position = (cd->scroll_position + 1) % cd->pattern_count;
		show_and_scroll(cd);
	}
	mutex_unlock(&cd->lock);
}

int codisplay_message_init(struct codisplay *cd, struct device *dev)
{
	codisplay_text_default_map(&cd->map);
	cd->scroll_step_ms = SCROLL_DEFAULT_MS;

	return devm_delayed_work_autocancel(dev, &cd->scroll_work, scroll_work);
}

static void render_message(struct codisplay *cd)
{
	cd->pattern_count = codisplay_text_render(&cd->map, cd->message, strlen(cd->message),
						  cd->patterns);
}

static ssize_t message_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct codisplay *cd = to_codisplay(dev);
	ssize_t len;

	mutex_lock(&cd->lock);
	len = sysfs_emit(buf, "%s\n", cd->message);
	mutex_unlock(&cd->lock);

	return len;
}

static ssize_t message_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	size_t len = codisplay_text_length(buf, count);
	struct codisplay *cd = to_codisplay(dev);

	if (len > CODISPLAY_MESSAGE_MAX)
		return -ERANGE;

	mutex_lock(&cd->lock);
	memcpy(cd->message, buf, len);
	cd->message[len] = '\0';
	render_message(cd);
	cd->scroll_position = 0;
	show_and_scroll(cd);
	mutex_unlock(&cd->lock);
	keypanel_content_written(cd->kp);

	return count;
}
static DEVICE_ATTR_RW(message);

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_codisplay(dev)->scroll_step_ms));
}

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct codisplay *cd = to_codisplay(dev);
	unsigned int ms;
	int ret;

	ret = keypanel_parse_uint(buf, 0, SCROLL_MAX_MS, &ms);
	if (ret)
		return ret;

	mutex_lock(&cd->lock);
	WRITE_ONCE(cd->scroll_step_ms, ms);
	show_and_scroll(cd);
	mutex_unlock(&cd->lock);

	return count;
}
static DEVICE_ATTR_RW(scroll_step_ms);

static ssize_t map_seg7_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct codisplay *cd = to_codisplay(dev);

	mutex_lock(&cd->lock);
	memcpy(buf, &cd->map, sizeof(cd->map));
	mutex_unlock(&cd->lock);

	return sizeof(cd->map);
}

static ssize_t map_seg7_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct codisplay *cd = to_codisplay(dev);

	if (count != sizeof(cd->map))
		return -EINVAL;

	mutex_lock(&cd->lock);
	memcpy(&cd->map, buf, count);
	/* Raw patterns have no message, and stay as they are. */
	if (cd->message[0])
		render_message(cd);
	mutex_unlock(&cd->lock);
	keypanel_kick(cd->kp);

	return count;
}
static DEVICE_ATTR_RW(map_seg7);

static ssize_t num_chars_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_codisplay(dev)->digits);
}
static DEVICE_ATTR_RO(num_chars);

static ssize_t segments_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct codisplay *cd = to_codisplay(dev);
	u8 digits[CODISPLAY_INDICATORS];
	unsigned int i;
	int len = 0;

	codisplay_wanted_digits(cd, digits);
	for (i = 0; i < cd->digits; i++)
		len += sysfs_emit_at(buf, len, "0x%02x%c", digits[i],
				     i + 1 < cd->digits ? ' ' : '\n');

	return len;
}

static ssize_t segments_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct codisplay *cd = to_codisplay(dev);
	u8 patterns[CODISPLAY_INDICATORS];
	int ret;

	ret = keypanel_parse_list(buf, U8_MAX, patterns, cd->digits);
	if (ret < 0)
		return ret;

	mutex_lock(&cd->lock);
	cd->message[0] = '\0';
	memcpy(cd->patterns, patterns, ret);
	cd->pattern_count = ret;
	show_and_scroll(cd);
	mutex_unlock(&cd->lock);
	keypanel_content_written(cd->kp);

	return count;
}
static DEVICE_ATTR_RW(segments);

static ssize_t dip_switches_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct codisplay *cd = to_codisplay(dev);
	struct codisplay_switches found;

	if (!keypanel_is_online(cd->kp))
		return -ENOTCONN;

	mutex_lock(&cd->lock);
	found = cd->found;
	mutex_unlock(&cd->lock);

	return sysfs_emit(buf, "%u %s %s\n", found.baud, codisplay_mode_names[found.mode],
			  codisplay_reply_names[found.replies]);
}
static DEVICE_ATTR_RO(dip_switches);

static ssize_t save_brightness_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	unsigned int one;
	int ret;

	ret = keypanel_parse_uint(buf, 1, 1, &one) ?:
	      keypanel_call(to_keypanel(dev), codisplay_save_brightness, NULL, 0);

	return ret ?: count;
}
static DEVICE_ATTR_WO(save_brightness);

static struct attribute *codisplay_attrs[] = {
	&dev_attr_message.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_map_seg7.attr,
	&dev_attr_num_chars.attr,
	&dev_attr_segments.attr,
	&dev_attr_dip_switches.attr,
	&dev_attr_save_brightness.attr,
	NULL
};

static const struct attribute_group codisplay_group = {
	.attrs = codisplay_attrs,
};

const struct attribute_group *codisplay_groups[] = {
	&codisplay_group,
	NULL
};
