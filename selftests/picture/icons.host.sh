#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: test soak
# Icons as their makers ship them come out legible: SVG, ink, threshold, frames and captions.
# shellcheck disable=SC2317 # story calls the functions

# shellcheck source=selftests/tool/lib.sh
. "$(dirname "$0")/../tool/lib.sh"

# svg FILE ATTRIBUTES BODY
svg() { echo "<svg xmlns=\"http://www.w3.org/2000/svg\" $2>$3</svg>" >"$1"; }
colours() { convert out.png -unique-colors -depth 8 rgb:- | hex | fold -w6 | sort | xargs; }
quietly() { same '' "$("$@" 2>&1)"; }
# How many separate patches of black and of white there are.
patches() {
	convert out.png -define connected-components:verbose=true -connected-components 8 null: |
		tail -n +2 | wc -l
}

# The middle half of a square, in the three ways that icon sets are written.
svg plain.svg 'width="24" height="24" viewBox="0 -960 960 960"' '<path d="M240-720h480v480H240z"/>'
svg filled.svg 'viewBox="0 0 512 512"' '<path fill="currentColor" d="M128 128h256v256H128z"/>'
svg stroked.svg 'width="24" height="24" fill="none" stroke="currentColor" stroke-width="12"' \
	'<path d="M6 12h12"/>'
for colour in black white '#5f6368' red; do
	convert -size 24x24 xc:none -fill "$colour" -draw 'rectangle 6,6 17,17' "PNG32:${colour#\#}.png"
done

icon_sets() {
	for file in plain filled stroked; do
		quietly preview nkk-96x64 $file.svg
		same '32 32 +33 +17 000000 ffffff' "$(ink_box black) $(colours)"
		preview sd3624 $file.svg
		same '12 12 +13 +7' "$(ink_box white)"
		preview nkk-64x48 $file.svg --color yellow --background blue
		same '0000ff ffff00' "$(colours)"
	done
}
story "an SVG is drawn sharp at the key's size, in an ink that shows" icon_sets

current_colour() {
	svg two.svg 'viewBox="0 0 4 3"' '<path fill="currentColor" d="M0 0h2v3H0z"/>
		<path fill="red" d="M2 0h2v3H2z"/>'
	preview nkk-64x48 two.svg --color cyan
	same '00ffff ff0000' "$(colours)"
	{ printf '\xef\xbb\xbf<?xml version="1.0"?>\r\n<!-- saved on Windows -->\r\n' && cat two.svg; } |
		preview nkk-64x48 -
	same 'ff0000 ffffff' "$(colours)"
}
story "currentColor is --color, beside an SVG's own colours" current_colour

svg_fits() {
	preview nkk-96x64 filled.svg --fit cover
	same '48 48 000000 ffffff' "$(ink_box black | cut -d' ' -f1,2) $(colours)"
	preview nkk-96x64 filled.svg --fit stretch
	same '48 32 000000 ffffff' "$(ink_box black | cut -d' ' -f1,2) $(colours)"
	preview nkk-96x64 plain.svg --fit none
	same '12 12' "$(ink_box black | cut -d' ' -f1,2)"
}
story "an SVG stays sharp under each --fit" svg_fits

svg_is_alone() {
	local place

	convert -size 8x8 xc:red other.png
	echo 'rect { fill: red }' >other.css
	svg other.svg '' '<rect id="a" width="8" height="8" fill="red"/>'
	for place in '' "$PWD/" "file://$PWD/"; do
		svg nosy.svg 'viewBox="0 0 8 6" xmlns:l="http://www.w3.org/1999/xlink"' "
			<style>@import url(${place}other.css);</style>
			<rect width='1' height='6' fill='white'/><rect x='1' width='1' height='6' fill='blue'/>
			<image x='2' width='6' height='6' l:href='${place}other.png'/>
			<use x='2' l:href='${place}other.svg#a'/>"
		preview nkk-64x48 nosy.svg
		same '000000 0000ff ffffff' "$(colours)"
	done
	sed -i "s,${place}other.png,data:image/png;base64\\,$(base64 -w0 other.png)," nosy.svg
	preview nkk-64x48 nosy.svg
	has ff0000 "$(colours)"
}
story "an SVG shows a picture that it holds, and reads no other file" svg_is_alone

