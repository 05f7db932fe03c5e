#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# install.sh install|uninstall. With DESTDIR, only files are placed, and all
# below that folder.

# shellcheck source=tools/packaging/stage.sh
. "$(dirname "$0")/stage.sh"

root=${DESTDIR:+$(realpath -m "$DESTDIR")}
export DESTDIR=$root
setup=$root/usr/libexec/keypanel/setup
# The files that were installed, and the folders that had to be made for them.
manifest=$root/usr/lib/keypanel/manifest

live() { [ -z "$root" ]; }

get_headers() {
	local release package

	release=$(uname -r)
	# In a chroot, the running kernel is somebody else's.
	[ -d "/lib/modules/$release" ] || return 0
	for package in $("$PACKAGING/system/setup" headers "$release"); do
		(install_packages "$package") || true
	done
	if [ ! -e "/lib/modules/$release/build/Makefile" ]; then
		"$PACKAGING/system/setup" no-headers "$release"
		die "keypanel was not installed"
	fi
}

# An installation that was cut short may lack the script.
undo() { [ ! -x "$setup" ] || "$setup" "remove-$1"; }

# The manifest comes before the files and goes after them, so that no interruption strands one.
remove_files() {
	local path paths

	[ -e "$manifest" ] || return 0
	! live || undo modules
	undo overlays
	mapfile -t paths < <(sort -r "$manifest")
	for path in "${paths[@]}"; do
		[[ $path == */ ]] || rm -f "$root/$path"
	done
	rm "$manifest"
	for path in "${paths[@]}"; do
		[[ $path != */ ]] || rmdir "$root/$path" 2>/dev/null || true
	done
}

copy_files() {
	local path

	mkdir -p "$root/"
	(cd "$1" && find . -mindepth 1 \( -type d -printf '%P/\n' -o -printf '%P\n' \)) |
		while read -r path; do
			[[ $path == */ && -d $root/$path ]] || echo "$path"
		done | sort >"$work/manifest"
	install -Dm644 "$work/manifest" "$manifest"
	while read -r path; do
		case $path in
		*/) mkdir -p "$root/$path" ;;
		*) cp --remove-destination "$1/$path" "$root/$path" ;;
		esac
	done <"$work/manifest"
}

advise() {
	local config=/boot/firmware/config.txt

	[ -e "$root$config" ] || [ ! -e "$root/boot/config.txt" ] || config=/boot/config.txt
	echo
	echo "keypanel is installed. Add the line for your device to $config, and reboot:"
	echo
	basename -s -overlay.dts "$TOP"/dts/*-overlay.dts | sed 's/^/    dtoverlay=/'
	echo
	echo "Their parameters are in /usr/lib/keypanel/overlays/README."
	echo "To use the devices without sudo: sudo usermod -aG keypanel ${SUDO_USER:-USER}"
}

do_install() {
	if live; then
		get_headers
		need ../packaging/install
		install_packages dkms
	fi
	# All is built before anything is replaced.
	build_tool "$work/tool"
	stage_drivers "$work/root"
	stage_tool "$work/root" "$work/tool/keypanel"

	remove_files
	copy_files "$work/root"
	"$setup" add-overlays
	if live; then
		"$setup" add-access
		"$setup" add-modules || die "the drivers are missing for a kernel: see above"
	fi
	advise
}

do_uninstall() {
	if [ ! -e "$manifest" ]; then
		say "keypanel is not installed"
		return
	fi
	! live || undo access
	remove_files
	if live; then
		rm -f /etc/systemd/system/multi-user.target.wants/keypanel.service
		userdel keypanel || true
		! getent group keypanel >/dev/null || groupdel keypanel || true
		[ ! -d /run/systemd/system ] || systemctl daemon-reload
	fi
	echo "keypanel is removed. Take its dtoverlay= lines out of config.txt."
}

if live; then
	[ "$(id -u)" = 0 ] || die "this needs root: sudo make $1"
	if dpkg -S "$setup" &>/dev/null; then
		die "keypanel is installed as a Debian package: use apt to change it"
	fi
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"do_$1"
