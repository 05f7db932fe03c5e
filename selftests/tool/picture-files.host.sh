#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: test soak
# Pictures as people save them give the same bytes as clean ones, and broken ones
# a clear error. ImageMagick, netpbm and ExifTool make the files.
# shellcheck disable=SC2317 # story calls the functions

# shellcheck source=selftests/tool/lib.sh
. "$(dirname "$0")/lib.sh"

raw() { keypanel convert --format nkk-64x48 "$1" - "${@:2}"; }

# alike CLEAN FILE [OPTION...]
alike() {
	raw "$1" "${@:3}" >clean.raw
	raw "$2" "${@:3}" | cmp clean.raw -
}

# saved_as CLEAN PATTERN CONVERT-ARGUMENT...: "file.*" has PATTERN in its header's hex.
saved_as() {
	rm -f file.*
	convert "$1" "${@:3}"
	has "$2" "$(head -c 40 file.* | hex)"
	[ -e "$1.raw" ] || raw "$1" >"$1.raw"
	raw file.* | cmp "$1.raw" -
}

photo 61x43 photo.ppm
convert photo.ppm +dither -colors 200 many.ppm
convert photo.ppm +dither -colors 14 few.ppm
convert photo.ppm -colorspace gray -depth 8 grey.pgm
convert photo.ppm -threshold 50% mono.pbm
convert photo.ppm -channel RGB -separate -threshold 50% -combine -depth 8 pure.ppm
convert photo.ppm \( -size 61x43 gradient: \) -alpha off -compose copy-opacity -composite \
	-depth 8 alpha.pam

story "PNG, true colour" saved_as photo.ppm 0802000000 PNG24:file.png
story "PNG, palette" saved_as many.ppm 0803000000 PNG8:file.png
story "PNG, palette of 4 bits" saved_as few.ppm 0403000000 -define png:bit-depth=4 \
	-define png:color-type=3 file.png
story "PNG, 16 bits" saved_as photo.ppm 1002000000 PNG48:file.png
story "PNG, interlaced" saved_as photo.ppm 0802000001 -interlace PNG PNG24:file.png
story "PNG, grey" saved_as grey.pgm 0800000000 file.png
story "PNG, 1 bit" saved_as mono.pbm 0100000000 file.png
story "PNG, alpha" saved_as alpha.pam 0806000000 PNG32:file.png
story "PNG, 16 bits with alpha, interlaced" saved_as alpha.pam 1006000001 -interlace PNG \
	PNG64:file.png

for version in BMP2:0c BMP3:28 'BMP:[67]c'; do
	header="^424d.{24}${version#*:}000000.*0100" to=${version%:*}:file.bmp
	story "${to%:*}, 1 bit" saved_as mono.pbm "${header}0100" -type bilevel -compress none "$to"
	story "${to%:*}, 4 bits" saved_as few.ppm "${header}0400" -type palette -compress none "$to"
	story "${to%:*}, 8 bits" saved_as many.ppm "${header}0800" -type palette -compress none "$to"
	story "${to%:*}, 24 bits" saved_as photo.ppm "${header}1800" "$to"
done
story "BMP3, RLE8" saved_as many.ppm 0100080001 -type palette -compress RLE BMP3:file.bmp
story "BMP V5, RLE8" saved_as many.ppm '7c.*0100080001' -type palette -compress RLE file.bmp
story "BMP V5, 565" saved_as pure.ppm 0100100003 -type truecolor -define bmp:subtype=RGB565 file.bmp
story "BMP V5, 555" saved_as pure.ppm 0100100003 -type truecolor -define bmp:subtype=RGB555 file.bmp
story "BMP V5, 32 bits with alpha" saved_as alpha.pam 0100200003 file.bmp

