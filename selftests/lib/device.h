/* SPDX-License-Identifier: GPL-2.0 */
/* A keypanel device as user space sees it. Unless it says otherwise, a failure fails the test. */
#ifndef SELFTESTS_DEVICE_H
#define SELFTESTS_DEVICE_H

#include <errno.h>
#include <linux/input.h>
#include <sys/types.h>

#include "harness.h"

/* Files. Text comes back without its last newline, in a buffer of text(). */
const char *file_read(const char *path);
void file_write(const char *path, const char *value);
int file_try_read(const char *path, const char **value);		/* 0 or errno */
int file_try_write(const char *path, const void *data, size_t len);	/* 0 or errno */
bool file_exists(const char *path);
/* The first match of a glob pattern, or NULL. */
const char *file_find(const char *pattern);
size_t file_count(const char *pattern);

/* Attributes in /sys/class/keypanel/<name>/. */
const char *attr_path(const char *name, const char *attr);
const char *attr_read(const char *name, const char *attr);
int64_t attr_number(const char *name, const char *attr);
__test_printf(3, 4) void attr_write(const char *name, const char *attr, const char *fmt, ...);
int attr_try_write(const char *name, const char *attr, const char *value); /* 0 or errno */
/* Opens and reads an attribute; attr_changed() then says whether poll() wakes within @ms. */
int attr_watch(const char *name, const char *attr);
bool attr_changed(int fd, unsigned int ms);

bool device_is_online(const char *name);
void device_wait_online(const char *name, unsigned int ms);
/* A counter of keypanel/<name>/stats in debugfs. */
int64_t device_stat(const char *name, const char *counter);

/* Opens the device's evdev node, or its @index'th framebuffer. */
int input_open(const char *name);
int fb_open(const char *name, unsigned int index);

/* The next event but EV_SYN and EV_MSC, stamped by CLOCK_MONOTONIC; false after @ms. */
bool input_next(int fd, struct input_event *event, unsigned int ms);
void input_expect_at(const char *file, int line, int fd, int type, int code, int value);
#define EXPECT_EVENT(fd, type, code, value) \
	input_expect_at(__FILE__, __LINE__, fd, type, code, value)
#define EXPECT_KEY(fd, code, value)	EXPECT_EVENT(fd, EV_KEY, code, value)
bool input_is_quiet(int fd, unsigned int ms);
unsigned int input_keys_down(int fd);

/* Where a device is bound, so that it can be bound again. */
struct binding {
	char driver[256];
	char device[64];
};

struct binding device_binding(const char *name);
void device_unbind(const struct binding *binding);
int device_try_bind(const struct binding *binding); /* 0 or errno */

#endif
