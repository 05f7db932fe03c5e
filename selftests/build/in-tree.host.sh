#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: matrix
# timeout: 1800
# Follows Documentation/install.md into a kernel tree, and builds the drivers in.

# shellcheck source=selftests/build/compile.sh
. selftests/build/compile.sh

export LINUX=${OUT:?}/linux
trap 'rm -rf "$LINUX"' EXIT
source=$(kernel_source)
cp -rs "$source" "$LINUX"
for file in Kconfig Makefile; do
	cp --remove-destination "$source/drivers/$file" "$LINUX/drivers/"
done
sed -n '/^## Inside a kernel tree/,$p' Documentation/install.md | grep LINUX | sh -e

sed -nE 's/^config (.*)/CONFIG_\1=y/p' drivers/*/Kconfig | grep -v KUNIT >"$OUT/wanted"
grep -vE 'KASAN|UBSAN|LOCK|KUNIT|DEBUG' "$VM/debug.config" | cat - "$OUT/wanted" >"$OUT/config"
make=(make -s -j"$JOBS" -C "$LINUX" "${GUEST_MAKE[@]}")
"${make[@]}" "KCONFIG_ALLCONFIG=$OUT/config" allnoconfig

check "every option can be chosen in a kernel tree" \
	same "" "$(grep -vxFf "$LINUX/.config" "$OUT/wanted")"
check "the drivers compile there, built in" "${make[@]}" KCFLAGS=-Werror drivers/keypanel/
plan
