/* SPDX-License-Identifier: GPL-2.0 */
/* The two ways to a device's displays: framebuffers, and an NKK controller's own commands. */
#ifndef KEYPANEL_DEVICES_DISPLAY_H
#define KEYPANEL_DEVICES_DISPLAY_H

#include "devices/device.h"
#include "picture/content.h"

#define ALL_KEYS	(-1)
#define PLAYS_AS_FILE	(-1)

/* Where on a device. */
struct place {
	long key;
	long slot;		/* 0 for none */
	bool overwrite;
	const char *led;
};

/* What a framebuffer has now. Returns 0 or an errno. */
int format_of_fb(int fd, bool lcd, struct format *format);

/* The displays @first to @end - 1 that @key chooses among the @count of an NKK controller. */
enum status choose_switches(const struct device *device, long key, unsigned int count,
			    unsigned int *first, unsigned int *end);

/* Returns once the last frame is on the device. */
enum status fb_show(const struct device *device, long key, struct content *content, long loops);
/* These add a picture for each display that @key chooses. */
enum status fb_capture(const struct device *device, long key, struct animation *pictures);
enum status nkk_capture(const struct device *device, long key, struct animation *pictures);

/* Shows the content's slot, having stored its file or text there if it has one. */
enum status nkk_show_slot(const struct device *device, const struct place *place,
			  struct content *content);
/* A text or a colour, drawn by the firmware. */
enum status nkk_draw(const struct device *device, long key, const struct content *content);

/* Puts the content where the device can take it, or says why it cannot. */
enum status display_show(const struct device *device, const struct place *place,
			 struct content *content, long loops);

#endif
