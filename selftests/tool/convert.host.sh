#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: test soak
# The devices' bytes, fitting, dithering and text; and the frame around every command.
# shellcheck disable=SC2317 # story calls the functions

# shellcheck source=selftests/tool/lib.sh
. "$(dirname "$0")/lib.sh"

# Every level of every channel, widened to 8 bits as the awk expression $3 does it.
exact_colour() {
	awk -v width="$1" -v height="$2" "function widen(level, top) { return int($3) }"'
	BEGIN {
		print "P3", width, height, 255 >"exact.ppm"
		for (i = 0; i < width * height; i++) {
			red = i % 32; green = int(i / 3) % 64; blue = int(i / 7) % 32
			print widen(red, 31), widen(green, 63), widen(blue, 31) >"exact.ppm"
			printf "%04x", blue * 2048 + green * 32 + red
		}
	}' >expected
	keypanel convert --format "nkk-$1x$2" exact.ppm - | hex | cmp expected -
}
story "52x36 in 565, widened by rounding, keeps its bytes" exact_colour 52 36 'level * 255 / top + 0.5'
story "64x48 in 565, widened with zeros, keeps its bytes" exact_colour 64 48 'level * 256 / (top + 1)'
story "96x64 in 565, widened by repeating bits, keeps its bytes" exact_colour 96 64 \
	'level * 256 / (top + 1) * (top + 2) / (top + 1)'

red() {
	convert -size 64x48 xc:red red.png
	same 001f "$(keypanel convert --format nkk-64x48 red.png - | hex | fold -w4 | sort -u)"
}
story "NKK's red is 00 1F" red

rocker() {
	pbmnoise -randomseed=1 96 64 >noise.pbm
	keypanel convert --format nkk-rocker noise.pbm rocker.raw
	pnminvert noise.pbm | tail -c 768 | cmp rocker.raw -
}
story "the rocker has the leftmost pixel in the top bit, and a set bit lit" rocker

sd3624() {
	pbmnoise -randomseed=2 36 24 >noise.pbm
	# XBM, too, has the leftmost pixel in bit 0 and a set bit black.
	same "$(pbmtoxbm noise.pbm | grep -o '0x..' | cut -c3- | tr -d '\n')" \
		"$(keypanel convert --format sd3624 noise.pbm - | hex)"
}
story "the SD3624 has the leftmost pixel in bit 0, and a set bit black" sd3624

fitting() {
	convert -size 100x100 xc:red xc:lime xc:blue +append wide.png
	preview nkk-96x64 wide.png
	same '96 32 +1 +17' "$(ink_box black)"
	preview nkk-96x64 wide.png --background white
	same ffffffff "$(colour_at out.png 0 0)"
	preview nkk-96x64 wide.png --fit cover
	same 'ff0000ff 00ff00ff' "$(colour_at out.png 15 0) $(colour_at out.png 16 63)"
	preview nkk-96x64 wide.png --fit stretch
	same 'ff0000ff 00ff00ff' "$(colour_at out.png 31 0) $(colour_at out.png 32 63)"
	preview nkk-96x64 wide.png --fit none
	same '0 255' "$(mean mean.r) $(mean mean.g)"
	convert -size 5000x1 xc:white line.png
	preview nkk-96x64 line.png
	same '96 1' "$(ink_box black | cut -d' ' -f1,2)"
}
story "a picture is contained, covers, is stretched or is cut" fitting

transparency() {
	convert -size 2x1 xc:'#00ff0000' -fill red -draw 'point 0,0' -write mpr:tile +delete \
		-size 192x128 -background none tile:mpr:tile PNG32:stripes.png
	preview nkk-96x64 stripes.png
	same '132 0' "$(mean mean.r) $(mean mean.g)"
	convert -size 9x9 xc:none clear.png
	preview sd3624 clear.png
	same 255 "$(mean mean)"
}
story "what is transparent shows the background, and tints nothing" transparency

