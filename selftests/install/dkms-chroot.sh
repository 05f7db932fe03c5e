#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Runs inside the root that dkms.host.sh makes, and nowhere else.

[ -e /root/lintian.log ] && [ "$0" = /root/origin/selftests/install/dkms-chroot.sh ] || exit
# shellcheck source=selftests/lib/tap.sh
. /root/origin/selftests/lib/tap.sh
release=$(ls /lib/modules)
overlays=/boot/firmware/overlays

# Apart from the indexes and logs that dpkg, depmod and the group tools keep.
listing() {
	find /boot /etc /usr /var/lib/dkms \( -path '/usr/lib/modules/*/modules.*' -o -name 'mok.*' \
		-o -name '*-' -o -name .pwd.lock \) -o -print | sort
	getent group keypanel
}

installed() {
	has "keypanel/.*$release.*: installed" "$(dkms status)" &&
		has codisplay.ko "$(modprobe -S "$release" -D 'of:NdisplayT(null)Ccrameda,codisplay')" &&
		[ -s $overlays/codisplay.dtbo ] && getent group keypanel && keypanel --version
}

nothing_left() { diff <(echo "$before") <(listing); }

# What a kernel's package runs, for the headers of a kernel that the drivers do not suit.
upgrade() {
	cp -a "/usr/src/linux-headers-$release" /usr/src/linux-headers-99.0
	echo '#error this interface is gone' >>/usr/src/linux-headers-99.0/include/generated/autoconf.h
	mkdir /lib/modules/99.0
	ln -s /usr/src/linux-headers-99.0 /lib/modules/99.0/build
	run-parts --exit-on-error --arg=99.0 /etc/kernel/header_postinst.d &&
		run-parts --exit-on-error --arg=99.0 /etc/kernel/postinst.d
	echo "status $?"
	rm -r /usr/src/linux-headers-99.0 /lib/modules/99.0
}

mkdir -p $overlays
# The image's package would have made these.
touch "/lib/modules/$release"/modules.{order,builtin,builtin.modinfo}
before=$(listing)

check "lintian finds no error" test -e /root/lintian.ok
check "the packages install" dpkg -i /root/deb/*.deb
check "DKMS has built modules that load by alias" installed
said=$(upgrade 2>&1)
check "an upgrade to a kernel that the drivers do not build on finishes" has '^status 0' "$said"
check "and says why" has 'this interface is gone' "$said"
check "a kernel without headers is told which they are" \
	has 'missing: linux-headers-98.0' "$(/etc/kernel/postinst.d/keypanel 98.0 2>&1)"
check "make install will not overwrite the packages" refuses 'use apt' make -C /root/origin install
check "the packages can be purged" dpkg -P keypanel keypanel-dkms
check "they leave nothing" nothing_left

git -C /root/origin init -q
git -C /root/origin add -A
git -C /root/origin -c user.name=test -c user.email=test commit -qm test
git clone -q file:///root/origin /root/clone
check "make install works from a clone" make -C /root/clone install
check "and a second time" make -C /root/clone install
check "DKMS has built the modules again" installed
check "make uninstall works" make -C /root/clone uninstall
check "it leaves nothing" nothing_left
plan
