#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: stock
# "make demo" runs to its end, which it does only if every device obeys. Its
# output is no terminal here, and the same boot stands for "make run".

# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

cat tools/vm/demo.sh - >"$OUT/script" <<'SCRIPT'
ls /
[ -t 1 ] || [ -t 2 ] || touch /out/no-terminal
for name in $(sim list | cut -d' ' -f1); do
	sim show "$name" >"/out/$name.shown"
done
look codisplay-0 >/dev/console
sleep 100000 &
echo 'The last line'
SCRIPT
output=$(TERM=dumb KERNEL=stock \
	tools/vm/boot.sh script tools/vm/demo.panel "$OUT/guest" "$OUT/script" 2>&1)

ends_well() {
	grep -av '▀' <<<"$output"
	same 0 "$(cat "$OUT/guest/status")" && ! grep -aq '^#rig fail' <<<"$output"
}

check "the demo works every device" ends_well
check "it prints the events of the four that have keys" \
	same 4 "$(grep -ac ' key KEY_.* pressed' <<<"$output")"
check "it ends with the oven, whose key runs its command" grep -aqx 'ovenctl on 70' <<<"$output"
check "it leaves a PNG of the panel" same PNG "$(head -c 4 "$OUT/guest/panel.png" | tail -c 3)"
check "output that is no terminal gets no colour codes" same 0 "$(grep -ac $'\e' <<<"$output")"
check "a script is not told that such output is a terminal" test -e "$OUT/guest/no-terminal"
check "its output arrives whole, though it leaves a program running" \
	same 'The last line' "$(tail -n 1 <<<"$output")"
check "the demo draws on a terminal" grep -aq $'\e\\[38;2;.*▀' "$OUT/guest/console.log"
check "sim show draws every display in colour, even into a file" \
	same 6 "$(grep -al $'\e\\[38;2;.*▀' "$OUT"/guest/*.shown | wc -l)"
plan
