# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Compiles the drivers for kernels that are not booted.

# shellcheck source=tools/vm/lib.sh
. tools/vm/lib.sh
# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

declare -A TRIPLET=([arm64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf [amd64]=x86_64-linux-gnu)

# compile KDIR NAME MAKE-ARGUMENT...: fails on any output. It works on a copy in
# the cache, so that a fresh checkout compiles only the files that differ.
compile() (
	folder=$CACHE/compile-$2
	mkdir -p "$folder/source"
	exec 9>"$folder/lock"
	flock 9
	rsync -rcR --delete Kbuild drivers include tools/{packaging,sim/bridge,vm/module} \
		"$folder/source/" || exit
	if ! output=$(TOP=$folder/source build_modules "$1" "$folder/build" "${@:3}" 2>&1) ||
		[ -n "$output" ]; then
		echo "$output"
		exit 1
	fi
	[ -n "$(built_modules "$folder/build")" ]
)

# Prints the symbols that the modules need and that nothing exports.
unresolved() {
	local objects

	mapfile -t objects < <(built_modules "$2" | sed 's/\.ko$/.o/')
	nm -uj "${objects[@]}" | grep -vxFf <(cut -f2 "$1/Module.symvers" &&
		nm -j --defined-only "${objects[@]}" && echo __this_module) | grep -v '^$\|:$' || true
}

# A 64-bit host's modpost misreads 32-bit device tables, so its check is done here.
compile_32_bit() {
	compile "$@" MODPOST=/bin/true KBUILD_MODPOST_NOFINAL=1 &&
		same "" "$(unresolved "$1" "$CACHE/compile-$2/build")"
}

# with_headers ARCH SERIES FLAVOUR
with_headers() {
	local kdir release compile=compile

	[[ "$*" == *"${CASE:-}"* ]] || return 0
	kdir=$(kernel_headers "$@")
	release=$(kernel_release "$@")
	[ "$1" != armhf ] || compile=compile_32_bit
	check "the drivers compile without a warning for $release" \
		"$compile" "$kdir" "$release" "CROSS_COMPILE=${TRIPLET[$1]}-" "CC=${TRIPLET[$1]}-gcc"
}