story "GIF" saved_as many.ppm ^474946 file.gif
story "GIF, interlaced" saved_as many.ppm ^474946 -interlace GIF file.gif
story "WebP" saved_as photo.ppm ^52494646 -define webp:lossless=true file.webp
story "WebP, alpha" saved_as alpha.pam ^52494646 -define webp:lossless=true file.webp
story "TIFF, LZW" saved_as photo.ppm ^49492a -compress LZW file.tiff
story "TIFF, high byte first" saved_as photo.ppm ^4d4d002a -define tiff:endian=msb file.tiff
story "TIFF, fax" saved_as mono.pbm ^49492a -compress Group4 file.tiff
story "ICO, palette" saved_as few.ppm '^00000100.{16}0400' -type palette file.ico
story "ICO, alpha" saved_as alpha.pam '^00000100.{16}2000' file.ico
story "PBM, plain" saved_as mono.pbm ^5031 -compress none file.pbm
story "PPM, plain" saved_as photo.ppm ^5033 -compress none file.ppm
story "PPM, 16 bits" saved_as photo.ppm 3635353335 -depth 16 file.ppm

# Forms that ImageMagick does not write. Each is red, green, blue over blue, blue, white.
le32() { printf %02x $(($1 & 255)) $(($1 >> 8 & 255)) $(($1 >> 16 & 255)) $(($1 >> 24 & 255)); }

