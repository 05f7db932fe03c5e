// SPDX-License-Identifier: GPL-2.0
/* The backlight, and the attributes that all controllers have. */

#include <linux/sysfs.h>

#include <keypanel/backlight.h>

#include "frontends.h"

static struct nkk *dev_to_nkk(struct device *dev)
{
	return to_nkk(nkk_conn_of(to_keypanel(dev)));
}

static ssize_t nkk_image_show(struct nkk *nkk, unsigned int display, char *buf)
{
	u16 address;

	mutex_lock(&nkk->conn.lock);
	address = test_bit(display, &nkk->unsent) ? nkk->wanted[display] : nkk->shown[display];
	mutex_unlock(&nkk->conn.lock);

	return sysfs_emit(buf, "%u\n", address);
}

static int nkk_image_store(struct nkk *nkk, unsigned int display, const char *buf)
{
	unsigned int address;
	int err;

	err = keypanel_parse_uint(buf, 1, nkk_last_address(nkk_family(&nkk->conn)), &address);
	if (err)
		return err;

	mutex_lock(&nkk->conn.lock);
	if (nkk->conn.identified && display >= nkk_display_count(nkk->conn.identity.kit)) {
		err = -EINVAL;
	} else {
		atomic_inc(&nkk->claims[display]);
		nkk_want_slot(nkk, display, address);
		__set_bit(display, &nkk->unsent);
		nkk_add_job(nkk, NKK_JOB_SHOW);
		keypanel_content_written(nkk->conn.kp);
	}
	mutex_unlock(&nkk->conn.lock);

	return err;
}

static ssize_t image1_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return nkk_image_show(dev_to_nkk(dev), 0, buf);
}

static ssize_t image1_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	return nkk_image_store(dev_to_nkk(dev), 0, buf) ?: count;
}
static DEVICE_ATTR_RW(image1);

static ssize_t image2_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return nkk_image_show(dev_to_nkk(dev), 1, buf);
}

static ssize_t image2_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	return nkk_image_store(dev_to_nkk(dev), 1, buf) ?: count;
}
static DEVICE_ATTR_RW(image2);

static ssize_t playback_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nkk *nkk = dev_to_nkk(dev);
	bool due, stopped;

	mutex_lock(&nkk->conn.lock);
	due = (READ_ONCE(nkk->jobs) | READ_ONCE(nkk->in_hand)) & BIT(NKK_JOB_PLAYBACK);
	stopped = nkk->want_stopped || (nkk->conn.playback == NKK_PLAYBACK_STOPPED && !due);
	mutex_unlock(&nkk->conn.lock);

	return sysfs_emit(buf, "%d\n", !stopped);
}

static ssize_t playback_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct nkk *nkk = dev_to_nkk(dev);
	unsigned int running;
	int err;

	err = keypanel_parse_uint(buf, 0, 1, &running);
	if (err)
		return err;

	mutex_lock(&nkk->conn.lock);
	nkk->want_stopped = !running;
	if (running) {
		nkk_let_go(nkk);
		keypanel_content_written(nkk->conn.kp);
	}
	nkk_add_job(nkk, NKK_JOB_PLAYBACK);
	mutex_unlock(&nkk->conn.lock);

	return count;
}
static DEVICE_ATTR_RW(playback);

static struct attribute *nkk_attrs[] = {
	&dev_attr_image1.attr,
	&dev_attr_image2.attr,
	&dev_attr_playback.attr,
	NULL
};

const struct attribute_group nkk_group = { .attrs = nkk_attrs };

static void nkk_set_backlight(struct keypanel *kp, unsigned int level, bool blank)
{
	struct nkk *nkk = to_nkk(nkk_conn_of(kp));

	mutex_lock(&nkk->conn.lock);
	/* Blanking alone is not to replace a level that was set at the controller. */
	if (nkk->brightness < 0 ? blank == nkk->blank || level != NKK_MAX_BRIGHTNESS :
				  level != nkk->brightness) {
		nkk->brightness = level;
		nkk->brightness_unsent = true;
	}
	nkk->blank = blank;
	nkk->erased = false;
	mutex_unlock(&nkk->conn.lock);

	nkk_add_job(nkk, NKK_JOB_LIGHT);
}

int nkk_backlight_init(struct nkk *nkk, struct device *dev)
{
	u32 level = U32_MAX;
	int err;

	err = keypanel_property_u32(dev, "default-brightness", 0, NKK_MAX_BRIGHTNESS, &level);
	if (err)
		return err;

	nkk->brightness = level == U32_MAX ? -1 : (int)level;
	level = min_t(u32, level, NKK_MAX_BRIGHTNESS);

	return PTR_ERR_OR_ZERO(devm_keypanel_backlight_register(nkk->conn.kp, NKK_MAX_BRIGHTNESS,
								level, nkk_set_backlight));
}
