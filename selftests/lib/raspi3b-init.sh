# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# How the first process on QEMU's Pi 3 begins.

export PATH=/bin
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
mount -t debugfs debugfs /sys/kernel/debug
