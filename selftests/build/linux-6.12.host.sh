#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: test matrix
# timeout: 1800

# shellcheck source=selftests/build/compile.sh
. selftests/build/compile.sh

with_headers arm64 6.12 arm64-16k
if [ "$SCALE" = full ]; then
	with_headers arm64 6.12 arm64
	with_headers armhf 6.12 armmp
	with_headers amd64 6.12 amd64
fi
plan
