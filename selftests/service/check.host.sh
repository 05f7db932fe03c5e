#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# keypanel run --check and --preview, on a machine with no device.

# shellcheck source=selftests/tool/lib.sh
. selftests/tool/lib.sh

# fault DESCRIPTION LINES PATTERN: both with \n for a newline, and d as the device's name.
fault() {
	printf '[device d]\n%b\n%b\n' "$1" "$2" >p.ini
	fails 5 "$3" keypanel run p.ini --check
}

examples_are_sound() {
	for file in "$TOP"/Documentation/examples/*.ini; do
		same "$file has no fault" "$(keypanel run "$file" --check 2>&1)"
	done
}

refuses_what_a_device_cannot() {
	fault 'kind = sd3624' '[main d/1]' '3: no control "d/1"; there is d, d/0$'
	fault 'kind = sd3624' '[main d]\nturn = run a' '4: d \(sd3624\) takes no turn'
	fault 'kind = sd3624' '[main d]\nbrightness = 128' '4: the brightness of d is from 0 to 127'
	fault 'kind = sd3624' '[main d]\npicture = none.png' '4: /.*/none.png: No such file'
	fault 'kind = sd3624' '[main d]\npicture = p.ini' '4: .*p.ini'
	fault 'kind = sd3624' "[main d]\ntext = $(seq -s ' ' 100)" '4: .*fit'
	fault 'kind = sd3624' '[main d]\ntext = {d.light}' '4: only a CDS1 has d.light'
	fault 'kind = codisplay' '[main d]\npress = run a' '4: d \(codisplay\) takes no press'
	fault 'kind = cds1' '[main d]\ntext = a' '4: d \(cds1\) takes no text'
	fault 'kind = cds1' '[main d/top]\nscene = black' '4: scene is for all of d'
	fault 'kind = cds1' '[main d]\nscene = image 256' '4: a scene is black, '
	fault 'kind = nkk-kit\nkit = ff' '[main d/1]\npicture = a.png' '5: d/1 .* takes no picture'
	fault 'kind = nkk-kit\nkit = ff' '[main d/1]\ntext = 1°' '5: .*plain ASCII'
	fault 'kind = nkk-kit\nkit = ff' '[main d/1]\nslot = 512' '5: the last slot of d is 511'
	fault 'kind = nkk-cl01\nfb = per-key' '[main d/1]\nblink = yes' '5: .*wear the card'
	fault 'kind = sd3642' '' '2: kind takes sd3624'
	fault 'kind = cds1' '[main e]' '3: no device "e".*\[device e\]'
}

# The first key's light, in each row of the sheet.
previews() {
	printf '%s\n' '[device d]' 'kind = sd3624' '[value n]' 'initial = 0' '[main d]' 'color = blue' \
		'[main d if n > 5]' 'color = red' '[all d if n = --]' 'brightness = 0' \
		'[two d]' 'color = yellow' >p.ini
	keypanel run p.ini --preview sheet.png
	same '296 324' "$(identify -format '%w %h' sheet.png)"
	same '0000ffff ff0000ff 000000ff ffff00ff 000000ff' "$(for row in 0 1 2 3 4; do
		colour_at sheet.png 214 $((26 + row * 60)) && echo
	done | xargs)"
	fails 2 'would replace p.ini' keypanel run p.ini --preview p.ini
}

accents_take_no_digit() {
	printf '[device d]\nkind = codisplay\n[main d]\ntext = %b1\n' '\xc3\xa9' >whole.ini
	printf '[device d]\nkind = codisplay\n[main d]\ntext = %b1\n' 'e\xcc\x81' >parts.ini
	keypanel run whole.ini --preview whole.png
	keypanel run parts.ini --preview parts.png
	cmp whole.png parts.png
}

story 'the examples have no fault' examples_are_sound
story 'what a device cannot do is a fault, with its line' refuses_what_a_device_cannot
story 'the preview has a row for each page and condition' previews
story 'an accent that is written apart from its letter takes no digit' accents_take_no_digit
plan
