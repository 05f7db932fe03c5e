/* SPDX-License-Identifier: GPL-2.0 */
/* The devices in /sys/class/keypanel, their attributes and their nodes. */
#ifndef KEYPANEL_DEVICES_DEVICE_H
#define KEYPANEL_DEVICES_DEVICE_H

#include <glob.h>
#include <limits.h>

#include "base/base.h"

#define DEVICE_CLASS	"/sys/class/keypanel"

enum device_kind {
	DEVICE_UNKNOWN,
	DEVICE_SD3624,
	DEVICE_CODISPLAY,
	DEVICE_CDS1,
	DEVICE_NKK_KIT,
	DEVICE_NKK_CL01,
	DEVICE_KINDS
};

/* For parse_word(). */
extern const char *const device_kind_names[DEVICE_KINDS + 1];

struct device {
	char name[32];
	char model[64];
	enum device_kind kind;
};

enum node_type {
	NODE_INPUT,	/* /dev/input/eventN */
	NODE_FB,	/* /dev/fbN, in the order of the keys */
	NODE_NKK,	/* /dev/<name> */
	NODE_IIO,	/* this and the rest are folders in sysfs */
	NODE_BACKLIGHT,
	NODE_LED,
};

/* All devices, sorted by name; free() them. */
struct device *device_list(size_t *count);
/* On failure the message names the devices that there are. */
enum status device_find(const char *name, struct device *device);
/* On failure the message gives the driver's offline_cause. */
enum status device_need_online(const struct device *device);
/* After writing a state: fails if the device is offline, and says that the state is kept. */
enum status device_state_sent(const struct device *device);
/* Fails with "NAME: cannot WHAT: " and what @error means here. */
enum status device_failed(const struct device *device, const char *what, int error);

/* These return 0 or an errno, and say nothing. A value comes without its newline. */
int sysfs_read(const char *folder, const char *attribute, char *value, size_t size);
int sysfs_write(const char *folder, const char *attribute, const char *value);
int device_read(const struct device *device, const char *attribute, char *value, size_t size);
int device_write(const struct device *device, const char *attribute, const char *value);
/* Whether an attribute can be read, and is @value. */
bool device_is(const struct device *device, const char *attribute, const char *value);
/* One of its statistics in debugfs, or -1 if that is not ours to read. */
long device_counter(const struct device *device, const char *name);

/* The folders in sysfs of its nodes of a type, in no order; globfree() them. */
void device_glob(const struct device *device, enum node_type type, glob_t *found);
size_t device_node_count(const struct device *device, enum node_type type);
/* The path of the device's @index'th node of a type; false if it has no such node. */
bool device_node(const struct device *device, enum node_type type, unsigned int index,
		 char path[PATH_MAX]);
/* Opens that node, or says why not. */
enum status device_open(const struct device *device, enum node_type type, unsigned int index,
			int flags, int *fd);

#endif
