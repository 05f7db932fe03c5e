#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: test soak
# Tests the models against their manuals, with no kernel and no driver.

set -euo pipefail

make -s -j"${JOBS:-2}" -f selftests/models/Makefile
mapfile -t groups < <(sed -n 's/^TEST(\(\w*\),.*/\1/p' selftests/models/native/*.c | sort -u)

# Tests may leave files in their working folder.
program=$PWD/build/models/models
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
"$program" "${groups[@]}"