# small_bmp HEADER-SIZE HEIGHT DEPTH COMPRESSION MASKS-OR-PALETTE PIXELS
small_bmp() {
	local before=${5// /} pixels=${6// /}
	local offset=$((54 + ${#before} / 2))

	bytes 424d "$(le32 $((offset + ${#pixels} / 2)))" 00000000 "$(le32 $offset)" "$(le32 "$1")" \
		03000000 "$(le32 "$2")" "$(le32 $((1 | $3 << 16)))" "$(le32 "$4")" \
		00000000 00000000 00000000 "$(le32 $(($3 <= 8 ? 4 : 0)))" 00000000 \
		"$before" "$pixels" >small.bmp
	raw small.bmp --fit none | cmp small.raw -
}

echo 'P3 3 2 1  1 0 0  0 1 0  0 0 1  0 0 1  0 0 1  1 1 1' >small.ppm
raw small.ppm --fit none >small.raw
palette='0000ff00 00ff0000 ff000000 ffffff00'
story "BMP, top-down" small_bmp 40 -2 24 0 '' '0000ff00ff00ff0000000000 ff0000ff0000ffffff000000'
story "BMP, top-down with a palette" small_bmp 40 -2 4 0 "$palette" '01200000 22300000'
story "BMP, 2 bits" small_bmp 40 2 2 0 "$palette" 'ac000000 18000000'
story "BMP, RLE4" small_bmp 40 2 4 2 "$palette" '0222 0130 0000  0003 0120 0000 0001'
story "BMP, RLE8 with a literal run" small_bmp 40 2 8 1 "$palette" \
	'0202 0103 0000  0003 00010200 0001'
story "BMP, 16 bits with no masks" small_bmp 40 2 16 0 '' '1f001f00ff7f0000 007ce0031f000000'
story "BMP, masks after a short header" small_bmp 40 2 16 3 '00f80000 e0070000 1f000000' \
	'1f001f00ffff0000 00f8e0071f000000'
story "BMP, masks within a header of 56 bytes" small_bmp 56 2 32 3 \
	'000000ff 0000ff00 00ff0000 ff000000' 'ffff0000ffff0000ffffffff ff0000ffff00ff00ffff0000'
story "BMP, 32 bits whose fourth byte is unused" small_bmp 40 2 32 0 '' \
	'ff000000ff000000ffffff00 0000ff0000ff0000ff000000'
story "BMP, a gap before the pixels" small_bmp 40 2 24 0 '0000' \
	'ff0000ff0000ffffff000000 0000ff00ff00ff0000000000'

typed_pbm() {
	printf 'P1\n3 2\n1 0 1\n0 1 1\n' >clean.pbm
	printf '\xef\xbb\xbfP1\r\n# by hand\r\n3 2\r\n101\r\n011' >typed.pbm
	alike clean.pbm typed.pbm
}
story "PBM from Notepad, with a byte-order mark, CRLF and a comment" typed_pbm

# ImageMagick's decoding of the same file is the clean picture.
jpeg() {
	convert photo.ppm "$@" file.jpg
	convert file.jpg -depth 8 decoded.ppm
	alike decoded.ppm file.jpg
}
story "JPEG" jpeg -sampling-factor 4:2:0
story "JPEG, progressive" jpeg -interlace JPEG
story "JPEG, grey" jpeg -colorspace gray

cmyk() {
	convert -size 64x48 'xc:#ff8000' -colorspace CMYK -quality 100 file.jpg
	raw file.jpg --preview --no-dither >out.png
	has '^ff(7d|82)00ff$' "$(colour_at out.png 9 9)"
}
story "JPEG, CMYK" cmyk

orientations() {
	local orientation commands=()

	convert photo.ppm file.jpg
	for orientation in 1 2 3 4 5 6 7 8; do
		commands+=(-q -n "-Orientation=$orientation" -o "turned$orientation.jpg" file.jpg)
		commands+=("-ExifByteOrder=$( ((orientation % 2)) && echo II || echo MM)" -execute)
	done
	exiftool "${commands[@]}" -ver >/dev/null
	for orientation in 1 2 3 4 5 6 7 8; do
		convert "turned$orientation.jpg" -auto-orient -depth 8 upright.ppm
		alike upright.ppm "turned$orientation.jpg"
		cksum <clean.raw
	done >sums
	same 8 "$(sort -u sums | wc -l)"
}
story "JPEG, in each of EXIF's eight orientations" orientations

turned_tiff() {
	convert photo.ppm -orient right-top turned.tiff
	convert turned.tiff -auto-orient -depth 8 upright.ppm
	alike upright.ppm turned.tiff
}
story "TIFF, lying on its side" turned_tiff

faint_tiff() {
	convert -size 64x48 'xc:#ffffff80' -depth 8 faint.tiff
	preview nkk-64x48 faint.tiff --background white 2>/dev/null
	same 255 "$(mean minima)"
}
story "TIFF, whose faint white stays white" faint_tiff

icon_sizes() {
	convert -size 16x16 xc:red -size 256x256 xc:blue -size 48x48 xc:lime sizes.ico
	has 89504e47 "$(hex <sizes.ico)"
	preview nkk-64x48 sizes.ico
	same 00ff00ff "$(colour_at out.png 32 24)"
	preview nkk-96x64 sizes.ico
	same 0000ffff "$(colour_at out.png 32 24)"
}
story "ICO gives the picture of the key's size, or else its largest, which is a PNG" icon_sizes

large_photo() {
	convert photo.ppm -resize 1400x1050! large.jpg
	convert large.jpg -scale 64x48 expected.png
	raw large.jpg --preview --no-dither >out.png
	same 0 "$(compare -metric AE -fuzz 5% expected.png out.png null: 2>&1)"
}
story "a large JPEG, which the library shrinks, still gives the mean of each area" large_photo

names() {
	local name

	convert photo.ppm clean.png
	raw photo.ppm >clean.raw
	# shellcheck disable=SC2016 # the name must stay text
	for name in PHOTO.PNG wrong.jpg none 'Grüße aus Köln.png' $'latin\xe9.png' '$(touch x) %s%n'; do
		cp clean.png "$name"
		raw "$name" | cmp clean.raw -
	done
	raw - <clean.png | cmp clean.raw -
	cp clean.png ./-dash.png
	keypanel convert --format nkk-64x48 -- -dash.png - | cmp clean.raw -
	[ ! -e x ]
}
story "the name and the extension do not matter" names

refused() { fails 5 "^keypanel: $1: $2" keypanel convert --format sd3624 "$1" never.raw; }

# heif EXTENSION PACKAGE
heif() {
	convert -size 64x48 xc:white -fill black -draw 'rectangle 0,0 31,47' "half.$1"
	preview nkk-64x48 "half.$1" --no-dither
	has '^12[5-9]$' "$(mean mean)"
	same 000000ff "$(colour_at out.png 4 4)"
	echo >no-loaders
	GDK_PIXBUF_MODULE_FILE=no-loaders refused "half.$1" "to read ${1^^}, install $2"
}
story "HEIC is read, or its loader named" heif heic heif-gdk-pixbuf
story "AVIF is read, or its loader named" heif avif libavif-gdk-pixbuf

cut_short() {
	local size length

	convert many.ppm "${@:2}" "whole.$1"
	size=$(wc -c <"whole.$1")
	for length in 13 $((size / 3)) $((size - 40)); do
		head -c $length "whole.$1" >short
		refused short 'a damaged picture: .*cut short'
	done
	[ ! -e never.raw ]
}
for kind in png jpg gif ppm ico; do
	story "a .$kind that is cut short is refused" cut_short $kind
done
story "a .webp that is cut short is refused" cut_short webp -define webp:lossless=true
story "a .bmp that is cut short is refused" cut_short bmp -compress none
story "an RLE .bmp that is cut short is refused" cut_short bmp -type palette -compress RLE

corrupt() {
	convert photo.ppm -strip bad.png
	overwrite bad.png 900 deadbeef
	refused bad.png 'a damaged picture'
	convert photo.ppm bad.jpg
	overwrite bad.jpg 900 ffd3ffd5
	refused bad.jpg 'a damaged picture'
	convert photo.ppm -compress zip bad.tiff
	overwrite bad.tiff 900 deadbeef
	refused bad.tiff 'a damaged picture'
	head -c 900 bad.tiff >short.tiff
	refused short.tiff 'a damaged picture: the file is cut short'
	echo 'P2 2 1 9 3 10' >bad.pgm
	refused bad.pgm 'a damaged picture'
}
story "corrupt pixels are refused" corrupt

not_pictures() {
	: >empty.png
	refused empty.png 'the file is empty'
	echo 'Please find the logo attached' >words.png
	refused words.png 'not a PNG, JPEG, .* or PNM picture'
	echo '%PDF-1.4' >scan.png
	refused scan.png 'this looks like PDF'
	echo '<!DOCTYPE html><html><svg/></html>' >page.svg
	refused page.svg 'this looks like HTML'
	refused missing.png 'No such file'
	refused . 'Is a directory'
	truncate -s 600M sparse.png
	refused sparse.png 'larger than the limit'
	fails 5 'a\\x1b\[2J\\x0ab: No such' keypanel convert --format sd3624 $'a\e[2J\nb' never.raw
}
story "what is no picture is refused, and named" not_pictures

# offset_of HEX FILE
offset_of() { echo $(($(hex <"$2" | sed "s/$1.*//" | wc -c) / 2)); }

# The files end soon after their headers, so the size is all that can have been read.
too_large() {
	local file

	bytes 89504e470d0a1a0a 0000000d 49484452 00003e81 00003e80 0100000000 86c7894d \
		00001000 49444154 >large.png
	echo 'P5 16001 16000 255' >large.pgm
	convert many.ppm BMP3:large.bmp
	overwrite large.bmp 18 813e0000803e0000
	convert many.ppm large.ico
	overwrite large.ico 26 813e0000007d0000
	convert many.ppm large.gif
	overwrite large.gif 6 813e803e
	convert many.ppm large.jpg
	overwrite large.jpg $(($(offset_of ffc00011 large.jpg) + 5)) 3e803e81
	cwebp -quiet -lossless many.ppm -o large.webp
	overwrite large.webp 21 80fe9f0f
	convert many.ppm -endian lsb large.tiff
	overwrite large.tiff $(($(offset_of 0001030001000000 large.tiff) + 8)) 813e
	overwrite large.tiff $(($(offset_of 0101030001000000 large.tiff) + 8)) 803e
	overwrite large.tiff $(($(offset_of 1601030001000000 large.tiff) + 8)) 803e
	bytes 00000010 66747970 68656963 00000000 00000014 69737065 00000000 00003e81 00003e80 \
		>large.heic
	for file in large.{png,pgm,bmp,ico,gif,jpg,webp,tiff,heic}; do
		refused "$file" '16001x16000 is over the limit of 256 megapixels'
	done
	echo 'P5 16000 16000 255' >limit.pgm
	refused limit.pgm 'a damaged picture: the file is cut short'
}
story "over 256 megapixels is refused from the header" too_large

phone_photo() {
	pgmmake 1 9248 6936 | pnmtojpeg >phone.jpg
	same ffff "$(raw phone.jpg | hex | fold -w4 | sort -u)"
}
story "the photo of a phone with 64 megapixels is read" phone_photo

plan
