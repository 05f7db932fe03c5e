# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Debian packages of any architecture, unpacked into the cache. The mirrors are
# those of the machine's apt configuration; its package database is left alone.

HOST_ARCH=$(dpkg --print-architecture)

# Prints the words of a list file, without its comments.
words() { sed 's/#.*//' "$@" | xargs -rn1; }

# private_apt ARCH PROGRAM ARGS...: with SUITE set, from that release of Debian.
private_apt() {
	local arch=$1 program=$2 state=$CACHE/apt-${SUITE:+$SUITE-}$1
	local options=(-o "Dir::State::Lists=$state/lists" -o "Dir::State::status=$state/status"
		-o "Dir::State::extended_states=$state/extended" -o "Dir::Cache=$state"
		-o Dir::Cache::pkgcache=pkgcache.bin -o Debug::NoLocking=1
		-o "APT::Architecture=$arch" -o "APT::Architectures=$arch"
		-o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3 -o Acquire::Languages=none)

	shift 2
	mkdir -p "$state/lists/partial" "$state/archives/partial"
	if [ -n "${SUITE:-}" ]; then
		options+=(-o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=-)
	fi
	(
		flock 8
		# Debian drops old versions, so an old index is of no use.
		if [ -z "$(find "$state" -maxdepth 1 -name status -mmin -600)" ]; then
			[ -z "${SUITE:-}" ] || suite_sources >"$state/sources.list"
			if apt-get -qq "${options[@]}" update >&2; then
				touch "$state/status"
			else
				touch -d yesterday "$state/status"
			fi
		fi
		"$program" "${options[@]}" "$@"
	) 8>"$state/lock"
}

suite_sources() {
	local mirror

	# shellcheck disable=SC2016 # apt expands it
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
	[ -n "$mirror" ] || die "apt knows no Debian mirror: run apt-get update"
	echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $SUITE main"
}

# unpack_debs FOLDER: unpacks and removes FOLDER/debs/*.deb, with a merged /usr.
unpack_debs() {
	local deb name link

	for name in bin sbin lib; do
		mkdir -p "$1/usr/$name"
		ln -sfn "usr/$name" "$1/$name"
	done
	for deb in "$1"/debs/*.deb; do
		echo "${deb##*/}" >>"$1/packages"
		dpkg-deb --fsys-tarfile "$deb" |
			tar -x -C "$1" --keep-directory-symlink --no-same-owner \
				--exclude=./usr/share/{doc,man,locale}
	done
	rm -r "$1/debs"
	find "$1" -type l -lname '/*lib/*' | while read -r link; do
		ln -sfnr "$1$(readlink "$link")" "$link"
	done
}

# fetch ARCH FOLDER PACKAGE...: just these packages.
fetch() {
	mkdir -p "$2/debs"
	(cd "$2/debs" && private_apt "$1" apt-get -qq download "${@:3}")
	unpack_debs "$2"
}

# fetch_with_dependencies ARCH FOLDER PACKAGE...
fetch_with_dependencies() {
	mkdir -p "$2/debs/partial"
	private_apt "$1" apt-get -qq -o "Dir::Cache::archives=$2/debs" --download-only \
		--no-install-recommends install "${@:3}"
	unpack_debs "$2"
}

look_up_release() {
	private_apt "$1" apt-cache pkgnames linux-headers- |
		sed -n "s/^linux-headers-\($2[.+~][-+~.a-z0-9]*[0-9]-$3\)$/\1/p" |
		sort -V | tail -n1 >"$4/release"
	[ -s "$4/release" ] || die "Debian offers no Linux $2 of flavour $3"
}

# kernel_release ARCH SERIES FLAVOUR: the newest that Debian had when first asked.
kernel_release() {
	local dir

	dir=$(cached "release-${SUITE:-$2}-$3" look_up_release "$@")
	cat "$dir/release"
}

