#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: test matrix
# timeout: 1800

# shellcheck source=selftests/build/compile.sh
. selftests/build/compile.sh

# Later releases of Debian do not have it.
grep -qx VERSION_CODENAME=bookworm /etc/os-release || SUITE=bookworm
with_headers armhf 6.1 armmp
if [ "$SCALE" = full ]; then
	with_headers arm64 6.1 arm64
	with_headers amd64 6.1 amd64
fi
plan
