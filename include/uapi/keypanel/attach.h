/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/* Attaching a keypanel device to a tty. The layout is the same for 32 and 64 bits. */
#ifndef _UAPI_KEYPANEL_ATTACH_H
#define _UAPI_KEYPANEL_ATTACH_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* Holds the number to give to TIOCSETD. */
#define KEYPANEL_LDISC_PARAMETER	"/sys/module/keypanel_link/parameters/ldisc"

#define KEYPANEL_KIND_SIZE		32
#define KEYPANEL_MAX_PROPERTIES		16
#define KEYPANEL_PROPERTY_NAME_SIZE	48
#define KEYPANEL_PROPERTY_MAX_NUMBERS	32
#define KEYPANEL_PROPERTY_TEXT_SIZE	128

#define KEYPANEL_PROPERTY_FLAG		0
#define KEYPANEL_PROPERTY_NUMBERS	1
#define KEYPANEL_PROPERTY_TEXT		2

/**
 * struct keypanel_property - what a property of the device tree node would say
 * @name: as in the binding, such as "label"; ends with a NUL
 * @type: KEYPANEL_PROPERTY_FLAG, _NUMBERS or _TEXT
 * @count: how many of @numbers are used; 0 for the other types
 * @numbers: the cells
 * @text: the string; ends with a NUL
 */
struct keypanel_property {
	char name[KEYPANEL_PROPERTY_NAME_SIZE];
	__u32 type;
	__u32 count;
	union {
		__u32 numbers[KEYPANEL_PROPERTY_MAX_NUMBERS];
		char text[KEYPANEL_PROPERTY_TEXT_SIZE];
	};
};

/**
 * struct keypanel_attach - the device at the other end of a tty
 * @kind: such as "codisplay"; ends with a NUL
 * @flags: must be 0
 * @count: how many of @properties are used
 * @properties: no two with one name
 */
struct keypanel_attach {
	char kind[KEYPANEL_KIND_SIZE];
	__u32 flags;
	__u32 count;
	struct keypanel_property properties[KEYPANEL_MAX_PROPERTIES];
};

/*
 * For a tty that has the line discipline; needs CAP_SYS_ADMIN. Returns a new
 * file descriptor. The device exists until that is closed or the tty hangs up,
 * which poll() reports on it as POLLHUP. Fails with EBUSY if the tty has a
 * device, ENOENT if no driver knows the kind, or the error of the driver's probe.
 */
#define KEYPANEL_IOC_ATTACH		_IOW(0xBA, 0x00, struct keypanel_attach)

#endif
