// SPDX-License-Identifier: GPL-2.0
/* The registers/ directory: a file for each register of the manual's section 6.1. */

#include <linux/backlight.h>
#include <linux/fb.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "cds1.h"

/**
 * struct cds1_register - a file
 * @attr: its name and mode
 * @address: of the register's lowest byte
 * @size: in bytes
 * @writable: the bits that are not reserved, or 0 if it is read-only
 */
struct cds1_register {
	struct device_attribute attr;
	u8 address;
	u8 size;
	u16 writable;
};

struct cds1_register_read {
	u8 address;
	u8 size;
	__le32 value;
};

static const struct cds1_register *to_cds1_register(const struct device_attribute *attr)
{
	return container_of(attr, const struct cds1_register, attr);
}

static bool cds1_is_setting(u8 address)
{
	return address >= CDS1_FEATURE_CFG && address < CDS1_SETTINGS_END;
}

/*
 * Gives a setting as it is about to be, and returns whether that is not what the
 * device has. A display that the driver has darkened, and an LED that it has lit
 * black for the light sensor, read as the user set them, and can be written back.
 */
static bool cds1_read_wanted(struct cds1 *cds1, struct cds1_register_read *read)
{
	const u8 *wanted = cds1->wanted.settings.regs;
	struct cds1_settings target, shown;
	u64 due;

	spin_lock_irq(&cds1->lock);
	due = cds1_compose(cds1, &target);
	shown = target;
	memcpy(&shown.regs[CDS1_FEATURE_CFG], &wanted[CDS1_FEATURE_CFG],
	       CDS1_CONFIG_END - CDS1_FEATURE_CFG);
	spin_unlock_irq(&cds1->lock);
	shown.regs[CDS1_FEATURE_CFG] |= target.regs[CDS1_FEATURE_CFG] & CDS1_FEATURE_TOUCH;

	memcpy(&read->value, &shown.regs[read->address], read->size);
	return due >> read->address & GENMASK(read->size - 1, 0) ||
	       shown.regs[read->address] != target.regs[read->address];
}

static int cds1_read_register(struct keypanel *kp, void *arg)
{
	struct cds1_register_read *read = arg;
	struct cds1 *cds1 = kp->priv;

	if (read->address == CDS1_MENU_STATUS) {
		if (cds1_read_status(cds1))
			return -EIO;
		read->value = cpu_to_le32(cds1->events.latest.menu_group << 8 |
					  cds1->events.latest.menu_picture);
		return 0;
	}

	if (cds1_is_setting(read->address) && cds1_read_wanted(cds1, read))
		return 0;

	return cds1_read_now(cds1, read->address, &read->value, read->size);
}

static ssize_t cds1_register_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct cds1_register *reg = to_cds1_register(attr);
	struct cds1_register_read read = { .address = reg->address, .size = reg->size };
	struct cds1 *cds1 = dev_to_cds1(dev);
	int err = 0;

	switch (reg->address) {
	/* The device clears these when they are read, so show what the driver last saw. */
	case CDS1_INTERRUPT_FLAGS:
		read.value = cpu_to_le32(READ_ONCE(cds1->events.shown.flags));
		break;
	case CDS1_BUTTON_STATUS:
		read.value = cpu_to_le32(READ_ONCE(cds1->events.shown.button));
		break;
	case CDS1_SOFTKEY_STATUS:
		read.value = cpu_to_le32(READ_ONCE(cds1->events.shown.softkey));
		break;
	default:
		err = keypanel_call(cds1->kp, cds1_read_register, &read, sizeof(read));
	}

	if (err == -ENOTCONN && cds1_is_setting(reg->address))
		cds1_read_wanted(cds1, &read);
	else if (err)
		return err;

	return sysfs_emit(buf, "0x%0*x\n", 2 * reg->size, le32_to_cpu(read.value));
}

static int cds1_write_features(struct cds1 *cds1, u8 features)
{
	struct backlight_device *backlight = cds1->backlight;
	int err;

	if ((features ^ cds1_wanted(cds1, CDS1_FEATURE_CFG)) & CDS1_FEATURE_LED) {
		err = cds1_led_write_register(cds1, CDS1_FEATURE_CFG, features);
		if (err)
			return err;
	}

	cds1_want(cds1, CDS1_FEATURE_CFG, CDS1_FEATURE_TOUCH | CDS1_FEATURE_ALS, features);

	mutex_lock(&backlight->ops_lock);
	backlight->props.power = features & CDS1_FEATURE_DISPLAY ? FB_BLANK_UNBLANK :
								   FB_BLANK_POWERDOWN;
	err = backlight_update_status(backlight);
	mutex_unlock(&backlight->ops_lock);
	return err;
}

