# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The guest's kernels, and module builds that leave the tree clean.

SERIES=6.12
GUEST_MAKE=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)

source_version() { dpkg-query -W -f '${Version}' "linux-source-$SERIES" | tr '~+:' _; }

unpack_source() { tar -C "$1" --strip-components=1 -xf "/usr/src/linux-source-$SERIES.tar.xz"; }

kernel_source() { cached "source-$(source_version)" unpack_source; }

build_debug_kernel() {
	local source make

	source=$(kernel_source)
	make=(make -s -C "$source" "O=$1" "${GUEST_MAKE[@]}")
	say "Building the debug kernel: some minutes, once"
	"${make[@]}" "KCONFIG_ALLCONFIG=$VM/debug.config" allnoconfig
	if grep ^CONFIG "$VM/debug.config" | grep -vxFf "$1/.config"; then
		die "these options of debug.config did not take effect"
	fi
	# kmemleak's scan is a large part of every boot.
	"${make[@]}" -j"$JOBS" UBSAN_SANITIZE_kmemleak.o=n Image modules
}

fetch_image() {
	say "Fetching Linux $1"
	fetch arm64 "$2" "linux-image-$1-unsigned"
}

# select_kernel stock|rt|debug: sets KDIR, IMAGE, RELEASE and KERNEL_MODULES.
select_kernel() {
	local package=(arm64 "$SERIES" arm64)

	case $1 in
	stock | rt)
		[ "$1" = stock ] || package=(arm64 6.1 rt-arm64)
		KDIR=$(kernel_headers "${package[@]}")
		RELEASE=$(kernel_release "${package[@]}")
		IMAGE=$(cached "image-$RELEASE" fetch_image "$RELEASE")
		KERNEL_MODULES=$IMAGE/lib/modules/$RELEASE/kernel
		IMAGE=$IMAGE/boot/vmlinuz-$RELEASE
		;;
	debug)
		KDIR=$(cached "debug-$(source_version)-$(digest <"$VM/debug.config")" \
			build_debug_kernel)
		RELEASE=$(cat "$KDIR/include/config/kernel.release")
		IMAGE=$KDIR/arch/arm64/boot/Image
		KERNEL_MODULES=$KDIR/drivers
		;;
	*)
		die "the kernel is stock, rt or debug, not '$1'"
		;;
	esac
	export IMAGE KERNEL_MODULES
}

# kbuild KDIR FOLDER MAKE-ARGUMENT...: any warning is an error.
kbuild() {
	env -u ARCH -u CROSS_COMPILE KDOC_WERROR=1 make -s -j"$JOBS" -C "$1" "M=$2" \
		CONFIG_DEBUG_INFO_BTF_MODULES= KCFLAGS='-Werror -g0' "${@:3}" modules
}

# build_modules KDIR FOLDER MAKE-ARGUMENT...: builds among links to the sources.
build_modules() {
	local folder

	mkdir -p "$2"
	find "$2" -xtype l -delete
	ln -sf "$TOP/Kbuild" "$2/"
	(cd "$TOP" && find drivers include tools/{packaging,sim/bridge,vm/module} -type d) |
		while read -r folder; do
			mkdir -p "$2/$folder"
			find "$TOP/$folder" -maxdepth 1 ! -name '*.mod.c' \
				\( -name '*.[ch]' -o -name 'K*' -o -name '*.sh' \) \
				-exec ln -sf -t "$2/$folder" {} +
		done
	kbuild "$@"
}

# Prints the modules that the last build in a folder made.
built_modules() { sed "s/\.k\?o$/.ko/; s|^[^/]|$1/&|" "$1/modules.order"; }

# The folder of a kernel's build products.
build_folder() { echo "$BUILD/$1${GCOV:+-gcov}"; }

# build_guest_modules KERNEL, after select_kernel. The debug build is also
# the lint of kernel source.
build_guest_modules() {
	local options=("${GUEST_MAKE[@]}" KEYPANEL_BRIDGE=1 ${GCOV:+KEYPANEL_GCOV=1})
	local out

	out=$(build_folder "$1")
	if [ "$(readlink "$out/kdir")" != "$KDIR" ]; then
		rm -rf "${out:?}"/{kernel,modules.index}
		# kbuild notices a newer kernel by itself, but not an older one.
		[ "$KDIR/.complete" -nt "$out/kdir/.complete" ] || rm -rf "$out"
	fi
	mkdir -p "$out"
	ln -sfn "$KDIR" "$out/kdir"
	[ "$1" != debug ] || options+=(KEYPANEL_KUNIT=1 W=1 C=1 "CHECK=$VM/sparse.sh")
	build_modules "$KDIR" "$out/modules" "${options[@]}"
}
