#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "make install" into a folder, and what it says of headers.

# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh
root="${OUT:?}/a root"
setup=tools/packaging/system/setup
unset DRIVERS

listing() { (cd "$root" && find . -type f -exec cksum {} + -o -print | sort); }

has_all() {
	local path

	for path; do
		[ -s "$root/$path" ] || { echo "$path is missing" && return 1; }
	done
}

dkms_modules() (
	# shellcheck source=/dev/null
	. "$root"/usr/src/keypanel-*/dkms.conf
	printf '%s\n' "${BUILT_MODULE_NAME[@]}"
)

# on_armhf CHIP RUNNING-RELEASE KERNEL-FILES COMMAND...: on a Pi with a 32-bit system.
on_armhf() {
	local pi=$OUT/pi

	rm -rf "$pi"
	mkdir -p "$pi"/{bin,boot/firmware/overlays,proc/device-tree}
	printf '#!/bin/sh\necho armhf\n' >"$pi/bin/dpkg"
	printf '#!/bin/sh\necho %s\n' "$2" >"$pi/bin/uname"
	chmod +x "$pi"/bin/*
	printf 'raspberrypi,board\0brcm,%s\0' "$1" >"$pi/proc/device-tree/compatible"
	(cd "$pi/boot/firmware" && xargs touch <<<"$3")
	DESTDIR=$pi PATH=$pi/bin:$PATH "${@:4}" 2>&1 | xargs -rd'\n'
}

mkdir -p "$root/boot/firmware/overlays" "$root/usr/bin"
echo 'dtparam=audio=on' >"$root/boot/firmware/config.txt"
echo other >"$root/boot/firmware/overlays/README"
before=$(listing)

check "installing prints the line to add" has '^ +dtoverlay=sd3624$' "$(make install "DESTDIR=$root" 2>&1)"
check "it places the overlays, rules, unit, tool and sources" has_all \
	boot/firmware/overlays/{sd3624,codisplay,cds1-i2c,nkk-kit}.dtbo usr/bin/keypanel \
	usr/lib/udev/rules.d/70-keypanel.rules usr/lib/systemd/system/keypanel{,-attach@}.service
check "and the headers and examples that the manual names" has_all \
	usr/include/keypanel/{nkk,attach}.h usr/share/doc/keypanel/nkk-example/panel.ini
check "DKMS is told of each driver, and of no test" same "cds1 codisplay keypanel nkk sd3624" \
	"$(dkms_modules | grep -E '^[a-z0-9]+$|kunit' | sort | xargs)"
check "config.txt is left alone" same dtparam=audio=on "$(cat "$root/boot/firmware/config.txt")"
check "the tool and DKMS agree on the version" \
	has " $(sed -n 's/^PACKAGE_VERSION=//p' dkms.conf)\$" "$("$root/usr/bin/keypanel" --version)"
first=$(listing)
check "it can be run twice" make install "DESTDIR=$root"
check "with the same result" same "$first" "$(listing)"

changed=$root/boot/firmware/overlays/codisplay.dtbo
echo mine >"$changed"
DESTDIR=$root "$root/usr/libexec/keypanel/setup" add-overlays
check "an overlay that the user has changed is set aside" same mine "$(cat "$changed.~1~")"
rm -f "$changed.~1~"
check "and no other" same "$first" "$(listing)"

make uninstall "DESTDIR=$root" >/dev/null
check "uninstalling leaves nothing, and takes nothing else" same "$before" "$(listing)"

touch "$root/usr/share"
check "installing stops at a folder that it cannot make" \
	refuses usr/share make install "DESTDIR=$root" CFLAGS=-O0
rm "$root/usr/share"
make uninstall "DESTDIR=$root" >/dev/null
check "what it had written by then can be uninstalled" same "$before" "$(listing)"

while read -r release packages; do
	check "Linux $release needs $packages" same "$packages" "$($setup headers "$release" | xargs)"
done <<'TABLE'
6.12.47+rpt-rpi-2712 linux-headers-6.12.47+rpt-rpi-2712 linux-headers-rpi-2712
6.1.0-rpi7-rpi-v7l linux-headers-6.1.0-rpi7-rpi-v7l linux-headers-rpi-v7l
6.1.0-18-arm64 linux-headers-6.1.0-18-arm64 linux-headers-arm64
6.1.21-v8+ raspberrypi-kernel-headers
TABLE
v8=6.12.47+rpt-rpi-v8 trixie='kernel.img kernel7.img kernel8.img'
bookworm="$trixie kernel7l.img"
check "a 32-bit system on a 64-bit kernel hears of the missing headers, and the way out" \
	has 'linux-headers-6.12.47\+rpt-rpi-v8.*32-bit system.*arm_64bit=0' \
	"$(on_armhf bcm2711 $v8 "$bookworm" $setup no-headers $v8)"
check "so does a Pi 3 on Trixie" has arm_64bit=0 "$(on_armhf bcm2837 $v8 "$trixie" $setup no-headers $v8)"
check "a Pi 4 that has no 32-bit kernel is not told to boot one" has 'Install a 64-bit system\.$' \
	"$(on_armhf bcm2711 $v8 "$trixie" $setup no-headers $v8)"
check "nor is a Pi 5" has 'Install a 64-bit system\.$' \
	"$(on_armhf bcm2712 $v8 "$bookworm" $setup no-headers $v8)"
sed "s|/usr/libexec/keypanel/setup|$setup|g" tools/packaging/system/kernel-hook >"$OUT/hook"
check "an upgrade of the 64-bit kernel is silent on a Pi 3, which does not boot it" same "" \
	"$(on_armhf bcm2837 6.12.34+rpt-rpi-v7 "$trixie" sh "$OUT/hook" $v8)"
check "but not on a Pi 4 that does" has "32-bit system" \
	"$(on_armhf bcm2711 6.12.34+rpt-rpi-v8 "$trixie" sh "$OUT/hook" $v8)"
plan
