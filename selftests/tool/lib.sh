# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For the tool's tests on the host: builds it with ASan and UBSan, puts it on the
# PATH, and moves into a scratch folder.

set -uo pipefail
export TOP=${TOP:-$PWD}
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

mkdir -p "$TOP/build/tool"
flock "$TOP/build/tool" make -s -j"${JOBS:-2}" -C "$TOP/tools/keypanel" O="$TOP/build/tool" \
	CFLAGS='-Og -g1 -Werror -fsanitize=address,undefined -fno-sanitize-recover=all' || exit
PATH=$TOP/build/tool:$PATH
# A sanitizer's finding must not pass for one of the tool's own exit codes.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99 MAGICK_THREAD_LIMIT=1
# Looking for leaks more than doubles the cost of each run, so that is left to make soak.
[ "${SCALE:-quick}" = full ] || ASAN_OPTIONS+=:detect_leaks=0

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit
# Fontconfig hides pointers in offsets, so its settings look lost.
echo leak:libfontconfig >.not-leaks
export LSAN_OPTIONS=suppressions=$scratch/.not-leaks:print_suppressions=0

# story TEXT FUNCTION [ARGUMENT...]: a test that ends at its first failing command.
story() {
	[[ $1 != *"${CASE:-}"* ]] || check "$1" strictly "${@:2}"
}

# "set -e" has no effect below an "if", so this takes a shell of its own.
strictly() {
	bash -euo pipefail -O inherit_errexit -c "$(declare -f); \"\$@\"" strictly "$@"
}

# fails STATUS PATTERN COMMAND...
fails() {
	local output status=0

	output=$("${@:3}" 2>&1) || status=$?
	has "$2" "$output" && same "$1" $status
}

# bytes HEX...: blanks do not count.
bytes() {
	printf '%b' "$(echo "$*" | tr -d ' \t\n' | sed 's/../\\x&/g')"
}

hex() { od -An -v -tx1 | tr -d ' \n'; }

# colour_at FILE X Y: as RRGGBBAA, by ImageMagick.
colour_at() {
	convert "$1" -crop "1x1+$2+$3" -depth 8 rgba:- | hex
}

# overwrite FILE OFFSET HEX
overwrite() { bytes "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none; }

# preview FORMAT ARGUMENT...: makes the out.png that the next two look at.
preview() { keypanel convert --preview --format "$@" out.png; }
# ink_box BACKGROUND: the width, the height, and the corner counted from 1.
ink_box() { convert out.png -bordercolor "$1" -border 1 -trim -format '%w %h %X %Y' info:; }
mean() { convert out.png -format "%[fx:round(255 * $1)]" info:; }

# photo SIZE FILE: smooth colours with fine detail, the same each time.
photo() {
	convert -seed 7 -size "$1" plasma:fractal -depth 8 "$2"
}
