#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# dtc.sh SOURCE OUTPUT [CPP-OPTION...]: compiles a device tree or an overlay.
set -e
source=$1 output=$2
shift 2
text=$(cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp \
	-I "$(dirname "$0")/../../dts" "$@" "$source")
# An overlay does not show the bus that its nodes land on, so dtc cannot judge
# their addresses.
printf '%s\n' "$text" | dtc -@ -I dts -O dtb -o "$output" -W no-unit_address_vs_reg \
	-W no-gpios_property -W no-interrupt_provider -W no-label_is_string -
