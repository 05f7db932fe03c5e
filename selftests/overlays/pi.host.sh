#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: stock
# The overlays against their README, and on the device trees in $PI_DTBS.

# shellcheck source=selftests/overlays/lib.sh
. selftests/overlays/lib.sh
tree=$OUT/tree.dtb

documented() {
	sed -nE "/^Name: +$1\$/,/^\$/s/^(Params:| {7}) ([a-z][^ ]*)  .*/\2/p" dts/README |
		sed 's/<[nm]>/[0-9]/g'
}

readme_agrees() {
	local pattern actual

	actual=$(parameters_of "$1")
	same "" "$(grep -vxf <(documented "$1") <<<"$actual")" || return
	while read -r pattern; do
		has "^$pattern\$" "$actual" || return
	done < <(documented "$1")
}

parameters_act() {
	local parameter

	merge "$BUILD/virt-1.dtb" "$OUT/plain.dtb" "$1" || return
	for parameter in $(own_parameters_of "$1"); do
		merge "$BUILD/virt-1.dtb" "$tree" "$1,$(sample "$1" "$parameter")" || return
		! cmp -s "$OUT/plain.dtb" "$tree" || { echo "$parameter changes nothing" && return 1; }
	done
}

# has_device PATH LABEL: the node is there and its bus is on.
has_device() {
	same "$2 okay" "$(fdtget "$tree" "$1" label "${1%/*}" status | xargs)"
}

each_applies() {
	local overlay

	for overlay in "${OVERLAYS[@]}"; do
		merge "$1" "$tree" "$overlay,label=found-it" && grep -qa found-it "$tree" || return
	done
}

every_bus_serves() {
	local bus

	for bus in $(fdtget -p "$1" /aliases | grep -xE '(uart|i2c|spi)[0-6]'); do
		case $bus in
		uart*) merge "$1" "$tree" "codisplay,$bus,label=a" && has_device "$bus/display" a ;;
		i2c*) merge "$1" "$tree" "cds1-i2c,$bus,label=a" && has_device "$bus/cds1@3f" a ;;
		spi*)
			merge "$1" "$tree" "cds1-spi,$bus-1,label=a" && has_device "$bus/cds1@1" a &&
				same disabled "$(fdtget "$tree" "$bus/spidev@1" status)"
			;;
		esac || return
	done
}

instances_coexist() {
	local pins

	merge "$1" "$tree" cds1-i2c,label=one1,irq_pin=4 cds1-i2c,addr=0x3e,label=one2,irq_pin=5 \
		cds1-spi,label=one3 sd3624-spi,spi0-1,label=one4 sd3624,label=one5 \
		sd3624,clock_pin=6,data_pin=12,no_switch,label=one6 \
		nkk-kit,uart0,label=one7 nkk-kit,uart1,label=one8 || return
	same 8 "$(dtc -q "$tree" | grep -c 'label = "one[1-8]"')" || return
	pins=$(fdtget "$tree" /__symbols__ gpio)/cds1-irq
	same "4 5" "$(fdtget "$tree" "$pins@4" brcm,pins "$pins@5" brcm,pins | xargs)"
}

for overlay in "${OVERLAYS[@]}"; do
	check "the README has exactly the parameters of $overlay" readme_agrees "$overlay"
	check "every parameter of $overlay changes the tree" parameters_act "$overlay"
done
check "an unknown parameter is refused by name" \
	refuses "no parameter 'lable'" merge "$BUILD/virt-1.dtb" "$tree" codisplay,lable=x
check "a word is refused for a number" \
	refuses "'six' is not a number" merge "$BUILD/virt-1.dtb" "$tree" codisplay,digits=six

if [ -z "${PI_DTBS:-}" ]; then
	skip "the overlays apply to the Pi's own trees" "PI_DTBS names no folder of them"
else
	mapfile -t bases < <(find "$PI_DTBS/" -name '*.dtb' | sort)
	[ ${#bases[@]} != 0 ] || die "$PI_DTBS holds no .dtb file"
	for base in "${bases[@]}"; do
		name=${base#"$PI_DTBS"/}
		check "each overlay applies to $name" each_applies "$base"
		check "every UART, I2C and SPI bus of $name can be chosen" every_bus_serves "$base"
		check "several instances stand side by side in $name" instances_coexist "$base"
	done
fi
plan
