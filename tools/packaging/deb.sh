#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Builds the Debian packages into build/deb/, or $DEB_DIR. With DEB_ARCH=arm64
# on another machine, the tool is cross-compiled.

# shellcheck source=tools/packaging/stage.sh
. "$(dirname "$0")/stage.sh"

arch=${DEB_ARCH:-$HOST_ARCH}
output=${DEB_DIR:-$BUILD/deb}
maintainer="${DEBFULLNAME:-The keypanel developers} <${DEBEMAIL:-noreply@keypanel.invalid}>"
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git -C "$TOP" log -1 --format=%ct 2>/dev/null || date +%s)}
export SOURCE_DATE_EPOCH

# pack NAME: the files are in $work/NAME, and the control files in debian/NAME.*.
pack() {
	local root=$work/$1 doc=$work/$1/usr/share/doc/$1 file

	install -Dm644 -t "$doc" "$PACKAGING/debian/copyright"
	printf 'keypanel (%s) unstable; urgency=medium\n\n  * %s\n\n -- %s  %s\n' "$VERSION" \
		"Build of version $VERSION." "$maintainer" "$(date -uRd "@$SOURCE_DATE_EPOCH")" |
		gzip -9n >"$doc/changelog.gz"

	file=$PACKAGING/debian/$1.lintian
	[ ! -e "$file" ] || install -Dm644 "$file" "$root/usr/share/lintian/overrides/$1"

	mkdir "$root/DEBIAN"
	for file in "$PACKAGING/debian/$1".p*; do
		install "$file" "$root/DEBIAN/${file##*.}"
	done
	{
		echo "Package: $1"
		echo "Source: keypanel"
		echo "Version: $VERSION"
		echo "Maintainer: $maintainer"
		echo "Installed-Size: $(du -sk "$root" | cut -f1)"
		sed "s/@ARCH@/$arch/; s/@VERSION@/$VERSION/; s/@LIBRARIES@/$libraries/" \
			"$PACKAGING/debian/$1.control"
	} >"$root/DEBIAN/control"
	(
		cd "$root"
		find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums
		[ ! -d etc ] || find etc -type f -printf '/%p\n' | sort >DEBIAN/conffiles
	)
	dpkg-deb --root-owner-group --build "$root" "$output"
}

need ../packaging/install
install_packages dpkg-dev
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$output" "$work/debian"

# The libraries' packages have the same names on every architecture.
build_tool "$work/native"
touch "$work/debian/control"
libraries=$(cd "$work" && dpkg-shlibdeps -O native/keypanel 2>/dev/null | cut -d= -f2-)

if [ "$arch" = "$HOST_ARCH" ]; then
	strip -o "$work/program" "$work/native/keypanel"
elif [ "$arch" = arm64 ]; then
	need run
	sysroot=$(sysroot)
	make -s -j"$JOBS" -C "$TOP" -f tools/vm/programs.mk "SYSROOT=$sysroot" "O=$work/cross" keypanel
	aarch64-linux-gnu-strip -o "$work/program" "$work/cross/bin/keypanel"
else
	die "DEB_ARCH is $HOST_ARCH or arm64, not '$arch'"
fi

stage_drivers "$work/keypanel-dkms"
stage_tool "$work/keypanel" "$work/program"
pack keypanel-dkms
pack keypanel
