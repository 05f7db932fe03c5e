/* SPDX-License-Identifier: GPL-2.0 */
/* Processes that read, write, map and poll a device's files until they are killed. */
#ifndef SELFTESTS_USERS_H
#define SELFTESTS_USERS_H

#include "../all-devices/files.h"

struct users {
	pid_t pids[3];
};

void users_start(struct users *users, struct files *files);
void users_stop(const struct users *users);
/* How many of their calls have succeeded, since the test began. */
unsigned long users_calls(void);

#endif
