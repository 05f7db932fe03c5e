/* SPDX-License-Identifier: GPL-2.0 */
/* The guest around the devices. */
#ifndef SELFTESTS_SYSTEM_H
#define SELFTESTS_SYSTEM_H

#include <sys/types.h>

#include "harness.h"

/* Runs a shell command; returns its status, and its output if @output is not NULL. */
__test_printf(2, 3) int shell(const char **output, const char *fmt, ...);

/* Runs @fn in a child process, which ends with the test at the latest. */
pid_t child_start(void (*fn)(void *arg), void *arg);
/* Waits for the child, and fails if one of its checks did. */
void child_join(pid_t pid);
/* Kills the child, and fails if one of its checks had. */
void child_stop(pid_t pid);

/* Becomes a user with no privilege; with @keep_files, one who may still open any file. */
void drop_privileges(bool keep_files);

/* Suspends the guest until the real-time clock wakes it. The models go on running. */
void system_suspend(unsigned int seconds);

/* Lines of the kernel's log, since the test began or since boot, that contain @needle. */
unsigned int log_count(const char *needle);
unsigned int log_count_since_boot(const char *needle);

#endif
