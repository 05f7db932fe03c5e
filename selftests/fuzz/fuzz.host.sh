#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: test soak
# timeout: 1200
# Fuzzes each parser for a fixed number of inputs from $SEED. An input that
# fails is left in $OUT, and "build/fuzz/TARGET FILE" runs it again.

set -euo pipefail
# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

# fuzz TARGET RUNS
fuzz() {
	local log=$OUT/$1.log

	# The tool's readers complain of each bad input, so their stderr is closed.
	if ! "build/fuzz/$1" -seed="$SEED" -runs="$2" -max_len=256 -len_control=20 -close_fd_mask=2 \
		-dict=selftests/fuzz/words.dict -artifact_prefix="$OUT/$1-" >"$log" 2>&1; then
		grep -v '^#[0-9]' "$log" | tail -n 40
		return 1
	fi
	has '^accepted [1-9]' "$(tail -n 3 "$log")"
}

make -s -j"${JOBS:-2}" -f selftests/fuzz/Makefile
runs=$([ "$SCALE" = full ] && echo 1000000 || echo 80000)
# The default quarantine of freed memory would cost more time than the parsers do.
export ASAN_OPTIONS=quarantine_size_mb=4:malloc_context_size=2

for source in selftests/fuzz/targets/*.c; do
	target=$(basename "$source" .c)
	[[ $target == *"${CASE:-}"* ]] || continue
	check "$target keeps its invariants over $runs inputs" fuzz "$target" "$runs"
done
plan
