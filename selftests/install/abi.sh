#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Compares Documentation/ABI with the live sysfs.

# shellcheck source=selftests/lib/tap.sh
. ../lib/tap.sh

cd /sys/class/keypanel || exit
for name in *; do
	find "$name/" -type f ! -name uevent ! -path '*/power/*' -exec stat -c '%n %A' {} +
done | cut -d/ -f2- | sort -u >/tmp/modes
cut -d' ' -f1 /tmp/modes | sort -u >/tmp/live
sed -n 's|^What:.*/sys/class/keypanel/<name>/||p' /keypanel/Documentation/ABI/*/* |
	sort -u >/tmp/documented

check "all five devices are there" same "cl01 digits key kit wheel" "$(echo *)"
check "every attribute is documented" same "" "$(grep -vxFf /tmp/documented /tmp/live)"
check "every documented attribute exists" same "" "$(grep -vxFf /tmp/live /tmp/documented)"
check "none is writable by all" same "" "$(grep 'w.$' /tmp/modes)"
plan