dithering() {
	convert -size 96x64 xc:'#404040' -depth 8 grey.png
	preview nkk-rocker grey.png
	has '^6[2-6]$' "$(mean mean)"
	preview nkk-rocker grey.png --no-dither
	same 0 "$(mean mean)"
}
story "dithering keeps a grey's brightness" dithering

text_fills() {
	local width height x y

	preview nkk-64x48 --text Start --color yellow --background '#00f'
	read -r width height x y <<<"$(ink_box blue)"
	((width >= 58 && (2 * (x - 1) + width - 64) ** 2 <= 1 && (2 * (y - 1) + height - 48) ** 2 <= 1))
	same '255 0' "$(mean maxima.r) $(mean minima.b)"
	cp out.png first.png
	preview nkk-64x48 --text Start --color 255,255,0 --background BLUE
	cmp first.png out.png
}
story "text is centred, as large as fits, and in its colours" text_fills

text_wraps() {
	preview sd3624 --text $'Pump\r\non\r\n'
	cp out.png lines.png
	preview sd3624 --text 'Pump on'
	cmp lines.png out.png
	(($(ink_box white | cut -d' ' -f2) > 16))
	preview sd3624 --text 'Öl 5°'
	preview sd3624 --text ''
	same 255 "$(mean mean)"
}
story "text breaks at blanks and newlines, and may be empty or have accents" text_wraps

text_refused() {
	fails 5 'does not fit on 36x24' preview sd3624 --text 12345678901
	fails 5 'does not fit .* size 40' preview sd3624 --text A --size 40
	fails 5 'not UTF-8' preview sd3624 --text $'\xd6l'
	fails 5 'no character U\+001B' preview sd3624 --text $'\e[1mA'
	fails 5 'not a font' preview sd3624 --text A --font /dev/null
	fails 5 'over 4000 bytes' preview sd3624 --text "$(printf '%4001s' x)"
}
story "text that cannot be shown whole is refused" text_refused

output() {
	mkdir folder
	pbmmake 36 24 >white.pbm
	echo precious >folder/kept
	chmod 640 folder/kept
	ln -s kept folder/link
	fails 5 'not a PNG' keypanel convert --format sd3624 folder/kept folder/other
	(trap '' XFSZ && ulimit -f 1 &&
		fails 1 'File too large' keypanel convert --format nkk-96x64 white.pbm folder/kept)
	same precious "$(cat folder/kept)"
	keypanel convert --format sd3624 white.pbm folder/link
	same '120 640' "$(stat -c '%s %a' folder/kept)"
	same 'folder/kept folder/link' "$(shopt -s dotglob && echo folder/*)"
	fails 2 'over itself' keypanel convert --format sd3624 white.pbm ./white.pbm
	fails 1 'No space left' keypanel convert --format sd3624 white.pbm /dev/full
}
story "the output is replaced whole or not at all" output

accents() {
	pbmmake 36 24 >$'gru\xcc\x88n.pbm'
	printf '[a]\npicture = gr\xc3\xbcn.pbm\n' >composed.ini
	fails 5 'composed.ini:2: no file .*accents have two forms' keypanel nkk plan ff composed.ini
	printf '[a]\npicture = gr\xfcn.pbm\n' >latin.ini
	fails 5 'latin.ini:2: no file .*save the INI file as UTF-8' keypanel nkk plan ff latin.ini
}
story "a picture's name that is encoded otherwise than its file's is explained" accents

# plans LINE...: of a page.
plans() {
	printf '%s\n' '[a]' "$@" >page.ini
	keypanel nkk plan ff page.ini
}

page_looks() {
	has '^1 picture,' "$(plans 'text = Pump on')"
	has '^1 picture,' "$(plans 'background = #f00 ; red')"
	fails 5 'page.ini:3: "reed" is no colour' plans 'text = a' 'color = reed'
	fails 5 'page.ini:2: fit is contain, cover, stretch or none' plans 'fit = fill' 'text = a'
	fails 5 'page.ini:1: .a. has no picture, text or background' plans 'color = red'
	fails 5 'page.ini:3: .*save the INI file as UTF-8' plans 'color = red' $'text = gr\xfcn'
	fails 5 'page.ini:3: .*fit' plans 'color = red' "text = $(seq -s ' ' 500)"
}
story "a page may be a text or a colour, and a fault in them names its line" page_looks

