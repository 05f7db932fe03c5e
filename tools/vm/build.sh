#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Builds all that a guest needs into build/$KERNEL/: Image, usr.img, root.cpio.
# TESTS may name the folders of selftests/ whose programs are wanted.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

# add_kernel_modules FOLDER NAME...: copies them, and what they depend on.
add_kernel_modules() {
	local folder=$1 name path

	for name in "${@:2}"; do
		[ ! -e "$folder/$name.ko" ] || continue
		path=$(grep -m1 "/${name//[-_]/[-_]}\.ko" "$out/modules.index") || continue
		xz -dcf "$path" >"$folder/$name.ko"
		# shellcheck disable=SC2046 # a list of names
		add_kernel_modules "$folder" $(modinfo -F depends "$folder/$name.ko" | tr , ' ')
	done
}

stage_modules() {
	local folder=$root/lib/modules/$RELEASE ours

	mkdir -p "$folder/extra" "$root/etc" "$out/kernel"
	mapfile -t ours < <(built_modules "$out/modules")
	# shellcheck disable=SC2046 # lists of names
	add_kernel_modules "$out/kernel" $(words "$VM/guest.modules") \
		$(built_modules "$out/modules" | xargs -rd'\n' modinfo -F depends | tr , ' ')
	cp -al "$out/kernel" "$folder/"
	[ ${#ours[@]} = 0 ] || cp "${ours[@]}" "$folder/extra/"
	built_modules "$out/modules" | sed 's,.*/,,; s/\.ko$//; y/-/_/' >"$root/etc/our-modules"
	touch "$folder"/modules.{order,builtin,builtin.modinfo}
	depmod -b "$root" "$RELEASE"
}

stage_programs() {
	local program

	mkdir -p "$root"/{bin,dev,etc,keypanel,out,proc,root,run,sys,tmp,usr}
	ln -s bin "$root/sbin"
	ln -s ../usr/lib/{ld-linux-aarch64.so.1,aarch64-linux-gnu} "$root/lib/"
	cp "$sysroot/usr/bin/busybox" "$root/bin/"
	ln -s busybox "$root/bin/sh"
	cp -r "$sysroot"/etc/{fb.modes,fonts} "$root/etc/"
	cp -r "$VM/guest/." "$root/"
	for program in "$BUILD"/programs/bin/*; do
		aarch64-linux-gnu-strip -g -o "$root/bin/${program##*/}" "$program"
	done
	find . \( -path './selftests/*' -o -path './Documentation/*' -o -path ./README.md \) \
		-type f ! -name '*.[ch]' -exec cp --parents -t "$root/keypanel" {} + -o \
		\( -name build -o -name .git \) -prune
}

# QEMU's own tree, without the slots that stay empty, plus the Pi's buses.
base_tree() {
	local tree=$BUILD/virt-$1 slot

	if [ ! -e "$tree.dtsi" ]; then
		qemu-system-aarch64 -M "virt,dumpdtb=$tree.dtb" -cpu cortex-a72 -smp "$1" \
			-nodefaults -display none 2>/dev/null
		for slot in $(fdtget -l "$tree.dtb" / | grep -E '^(virtio|flash|gpio-keys|pl061)' |
			grep -v @a003e00); do
			fdtput -r "$tree.dtb" "/$slot"
		done
		dtc -q -I dtb -O dts -o "$tree.dtsi" "$tree.dtb"
	fi
	cat "$tree.dtsi" "$TOP"/tools/sim/bridge/p[i].dtsi >"$tree.dts"
	tools/packaging/dtc.sh "$tree.dts" "$tree.dtb" -I tools/sim/bridge 2>"$tree.log" ||
		die "$(cat "$tree.log")"
}

cd "$TOP"
kernel=${KERNEL:-debug}
if [ "$kernel" = stock ] && [ -z "${TESTS-all}" ]; then need run; else need_for_tests; fi
select_kernel "$kernel"
sysroot=$(sysroot)
usr=$(usr_image "$sysroot")
out=$(build_folder "$kernel")
root=$out/root
mkdir -p "$BUILD"
exec 7>"$BUILD/lock"
flock 7

build_guest_modules "$kernel"
ln -sfn "$IMAGE" "$out/Image"
ln -sfn "$usr/usr.img" "$out/usr.img"
[ -e "$out/modules.index" ] ||
	find "$KERNEL_MODULES" -name '*.ko' -o -name '*.ko.xz' >"$out/modules.index"

make -s -j"$JOBS" -f tools/vm/programs.mk "SYSROOT=$sysroot" "TESTS=${TESTS-$(echo selftests/*/ | xargs -rn1 basename | xargs)}"
make -s dtbs
base_tree 1
base_tree 2

rm -rf "$root"
stage_modules
stage_programs
(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$out/root.new"
mv "$out/root.new" "$out/root.cpio"
