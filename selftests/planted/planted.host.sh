#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: soak
# timeout: 3000
# Plants each bug of bugs.txt in a copy of the tree, and sees a test of "make test" fail.

# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

copy=$TOP/build/planted
# Each run in the copy chooses its own programs.
unset TESTS

# is_caught FILE OLD NEW PANEL STORY
is_caught() {
	local source output

	source=$(<"$1")
	[[ $source == *"$2"* ]] || { echo "$1 no longer holds: $2" && return 1; }

	printf '%s\n' "${source/"$2"/"$3"}" >"$copy/$1"
	output=$(KERNEL=${KERNEL:-stock} KMEMLEAK=off ONLY=$4.panel CASE=$5 SCALE=quick \
		"$copy/tools/vm/test.sh" test 2>&1 </dev/null)
	cp "$1" "$copy/$1"

	has "^ *not ok [0-9]+ .*$5" "$output"
}

rm -rf "$copy"
mkdir -p "$copy"
cp -r Kbuild Makefile drivers dts include selftests tools "$copy"

while read -r bug && read -r file && IFS= read -r old && IFS= read -r new &&
	read -r panel story; do
	[[ $bug == *"${CASE:-}"* ]] || continue
	check "caught: $bug" is_caught "$file" "$old" "$new" "$panel" "$story"
done < <(grep -v '^#\|^$' selftests/planted/bugs.txt)
plan
