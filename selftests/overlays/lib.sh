# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the tests of the overlays and bindings share.

# shellcheck source=tools/vm/lib.sh
. tools/vm/lib.sh
# shellcheck source=tools/vm/panel.sh
. tools/vm/panel.sh
# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

make -s dtbs
make -s -f tools/vm/programs.mk build/dtparam
# shellcheck disable=SC2034 # for the tests
mapfile -t OVERLAYS < <(basename -s -overlay.dts dts/*-overlay.dts)

parameters_of() { fdtget -p "dts/$1.dtbo" /__overrides__; }

# The same, without those that choose the bus.
own_parameters_of() { parameters_of "$1" | grep -vE '^(uart|i2c|spi)([0-9]|-path)'; }

# sample OVERLAY PARAMETER: the parameter with a valid value that is not its default.
sample() {
	case $1:$2 in
	*:label) echo "$2=sample" ;;
	*:addr) echo "$2=0x3e" ;;
	*:speed) echo "$2=500000" ;;
	*:baud) echo "$2=19200" ;;
	*:depth) echo "$2=16" ;;
	*:digits) echo "$2=4" ;;
	codisplay:mode) echo "$2=ascii" ;;
	*:mode) echo "$2=switch" ;;
	*:replies) echo "$2=literal" ;;
	*:kit) echo "$2=rocker" ;;
	*:fb) echo "$2=per-key" ;;
	*:refresh* | *_ms) echo "$2=1000" ;;
	*:first_code | *:idle_timeout) echo "$2=656" ;;
	*:cs | *:columns) echo "$2=1" ;;
	*:*_pin | *:keycode* | *:brightness | *:debounce | *:scratch* | *:axis) echo "$2=7" ;;
	*) echo "$2" ;;
	esac
}

# merge BASE OUTPUT OVERLAY[,PARAMETER...]...
merge() {
	local line

	cat "$1" >"$2"
	for line in "${@:3}"; do
		apply_overlay "$2" dts/shipped "$line" || return
	done
}
