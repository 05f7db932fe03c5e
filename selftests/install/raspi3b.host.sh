#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: installcheck
# kernel: stock
# The shipped overlays on QEMU's Pi 3, with the kernel's drivers for its UART
# and GPIO. The PL011 is wired to the mini-UART, on which a model of the
# Codisplay sits. The SD3624's bytes are read from the writes to the GPIO block.

# shellcheck source=selftests/lib/raspi3b.sh
. selftests/lib/raspi3b.sh
# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

# Bits count on the falling edge of the clock.
decode() {
	local address value levels=0 before bits=0 word=0 CLOCK=$((1 << 23)) DATA=$((1 << 24))

	sed -nE "s/.* addr (0x[0-9a-f]+) value (0x[0-9a-f]+) .*'bcm2835_gpio'.*/\1 \2/p" trace |
		while read -r address value; do
			before=$levels
			case $((address & 0xff)) in
			28) levels=$((levels | value)) ;;
			40) levels=$((levels & ~value)) ;;
			esac
			((before & CLOCK && !(levels & CLOCK))) || continue
			word=$((word << 1 & 0xff | !!(levels & DATA)))
			bits=$(((bits + 1) % 8))
			((bits)) || printf '%02x ' "$word"
		done
}

raspi3b_prepare selftests/install/raspi3b-guest.sh
apply_overlay tree.dtb . codisplay,label=digits
apply_overlay tree.dtb . sd3624,label=key,no_switch

mkfifo pl011.in pl011.out
ln -s pl011.in mini.out
ln -s pl011.out mini.in
report=$(raspi3b_run mini.log -chardev pipe,id=pl011,path=pl011 -serial chardev:pl011 \
	-chardev pipe,id=mini,path=mini,logfile=mini.log -serial chardev:mini \
	-trace memory_region_ops_write -D trace)
bytes=$(decode)
rm trace

check "the Codisplay's driver sits on the PL011" has '^path .*3f201000.serial' "$report"
check "it comes online" has '^online 1' "$report"
check "the model shows 21.5" has '^segments 5b 86 6d 00 00 00' "$report"
check "the model saw no violation" has '^check 0' "$report"
check "the SD3624's lines belong to the BCM2835's GPIO block" has '^lines 2' "$report"
check "the top left pixel goes out as its six bytes" has '40 01 01 0e 01 43 ' "$bytes"
check "the kernel logged no warning" has '^warnings 0' "$report"
plan
