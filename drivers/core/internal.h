/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of keypanel.ko share. */
#ifndef _KEYPANEL_INTERNAL_H
#define _KEYPANEL_INTERNAL_H

#include <keypanel/core.h>

#define KEYPANEL_REFRESH_MIN_MS		100
#define KEYPANEL_REFRESH_MAX_MS		3600000
#define KEYPANEL_IDLE_MAX_S		86400

extern const struct attribute_group *keypanel_groups[];

int keypanel_workers_init(void);
void keypanel_workers_exit(void);
void keypanel_worker_init(struct keypanel *kp);
void keypanel_worker_start(struct keypanel *kp);
void keypanel_worker_power_down(struct keypanel *kp);
void keypanel_worker_remove(struct keypanel *kp);
void keypanel_set_refresh(struct keypanel *kp, unsigned int ms);
void keypanel_set_idle_timeout(struct keypanel *kp, unsigned int seconds);
const char *keypanel_cause(struct keypanel *kp);

bool keypanel_run_call(struct keypanel *kp);
void keypanel_fail_calls(struct keypanel *kp, int err);

void keypanel_stats_init(void);
void keypanel_stats_exit(void);
void keypanel_stats_add(struct keypanel *kp);
void keypanel_stats_remove(struct keypanel *kp);

#endif
