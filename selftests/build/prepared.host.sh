#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: matrix
# timeout: 1800
# Debian's newest kernel, and clang. The packaged headers suit neither this
# machine's gcc nor clang, so each kernel is prepared from source, with the
# configuration and the list of exported symbols that its headers hold.

# shellcheck source=selftests/build/compile.sh
. selftests/build/compile.sh

# prepare SOURCE HEADERS MAKE-ARGUMENT... FOLDER
prepare() {
	local folder=${*: -1}

	cp "$2"/{.config,Module.symvers} "$folder/"
	"$1/scripts/config" --file "$folder/.config" -d MODULE_SIG_ALL -d DEBUG_INFO_BTF -d RUST \
		--set-str SYSTEM_TRUSTED_KEYS ''
	make -s -j"$JOBS" -C "$1" "O=$folder" "${@:3:$#-3}" olddefconfig modules_prepare
}

fetch_newest() {
	local release=$1 series

	series=$(grep -oE '^[0-9]+\.[0-9]+' <<<"$release")
	fetch arm64 "$2" "linux-source-$series" "linux-headers-$release"
	mkdir "$2/source"
	tar -C "$2/source" --strip-components=1 -xf "$2/usr/src/linux-source-$series.tar.xz"
	rm "$2"/usr/src/*.xz
}

with_clang() {
	install_packages clang
	source=$(kernel_source)
	headers=$(kernel_headers arm64 $SERIES arm64)
	options=("${GUEST_MAKE[@]}" CC=clang)
	kdir=$(cached "clang-$(source_version)" prepare "$source" "$headers" "${options[@]}")
	check "the drivers compile without a warning with clang $(clang -dumpversion) for $SERIES" \
		compile "$kdir" clang "${options[@]}" W=1
}

with_newest() {
	SUITE=${NEWEST_SUITE:-trixie-backports}
	release=$(kernel_release arm64 '[0-9]*\.[0-9]*' arm64)
	newest=$(cached "newest-$release" fetch_newest "$release")
	kdir=$(cached "prepared-$release" prepare "$newest/source" \
		"$newest/usr/src/linux-headers-$release" "${GUEST_MAKE[@]}")
	# Debian's arm64 kernel lacks that option, and drivers/core/fb_backlights.c has code for it.
	check "the drivers compile without a warning for $release" \
		compile "$kdir" "$release" "${GUEST_MAKE[@]}" KCPPFLAGS=-DCONFIG_FB_BACKLIGHT=1
}

for build in with_clang with_newest; do
	[[ $build != *"${CASE:-}"* ]] || $build
done
plan
