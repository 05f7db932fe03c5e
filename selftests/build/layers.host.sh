#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: stock
# A driver's files are layers: none uses, however indirectly, a file that uses it.

# shellcheck source=tools/vm/lib.sh
. tools/vm/lib.sh
# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

LAYERED=(core cds1 codisplay nkk sd3624)

# Prints "USER PROVIDER" for each symbol that one of the objects takes from another.
uses() {
	nm -APg "$@" | tr -d : | awk '
		$3 == "U" { users[++count] = $1; wanted[count] = $2; next }
		{ provider[$2] = $1 }
		END {
			for (i = 1; i <= count; i++)
				if (wanted[i] in provider)
					print users[i], provider[wanted[i]]
		}'
}

# Takes modules. tsort names the objects of a circle, and fails.
has_no_circle() (
	cd "${1%/*}" || exit
	mapfile -t objects < <(sed 's,.*/,,' "${@/%.ko/.mod}")
	pairs=$(uses "${objects[@]}")
	[ -n "$pairs" ] && tsort <<<"$pairs" >/dev/null
)

for driver in "${LAYERED[@]}"; do
	story="the objects of drivers/$driver link in no circle"
	mapfile -t modules < <(built_modules "$(build_folder stock)/modules" | grep "/drivers/$driver/")
	if [ ${#modules[@]} = 0 ]; then
		skip "$story" "DRIVERS leaves it out"
	else
		check "$story" has_no_circle "${modules[@]}"
	fi
done
plan
