#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# In the guest: runs each recipe's commands in its folder, and asks the models what came of it.

# shellcheck source=selftests/lib/tap.sh
. ./tap.sh

# soon COMMAND...: it succeeds within a minute.
soon() {
	local end=$((SECONDS + 60))

	until "$@" >/dev/null; do
		[ $SECONDS -lt $end ] || { "$@"; return; }
		sleep 0.5
	done
}

# The key's glass, with "#" for a dark pixel.
glass() {
	sim pixels start | od -An -v -j8 -tu4 -w144 | sed -E 's/ +0\b/#/g; s/ +[0-9]+/./g'
}

shows() { glass >shown && same "" "$(diff "/share/$1.txt" shown)"; }
is_clear() { same 0 "$(glass | grep -c '#')"; }
has_state() { same "$3" "$(sim get "$1" "$2")"; }
printed() { same "$1" "$(cat output)"; }
is_listening() { readlink /proc/[0-9]*/fd/* | grep -x "$(realpath /dev/keypanel/start/event)"; }

to_its_end() { bash -e commands >output 2>&1; }
in_background() { setsid bash -e commands >output 2>&1 & }

draws() { to_its_end && sleep 1 && shows "$1"; }
keeps_showing() { in_background && soon shows "$1"; }

prints_events() {
	in_background
	soon is_listening && sleep 1 || return
	sim press start && soon printed 'KEY_F13 down' || return
	sim release start && soon printed $'KEY_F13 down\nKEY_F13 up'
}

runs_triggers() {
	in_background
	soon is_listening || return
	sim press start && soon has_state start upper '127 0 0' || return
	sim release start && soon has_state start upper '0 127 0'
}

dims() {
	soon has_state digits pwm 50 && to_its_end || return
	soon has_state digits pwm 49 && soon has_state start upper '0 0 0' && has_state start lower '127 127 127'
}

from_a_clear_key() {
	local status=0

	cd "$1" || return
	head -c $((36 * 24 * 2)) /dev/zero | tr '\0' '\377' >/dev/keypanel/start/fb
	keypanel color start white
	soon is_clear && "${@:2}" || status=1
	cat output
	[ -z "${!:-}" ] || kill -- "-$!"
	killall -q fbi
	sleep 1
	return $status
}

# recipe SECTION STORY COMMAND...
recipe() {
	echo "$1" >>tested
	[[ "$1 $2" != *"${CASE:-}"* ]] || check "$1 $2" from_a_clear_key "$1" "${@:3}"
}

check "dpkg has installed and configured every package" \
	same installed "$(dpkg-query -W -f '${db:Status-Status}\n' | sort -u)"
check "the real cp is not hidden" has 'GNU coreutils' "$(cp --version)"
check "alternatives are set" test -e /usr/lib/aarch64-linux-gnu/libblas.so.3
check "the cache of libraries is made" has libavcodec "$(ldconfig -p)"
check "the guest has the page's overlays" cmp overlays.printed overlays.booted

recipe Pillow "draws its gauge" draws pillow
recipe luma.core "draws its gauge" draws luma
recipe ffmpeg "plays a clip to its last frame" draws picture
recipe GStreamer "shows a picture" draws picture
recipe Qt "shows its label" keeps_showing qt
recipe fbi "shows a picture" keeps_showing picture
recipe C "draws its bar" draws bar
recipe python-evdev "prints a press and a release" prints_events
recipe triggerhappy "runs a command for each" runs_triggers
recipe brightnessctl "dims a backlight and an LED" dims

check "no recipe of the page is left out" same "$(dirname -- */commands | sort)" "$(sort tested)"
check "the models saw no violation" sim check
plan
