# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# TAP for tests in shell, on the host or in the guest.

tap_count=0

# check STORY COMMAND...: shows the command's output only if it fails.
check() {
	tap_count=$((tap_count + 1))
	if tap_output=$(shift && "$@" 2>&1); then
		echo "ok $tap_count - $1"
	else
		printf '%s\n' "$tap_output" | sed 's/^/# /'
		echo "not ok $tap_count - $1"
	fi
}

# skip STORY REASON
skip() {
	tap_count=$((tap_count + 1))
	echo "ok $tap_count - $1 # SKIP $2"
}

# same EXPECTED ACTUAL
same() {
	[ "$1" = "$2" ] || { printf 'expected: %s\n but got: %s\n' "$1" "$2" && false; }
}

# has PATTERN TEXT
has() {
	printf '%s\n' "$2" | grep -E -e "$1" >/dev/null ||
		{ printf 'no "%s" in:\n%s\n' "$1" "$2" && false; }
}

# refuses PATTERN COMMAND...: the command fails, and says so.
refuses() {
	if tap_refusal=$(shift && "$@" 2>&1); then
		printf 'it succeeded: %s\n' "$tap_refusal"
		return 1
	fi
	has "$1" "$tap_refusal"
}

plan() { echo "1..$tap_count"; }
