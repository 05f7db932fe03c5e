#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Runs the KUnit suites of every module whose name holds $CASE.

status=0
modules=$(grep 'kunit$' /etc/our-modules | grep -F -e "${CASE:-kunit}")
for module in $modules; do
	# A property test takes its seed, and how hard to try, as parameters.
	set --
	modinfo "$module" | grep -q '^parm: *seed' && set -- "seed=$SEED"
	modinfo "$module" | grep -q '^parm: *full' && [ "$SCALE" = full ] && set -- "$@" full=1
	modprobe "$module" "$@" && cat /sys/kernel/debug/kunit/*/results && rmmod "$module" ||
		status=1
done
exit $status
