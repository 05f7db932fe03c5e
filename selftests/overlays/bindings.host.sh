#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: stock
# The bindings, their examples and the overlays, against dt-schema.

# shellcheck source=selftests/overlays/lib.sh
. selftests/overlays/lib.sh
source=$(kernel_source)
schemas=$OUT/schemas
mapfile -t bindings < <(cd Documentation/devicetree/bindings && find . -name '*.yaml')

# dt-schema's programs report faults, and yet succeed.
silent() {
	local output

	output=$("$@" 2>&1) && same "" "$output"
}

# Copies the kernel's schemas that a schema refers to, and so on.
add_references() {
	local reference

	sed -nE 's/.*[$]ref: *"?([^#" ]+\.yaml).*/\1/p' "$schemas/$1" | while read -r reference; do
		[[ $reference == /* ]] || reference=${1%/*}/$reference
		reference=${reference#/schemas/}
		if [ ! -e "$schemas/$reference" ] &&
			install -D "$source/Documentation/devicetree/bindings/$reference" \
				"$schemas/$reference" 2>/dev/null; then
			add_references "$reference"
		fi
	done
}

# Our schemas' complaints about the trees. Those about QEMU's nodes are not ours.
complaints() {
	local tree

	# dt-schema takes the label and the alias "gpio" for a list of GPIOs.
	for tree; do
		fdtput -r "$tree" /__symbols__ /aliases 2>/dev/null || true
	done
	dt-validate -s "$OUT/schema.json" "$@" 2>&1 |
		grep -E -B2 -A12 "Traceback|$(basename -a "${bindings[@]}" | paste -sd'|')" || true
}

examples_validate() {
	local binding example

	for binding in "${bindings[@]}"; do
		example=$OUT/example-$(basename "$binding" .yaml)
		dt-extract-example "$schemas/$binding" >"$example.dts" &&
			tools/packaging/dtc.sh "$example.dts" "$example.dtb" -I "$source/include" || return
	done
	silent complaints "$OUT"/example-*.dtb
}

overlays_validate() {
	local overlay parameter line

	for overlay in "${OVERLAYS[@]}"; do
		line=$overlay
		for parameter in $(own_parameters_of "$overlay" | grep -vx no_switch); do
			line+=,$(sample "$overlay" "$parameter")
		done
		merge "$BUILD/virt-1.dtb" "$OUT/overlay-$overlay.dtb" "$overlay" &&
			merge "$BUILD/virt-1.dtb" "$OUT/overlay-$overlay-all.dtb" "$line" || return
	done
	silent complaints "$OUT"/overlay-*.dtb
}

cp -r Documentation/devicetree/bindings "$schemas"
for binding in "${bindings[@]}"; do
	add_references "$binding"
done
dt-mk-schema -j -o "$OUT/schema.json" "$schemas"
merge "$BUILD/virt-1.dtb" "$OUT/wrong.dtb" codisplay,digits=5

check "the bindings pass dt-schema" \
	silent dt-doc-validate -u "$schemas" "${bindings[@]/#./$schemas}"
check "their examples validate" examples_validate
check "the overlays validate, plain and with every parameter" overlays_validate
check "a value that a binding forbids is noticed" has digits "$(complaints "$OUT/wrong.dtb")"
plan
