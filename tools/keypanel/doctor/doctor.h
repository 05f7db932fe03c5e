/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of keypanel doctor. It only reads: it loads no module and opens no port. */
#ifndef KEYPANEL_DOCTOR_DOCTOR_H
#define KEYPANEL_DOCTOR_DOCTOR_H

#include <glob.h>

#include "devices/device.h"

#define TREE	"/sys/firmware/devicetree/base"

enum severity {
	FINDING_OK,
	FINDING_NOTE,	/* may be no fault, or one only later */
	FINDING_FAULT,
	FINDING_ADVICE,	/* what to change, after one of the others */
};

typedef void (*finding_reader)(enum severity severity, const char *text);

/* @names, which ends with NULL, are devices that should be there. Returns the number of faults. */
unsigned int doctor_examine(char *const *names, finding_reader read_finding);

/* A node of the device tree that one of the drivers should bind to. */
struct tree_node {
	char *path;		/* below TREE, with that in front */
	char *parent;
	char name[64];		/* what the findings call it */
	const char *module;	/* without the name of its bus */
	bool module_a_bus;	/* each bus has a module of its own */
};

/* doctor.c */

/* Makes a finding about @subject. The add_notice() that follows says what to change. */
__tool_printf(3, 4) void finding(enum severity severity, const char *subject, const char *fmt, ...);
__tool_printf(1, 2) void add_notice(const char *fmt, ...);
/* Leaves @found empty if nothing matches; globfree() it. */
__tool_printf(2, 3) void find_paths(glob_t *found, const char *fmt, ...);
__tool_printf(1, 2) bool path_exists(const char *fmt, ...);
/* Whether a line of the file begins with @start and holds @text. */
bool file_has(const char *path, const char *start, const char *text);

/* tree.c */

/* Whether any of the node's compatible strings has @part in it. */
bool tree_is(const char *node, const char *part);
bool tree_is_enabled(const char *node);
/* Examines each of our nodes, and returns a bit for each device_kind among them. */
unsigned int examine_tree(void);

/* serial.c */

bool is_uart(const char *node);
/* Whatever else wants the UART that @node is on. Returns whether another node does. */
bool examine_uart(const struct tree_node *node, bool online);
/* The same for a device that was attached to a tty. */
void examine_attachment(const struct device *device);
/* Says what it means if nothing has ever come from an offline device. */
void examine_silence(const struct device *device);
/* Ports that udev should have attached, and if a device is @missing, the others too. */
void examine_usb_ports(bool missing);
/* The name of the tty of a UART's node; false if it has none, as under serdev. */
bool tty_of_uart(const char *uart, char name[NAME_MAX + 1]);

/* config.c */

/* The file that holds the dtoverlay= lines. */
const char *config_path(void);
/* @kinds is what examine_tree() returned. Returns how many lines of ours there are. */
unsigned int examine_config(unsigned int kinds);

/* system.c */

/* Says why a driver is not bound to @bus_device, a folder in sysfs. */
void examine_driver(const char *subject, const char *module, const char *bus_device);
void examine_installation(void);
void examine_access(const struct device *devices, size_t count);

#endif
