#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The description that the guest's panel sent, against the rules in Home Assistant's manual.

# shellcheck source=selftests/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

is() { same "$2" "$(jq -c "$1" discovery.json)"; }

if [ -e discovery.json ] || [ -z "${CASE:-}" ]; then
	check "discovery has a device, an origin and the availability" \
		is '[.device.identifiers, .origin.name, .availability_topic]' \
		'["keypanel_t","keypanel","keypanel/t/status"]'
	check "each component has a platform, a topic and an ID of its own" is \
		'[.components[] | select(.platform and .state_topic) | .unique_id] | unique | length' 14
	check "each key and the wheel is an event" \
		is '[.components[] | select(.platform == "event") | .name] | join(" ")' \
		'"keys/0 keys/1 jog/top jog/right jog/bottom jog/left jog/centre jog/wheel"'
	check "with its types" is '.components | [."event_keys-1", ."event_jog-wheel"] | map(.event_types)' \
		'[["press","release","hold"],["turn"]]'
	check "the page is a select" is '.components.select_page | [.options, .command_topic]' \
		'[["main","two"],"keypanel/t/value/page/set"]'
	check "a remote value is a text, and the others are sensors" \
		is '[.components[] | select(.platform | test("text|sensor")) | [.platform, .name]] | add' \
		'["text","gone","sensor","t","binary_sensor","keys.online","binary_sensor","jog.online","sensor","jog.light"]'
fi
plan
