#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: stock
# The overlays against their README, and on the device trees in $PI_DTBS.

# shellcheck source=selftests/overlays/lib.sh
. selftests/overlays/lib.sh
tree=$OUT/tree.dtb
controller=/soc/i2c@7e205000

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

# is_on ALIAS: so is all that it hangs on, the controller behind a multiplexer included.
is_on() {
	local node parent

	node=$(fdtget "$tree" /aliases "$1") && same okay "$(fdtget -d okay "$tree" "$node" status)" || return
	while node=${node%/*} && [ -n "$node" ]; do
		same "$node okay" "$node $(fdtget -d okay "$tree" "$node" status)" || return
		parent=$(fdtget -d '' "$tree" "$node" i2c-parent)
		[ -z "$parent" ] || same "$parent okay" \
			"$(fdtget "$tree" "$controller" phandle "$controller" status | xargs)" || return
	done
}

# has_device ALIAS/NODE LABEL
has_device() { same "$2" "$(fdtget "$tree" "$1" label)" && is_on "${1%/*}"; }

# As U-Boot would, with no program of Raspberry Pi's dialect.
each_applies_plainly() {
	local overlay

	for overlay in "${OVERLAYS[@]}"; do
		fdtoverlay -i "$1" -o "$tree" "dts/$overlay.dtbo" || return
	done
	fdtoverlay -i "$1" -o "$tree" dts/sd3624.dtbo &&
		same "25 17" "$(fdtget "$tree" /sd3624@17 switch-gpios | cut -d' ' -f2-)"
}

# stays BASE LINE ALIAS/NODE PARAMETER: a later "dtparam=PARAMETER=on" lands in the overlay.
stays() {
	merge "$1" "$tree" "$2,label=a,$4=on" && has_device "$3" a && is_on "$4"
}

later_dtparams_move_nothing() {
	stays "$1" codisplay,uart1 uart1/display uart0 &&
		stays "$1" nkk-kit,uart-path=uart0 uart0/keypad uart1 &&
		stays "$1" cds1-i2c,i2c0 i2c0/cds1@3f i2c1 &&
		stays "$1" cds1-i2c,i2c-path=i2c1 i2c1/cds1@3f i2c0 &&
		stays "$1" cds1-i2c,i2c-path=i2c0 i2c0/cds1@3f i2c1 &&
		merge "$1" "$tree" cds1-i2c,label=a,i2c0=off && has_device i2c1/cds1@3f a || return
	! fdtget "$1" /aliases uart3 >/dev/null 2>&1 ||
		{ stays "$1" codisplay,uart3 uart3/display uart0 &&
			stays "$1" cds1-uart,uart3 uart3/cds1 uart1; }
}

# The same lines through Raspberry Pi's own program.
with_dtmerge() {
	# shellcheck disable=SC2317 # merge calls it
	apply_overlay() {
		local fields

		IFS=, read -ra fields <<<"$3"
		dtmerge "$1" "$1" "dts/${fields[0]}.dtbo" "${fields[@]:1}"
	}
	each_applies "$1" && every_bus_serves "$1" && later_dtparams_move_nothing "$1" &&
		instances_coexist "$1"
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
check "each overlay applies in fdtoverlay" each_applies_plainly "$BUILD/virt-1.dtb"
check "a dtparam line for the Pi's own bus moves no device, and turns that bus on" \
	later_dtparams_move_nothing "$BUILD/virt-1.dtb"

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
		check "each overlay applies to $name in fdtoverlay" each_applies_plainly "$base"
		check "a dtparam line moves no device in $name" later_dtparams_move_nothing "$base"
	done
	if command -v dtmerge >/dev/null; then
		for base in "${bases[@]}"; do
			check "dtmerge agrees on ${base#"$PI_DTBS"/}" with_dtmerge "$base"
		done
	else
		skip "dtmerge agrees" "it comes with Raspberry Pi OS, and is not installed"
	fi
fi
plan
