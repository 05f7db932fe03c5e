#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Reads what "keypanel list --json" printed in the guest.

# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

holds() { jq -e "map({(.name): .}) | add | $1" list.json; }

check "the JSON has every device" holds 'keys == ["cl01", "digits", "jog", "key", "kit", "rocker", "silent"]'
check "an online device has its nodes" holds '.key | .online and .offline_cause == null and
	(.leds | length) == 2 and (.framebuffers[0] | startswith("/dev/fb"))'
check "each framebuffer has its depth" holds '[.key, .cl01, .digits | .depths] == [[1], [16], []]'
check "an offline device has its cause" holds '.silent | .online == false and
	.kind == "nkk-kit" and (.offline_cause | length) > 0'
plan
