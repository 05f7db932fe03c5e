#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: bench
# kernel: stock
# Checks the bridge's cost against the BCM2835's GPIO driver, with a key on each in one boot.

# shellcheck source=selftests/lib/raspi3b.sh
. selftests/lib/raspi3b.sh

raspi3b_prepare selftests/sd3624/raspi3b-guest.sh
apply_overlay tree.dtb . sd3624,label=bcm2835,no_switch,refresh_ms=0,speed=4000000
apply_overlay tree.dtb "$TOP/selftests/sd3624" raspi3b
raspi3b_run pl011.log -icount shift=0,sleep=off -serial file:pl011.log
