/* SPDX-License-Identifier: GPL-2.0 */
/* A framebuffer in memory that outlives its device and keeps the console off. */
#ifndef _KEYPANEL_FB_H
#define _KEYPANEL_FB_H

#include <linux/types.h>

struct keypanel;
struct keypanel_fb;

/**
 * enum keypanel_fb_format - the form in which the driver wants the picture
 * @KEYPANEL_FB_MONO: rows of whole bytes, the leftmost pixel in bit 0, a set
 *	bit black. Users may also choose 16 and 32 bits a pixel.
 * @KEYPANEL_FB_RGB565: a u16 a pixel in the CPU's byte order, red on top
 */
enum keypanel_fb_format {
	KEYPANEL_FB_MONO,
	KEYPANEL_FB_RGB565,
};

/**
 * struct keypanel_fb_config - what a driver says of a framebuffer
 * @suffix: follows the device's name, where it has several; may be NULL
 * @width: in pixels
 * @height: in pixels
 * @format: see &enum keypanel_fb_format
 * @bits_per_pixel: the depth at the start
 * @index: handed to the callbacks
 * @changed: the picture may have changed: note it and kick the worker. Must not sleep.
 * @flush: runs in the worker for fsync(): send the picture, and return the error
 * @blank: optional: record that the user blanked or unblanked it. May sleep.
 *
 * No callback runs once the device is removed.
 */
struct keypanel_fb_config {
	const char *suffix;
	u32 width;
	u32 height;
	enum keypanel_fb_format format;
	u32 bits_per_pixel;
	unsigned int index;
	void (*changed)(struct keypanel *kp, unsigned int index);
	int (*flush)(struct keypanel *kp, unsigned int index);
	void (*blank)(struct keypanel *kp, unsigned int index, bool blank);
};

struct keypanel_fb *devm_keypanel_fb_register(struct keypanel *kp,
					      const struct keypanel_fb_config *config);

/* Copies the whole picture to @picture, in the configured format. May sleep. */
void keypanel_fb_snapshot(struct keypanel_fb *fb, void *picture);

#endif
