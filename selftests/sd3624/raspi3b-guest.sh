#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The first process on QEMU's Pi 3, for the benchmark.

# shellcheck source=selftests/lib/raspi3b-init.sh
. /keypanel/selftests/lib/raspi3b-init.sh

exec >/dev/ttyAMA0 2>&1
printf '\nreport\n'
# The four processors share one clock, so another's work can stretch a bit.
modprobe keypanel-bridge && simd && sim add sd3624 bridge clock=23 data=24 min-hz=0 &&
	load-drivers && test-sd3624 bench_raspi3b
echo finished
exec sleep 100000