fetch_headers() {
	local arch=$1 release=$2 dir=$3 depends common kbuild

	say "Fetching the headers of Linux $release"
	depends=$(private_apt "$arch" apt-cache depends "linux-headers-$release")
	common=$(grep -om1 'linux-headers-.*-common[-a-z]*' <<<"$depends")
	kbuild=$(grep -om1 'linux-kbuild-[^ :>]*' <<<"$depends")
	fetch "$arch" "$dir" "linux-headers-$release" "$common"
	fetch "$HOST_ARCH" "$dir" "$kbuild"
	ln -s "usr/src/linux-headers-$release" "$dir/build"
	sed -i "s|/usr/src/|$dir&|" "$dir/build/Makefile"
}

# kernel_headers ARCH SERIES FLAVOUR: prints a folder that can serve as KDIR.
kernel_headers() {
	local release dir

	release=$(kernel_release "$@")
	dir=$(cached "headers-$release" fetch_headers "$1" "$release")
	realpath "$dir/build"
}

# install_packages PACKAGE...: on the host, those that it lacks.
install_packages() {
	local missing sudo=()

	missing=$(printf '%s\n' "$@" |
		grep -vxFf <(dpkg-query -W -f '${db:Status-Status} ${Package}\n' |
			sed -n 's/^installed //p')) || return 0
	say "Installing ${missing//$'\n'/ }"
	[ "$(id -u)" = 0 ] || sudo=(sudo)
	"${sudo[@]}" apt-get -qq update >&2 || say "Going on with the package lists at hand"
	xargs "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -y \
		-o DPkg::Lock::Timeout=600 --no-install-recommends install <<<"$missing" >/dev/null
}

# need LIST...: the same for tools/vm/LIST.packages.
need() {
	local list packages

	mapfile -t packages < <(for list; do words "$VM/$list.packages"; done)
	install_packages "${packages[@]}"
}

fetch_sysroot() {
	local packages

	say "Fetching Debian's arm64 programs and libraries"
	mapfile -t packages < <(words "$VM/guest.packages")
	fetch_with_dependencies arm64 "$1" "${packages[@]}"
}

sysroot() { cached "sysroot-$(digest <"$VM/guest.packages")" fetch_sysroot; }

# The package's trigger would write this list. The host has the same loaders.
list_pixbuf_loaders() {
	local host guest=aarch64-linux-gnu folder=gdk-pixbuf-2.0/2.10.0

	host=$(gcc -dumpmachine)
	"/usr/lib/$host/gdk-pixbuf-2.0/gdk-pixbuf-query-loaders" \
		"/usr/lib/$host/$folder"/loaders/libpixbufloader-{bmp,ico,tiff}.so |
		sed "s/$host/$guest/" >"$1/lib/$guest/$folder/loaders.cache"
}

# Memory is handed to the guest's pmem driver in sections of 128 MiB.
make_usr_image() {
	local size

	cp -al "$1/usr" "$2/usr"
	# What only the -dev packages and their scripts need.
	rm -rf "$2"/usr/{include,bin/{perl,python}*,lib/{python*,udev/hwdb.d}} \
		"$2"/usr/lib/*/{gconv,perl*,*.a,libicu{i18n,io,test,tu}*,libdb-*,libsqlite*} \
		"$2"/usr/share/{X11,gir-1.0,mime,perl*}
	# With no cache, fontconfig opens every font.
	find "$2/usr/share/fonts/X11" -type f ! -name 'helvR*' ! -name '4x6*' -delete
	list_pixbuf_loaders "$2/usr"
	size=$(du -sm "$2/usr" | cut -f1)
	mke2fs -q -t ext2 -b 4096 -m 0 -d "$2/usr" "$2/usr.img" "$(((size + 8) / 128 * 128 + 128))M" >/dev/null
	rm -r "${2:?}/usr"
}

# Prints the folder of usr.img, the guest's /usr.
usr_image() { cached "usr-${1##*-}" make_usr_image "$1"; }

need_for_tests() { need run test ../packaging/install; }
