#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The guest's first process: installs the packages into /mnt, and starts systemd there.
set -e

mkdir -p /mnt/rig /mnt/out /mnt/etc/udev/rules.d
cp -a /lib/modules /mnt/usr/lib/
cp /bin/busybox /bin/sim /bin/usb-* /bin/power-off /mnt/rig/
for applet in usleep dmesg poweroff; do
	ln -s busybox /mnt/rig/$applet
done
for folder in dev proc sys; do
	mount --move /$folder /mnt/$folder
done

# DKMS and its compiler are left out: the modules are there already.
PATH=/usr/bin:/usr/sbin /bin/chroot /mnt /bin/sh -c 'dpkg --force-depends -i /root/deb/*.deb &&
	useradd -rU -G keypanel kiosk && useradd -rU stranger && groupadd -rf input &&
	useradd -rU -G input desktop' >/mnt/out/dpkg.log 2>&1 ||
	cat /mnt/out/dpkg.log

cat >/mnt/etc/udev/rules.d/60-panel.rules <<'RULE'
SUBSYSTEM=="tty", ATTRS{idVendor}=="0403", ATTRS{idProduct}=="6001", \
	ENV{KEYPANEL_TYPE}="codisplay", ENV{KEYPANEL_LABEL}="usb", ENV{KEYPANEL_OPTIONS}="--digits 6"
RULE
# Raspberry Pi OS has a rule to this effect, which runs after ours.
echo 'KERNEL=="event*", MODE="0660", GROUP="input"' >/mnt/etc/udev/rules.d/99-com.rules
cat >/mnt/etc/systemd/system/check.service <<'UNIT'
[Service]
Environment=PATH=/usr/bin:/usr/sbin:/rig
ExecStart=sh -c 'sh /root/udev-guest.sh >/dev/hvc0 2>&1; power-off'
UNIT

cd /mnt
mount --move . /
exec chroot . /lib/systemd/systemd --unit=check.service --show-status=no --log-target=journal
