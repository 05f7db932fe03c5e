#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# sheet.sh OUT.png: twenty icons and labels in each format, by the keypanel on the PATH.

set -euo pipefail
out=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# icon NAME BODY
icon() {
	echo "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24' fill='none'
		stroke='currentColor' stroke-width='2' stroke-linecap='round'
		stroke-linejoin='round'>$2</svg>" >"$1.svg"
}

icon power '<path d="M12 2v9M6.5 6.3a8.5 8.5 0 1 0 11 0"/>'
icon drop '<path d="M12 2.5l6 9a7 7 0 1 1-12 0z" fill="currentColor"/>'
icon sun '<circle cx="12" cy="12" r="4.5"/><path d="M12 1.5v2M12 20.5v2M1.5 12h2M20.5 12h2
	M4.5 4.5l1.5 1.5M18 18l1.5 1.5M4.5 19.5L6 18M18 6l1.5-1.5"/>'
icon alarm '<path d="M12 2l11 20H1z" fill="#fc0" stroke="#000" stroke-width="1.5"/>
	<path d="M12 9v6M12 18.4v.1" stroke="#000" stroke-width="2.6"/>'
convert -size 96x96 xc:none -draw 'polygon 24,12 84,48 24,84' PNG32:play.png
convert -size 144x144 xc:red -stroke white -strokewidth 14 -draw 'line 36,36 108,108' \
	-draw 'line 36,108 108,36' cross.png
convert -size 300x200 gradient:navy-orange \( -size 120x120 radial-gradient:white-none \) \
	-geometry +150+30 -composite dusk.jpg

draw() { keypanel convert --format "$format" --preview "$@" "$format-$((number++)).png"; }

for format in sd3624 nkk-52x36 nkk-64x48 nkk-96x64 nkk-rocker; do
	number=10
	for file in power.svg play.png alarm.svg cross.png dusk.jpg; do
		draw "$file"
	done
	draw drop.svg --text Pump --color cyan
	draw sun.svg --text 'Main light' --color yellow
	draw --text Run --background '#008000'
	draw --text Stop --background red
	for text in '21.5 °C' 'CAM 1 LIVE' Emergency Not-Aus-Taste Lautstärke Shutdown ÉTÉ שלום \
		تشغيل 停止 '🔥 Heat'; do
		draw --text "$text"
	done
	montage "$format"-??.png -background gray -tile 10x -geometry +2+2 png:- |
		convert - -sample "$(case $format in sd*) echo 300 ;; *96* | *rocker) echo 100 ;;
			*) echo 200 ;; esac)%" "row-$format.png"
	rows+=("row-$format.png")
done
convert "${rows[@]}" -background gray -gravity center -append -strip -depth 8 "$out"
