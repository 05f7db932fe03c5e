# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Starts the live panel, and works its page in headless Chromium, by WebDriver.

# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

PATIENCE=${PATIENCE:-60}

# soon COMMAND...: until it succeeds, for up to PATIENCE seconds.
soon() {
	local end=$((SECONDS + PATIENCE))

	while [ $SECONDS -lt $end ]; do
		"$@" >/dev/null 2>&1 && return
		sleep 0.2
	done
	"$@"
}

give_up() {
	echo "Bail out! $1"
	exit 1
}

# As a job of its own, which is how a terminal starts it and sends it Ctrl-C.
start_panel() {
	set -m
	KERNEL=stock TERM=dumb tools/sim/panel/start.sh tools/sim/panel/live.panel "$OUT/guest" \
		>"$OUT/panel.log" 2>&1 &
	panel=$!
	set +m
	soon grep -q http: "$OUT/panel.log" || give_up "no address: $(cat "$OUT/panel.log")"
	address=$(grep -om1 'http://[0-9.:]*' "$OUT/panel.log")
}

# drive PATH [JSON]: prints the value of the answer.
drive() {
	curl -sS --noproxy '*' -m "$PATIENCE" ${2:+--json "$2"} "$session$1" |
		jq -cr 'if .value.error? // false then .value.message | halt_error else .value end'
}

start_browser() {
	local flags=(--headless --disable-gpu --disable-quic --disable-dev-shm-usage --no-first-run
		--disable-background-networking --disable-component-update --disable-sync
		--no-proxy-server "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")

	# Chromium has no sandbox for root.
	[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
	profile=$(mktemp -d)
	HOME=$profile TMPDIR=$profile setsid chromedriver --port=0 >"$OUT/driver.log" 2>&1 &
	driver=$!
	soon grep -q 'successfully on port' "$OUT/driver.log" || give_up "no chromedriver"
	session=http://127.0.0.1:$(sed -n 's/.*successfully on port \([0-9]*\).*/\1/p' "$OUT/driver.log")
	session+=/session/$(drive /session "$(printf '%s\n' "${flags[@]}" | jq -Rs '{capabilities:
		{alwaysMatch: {"goog:loggingPrefs": {browser: "ALL"},
		"goog:chromeOptions": {args: split("\n")[:-1]}}}}')" | jq -er .sessionId) ||
		give_up "no browser"
	set_screen 1440 900 false
	drive /url "{\"url\": \"$address\"}" >/dev/null
}

clean_up() {
	kill -- ${driver:+"-$driver"} ${panel:+"$panel"} 2>/dev/null
	wait
	[ -z "${profile:-}" ] || { soon eval "! pgrep -r R,S,D -s $driver" && rm -rf "$profile"; }
}
trap clean_up EXIT
trap 'exit 1' TERM

# set_screen WIDTH HEIGHT IS-A-PHONE
set_screen() {
	drive /goog/cdp/execute "{\"cmd\": \"Emulation.setDeviceMetricsOverride\", \"params\":
		{\"width\": $1, \"height\": $2, \"deviceScaleFactor\": 1, \"mobile\": $3}}" >/dev/null
}

screenshot() { drive /screenshot | base64 -d >"$OUT/$1.png"; }

# page EXPRESSION: its value in the page, where part(DEVICE, SELECTOR) finds an element.
page() {
	drive /execute/sync "$(jq -n --arg code "$1" '{args: [], script: ("
		const all = selector => [...document.querySelectorAll(selector)];
		const part = (name, selector) =>
			all(\".card\").find(card => card.dataset.name === name).querySelector(selector);
		return " + $code)}')"
}

page_is() { same "$1" "$(page "$2")"; }

# act SOURCE ACTION...: a source of WebDriver's input, and its actions.
act() {
	local actions

	printf -v actions ,%s "${@:2}"
	drive /actions "{\"actions\": [{$1, \"actions\": [${actions#,}]}]}" >/dev/null
}

mouse() { act '"type": "pointer", "id": "mouse"' "$@"; }
finger() { act '"type": "pointer", "id": "finger", "parameters": {"pointerType": "touch"}' "$@"; }
keyboard() { act '"type": "key", "id": "keyboard"' "{\"type\": \"key$1\", \"value\": \"$2\"}"; }

# to DEVICE SELECTOR [X Y]: the action that moves there, from the element's middle.
to() {
	page "({type: 'pointerMove', origin: part('$1', '$2'), x: ${3:-0}, y: ${4:-0}})"
}

DOWN='{"type": "pointerDown", "button": 0}'
UP='{"type": "pointerUp", "button": 0}'
pause() { echo "{\"type\": \"pause\", \"duration\": $1}"; }

click() { mouse "$(to "$1" "$2")" "$DOWN" "$(pause 100)" "$UP"; }

events() { page 'all("#events li").map(line => line.lastChild.data).join("\n")'; }
forget_events() { page 'all("#events")[0].replaceChildren()' >/dev/null; }
has_event() { has "$1" "$(events)"; }

# colours DEVICE: those of its first display, as R,G,B.
colours() {
	page "(canvas => [...new Set(canvas.getContext('2d')
		.getImageData(0, 0, canvas.width, canvas.height).data.join()
		.match(/\\d+,\\d+,\\d+,255/g))].join('\\n').replaceAll(/,255\$/gm, ''))
		(part('$1', 'canvas'))" | sort | xargs
}

has_colours() { same "$2" "$(colours "$1")"; }
