#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# job.sh test|soak|bench FILE OUT: runs a panel or a host test, and prints its
# judged output. The numbers passed, failed and skipped go to OUT/counts.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

target=$1 file=$2 out=$3

produce() {
	local limit status=0

	if [[ $file == *.panel ]]; then
		"$VM/boot.sh" "$target" "$file" "$out" || echo "#rig fail the guest starts"
		return
	fi
	limit=$(sed -n 's/^# timeout: *//p' "$file")
	echo "#rig begin ${file##*/}"
	OUT=$out timeout -k 5 "${limit:-900}" "$file" </dev/null || status=$?
	echo "#rig end $status"
}

lenient=${CASE:+1}
[ "$target" != bench ] || lenient=1
rm -rf "$out"
mkdir -p "$out"
# mawk would wait for a full buffer.
awk=(awk)
[[ $(realpath "$(command -v awk)") != *mawk ]] || awk+=(-W interactive)
produce 2>&1 | "${awk[@]}" -v "counts=$out/counts" -v "lenient=$lenient" -f "$VM/tally.awk"