/* A register that another interface shows is written through that interface. */
static int cds1_write_register(struct cds1 *cds1, const struct cds1_register *reg, u16 value)
{
	const u8 bytes[] = { value, value >> 8 };

	switch (reg->address) {
	case CDS1_FEATURE_CFG:
		return cds1_write_features(cds1, value);
	case CDS1_DISPLAY_CFG:
		return backlight_device_set_brightness(cds1->backlight, value);
	case CDS1_LED_CFG:
		if ((value & CDS1_LED_PATTERN) > CDS1_LED_PUMPING)
			return -EINVAL;
		fallthrough;
	case CDS1_LED_COLOR_R ... CDS1_LED_COLOR_B:
		return cds1_led_write_register(cds1, reg->address, value);
	case CDS1_DEVICE_ACTIONS:
		return value ? keypanel_restart(cds1->kp) : 0;
	case CDS1_SWITCH_MODE:
		/* The config_mode attribute is the one way in, with its check of privilege. */
		if (value & CDS1_CONFIG_MODE)
			return -EPERM;
		if (!cds1_mode_is_valid(value))
			return -EINVAL;
		break;
	}

	return cds1_want_registers(cds1, reg->address, bytes, reg->size);
}

static ssize_t cds1_register_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	const struct cds1_register *reg = to_cds1_register(attr);
	unsigned int value;
	int err;

	err = keypanel_parse_uint(buf, 0, GENMASK(BITS_PER_BYTE * reg->size - 1, 0), &value);
	if (err)
		return err;
	if (value & ~reg->writable)
		return -EINVAL;

	err = cds1_write_register(dev_to_cds1(dev), reg, value);
	return err ?: (ssize_t)count;
}

#define CDS1_FILE(_name, _mode, _store, _address, _size, _writable) \
	(&(&(struct cds1_register) { \
		.attr = __ATTR(_name, _mode, cds1_register_show, _store), \
		.address = (_address), \
		.size = (_size), \
		.writable = (_writable), \
	})->attr.attr)
#define CDS1_RO(name, address, size) \
	CDS1_FILE(name, 0444, NULL, address, size, 0)
#define CDS1_RW(name, address, size, writable) \
	CDS1_FILE(name, 0644, cds1_register_store, address, size, writable)

static struct attribute *cds1_register_attrs[] = {
	CDS1_RO(id, CDS1_ID, 1),
	CDS1_RO(fw_version, CDS1_FW_VERSION, 1),
	CDS1_RO(interrupt_flags, CDS1_INTERRUPT_FLAGS, 1),
	CDS1_RO(button_status, CDS1_BUTTON_STATUS, 1),
	CDS1_RO(softkey_status, CDS1_SOFTKEY_STATUS, 1),
	CDS1_RO(menu_status, CDS1_MENU_STATUS, 2),
	CDS1_RO(als_status, CDS1_ALS_STATUS, 2),
	CDS1_RW(feature_cfg, CDS1_FEATURE_CFG, 1, 0x3f),
	CDS1_RW(irq_cfg, CDS1_IRQ_CFG, 1, CDS1_IRQ_ALL),
	CDS1_RW(display_cfg, CDS1_DISPLAY_CFG, 1, 0x0f),
	CDS1_RW(led_cfg, CDS1_LED_CFG, 1, 0x3f),
	CDS1_RW(led_color_r, CDS1_LED_COLOR_R, 1, 0xff),
	CDS1_RW(led_color_g, CDS1_LED_COLOR_G, 1, 0xff),
	CDS1_RW(led_color_b, CDS1_LED_COLOR_B, 1, 0xff),
	CDS1_RW(touch_cfg, CDS1_TOUCH_CFG, 1, 0x0f),
	CDS1_RW(switch_mode, CDS1_SWITCH_MODE, 1, 0xf7),
	CDS1_RW(rotation, CDS1_ROTATION, 2, 0xffff),
	CDS1_RW(background, CDS1_BACKGROUND, 2, 0x00ff),
	CDS1_RW(part1, CDS1_PART(0), 2, 0x00ff),
	CDS1_RW(part1_position, CDS1_PART_X(0), 2, 0x7f7f),
	CDS1_RW(part2, CDS1_PART(1), 2, 0x00ff),
	CDS1_RW(part2_position, CDS1_PART_X(1), 2, 0x7f7f),
	CDS1_RW(part3, CDS1_PART(2), 2, 0x00ff),
	CDS1_RW(part3_position, CDS1_PART_X(2), 2, 0x7f7f),
	CDS1_RW(part4, CDS1_PART(3), 2, 0x00ff),
	CDS1_RW(part4_position, CDS1_PART_X(3), 2, 0x7f7f),
	CDS1_RW(video, CDS1_VIDEO, 2, 0x00ff),
	CDS1_RO(touch_status, CDS1_TOUCH_STATUS, 1),
	CDS1_RO(error, CDS1_ERROR, 1),
	CDS1_RO(reset_reason, CDS1_RESET_REASON, 1),
	CDS1_RW(device_actions, CDS1_DEVICE_ACTIONS, 1, CDS1_ACTION_RESET),
	CDS1_RO(serial_nr, CDS1_SERIAL_NR, 4),
	NULL
};

const struct attribute_group cds1_registers_group = {
	.name = "registers",
	.attrs = cds1_register_attrs,
};
