#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: bench
# kernel: stock
# From a click on the live panel to the browser's frame with the new picture, on the real clock.

# shellcheck source=selftests/panel/lib.sh
. selftests/panel/lib.sh

CLICKS=40 TARGET_MS=150

# measure STORY DEVICE SELECTOR SHOWN-BY: prints the median and the worst time.
measure() {
	page "(() => {
		const face = part('$4', '.face');
		const look = () => face.querySelector('canvas')?.toDataURL() ?? face.innerHTML;

		window.times = [];
		part('$2', '$3').addEventListener('pointerdown', click => {
			const before = look();
			const frame = () => look() === before ? requestAnimationFrame(frame) :
				times.push(performance.now() - click.timeStamp);

			frame();
		}, {signal: (window.measuring = new AbortController()).signal});
	})()" >/dev/null
	for ((i = 1; i <= CLICKS; i++)); do
		mouse "$(to "$2" "$3")" "$DOWN" "$(pause 300)" "$UP" "$(pause 300)"
		soon page_is $i times.length || return
	done
	page "(measuring.abort(), times.sort((a, b) => a - b))" | jq -r --arg story "$1" \
		--argjson target $TARGET_MS '.[length / 2 | floor] as $median |
		"# \($story): median \($median | round) ms, worst \(last | round), with the wire; " +
		"\($median / $target * 100 | round / 100) times the target of \($target)"'
}

start_panel
start_browser
soon has_event 'cl01 online' >/dev/null
# The CL01's first two pictures take their time.
sleep 10

check "an SD3624's key changes its own picture" eval \
	"measure 'SD3624 key to its picture' sd3624-0 button sd3624-0 >>'$OUT/figures'"
check "a kit's key changes the Codisplay" eval \
	"measure 'Kit key to the Codisplay' kit '.cap + .cap button' codisplay-0 >>'$OUT/figures'"
cat "$OUT/figures"
plan
