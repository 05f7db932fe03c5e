#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: test soak
# cds1 pack and cds1 lint. ImageMagick judges what pack writes.
# shellcheck disable=SC2317 # story calls the functions

# shellcheck source=selftests/tool/lib.sh
. "$(dirname "$0")/lib.sh"

fresh() { rm -rf in out && mkdir -p in "$@"; }
pack() { keypanel cds1 pack in out "$@"; }
names() { (cd out && LC_ALL=C && echo *); }
sums() { find "$1" -type f -exec cksum {} + | sort; }
solid() { convert -size "$1" "xc:$2" "${@:3}"; }
differing() { compare -metric AE -fuzz "$3" "$1" "$2" null: 2>&1 || true; }

solid 128x128 red red.png
solid 128x128 blue blue.png

layout() {
	local listing

	fresh in/Parts in/menus/{10,drinks} in/videos
	photo 300x200 'in/Café au lait.JPG'
	cp red.png 'in/1 stop.png'
	cp red.png in/B00FE_last.png
	cp red.png in/R0305.png
	cp blue.png in/R0309.png
	solid 20x10 lime in/Parts/dot.bmp
	solid 512x256 lime in/Parts/wide.png
	cp red.png 'in/menus/10/5 e.png'
	cp blue.png 'in/menus/10/20 t.png'
	cp red.png in/menus/drinks/tea.png
	convert -delay 10 red.png blue.png in/blink.gif
	echo notes >in/readme.txt
	touch in/.DS_Store in/Thumbs.db
	listing=$(pack 2>&1)
	same "B0001_stop.png B0002_Caf_au_lait.png B00FE_last.png Config.ini P0001_dot.png \
P0002_wide.png R0101_tea.png R0305.png R0306.png R0A01_e.png R0A02_t.png V0001_blink.gif" "$(names)"
	same '128x128 20x10 128x64 ' "$(identify -format '%wx%h ' out/B0002* out/P*)"
	same 0000ffff "$(colour_at out/R0A02_t.png 0 0)"
	has 'menu 10 2 +R0A02_t.png' "$listing"
	has 'readme.txt: left out' "$listing"
	cmp in/blink.gif out/V0001_blink.gif
	same 'Pictures and videos that show: 11. Faults: 0. Warnings: 0.' "$(keypanel cds1 lint out)"
}
story "a folder becomes rightly named files, with no gaps in its menus" layout

sizes() {
	fresh
	convert -size 128x128 gradient:red-blue \( gradient:black-lime -rotate 90 \) -compose plus \
		-composite -depth 8 in/1.png
	convert -seed 1 -size 128x128 xc: +noise Random -depth 8 in/2.png
	photo 128x128 in/3.png
	pack
	same 0 "$(differing in/1.png out/B0001.png 0)"
	same 0 "$(differing in/2.png out/B0002.png 25%)"
	same 0 "$(differing in/3.png out/B0003.png 15%)"
	same '' "$(find out -size +20000c)"
}
story "pictures stay exact if they can, and even noise fits in 20 kB" sizes

transparency() {
	fresh in/parts
	convert -size 32x32 gradient:'#ff0000ff-#ff000000' -depth 8 in/parts/fade.png
	cp in/parts/fade.png in/
	pack --background white
	same '00 ff' "$(convert out/P0001_fade.png -alpha extract -depth 8 gray:- | hex | fold -w2 |
		sort -u | xargs)"
	same 'ff0000ff 00000000' "$(colour_at out/P0001* 0 15) $(colour_at out/P0001* 0 16)"
	same ffffffff "$(colour_at out/B0001_fade.png 0 127)"
}
story "a part's transparency becomes hard, and a background has none" transparency

partial_frames() {
	local i

	fresh
	convert -delay 10 -dispose none -size 64x64 xc:red -size 20x20 \
		-dispose previous -page +5+5 xc:lime -dispose background -page +30+10 xc:blue \
		-dispose none -page +20+40 \( xc:none -fill yellow -draw 'rectangle 5,5 12,9' \) \
		-page +50+50 -size 9x9 xc:white in/moves.gif
	convert in/moves.gif -coalesce -background black -alpha remove -sample 200% expected%d.png
	pack
	convert out/V0001_moves.gif -coalesce packed%d.png
	for i in 0 1 2 3 4; do
		same 0 "$(differing expected$i.png packed$i.png 0)"
	done
}
story "a GIF's partial frames are put together, under each way of disposal" partial_frames

