/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of keypanel.ko share. */
#ifndef _KEYPANEL_INTERNAL_H
#define _KEYPANEL_INTERNAL_H

#include <keypanel/core.h>

/* The least refresh_ms and stale_timeout_ms, but for 0. */
#define KEYPANEL_INTERVAL_MIN_MS	100
#define KEYPANEL_REFRESH_MAX_MS		3600000
#define KEYPANEL_STALE_MAX_MS		86400000
#define KEYPANEL_IDLE_MAX_S		86400

enum keypanel_flag {
	KEYPANEL_ONLINE,
	KEYPANEL_WARNED,
	KEYPANEL_CONNECT_DUE,
	KEYPANEL_RECONNECT_DUE,
	KEYPANEL_REFRESH_DUE,
};

/* Each file calls only those above it. state.c: */
int keypanel_workers_init(void);
void keypanel_workers_exit(void);
void keypanel_arm(struct keypanel *kp, struct delayed_work *timer, unsigned int ms);
const char *keypanel_cause(struct keypanel *kp);

/* timeout.c */
void keypanel_timeout_init(struct keypanel *kp, struct keypanel_timeout *timeout);
void keypanel_timeout_publish(struct keypanel_timeout *timeout, const char *name);
void keypanel_timeout_arm(struct keypanel_timeout *timeout, unsigned int ms);
bool keypanel_timeout_set(struct keypanel_timeout *timeout, bool expired);
void keypanel_timeout_set_length(struct keypanel_timeout *timeout, unsigned int ms);

/* call.c */
bool keypanel_run_call(struct keypanel *kp);
void keypanel_fail_calls(struct keypanel *kp, int err);

/* worker.c */
void keypanel_worker_init(struct keypanel *kp);
void keypanel_worker_start(struct keypanel *kp);
void keypanel_worker_power_down(struct keypanel *kp);
void keypanel_worker_remove(struct keypanel *kp);
void keypanel_set_refresh(struct keypanel *kp, unsigned int ms);

/* stats.c */
void keypanel_stats_init(void);
void keypanel_stats_exit(void);
void keypanel_stats_add(struct keypanel *kp);
void keypanel_stats_remove(struct keypanel *kp);

/* sysfs.c */
extern const struct attribute_group *keypanel_groups[];

#endif