# perl listens on loopback for as long as the tool runs, and then looks for a caller.
svg_is_offline() {
	svg online.svg 'viewBox="0 0 8 6" xmlns:l="http://www.w3.org/1999/xlink"' \
		'<rect width="1" height="1"/><image width="6" height="6" l:href="http://127.0.0.1:PORT/a"/>'
	perl -MIO::Socket::INET -e '
		my $server = IO::Socket::INET->new(Listen => 1, LocalAddr => "127.0.0.1", Blocking => 0);
		system("sed", "-i", "s/PORT/" . $server->sockport . "/", "online.svg");
		exit(system(@ARGV) || $server->accept ? 1 : 0)' \
		keypanel convert --format sd3624 online.svg out.raw
}
story "an SVG asks no server" svg_is_offline

svg_refused() {
	svg slow.svg 'viewBox="0 0 8 6"' '<filter id="f"><feTurbulence baseFrequency=".1"/>
		<feMorphology radius="9"/></filter>'"<g id='a'>$(printf '%.0s<rect width="8" height="6"
		filter="url(#f)"/>' {1..400})</g>$(printf '%.0s<use href="#a"/>' {1..400})"
	fails 5 'slow.svg: stopped: .* 5 s' preview nkk-96x64 slow.svg
	svg huge.svg 'width="30000" height="30000"' '<rect width="30000" height="30000"/>'
	fails 5 'huge.svg: stopped: .* 256 MiB' preview sd3624 huge.svg --fit none
	head -c 80 filled.svg >short.svg
	fails 5 'short.svg: an SVG that cannot be drawn: XML' preview sd3624 short.svg
	truncate -s 17M short.svg
	fails 5 'over the limit of 16 MiB' preview sd3624 short.svg
}
story "a costly SVG is stopped, and a broken one refused" svg_refused

ink() {
	for file in black white 5f6368; do
		quietly preview nkk-64x48 $file.png
		same '000000 ffffff' "$(colours)"
		quietly preview sd3624 $file.png
		same '12 12 +13 +7 000000ff' "$(ink_box white) $(colour_at out.png 18 12)"
	done
	preview nkk-rocker red.png
	same '32 32 +33 +17 2' "$(ink_box black) $(patches)"
	preview nkk-64x48 red.png
	same '000000 ff0000' "$(colours)"
	preview nkk-64x48 white.png --background yellow
	same '000000 ffff00' "$(colours)"
	preview nkk-64x48 red.png --color green
	same '000000 00ff00' "$(colours)"
}
story "an icon of one colour takes --color, or an ink that contrasts if its own does not" ink

blank() {
	convert -size 9x9 xc:none clear.png
	convert -size 9x9 xc:black night.png
	has 'clear.png: it comes out blank' "$(preview sd3624 clear.png 2>&1)"
	has 'night.png: it comes out blank' "$(preview nkk-64x48 night.png 2>&1)"
	has blank "$(preview nkk-64x48 red.png --color blue --background blue 2>&1)"
	has blank "$(preview nkk-64x48 --text Stop --color red --background red 2>&1)"
	quietly preview nkk-64x48 night.png --background red
	quietly preview sd3624 --text ' '
}
story "a blank result gives a warning" blank

# cross BACKGROUND INK FILE
cross() {
	convert -size 144x144 "xc:$1" -stroke "$2" -strokewidth 9 -draw 'line 36,36 108,108' \
		-draw 'line 36,108 108,36' -quality 80 "$3"
}

flat_art() {
	cross red white cross.png
	cross '#0a0' yellow light.jpg
	cross navy '#606060' dark.png
	cross red '#008200' even.png
	for file in cross.png light.jpg dark.png even.png; do
		preview sd3624 $file --fit stretch
		same "$file 2" "$file $(patches)"
	done
	preview nkk-rocker light.jpg
	same '2 ffffffff' "$(patches) $(colour_at out.png 48 32)"
	preview sd3624 cross.png --dither
	(($(patches) > 20))
}
story "flat art gets a threshold that keeps its shapes, unless --dither" flat_art

