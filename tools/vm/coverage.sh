#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# coverage.sh: the line coverage of drivers/, from the boots that last ran with
# GCOV=1. The lines that none of them reached go to build/coverage.txt. It fails
# if any driver, or the core, is under the floor.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

FLOOR_PERCENT=90
modules=$BUILD/debug-gcov/modules

# annotate FOLDER: gcov's listing of every driver file, with the counters in FOLDER.
annotate() {
	local work

	work=$(mktemp -d)
	(cd "$modules" && find drivers -name '*.gcno' ! -name '*kunit*' ! -name '*.mod.*' \
		-exec cp --parents -t "$work" {} +)
	cp -r "$1/." "$work"
	find "$work" -name '*.gcno' -exec aarch64-linux-gnu-gcov --stdout {} + 2>/dev/null
	rm -r "$work"
}

boots=("$BUILD"/out/*/*/gcov)
[ -d "${boots[0]}" ] || die "no counters in build/out; run 'make coverage'"

for boot in "${boots[@]}"; do
	annotate "$boot"
done | awk -F: -v "missed=$BUILD/coverage.txt" -v "floor=$FLOOR_PERCENT" '
	$3 == "Source" { file = match($4, /drivers\/.*\.c$/) ? substr($4, RSTART) : "" }
	file && $2 + 0 > 0 && $1 ~ /[0-9#]/ {
		line = file ":" $2 + 0
		reached[line] += $1 !~ /#/
	}
	END {
		sorted = "sort -t: -k1,1 -k2n >\"" missed "\""
		for (line in reached) {
			split(line, part, "/")
			lines[part[2]]++
			lines["total"]++
			hit[part[2]] += reached[line] > 0
			hit["total"] += reached[line] > 0
			if (!reached[line])
				print line | sorted
		}
		for (name in lines) {
			share = 100 * hit[name] / lines[name]
			short += share < floor
			printf "%-10s %5d of %5d lines  %5.1f %%%s\n", name, hit[name], lines[name],
				share, share < floor ? ", under " floor : "" | "sort"
		}
		exit short || !lines["total"]
	}'
