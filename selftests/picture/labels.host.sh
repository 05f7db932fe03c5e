#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: test soak
# Labels in any script come out legible on the smallest key.
# shellcheck disable=SC2317 # story calls the functions

# shellcheck source=selftests/tool/lib.sh
. "$(dirname "$0")/../tool/lib.sh"

raw() { keypanel convert --format "${FORMAT:-sd3624}" --text="$1" "${@:2}" - | hex; }

# alike TEXT TEXT [OPTION...]
alike() {
	local first second

	first=$(raw "$1" "${@:3}")
	second=$(raw "$2" "${@:3}")
	same "$first" "$second"
}

# The SD3624's pixels as rows of 0 and 1.
rows() {
	preview sd3624 --text="$1"
	pngtopnm out.png | ppmtopgm | pgmtopbm -threshold | pnmtoplainpnm | tail -n +3
}

# For each line of text, how many runs of inked columns it has.
letters() {
	rows "$1" | awk '
		function finish(  x, runs) {
			for (x = 1; x <= 36; x++) runs += ink[x] && !ink[x - 1]
			if (runs) print runs
			split("", ink)
		}
		!/1/ { finish() }
		{ for (x = 1; x <= 36; x++) ink[x] += substr($0, x, 1) }
		END { finish() }' | xargs
}

right_to_left() {
	# U+202D makes all that follows run from left to right.
	alike 'שלום' $'\xe2\x80\xadםולש'
	alike 'אב 12' $'\xe2\x80\xad12 בא' --size 8
	FORMAT=nkk-96x64 alike 'Go שלום' $'\xe2\x80\xadGo םולש' --size 16
	[ "$(raw 'אב')" != "$(raw $'\xe2\x80\xadאב')" ]
}
story "Hebrew runs from right to left, and its numbers do not" right_to_left

arabic() {
	# The final, medial and initial forms of the letter beh.
	FORMAT=nkk-96x64 alike 'ببب' $'\xe2\x80\xad\xef\xba\x90\xef\xba\x92\xef\xba\x91'
	[ "$(raw 'ببب')" != "$(raw $'ب\xe2\x80\x8cب\xe2\x80\x8cب')" ]
}
story "Arabic letters are joined" arabic

accents() {
	for FORMAT in sd3624 nkk-64x48; do
		alike $'E\xcc\x81TE\xcc\x81' 'ÉTÉ'
		alike $'A\xcc\x88rger' 'Ärger'
	done
}
story "a letter and its accent look like the composed letter" accents

other_fonts() {
	same 2 "$(letters 止止)"
	[ "$(raw 止)" != "$(raw 停)" ]
	[ "$(raw 止 --font 'DejaVu Serif')" = "$(raw 止 --font 'DejaVu Sans')" ]
	preview nkk-64x48 --text 🔥
	(($(mean mean.r) > 2 * $(mean mean.b)))
	preview sd3624 --text 🔥
	(($(mean mean) < 250))
}
story "a character comes from any installed font, and an emoji in its colours" other_fonts

missing_fonts() {
	echo "<fontconfig><dir>/usr/share/fonts/truetype/dejavu</dir><cachedir>$PWD</cachedir>
		</fontconfig>" >fonts.conf
	export FONTCONFIG_FILE=$PWD/fonts.conf
	fails 5 'no character U\+6B62; install fonts-noto-cjk' raw 止
	fails 5 'U\+0915; install fonts-noto-core' raw क
	fails 5 'U\+1F525; install fonts-symbola' raw 🔥
	FORMAT=nkk-64x48 fails 5 'install fonts-noto-color-emoji' raw 🔥
}
story "if no font has it, the package is named" missing_fonts

font_names() {
	same "$(raw Run --font /usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf)" \
		"$(raw Run --font 'dejavu sans:bold')"
	[ "$(raw Run --font 'DejaVu Sans')" != "$(raw Run --font 'DejaVu Sans:bold')" ]
	preview sd3624 --text H --font /usr/share/fonts/X11/misc/5x7.pcf.gz
	same '4 6' "$(ink_box white | cut -d' ' -f1,2)"
	fails 5 'DejaVu Sands: missing, or not a font' raw Run --font 'DejaVu Sands'
}
story "--font takes a file or a name" font_names

breaks() {
	alike Not-Aus-Taste $'Not-Aus-\nTaste'
	alike 'CAM 1 LIVE' $'CAM 1\nLIVE'
	FORMAT=nkk-64x48 alike 'CAM 1 LIVE' $'CAM 1\nLIVE'
	alike Emergency $'Emer-\ngency'
	alike Lautstärke $'Laut-\nstärke'
	alike $'Not\xc2\xadstrom' $'Not-\nstrom'
	same 7 "$(letters -123.45)"
}
story "lines balance, and break at hyphens or in a long word, but never in a number" breaks

apart() {
	same '8 5' "$(letters Not-Aus-Taste)"
	same '5 5' "$(letters Emergency)"
	same '4 4' "$(letters 'CAM 1 LIVE')"
	same 8 "$(letters Shutdown)"
	same 4 "$(letters AVTo)"
	for text in Stop Lautstärke 'CAM 1 LIVE' Emergency Shutdown 'Open the main valve now' W; do
		rows "$text" >picture
		same "$text: 0" "$text: $({ sed -n '1p;$p' picture && cut -c1,36 picture; } | grep -c 1)"
	done
}
story "letters have a pixel between them, and none is on the edge" apart

# A stroke that is thicker than a pixel holds a square of four.
thick() {
	preview sd3624 --text "$1"
	convert out.png -negate -morphology erode rectangle:2x2 -format '%[fx:round(w * h * mean)]' info:
}

one_weight() {
	for text in Run Stop On Off Start 10; do
		(($(thick $text) < 6)) || same "$text is thin" "$text has $(thick $text)"
	done
}
story "short and long labels have one weight" one_weight

fixed_size() {
	preview sd3624 --text 'A B' --size 9
	same 6 "$(ink_box white | cut -d' ' -f2)"
	fails 5 'does not fit' timeout 20 keypanel convert --format sd3624 --size 3 --text 12345678901 -
}
story "--size adds no line for nothing, and may be below the smallest font" fixed_size

typed_breaks() {
	alike 'On\nair' $'On\nair'
	same 2 "$(letters '\\n')"
	same 4 "$(letters 'C:\t')"
}
story '\n breaks a line, and other backslashes stay' typed_breaks

plan
