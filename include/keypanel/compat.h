/* SPDX-License-Identifier: GPL-2.0 */
/* Interfaces that differ between kernels. The build tests for each KEYPANEL_HAVE_ feature. */
#ifndef _KEYPANEL_COMPAT_H
#define _KEYPANEL_COMPAT_H

#include <linux/types.h>

struct backlight_device;
struct device;
struct fb_info;

/* For backlight_ops: do not follow the blanking of any framebuffer. */
#ifdef KEYPANEL_HAVE_BACKLIGHT_CHECK_FB
static inline int keypanel_backlight_no_fb(struct backlight_device *bd, struct fb_info *info)
{
	return 0;
}

#define KEYPANEL_BACKLIGHT_IGNORES_DISPLAYS	.check_fb = keypanel_backlight_no_fb
#else
static inline bool keypanel_backlight_no_display(struct backlight_device *bd, struct device *dev)
{
	return false;
}

#define KEYPANEL_BACKLIGHT_IGNORES_DISPLAYS	.controls_device = keypanel_backlight_no_display
#endif

/* Whether a registered framebuffer should have a node, and has none. */
#if defined(CONFIG_FB_DEVICE) || !defined(KEYPANEL_HAVE_FB_DEVICE_OPTION)
#define keypanel_fb_lacks_node(info)	(!(info)->dev)
#else
#define keypanel_fb_lacks_node(...)	false
#endif

/* What a serdev client's receive_buf returns: int, ssize_t or size_t. */
#ifdef KEYPANEL_HAVE_SERDEV_SIZE_T
#define keypanel_serdev_count_t	size_t
#elif defined(KEYPANEL_HAVE_SERDEV_SSIZE_T)
#define keypanel_serdev_count_t	ssize_t
#else
#define keypanel_serdev_count_t	int
#endif

/* The last two arguments of a line discipline's receive_buf, which changed together. */
#ifdef KEYPANEL_HAVE_LDISC_SIZE_T
#define keypanel_tty_flag_t	u8
#define keypanel_tty_count_t	size_t
#else
#define keypanel_tty_flag_t	char
#define keypanel_tty_count_t	int
#endif

/* For the end of fwnode_operations, where reading a flag has become an operation of its own. */
#ifdef KEYPANEL_HAVE_FWNODE_READ_BOOL
#define KEYPANEL_FWNODE_READ_BOOL(fn)	.property_read_bool = (fn)
#else
#define KEYPANEL_FWNODE_READ_BOOL(...)
#endif

/* The type of a bus, which is constant where the driver core allows it. */
#define keypanel_bus_t		typeof(*((struct device *)NULL)->bus)

/* For i2c_driver: the member that takes a probe function of one argument. */
#ifdef KEYPANEL_HAVE_I2C_PROBE_NEW
#define KEYPANEL_I2C_PROBE	probe_new
#else
#define KEYPANEL_I2C_PROBE	probe
#endif

#endif
