# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Lays out the files that "make install" and the Debian packages hold.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../vm/lib.sh"

PACKAGING=$TOP/tools/packaging
VERSION=$(sed -n 's/^PACKAGE_VERSION=//p' "$TOP/dkms.conf")
umask 022

# stage_drivers ROOT: the sources for DKMS, the overlays, and the script that sets up.
stage_drivers() {
	local source hook folders=(drivers)

	if [ -n "${DRIVERS:-}" ]; then
		read -ra folders <<<"core $DRIVERS"
		folders=("${folders[@]/#/drivers/}")
	fi
	(cd "$TOP" && find Kbuild dkms.conf "${folders[@]}" include tools/packaging/features.sh -type f \
		\( -name '*.[ch]' -o -name 'K*' -o -name '*.conf' -o -name '*.sh' \) \
		! -name '*.mod.c' ! -name '*_kunit.c') | while read -r source; do
		install -Dm644 "$TOP/$source" "$1/usr/src/keypanel-$VERSION/$source"
	done
	chmod +x "$1/usr/src/keypanel-$VERSION/tools/packaging/features.sh"

	install -Dm644 -t "$1/usr/lib/keypanel/overlays" "$TOP/dts/README"
	for source in "$TOP"/dts/*-overlay.dts; do
		"$PACKAGING/dtc.sh" "$source" \
			"$1/usr/lib/keypanel/overlays/$(basename "$source" -overlay.dts).dtbo"
	done

	install -D -t "$1/usr/libexec/keypanel" "$PACKAGING/system/setup"
	sed -i "s/@VERSION@/$VERSION/" "$1/usr/libexec/keypanel/setup"
	# A kernel and its headers arrive in either order.
	for hook in postinst.d header_postinst.d; do
		install -D "$PACKAGING/system/kernel-hook" "$1/etc/kernel/$hook/keypanel"
	done
}

# build_tool FOLDER MAKE-ARGUMENT...
build_tool() {
	mkdir -p "$1"
	make -s -j"$JOBS" -C "$TOP/tools/keypanel" "O=$1" "${@:2}"
}

# stage_tool ROOT PROGRAM: the tool, the manual, the headers, and what udev and systemd need.
stage_tool() {
	local page

	install -D "$2" "$1/usr/bin/keypanel"
	install -D -t "$1/usr/libexec/keypanel" "$PACKAGING/system/udev-helper"
	# Where /lib is still a folder of its own, udev and systemd look here too.
	install -Dm644 -t "$1/usr/lib/udev/rules.d" "$PACKAGING"/system/*.rules
	install -Dm644 -t "$1/usr/lib/systemd/system" "$PACKAGING"/system/*.service
	install -Dm644 -t "$1/usr/include/keypanel" "$TOP"/include/uapi/keypanel/*.h
	find "$TOP/Documentation" -type f -printf '%P\n' | while read -r page; do
		install -Dm644 "$TOP/Documentation/$page" "$1/usr/share/doc/keypanel/$page"
	done
	install -Dm644 "$TOP/tools/keypanel/keypanel.bash" \
		"$1/usr/share/bash-completion/completions/keypanel"
	mkdir -p "$1/usr/share/man/man1"
	gzip -9n <"$TOP/tools/keypanel/keypanel.1" >"$1/usr/share/man/man1/keypanel.1.gz"
}