fast_gif() {
	fresh
	convert -delay 2 red.png -duplicate 10 blue.png in/fast.gif
	convert -delay 0 red.png blue.png in/zero.gif
	has 'reduced to 4 of 12 frames' "$(pack 2>&1)"
	same '6 6 6 6 ' "$(identify -format '%T ' out/V0001_fast.gif)"
	same 0000ffff "$(colour_at 'out/V0001_fast.gif[3]' 0 0)"
	same '10 10 ' "$(identify -format '%T ' out/V0002_zero.gif)"
}
story "a GIF faster than 60 ms loses frames, and keeps its length and its end" fast_gif

heavy_gif() {
	fresh
	pgmnoise -randomseed=1 128 1024 | convert -delay 6 - -crop 128x128 +repage in/noise.gif
	(($(wc -c <in/noise.gif) > 128000))
	has 'reduced to' "$(pack 2>&1)"
	same '' "$(find out -size +128000c)"
	same 48 $(($(identify -format '%T+' out/V0001_noise.gif)0))
}
story "a heavy GIF is brought within 128 kB" heavy_gif

limits() {
	fresh
	tee in/x{1..201}.png <red.png >/dev/null
	fails 5 'no more than 200' pack
	fresh
	fails 5 'holds no pictures' pack
	cp red.png in/0.png
	fails 5 '0.png: background 0 is always black' pack
	mv in/0.png 'in/7 a.png'
	cp red.png in/B0007.png
	fails 5 '7 a.png and in/B0007.png both have the number 7' pack
	head -c 99 red.png >in/B0007.png
	fails 5 'B0007.png: a damaged picture' pack
	[ ! -e out ]
}
story "a folder that cannot be packed is refused before anything is written" limits

keeps() {
	local before

	fresh out
	cp red.png in/1.png
	cp blue.png out/B0001_old.png
	cp blue.png out/holiday.png
	printf '[Settings]\r\nIF=I2C\r\nI2C_Address=0x20\r\n' | tee config >out/config.ini
	before=$(sums out)
	fails 1 'B0001_old.png, would be changed or removed; add --replace' pack
	has 'would remove the old B0001_old.png' "$(pack --replace --dry-run)"
	fails 2 'folder of its own' keypanel cds1 pack out ./out/ --replace
	same "$before" "$(sums out)"
	pack --replace
	same 'B0001.png config.ini holiday.png' "$(names)"
	cmp config out/config.ini
	pack
	fails 1 'config.ini, would be changed' pack --i2c-speed 100
	pack --i2c-speed 100 --replace
	same '[Settings] IF=I2C I2C_Speed=100 I2C_Address=0x20 IRQ_Packet=OFF ' \
		"$(tr -s '\r\n' ' ' <out/config.ini)"
}
story "what is on the drive stays, unless --replace is given" keeps

mere_words() {
	fresh out
	cp red.png in/1.png
	tee out/{Beefeater,Raffaello,P1010001,B0002logo,B0100_old,R0A01tea,RAAAB}.png <blue.png >/dev/null
	pack --replace
	same 'B0001.png Beefeater.png Config.ini P1010001.png Raffaello.png' "$(names)"
}
story "--replace spares a picture whose name only looks like the device's" mere_words

faulty_config() {
	fresh out
	cp red.png in/
	printf '[Settings]\r\nIRQ_Packet=YES\r\nIF=I2C\r\nI2C_Address=0x20\r\n' >out/Config.ini
	has 'Config.ini:2: IRQ_Packet takes ON or OFF' "$(pack --i2c-speed 100 --replace 2>&1)"
	same '[Settings] IF=I2C I2C_Speed=100 I2C_Address=0x20 IRQ_Packet=OFF ' \
		"$(tr -s '\r\n' ' ' <out/Config.ini)"
}
story "a faulty line in the drive's Config.ini does not cost its other settings" faulty_config

other_settings() {
	fresh out
	cp red.png in/
	printf '[Settings]\r\nIRQ_Type=IRQ_PACKET\r\n' >in/Config.ini
	printf '[Settings]\r\nirq_type=LINE\r\nIF=USB\r\nLogo=1\r\n' >out/Config.ini
	has '"IRQ_Type=IRQ_PACKET" is not in .* and is kept' "$(pack --replace 2>&1)"
	same '[Settings] IF=USB I2C_Speed=400 I2C_Address=0x3F IRQ_Packet=ON IRQ_Type=IRQ_PACKET Logo=1 ' \
		"$(tr -s '\r\n' ' ' <out/Config.ini)"
	pack
	has 'Faults: 0. Warnings: 2.' "$(keypanel cds1 lint out)"
	printf 'Key%d=1\r\n' {1..8} >>in/Config.ini
	fails 5 'Config.ini:10: 8 unknown settings are kept' pack
}
story "a setting that the manual's table lacks is kept, with a warning" other_settings

