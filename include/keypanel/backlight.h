/* SPDX-License-Identifier: GPL-2.0 */
/* A device's brightness as a backlight that ignores other people's framebuffers. */
#ifndef _KEYPANEL_BACKLIGHT_H
#define _KEYPANEL_BACKLIGHT_H

#include <linux/backlight.h>
#include <linux/types.h>

struct keypanel;

/* Records the wanted level, and whether bl_power blanks the display. May sleep. */
typedef void (*keypanel_backlight_fn)(struct keypanel *kp, unsigned int level, bool blank);

struct backlight_device *devm_keypanel_backlight_register(struct keypanel *kp, unsigned int max,
							  unsigned int level,
							  keypanel_backlight_fn set);

#endif
