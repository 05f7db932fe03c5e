#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The first process on QEMU's Pi 3. It reports on the mini-UART, once the model has left it.

# shellcheck source=selftests/lib/raspi3b-init.sh
. /keypanel/selftests/lib/raspi3b-init.sh
digits=/sys/class/keypanel/digits

work() {
	modprobe keypanel-bridge && simd && sim add codisplay digits tty=/dev/ttyS1
	load-drivers
	echo 21.5 >$digits/message
	for _ in $(seq 60); do
		sim get digits segments | grep -q '^5b 86 6d' && break
		sleep 1
	done
	echo "path $(readlink $digits)"
	echo "online $(cat $digits/online)"
	echo "segments $(sim get digits segments)"
	sim check
	echo "check $?"

	fb=/dev/$(ls /sys/class/keypanel/key/device/graphics)
	dd if=/dev/zero of="$fb" bs=120 count=1 conv=fsync
	printf '\1' | dd of="$fb" conv=fsync
	echo "lines $(sed -n '/pinctrl-bcm2835/,/^$/p' /sys/kernel/debug/gpio | grep -c '|key')"
	echo "warnings $(dmesg | grep -c 'WARNING:\|BUG:\|Oops')"
	dmesg | tail -n 30
}

work >/tmp/report 2>&1
kill "$(pidof simd)"
stty -F /dev/ttyS1 raw -echo
printf '\nreport\n%s\nfinished\n' "$(cat /tmp/report)" >/dev/ttyS1
sleep 600
