#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: installcheck
# kernel: stock
# timeout: 1800
# Boots Debian with systemd and udev, and with nothing of keypanel but its
# packages and cross-built modules. udev-guest.sh has the tests.

# shellcheck source=tools/vm/lib.sh
. tools/vm/lib.sh

PACKAGES=(acl base-files base-passwd coreutils dash dbus diffutils dpkg evtest findutils grep kmod
	libc-bin libgif7 libpng16-16 mount passwd polkitd sed systemd udev util-linux)

fetch_system() {
	fetch_with_dependencies arm64 "$1" "${PACKAGES[@]}"
	cp "$1/usr/share/base-passwd/passwd.master" "$1/etc/passwd"
	cp "$1/usr/share/base-passwd/group.master" "$1/etc/group"
	touch "$1"/etc/machine-id "$1"/var/lib/dpkg/status
}

DEB_ARCH=arm64 DEB_DIR=$OUT/deb tools/packaging/deb.sh >&2
mapfile -t -O ${#PACKAGES[@]} PACKAGES < <(
	dpkg-deb -f "$OUT"/deb/keypanel_*.deb Depends | grep -oE '\b(lib|zlib)[^ ,]+')
system=$(cached "system-$(digest <<<"${PACKAGES[*]}")" fetch_system)

cp -a "$system" "$OUT/root"
# As base-files would make it. GLib looks for the system bus there.
rmdir "$OUT/root/var/run"
ln -s ../run "$OUT/root/var/run"
cp -r "$OUT/deb" selftests/lib/tap.sh selftests/install/udev-guest.sh "$OUT/root/root/"
sed -n '/^polkit.addRule/,/^});/p' Documentation/service.md >"$OUT/root/root/keypanel.rules"
grep LIBINPUT_IGNORE_DEVICE Documentation/interface.md >"$OUT/root/root/hide.rules"
mkdir -p "$OUT/root/boot/firmware/overlays"
mke2fs -q -t ext2 -b 4096 -m 0 -d "$OUT/root" "$OUT/root.img" 384M >/dev/null
dpkg-deb -x "$OUT"/deb/keypanel-dkms_*.deb "$OUT/unpacked"
rm -r "${OUT:?}/root"

SYSTEM_IMAGE=$OUT/root.img OVERLAY_DIR=$OUT/unpacked/usr/lib/keypanel/overlays \
	tools/vm/boot.sh system selftests/install/udev.panel "$OUT/guest" selftests/install/udev-boot.sh
rm "$OUT/root.img"
