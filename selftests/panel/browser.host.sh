#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: stock
# "make panel", as a user works it. The screenshots are left in build/out/panel/browser/.

# shellcheck source=selftests/panel/lib.sh
. selftests/panel/lib.sh

EXAMPLE=Documentation/examples/playground.ini
WHITE='0,0,0 255,255,255' GREEN='0,0,0 40,255,40'

mkdir "$OUT/a, folder"
export KERNEL=stock CONFIG="$OUT/a, folder/<b>playground.ini"
cp "$EXAMPLE" "$CONFIG"
start_panel
start_browser

# Reads the Codisplay's lit segments, which the page has in the order a g d f b e c and point.
digits_are() {
	page_is "$1" "[...part('codisplay-0', 'svg').children]
		.map(path => +path.getAttribute('fill').startsWith('rgb')).join('').match(/.{8}/g)
		.map(lit => ({'00000000': '', '10111110': 0, '00001010': 1, '11101100': 2,
			'11101010': 3, '01011010': 4, '11110010': 5, '11110110': 6,
			'10001010': 7, '11111110': 8, '11111010': 9})[lit] ?? '?').join('')"
}

is_up() {
	soon page_is 'sd3624-0 sd3624-0-right codisplay-0 cds1-0 kit cl01' \
		'all(".card").map(card => card.dataset.name).join(" ")' &&
		soon digits_are 50 && soon has_colours sd3624-0 "$WHITE" &&
		soon has_event 'cds1-0 online' && soon has_event 'kit online' &&
		soon has_event 'cl01 online'
}

mouse_works_a_key() {
	mouse "$(to sd3624-0 button)" "$DOWN" &&
		soon has_event 'sd3624-0 key KEY_F13 pressed' &&
		soon has_colours sd3624-0 "$GREEN" && ! has_event 'KEY_F13 released' &&
		mouse "$UP" && soon has_event 'sd3624-0 key KEY_F13 released'
}

touch_works_a_key() {
	finger "$(to kit button)" "$DOWN" "$(pause 100)" "$UP" &&
		soon has_event 'kit key .* released' && soon digits_are 40
}

keyboard_works_a_key() {
	keyboard Down 2 && soon digits_are 0 && ! has_event 'KEY_F14 released' &&
		keyboard Up 2 && soon has_event 'sd3624-0 key KEY_F14 released' &&
		page 'part("kit", ".cap + .cap button").focus()' &&
		keyboard Down ' ' && keyboard Up ' ' && soon digits_are 10
}

leaving_lets_go() {
	forget_events && keyboard Down 6 && soon has_event 'cl01 key .* pressed' &&
		page 'dispatchEvent(new Event("blur"))' &&
		soon has_event 'cl01 key .* released' && keyboard Up 6
}

# Clockwise by a quarter, which is 6 detents. A busy host makes some moves look like landings.
wheel_turns() {
	local moves=("$(to cds1-0 .wheel 120 -120)" "$DOWN" "$(pause 300)") y

	for y in -105 -85 -65 -44 -22 0 22 44 65 85 105 120; do
		moves+=("$(to cds1-0 .wheel "$(bc <<<"sqrt(170^2 - ($y)^2)")" $y)" "$(pause 100)")
	done
	mouse "${moves[@]}" "$UP" && soon has_event 'cds1-0 wheel REL_WHEEL \+' &&
		soon eval 'digits_are 16 || digits_are 15 || digits_are 14 || digits_are 13'
}

strokes_differ() {
	soon has_colours sd3624-0 "$WHITE" &&
		mouse "$(to cds1-0 .centre)" "$DOWN" && soon digits_are 50 && mouse "$UP" &&
		has_colours sd3624-0 "$WHITE" &&
		mouse "$DOWN" "$UP" && soon has_colours sd3624-0 "$GREEN"
}

power_returns() {
	click codisplay-0 .power && soon digits_are '' &&
		click codisplay-0 .power && soon digits_are 50 &&
		click sd3624-0 .power && soon has_colours sd3624-0 0,0,0 &&
		click sd3624-0 .power && soon has_colours sd3624-0 "$GREEN"
}

cable_returns() {
	forget_events && click codisplay-0 .cable && click kit button &&
		soon has_event 'codisplay-0 offline' && digits_are 50 &&
		click codisplay-0 .cable && soon has_event 'codisplay-0 online' && soon digits_are 40
}

