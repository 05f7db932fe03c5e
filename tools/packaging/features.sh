#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# features.sh KERNEL-SOURCE: prints the flags that include/keypanel/compat.h tests.
#
# A row of the table defines KEYPANEL_HAVE_<NAME> if the header exists and
# matches the Perl regular expression, which may span lines.

while read -r name header pattern; do
	if grep -Pzqs -e "$pattern" "$1/include/$header"; then
		echo "-DKEYPANEL_HAVE_$name"
	fi
done <<'TABLE'
BACKLIGHT_CHECK_FB	linux/backlight.h	\(\*check_fb\)
FB_DEVICE_OPTION	linux/fb.h		CONFIG_FB_DEVICE
I2C_PROBE_NEW		linux/i2c.h		\(\*probe_new\)
LINUX_UNALIGNED_H	linux/unaligned.h	.
FWNODE_READ_BOOL	linux/fwnode.h		\(\*property_read_bool\)
LDISC_SIZE_T		linux/tty_ldisc.h	\(\*receive_buf\)[^;]*size_t
SERDEV_SIZE_T		linux/serdev.h		\bsize_t \(\*receive_buf\)
SERDEV_SSIZE_T		linux/serdev.h		ssize_t \(\*receive_buf\)
TABLE
