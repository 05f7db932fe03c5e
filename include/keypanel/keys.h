/* SPDX-License-Identifier: GPL-2.0 */
/* A device's keys as an input device. A key's index is its scan code. */
#ifndef _KEYPANEL_KEYS_H
#define _KEYPANEL_KEYS_H

#include <linux/input.h>
#include <linux/types.h>

#define KEYPANEL_MAX_KEYS	32

struct keypanel;

struct input_dev *devm_keypanel_keys_alloc(struct keypanel *kp, const u16 *defaults,
					   unsigned int count);

/* These may be called in any context. */
void keypanel_report_key(struct keypanel *kp, unsigned int index, bool down);
void keypanel_report_stroke(struct keypanel *kp, unsigned int index);
void keypanel_release_keys(struct keypanel *kp);

#endif