fault_shows() {
	printf '[main sd3624-0/0]\n\n<i>colr</i> = red\n' >"$CONFIG" &&
		soon page_is true '/^<b>playground.ini:3: .*<i>colr<.i>/.test(all("#faults")[0].innerText)' &&
		page_is 'false 0' 'all("#faults")[0].hidden + " " + all("#faults *, #status *, #events b").length' &&
		screenshot fault && grep 'playground.ini:3: ' "$OUT/panel.log" &&
		has_colours sd3624-0 "$GREEN"
}

# As editors save: into another file, which then takes its name.
saving_reloads() {
	sed 's/^color = green/color = red/' "$EXAMPLE" >"$CONFIG.new" && mv "$CONFIG.new" "$CONFIG" &&
		soon has_colours sd3624-0 '0,0,0 255,40,40' && page_is true 'all("#faults")[0].hidden'
}

# status PATH CURL-OPTION...
status() { curl -s --noproxy '*' -m 20 -o /dev/null -w '%{http_code} ' "${@:2}" "$address$1"; }
post() { status "$1" -X POST -H "Origin: ${2:-$address}"; }

# What a second page gets after the present state, which has ended once the feed is silent.
is_silent() {
	local before

	curl -sN --noproxy '*' -m 6 -o "$OUT/feed" "$address/events" &
	sleep 2
	before=$(wc -c <"$OUT/feed")
	wait $!
	grep -q '"name":"cl01"' "$OUT/feed" && same "$before" "$(wc -c <"$OUT/feed")"
}

closed_pages_go() {
	for _ in {1..80}; do
		curl -sN --noproxy '*' -m 0.1 -o /dev/null "$address/events"
	done
	same '200 ' "$(status /)"
}

fits_a_phone() {
	set_screen 390 1950 true && screenshot phone &&
		page_is '390 390' 'innerWidth + " " + document.documentElement.scrollWidth'
}

nothing_is_left() {
	local sessions

	sessions=$(pgrep -d, -P "$panel") && pgrep -s "$sessions" qemu-system &&
		kill -INT -- "-$panel" && soon eval "! pgrep -r R,S,D -s $sessions" &&
		soon page_is 'The virtual Pi has stopped.' 'all("#status")[0].innerText'
}

check "the page shows every device, and the example runs" is_up
check "the mouse takes a key down and up, and its picture changes" mouse_works_a_key
check "a touch works a key" touch_works_a_key
check "the keyboard works a key, by its number or its focus" keyboard_works_a_key
check "a held key goes up when the window is left" leaving_lets_go
check "dragging turns the wheel" wheel_turns
check "a CDS1's key takes long and short strokes" strokes_differ
check "a display goes dark without power, and gets its content back" power_returns
check "a pulled cable takes a device offline, until it is plugged in" cable_returns
screenshot desktop
check "the page fits a phone" fits_a_phone
check "a fault in the file shows as text with its line, and the panel runs on" fault_shows
check "saving the file reloads it" saving_reloads
check "an idle panel sends nothing" soon is_silent
check "the browser has no complaint" same '[]' \
	"$(drive /se/log '{"type": "browser"}' | jq -c 'map(select(.level == "SEVERE"))')"
check "the server listens on loopback alone" same "${address#http://}" \
	"$(ss -Hltn "sport = :${address##*:}" | awk '{ print $4 }')"
check "it refuses another Host, and a verb from another Origin or none" same '403 403 403 403 ' \
	"$(status / -H 'Host: panel.example'; status /events -H 'Origin: http://panel.example'
		post '/power?device=kit&with=off' http://panel.example
		status '/power?device=kit&with=off' -X POST)"
check "it knows only its own verbs, arguments and files" same '204 404 400 400 400 404 404 ' \
	"$(post '/power?device=kit&with=on'; post '/png?device=kit&with=a'
		post '/power?device=kit&with=on%0A'; post '/plug?device=kit%0Areload'; post /plug
		status '/power?device=kit&with=off'; status /index.html)"
check "closed pages do not use up its connections" closed_pages_go
check "a port in use and a missing file are named" eval "
	refuses 'cannot listen on port' env PORT=${address##*:} tools/sim/panel/start.sh tools/sim/panel/live.panel '$OUT/second' &&
	refuses 'CONFIG=none.ini is no file' env CONFIG=none.ini tools/sim/panel/start.sh tools/sim/panel/live.panel '$OUT/third'"
check "Ctrl-C leaves no process behind" nothing_is_left
plan
