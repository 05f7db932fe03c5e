// SPDX-License-Identifier: GPL-2.0
/* The driver's own attributes: Documentation/ABI/testing/sysfs-class-keypanel-nkk. */

#include <linux/string.h>
#include <linux/sysfs.h>

#include "nkk.h"

static struct nkk *dev_to_nkk(struct device *dev)
{
	return to_nkk(to_keypanel(dev));
}

static ssize_t nkk_image_show(struct nkk *nkk, unsigned int display, char *buf)
{
	u16 address;

	mutex_lock(&nkk->lock);
	address = test_bit(display, &nkk->unsent) ? nkk->wanted[display] : nkk->shown[display];
	mutex_unlock(&nkk->lock);

	return sysfs_emit(buf, "%u\n", address);
}

static int nkk_image_store(struct nkk *nkk, unsigned int display, const char *buf)
{
	unsigned int address;
	int err;

	err = keypanel_parse_uint(buf, 1, nkk_last_address(nkk_family(nkk)), &address);
	if (err)
		return err;

	mutex_lock(&nkk->lock);
	if (nkk->identified && display >= nkk_display_count(nkk->identity.kit)) {
		err = -EINVAL;
	} else {
		atomic_inc(&nkk->claims[display]);
		nkk_want_slot(nkk, display, address);
		__set_bit(display, &nkk->unsent);
		nkk_add_job(nkk, NKK_JOB_SHOW);
	}
	mutex_unlock(&nkk->lock);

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
	bool stopped;

	mutex_lock(&nkk->lock);
	stopped = nkk->want_stopped || (nkk->playback == NKK_PLAYBACK_STOPPED &&
					!test_bit(NKK_JOB_PLAYBACK, &nkk->jobs));
	mutex_unlock(&nkk->lock);

	return sysfs_emit(buf, "%d\n", !stopped);
}

static ssize_t playback_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	unsigned int running;
	int err;

	err = keypanel_parse_uint(buf, 0, 1, &running);
	if (err)
		return err;

	nkk_want_playback(dev_to_nkk(dev), running);
	return count;
}
static DEVICE_ATTR_RW(playback);

static ssize_t kit_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nkk *nkk = dev_to_nkk(dev);
	ssize_t len = -ENODATA;

	mutex_lock(&nkk->lock);
	if (nkk->identified)
		len = sysfs_emit(buf, "%s\n", nkk_kit_names[nkk->identity.kit]);
	mutex_unlock(&nkk->lock);

	return len;
}

static ssize_t kit_store(struct device *dev, struct device_attribute *attr,
			 const char *buf, size_t count)
{
	int code = __sysfs_match_string(nkk_kit_names, NKK_KIT_ROCKER + 1, buf);

	if (code < 0)
		return code;

	return nkk_request_kit_code(dev_to_nkk(dev), code) ?: count;
}
static DEVICE_ATTR_RW(kit);

static ssize_t mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return kit_show(dev, attr, buf);
}
static DEVICE_ATTR_RO(mode);

static ssize_t dim_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(dev_to_nkk(dev)->dim));
}

static ssize_t dim_store(struct device *dev, struct device_attribute *attr,
			 const char *buf, size_t count)
{
	struct nkk *nkk = dev_to_nkk(dev);
	unsigned int dim;
	int err;

	err = keypanel_parse_uint(buf, 0, 1, &dim);
	if (err)
		return err;

	mutex_lock(&nkk->lock);
	WRITE_ONCE(nkk->dim, dim);
	mutex_unlock(&nkk->lock);

	nkk_add_job(nkk, NKK_JOB_LIGHT);
	return count;
}
static DEVICE_ATTR_RW(dim);

static struct attribute *nkk_kit_attrs[] = {
	&dev_attr_image1.attr,
	&dev_attr_image2.attr,
	&dev_attr_playback.attr,
	&dev_attr_kit.attr,
	NULL
};

static const struct attribute_group nkk_kit_group = { .attrs = nkk_kit_attrs };
const struct attribute_group *nkk_kit_groups[] = { &nkk_kit_group, NULL };

static struct attribute *nkk_cl01_attrs[] = {
	&dev_attr_image1.attr,
	&dev_attr_image2.attr,
	&dev_attr_playback.attr,
	&dev_attr_mode.attr,
	&dev_attr_dim.attr,
	NULL
};

static const struct attribute_group nkk_cl01_group = { .attrs = nkk_cl01_attrs };
const struct attribute_group *nkk_cl01_groups[] = { &nkk_cl01_group, NULL };
