#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: recipes
# timeout: 7200
# Cuts Documentation/recipes.md into a folder a recipe, and has guest.sh run them by
# "make run", with the packages that the page names.

set -euo pipefail
page=Documentation/recipes.md
here=selftests/recipes
dir=$OUT/share

# A section's shell block becomes its file "commands". Any other has its name in its first line.
cut_page() {
	local line folder='' file=''

	while IFS= read -r line; do
		case $file:$line in
		:'## '*) folder=$dir/${line:3} && mkdir "$folder" ;;
		:'```sh') file=commands ;;
		:'```'*) file=unnamed ;;
		*:'```') file= ;;
		:*) ;;
		commands:'sudo apt install '*) echo "${line#* install }" >>"$dir/packages" ;;
		*)
			[ "$file" != unnamed ] || file=${line##* }
			printf '%s\n' "$line" >>"$folder/$file"
			;;
		esac
	done < <(sed -n '/^## /,$p' $page)
}

mkdir "$dir"
cut_page
cp $here/{guest.sh,*.txt} selftests/lib/tap.sh "$dir/"
grep -h ^dtoverlay= $page >"$dir/overlays.printed"
grep -h ^dtoverlay= tools/vm/recipes.panel >"$dir/overlays.booted"

# Four times the key's size, so that the recipes have to scale.
{ echo P1 36 24 && tr '#.' 10 <$here/picture.txt; } | convert pbm:- -scale 400% "PNG24:$dir/fbi/picture.png"
cp "$dir/fbi/picture.png" "$dir/GStreamer/"
convert -delay 20 \( "$dir/fbi/picture.png" -negate \) "$dir/fbi/picture.png" "$dir/ffmpeg/clip.gif"

make run KERNEL=stock PANEL=$here/slow.panel "DIR=$dir" "SCRIPT=$dir/guest.sh" \
	"PACKAGES=sudo $(xargs <"$dir/packages")"
