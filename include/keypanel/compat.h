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

#endif