namings() {
	fresh in/{parts,menus/2}
	tee in/{B0100_own,next,parts/dot,menus/2/a}.png <red.png >/dev/null
	convert -delay 10 red.png blue.png in/blink.gif
	has 'B0100_own.png: becomes B0001' "$(pack 2>&1)"
	same 'B0001_own.png B0002_next.png Config.ini P0001_dot.png R0201_a.png V0001_blink.gif' "$(names)"
	has 'image 2 +B0200_next.png' "$(pack --names example --replace)"
	same 'B0100_own.png B0200_next.png Config.ini P0100_dot.png R0201_a.png V0100_blink.gif' "$(names)"
	cp in/blink.gif out/G0001.gif
	mkdir out/Machine_Simulator
	has 'Faults: 0. Warnings: 5.' "$(keypanel cds1 lint out)"
	convert -delay 5 red.png blue.png out/G0001.gif
	fails 1 'G0001.gif: ignored: a frame lasts 50 ms' keypanel cds1 lint out
}
story "both of the manual's namings are packed, and lint only warns of what is open" namings

config() {
	fresh
	cp red.png in/
	printf '; ours\r\n[settings]\r\nif = usb\r\nirq_packet=On\r\n' | iconv -t UTF-16 >in/CONFIG.INI
	pack --i2c-address 0x3e
	printf '[Settings]\r\nIF=USB\r\nI2C_Speed=400\r\nI2C_Address=0x3E\r\nIRQ_Packet=ON\r\n' |
		cmp - out/Config.ini
	printf '[Settings]\n\nIF=CAN\n' >in/CONFIG.INI
	fails 5 'CONFIG.INI:3: IF takes I2C, SPI, RS232 or USB, not "CAN"' pack
	fails 2 'address from 0x08 to 0x77' pack --i2c-address 0x80
}
story "Config.ini is read as people save it, and written as the manual prints it" config

lint() {
	local report file why status=0

	fresh out
	for file in logo B0000 B0100 B0101 ROA01 B0001_a B0001_b R0101 R0102 R0104 R0105 b0009; do
		cp red.png "out/$file.png"
	done
	cp red.png out/B0002.jpg
	convert red.png JPEG:out/B0003.png
	solid 127x128 red out/B0004.png
	solid 129x10 red out/P0001.png
	solid 10x10 '#ff000080' out/P0002.png
	cat red.png /dev/zero | head -c 20481 >out/B0005.png || true
	head -c 20480 out/B0005.png >out/B0006.png
	head -c 100 red.png >out/B0007.png
	convert -delay 6 red.png -delay 5 blue.png out/V0001.gif
	printf '\xef\xbb\xbf[Settings]\r\nIF=SPI\r\n' >out/Config.ini
	report=$(keypanel cds1 lint out) || status=$?
	same 1 $status
	while read -r file why; do
		has "^out/$file: $why" "$report"
	done <<-EOF
		logo.png ignored: the name does not begin
		ROA01.png ignored: .*should be a zero
		B0000.png ignored: background 00
		B0100.png warning: .*its rule says B0001
		B0101.png ignored: B must be followed by 00
		B0001_b.png ignored: this or B0001_a.png
		B0002.jpg ignored: .*must end in .png
		B0003.png ignored: it is a JPEG
		B0004.png ignored: it has 127x128 pixels
		B0005.png ignored: 20481 bytes
		B0006.png warning: 20480 bytes
		B0007.png ignored: a damaged picture
		b0009.png warning: the manual would write B0009
		P0001.png ignored: it has 129x10
		P0002.png warning: 100 pixels are partly transparent
		R0104.png ignored: its menu ends at the gap R0103
		R0105.png ignored: its menu ends at the gap R0103
		V0001.gif ignored: a frame lasts 50 ms
		Config.ini warning: line 1
	EOF
	has 'show: 7. Faults: 14. Warnings: 5.' "$report"
}
story "lint names each file that the device would ignore, and why" lint

lint_count() {
	fresh out
	solid 1x1 red dot.png
	tee out/P00{{0..9},A,B}{{0..9},{A..F}}.png out/P00C{0..7}.png <dot.png >/dev/null
	has 'no Config.ini the device uses RS232' "$(keypanel cds1 lint out)"
	ln dot.png out/P00FF.png
	fails 1 '1 of its 201 pictures' keypanel cds1 lint out
}
story "lint takes 200 pictures, and no more" lint_count

plan
