/* SPDX-License-Identifier: GPL-2.0 */
/* What programs see: the input device, /dev/<name>, sysfs and the backlight. */
#ifndef _NKK_FRONTENDS_H
#define _NKK_FRONTENDS_H

#include <linux/miscdevice.h>

#include "state.h"

/* The connection's lock guards what changes in these two. */
struct nkk_keys {
	struct nkk *nkk;
	unsigned int count;
	u32 max_hold_ms;
	struct delayed_work hold_work;
	unsigned long down;
	unsigned long pressed_at[NKK_MAX_KEYS + NKK_MAX_DISPLAYS];
};

struct nkk_node {
	struct nkk *nkk;
	struct miscdevice misc;
	wait_queue_head_t wait;
	struct list_head readers;
	bool gone;
};

int nkk_keys_init(struct nkk_keys *keys, struct nkk *nkk, struct device *dev);
void nkk_keys_take(struct nkk_keys *keys, const struct nkk_report *report);

int nkk_node_init(struct nkk_node *node, struct nkk *nkk, struct device *dev);
void nkk_node_take(struct nkk_node *node, const struct nkk_report *report);
long nkk_ioctl(struct nkk *nkk, bool writable, unsigned int cmd, void __user *arg);

int nkk_backlight_init(struct nkk *nkk, struct device *dev);
extern const struct attribute_group nkk_group;

#endif
