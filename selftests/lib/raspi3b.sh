# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# QEMU's Pi 3 under the stock kernel, with the kernel's drivers for its UARTs and GPIO.

# shellcheck source=tools/vm/lib.sh
. tools/vm/lib.sh
# shellcheck source=tools/vm/panel.sh
. tools/vm/panel.sh

# raspi3b_prepare INIT: moves into $OUT, and leaves a tree.dtb there to apply overlays to.
raspi3b_prepare() {
	local libraries=usr/lib/aarch64-linux-gnu sysroot

	select_kernel stock
	sysroot=$(sysroot)
	mkdir -p "${OUT:?}/root/$libraries"
	cp "$1" "$OUT/root/init"
	cd "$OUT"
	cp -L "$sysroot/$libraries"/{lib{c,m}.so.6,libz.so.1,libgif.so.7,libpng16.so.16} "root/$libraries/"
	cp -L "$sysroot/usr/lib/ld-linux-aarch64.so.1" root/usr/lib/
	(cd root && find . | cpio --quiet -o -H newc -R 0:0) |
		cat "$BUILD/stock/root.cpio" - >initramfs

	cp "${IMAGE%/boot/*}/usr/lib/linux-image-$RELEASE/broadcom/bcm2837-rpi-3-b.dtb" tree.dtb
	# What dtoverlay=disable-bt does.
	fdtput -r tree.dtb serial0/bluetooth
}

# raspi3b_run LOG QEMU-OPTION...: prints what LOG gets from a line "report" to a line "finished".
raspi3b_run() {
	local guest

	timeout 600 qemu-system-aarch64 -M raspi3b -display none -monitor none -nic none -no-reboot \
		-kernel "$IMAGE" -initrd initramfs -dtb tree.dtb -append 'console=tty0 panic=-1' \
		"${@:2}" </dev/null &
	guest=$!
	# This machine cannot switch itself off.
	until grep -qas '^finished' "$1" || ! kill -0 $guest 2>/dev/null; do sleep 1; done
	kill $guest 2>/dev/null || true
	wait 2>/dev/null
	rm initramfs
	tr -d '\r\0' <"$1" | sed '1,/^report/d; /^finished/,$d'
}
