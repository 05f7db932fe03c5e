/* SPDX-License-Identifier: GPL-2.0 */
/* [E3] SD3624 LCD keys: what the driver's files share. */
#ifndef _SD3624_H
#define _SD3624_H

#include <linux/gpio/consumer.h>
#include <linux/spinlock.h>
#include <linux/types.h>

#include <keypanel/core.h>
#include <keypanel/keys.h>

#include "protocol.h"

#define SD3624_MAX_KEYS		KEYPANEL_MAX_KEYS

/* The lowest rate to aim for, so that jitter or a clock divider does not cross the limit. */
#define SD3624_SAFE_HZ		(SD3624_MIN_HZ * 10 / 9)

enum sd3624_counter {
	SD3624_SLOW_CLOCKS = KEYPANEL_OWN_COUNTERS,
};

/* The bytes for one key's data line, fit for DMA. */
struct sd3624_lane {
	u8 *data;
	size_t len;
};

/**
 * struct sd3624_bus - a transport
 * @send: clock out one lane for each key, all at once. A line stays high once
 *	its lane has ended.
 * @ask: optional: send @command to one key, and take bytes from it up to a CR
 *	that is at least the @min_len'th. Returns their number, which is
 *	SD3624_ANSWER_SIZE at most, or an error.
 */
struct sd3624_bus {
	int (*send)(void *context, const struct sd3624_lane *lanes);
	int (*ask)(void *context, unsigned int key, u8 command, u8 *answer, size_t min_len);
};

/* What users want, the picture aside. */
struct sd3624_state {
	struct sd3624_colours colours[SD3624_MAX_KEYS];
	u8 group[SD3624_MAX_KEYS];
	/* SD3624_MODE_DISPLAY and SD3624_MODE_BACKLIGHT */
	u8 group_mode[SD3624_GROUPS];
	bool invert;
	bool blank;

	/* What has changed since the worker last looked, where no comparison tells. */
	unsigned long groups_due;
	bool picture_due;
};

/* What a key was last sent. */
struct sd3624_shown {
	u8 ram[SD3624_RAM_SIZE];
	struct sd3624_colours colours;
	u8 mode;
};

struct sd3624 {
	struct keypanel *kp;
	const struct sd3624_bus *bus;
	void *context;
	unsigned int keys;
	unsigned int columns;
	bool frame_command;
	bool readable;
	struct keypanel_fb *fb;
	struct sd3624_switch *switches;

	/* Guards @wanted. LED triggers take it in any context. */
	spinlock_t lock;
	struct sd3624_state wanted;

	/* The rest belongs to the worker. */
	struct sd3624_lane lanes[SD3624_MAX_KEYS];
	/* A snapshot of the framebuffer, in which each key is a tile. */
	u8 *picture;
	size_t pitch;
	bool powered;
	bool warned;
	/* Whether @shown is true of the keys. */
	bool known;
	struct sd3624_shown shown[];
};

/* For the transports: allocate, claim the lines, register. */
struct sd3624 *devm_sd3624_alloc(struct device *dev, unsigned int keys);
int devm_sd3624_register(struct sd3624 *sd, const struct sd3624_bus *bus, void *context);

struct gpio_descs *devm_sd3624_get_lines(struct sd3624 *sd, const char *role, unsigned int count,
					 enum gpiod_flags flags);

/* names.c */
const char *sd3624_key_name(struct sd3624 *sd, const char *separator, const char *role, int key);

/* update.c */
int sd3624_update(struct keypanel *kp);
int sd3624_ask(struct sd3624 *sd, unsigned int key, u8 command, char *text);

/* fb.c */
int sd3624_fb_register(struct sd3624 *sd);

/* leds.c */
int sd3624_leds_register(struct sd3624 *sd);

/* switch.c */
int sd3624_switches_register(struct sd3624 *sd);
void sd3624_switches_sample(struct sd3624 *sd);

/* sysfs.c */
extern const struct attribute_group *sd3624_groups[];

#endif
