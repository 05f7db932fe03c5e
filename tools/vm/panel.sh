# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Reads a panel file, which describes one boot. Documentation/testing.md has the format.

declare -A panel
declare -a panel_overlays panel_sims panel_runs panel_afters panel_allows panel_modules

read_panel_lines() {
	local file=$1 depth=$2 folder word rest option

	[ -f "$file" ] || die "$file: no such panel file"
	[ "$depth" -le 8 ] || die "$file: includes nest more than 8 deep"
	folder=$(dirname "$file")
	while IFS=$' \t\r' read -r word rest || [ -n "$word" ]; do
		case $word in
		'' | '#'*) ;;
		dtoverlay=?*) panel_overlays+=("$folder" "${word#*=}${rest:+ $rest}") ;;
		sim) panel_sims+=("$rest") ;;
		run) panel_runs+=("$rest") ;;
		after) panel_afters+=("$rest") ;;
		allow) panel_allows+=("${rest:?$file: allow needs a pattern}") ;;
		mainline) panel_modules+=("$rest") ;;
		module) panel_modules+=("$(realpath "$folder/$rest")") ;;
		include) read_panel_lines "$folder/$rest" $((depth + 1)) ;;
		in | kernel | cmdline) panel[$word]=$rest ;;
		timeout | memory)
			[[ $rest =~ ^[1-9][0-9]{0,5}$ ]] || die "$file: $word needs a number, not '$rest'"
			panel[$word]=$rest
			;;
		option)
			for option in $rest; do
				[[ $option =~ ^(realtime|smp|noload|usb|slabs)$ ]] ||
					die "$file: unknown option '$option'"
				panel[$option]=1
			done
			;;
		*) die "$file: unknown keyword '$word'" ;;
		esac
	done <"$file"
}

# read_panel FILE TARGET
read_panel() {
	panel=([in]=test [kernel]=debug [timeout]=300 [memory]=256 [cmdline]=''
		[realtime]='' [smp]='' [noload]='' [usb]='' [slabs]='')
	panel_overlays=() panel_sims=() panel_runs=() panel_afters=() panel_allows=()
	panel_modules=()
	[ "$2" != bench ] || panel[kernel]=stock
	read_panel_lines "$1" 0
	panel[kernel]=${KERNEL:-${panel[kernel]}}
}

# apply_overlay TREE FOLDER NAME[,PARAMETER...]: changes TREE in place.
apply_overlay() {
	local fields overlay

	IFS=, read -ra fields <<<"$3"
	overlay=${OVERLAY_DIR:-$TOP/dts}/${fields[0]}.dtbo
	if [ -e "$2/${fields[0]}-overlay.dts" ]; then
		overlay=$1.dtbo
		"$TOP/tools/packaging/dtc.sh" "$2/${fields[0]}-overlay.dts" "$overlay" || return
	fi
	"$BUILD/dtparam" "$1" "$overlay" "$1.dtbo" "${fields[@]:1}" &&
		fdtoverlay -i "$1" -o "$1" "$1.dtbo"
}