photos() {
	photo 200x150 photo.jpg
	convert -size 96x64 gradient: -depth 8 slope.png
	for file in photo.jpg slope.png; do
		preview nkk-rocker $file --dither
		cp out.png dithered.png
		preview nkk-rocker $file
		cmp dithered.png out.png
	done
	preview nkk-rocker slope.png --no-dither
	same 2 "$(patches)"
}
story "a photo is dithered, unless --no-dither" photos

convert -size 8x8 xc:red first.png
convert -size 8x8 xc:blue second.png
img2webp -d 120 first.png -d 250 second.png -o two.webp 2>/dev/null

first_frames() {
	convert first.png second.png two.tiff
	convert first.png second.png two.gif
	{ head -c 33 first.png && bytes 00000008 6163544c 00000002 00000000 f38d9370 &&
		tail -c +34 first.png; } >two.apng
	svg two.svg 'viewBox="0 0 8 8"' '<rect width="8" height="8" fill="red">
		<animate attributeName="x" to="8" dur="1s"/></rect>'
	for file in two.{apng,webp,tiff,gif,svg}; do
		same "keypanel: $file: only its first frame is taken" "$(preview nkk-64x48 "$file" 2>&1)"
		same ff0000ff "$(colour_at out.png 32 24)"
	done
}
story "a warning says when only the first frame shows" first_frames

captions() {
	local width height y

	preview nkk-64x48 red.png --text Stop
	same '000000 ff0000 ffffff' "$(colours | grep -oE '000000|ff0000|ffffff' | xargs)"
	convert out.png -channel G -separate text.png
	read -r width height _ y <<<"$(cp text.png out.png && ink_box black)"
	((width > 20 && y > 32 && y + height <= 48))
	for text in Run Spray; do
		preview sd3624 filled.svg --text $text
		convert out.png -crop 36x15+0+0 pbm:- | cksum
	done >tops
	same 1 "$(sort -u tops | wc -l)"
	(($(patches) >= 7))
}
story "a caption stands under its picture, which has one size whatever the word" captions

packed() {
	mkdir -p in/{menus/1,parts,videos}
	convert -size 16x16 xc:red in/menus/1/a.ico
	cp filled.svg in/menus/1/b.svg
	cp black.png in/menus/1/c.png
	cp plain.svg in/parts/dot.svg
	cp two.webp in/videos/
	keypanel cds1 pack in drive --interface i2c
	same 'ff0000ff ffffffff ffffffff' "$(for file in drive/R010[123]*; do
		colour_at "$file" 64 64 && echo; done | xargs)"
	same '24x24 12 25 ' "$(identify -format '%wx%h ' drive/P*)$(identify -format '%T ' drive/V*)"
	keypanel cds1 pack in green --color green
	same 00ff00ff "$(colour_at green/R0103_c.png 64 64)"
	cp first.png in/
	has 'c.png: it comes out blank on #000000' "$(keypanel cds1 pack in backed 2>&1)"
	same 000000ff "$(colour_at backed/R0103_c.png 64 64)"
}
story "cds1 pack takes every kind, and gives icons an ink unless a background may be behind" packed

programmed() {
	printf '[a]\npicture = two.webp\n' >moves.ini
	has '^ +1 +1 +2 +2 +370 +a$' "$(keypanel nkk plan ff moves.ini)"
	printf '[a]\npicture = filled.svg\n[b]\npicture = black.png\n' >icons.ini
	same '' "$(keypanel nkk plan ff icons.ini 2>&1 >/dev/null)"
	convert -size 9x9 xc:none nothing.png
	printf '[a]\npicture = nothing.png\n' >blank.ini
	has 'blank.ini:2: nothing.png: it comes out blank' "$(keypanel nkk plan ff blank.ini 2>&1)"
}
story "the pages of nkk program take the same pictures, and give the same warning" programmed

plan
