/* SPDX-License-Identifier: GPL-2.0 */
/* The two ways to a device's displays: framebuffers, and an NKK controller's own commands. */
#ifndef KEYPANEL_DISPLAY_H
#define KEYPANEL_DISPLAY_H

#include "content.h"
#include "device.h"

/* The displays @first to @end - 1 that @key chooses among the @count of an NKK controller. */
enum status choose_switches(const struct device *device, long key, unsigned int count,
			    unsigned int *first, unsigned int *end);

/* Returns once the last frame is on the device. */
enum status fb_show(const struct device *device, struct content *content);
/* These add a picture for each display that @key chooses. */
enum status fb_capture(const struct device *device, long key, struct animation *pictures);
enum status nkk_capture(const struct device *device, long key, struct animation *pictures);

/* Shows the content's slot, having stored its file or text there if it has one. */
enum status nkk_show_slot(const struct device *device, struct content *content);
/* A text or a colour, drawn by the firmware. */
enum status nkk_draw(const struct device *device, const struct content *content);

/* Puts the content where the device can take it, or says why it cannot. */
enum status display_show(const struct device *device, struct content *content);

#endif