# shellcheck disable=SC2088
page_paths() {
	mkdir -p home pictures
	pbmmake 36 24 | tee home/a.pbm >pictures/new.pbm
	plans 'picture = pictures\new.pbm'
	HOME=$PWD/home plans 'picture = ~\A.PBM' 'picture = ~/a.pbm' 'frame_ms = 100'
	HOME=$PWD/home fails 5 "page.ini:2: $PWD/home/b.pbm: No such" plans 'picture = ~/b.pbm'
	mkdir '~'
	touch '~/a.pbm'
	HOME=$PWD/home fails 5 ': ~/a.pbm: the file is empty' plans 'picture = ~/a.pbm'
}
story "a path has ~/ for the home folder, unless a folder has that name, and no line break" page_paths

bad_usage() {
	fails 2 'Usage: keypanel' keypanel
	fails 2 'no command "shw"' keypanel shw
	fails 2 'cds1 lint' keypanel cds1
	fails 2 'format is missing' keypanel convert a b
	fails 2 'or sd3624, not "nkk"' keypanel convert --format nkk a b
	fails 2 'too few arguments' keypanel convert --format sd3624 a
	fails 2 'needs a value' keypanel convert a b --format
	fails 2 'no option --bogus' keypanel show a b --bogus
	fails 2 'put -- before' keypanel text digits -21.5
	fails 2 'number from 1 to 65535' keypanel show a --slot 0
	for colour in 255 '#12345' 256,0,0 1,2 1,2,3,4 -- mauve; do
		fails 2 'is no colour' keypanel color -- key "$colour"
	done
	fails 3 'no device "../.."' keypanel text ../.. x
}
story "bad usage has its own exit status, and a hint" bad_usage

commands() { keypanel --help | sed -nE 's/^  ([a-z0-9-]+( [a-z-]+)?)  +[a-z].*/\1/p'; }

documented() {
	local command word help manual

	has '^keypanel [0-9]+\.[0-9]+' "$(keypanel --version)"
	manual=$(groff -man -ww -Tascii -P-cbou -rLL=999n "$TOP/tools/keypanel/keypanel.1" 2>warnings)
	same '' "$(cat warnings)"
	(($(commands | wc -l) > 10))
	while read -r command; do
		read -ra word <<<"$command"
		help=$(keypanel "${word[@]}" --help)
		has "^  (sudo )?keypanel $command" "$help"
		has "^ +$command\\b" "$manual"
		has "\`$command\\b" "$(cat "$TOP/Documentation/tool.md")"
		grep -oE -e '--[a-z0-9-]+' <<<"$help" | sort -u >options || true
		same '' "$(grep -oE -e '--[a-z0-9-]+' <<<"$manual" | sort -u | comm -13 - options)"
	done < <(commands)
}
story "every command has help with an example, and the manual has every option" documented

# completes EXPECTED WORD...
completes() {
	COMP_WORDS=(keypanel "${@:2}") COMP_CWORD=$(($# - 1)) COMPREPLY=()
	_keypanel || true
	same "$1" "${COMPREPLY[*]}"
}

completion() {
	# shellcheck source=tools/keypanel/keypanel.bash
	. "$TOP/tools/keypanel/keypanel.bash"
	completes 'screenshot set show' s
	completes 'lint pack' cds1 ''
	completes '--interface' cds1 pack a b --in
	completes 'nkk-52x36 nkk-64x48 nkk-96x64 nkk-rocker' convert --format n
	completes cover show key a.png --fit = cov
	completes 'gray green grey' color --key 1 key gr
	completes 'nkk-cl01 nkk-kit' attach n
}
story "bash completes commands, options and their values" completion

plan
