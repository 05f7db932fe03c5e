#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: stock
# "make demo" runs to its end, which it does only if every device obeys.

# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

output=$(KERNEL=stock tools/vm/boot.sh script tools/vm/demo.panel "$OUT/guest" tools/vm/demo.sh 2>&1)

ends_well() {
	grep -av '▀' <<<"$output"
	same 0 "$(cat "$OUT/guest/status")" && ! grep -aq '^#rig fail' <<<"$output"
}

check "the demo works every device" ends_well
check "it prints the events of the four that have keys" \
	same 4 "$(grep -ac ' key KEY_.* pressed' <<<"$output")"
check "it leaves a PNG of the panel" same PNG "$(head -c 4 "$OUT/guest/panel.png" | tail -c 3)"
plan
