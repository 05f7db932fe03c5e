#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Each fault of field.txt speaks of every driver, and each test that it names exists and is run.

# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh
map=selftests/field/field.txt
drivers='cds1 cl01 codisplay kit sd3624'

# is_run FILE STORY
is_run() {
	local folder=${1%/*} group

	if [[ $1 == *.sh ]]; then
		grep -qF "check \"$2\"" "$1" &&
			{ [[ $1 == *.host.sh ]] || grep -qF "${1##*/}" "$folder"/*.host.sh; }
		return
	fi
	group=$(grep -F "\"$2\")" "$1" | sed -n 's/^TEST(\([a-z0-9_]*\),.*/\1/p')
	[ -n "$group" ] && grep -qE "^run test-${folder##*/}( .*)? $group( |\$)" "$folder"/*.panel
}

lines_under() { awk -v "fault=$1" '!/^\t/ { on = $0 == fault; next } on' "$map"; }

is_covered() {
	local who file story named=

	while IFS=$'\t' read -r who file story; do
		named+=" ${who/all/$drivers}"
		if [ -z "$story" ] || { [ "$file" != - ] && ! is_run "selftests/$file" "$story"; }; then
			echo "nothing runs \"$story\" of $file"
			return 1
		fi
	done < <(lines_under "$1")
	same "$drivers" "$(xargs -n1 <<<"$named" | sort -u | xargs)"
}

while read -r fault; do
	check "tested: $fault" is_covered "$fault"
done < <(grep '^[^#[:space:]]' "$map")
plan
