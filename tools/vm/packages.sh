#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# packages.sh "NAME...": prints the path of a root file system that has these Debian
# packages, or nothing for none. The host's apt picks and fetches them, and dpkg
# installs them in a guest, so that their scripts and triggers run as on a Pi.
#
# Each list has a folder in the cache, with root.img, dpkg's status and the names.
# A new list starts from a copy of the fullest image that has nothing unasked.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

# apt counts itself as essential, and is of no use without a network.
BASE=('?essential?not(?exact-name(apt))' mawk usr-is-merged)
ARCHIVES=$CACHE/apt-arm64/archives

# apt_on STATUS ARGUMENT...: apt-get install, for the system that this file describes.
apt_on() {
	private_apt arm64 apt-get -qq -o "Dir::State::status=$1" -o Dir::Cache::pkgcache= \
		-o "Dir::Cache::archives=$ARCHIVES" -o APT::Cmd::Pattern-Only=true \
		-o APT::Immediate-Configure=false --no-install-recommends install "${@:2}"
}

# repack DEB COPY: without compression, which the guest would be slow to undo.
repack() {
	echo 2.0 >debian-binary
	dpkg-deb --ctrl-tarfile "$1" >control.tar
	dpkg-deb --fsys-tarfile "$1" >data.tar
	ar qcS "$2" debian-binary control.tar data.tar
	rm debian-binary control.tar data.tar
}

# Turns apt's dry run into calls of dpkg, and puts the packages beside them.
plan_calls() {
	local verb name rest version last=

	while read -r verb name rest; do
		case $verb in
		Inst)
			version=${rest#*(} version=${version%% *}
			repack "$ARCHIVES/${name}_${version/:/%3a}"_*.deb "$name.deb"
			verb=--unpack name=./$name.deb
			;;
		Conf) verb=--configure ;;
		Remv) verb=--remove ;;
		*) continue ;;
		esac
		[ "$verb" = "$last" ] || printf '\ndpkg --no-triggers --force-depends %s' "$verb"
		printf ' %q' "$name"
		last=$verb
	done
	echo
}

# prepare STATUS NAME...: fills the working folder with what the guest is to install.
prepare() {
	apt_on "$1" --download-only "${@:2}"
	apt_on "$1" --simulate "${@:2}" >plan
	{
		echo 'set -e'
		echo 'PATH=/usr/sbin:/usr/bin'
		echo 'export DEBIAN_FRONTEND=noninteractive DPKG_FORCE=confnew,unsafe-io LANG=C'
		# The host has unpacked the first image, as whoever ran it.
		[ -s "$1" ] || echo 'chown -hR 0:0 /bin /sbin /lib /etc /opt /usr /var /root /home'
		plan_calls <plan
		echo 'dpkg --configure --pending'
		echo 'cp /var/lib/dpkg/status dpkg-status'
		echo sync
	} >install.sh
}

# install_into FOLDER: grows its image, and installs what prepare has left.
install_into() {
	local used size

	say "Installing $(grep -c ^Inst plan) packages in the guest, once"
	used=$(du -m "$1/root.img" | cut -f1)
	# With room for what the packages' scripts make, and in whole sections of pmem.
	size=$(((used + $(du -sm . | cut -f1) * 3 / 2 + 512) / 128 * 128))
	truncate -s ">${size}M" "$1/root.img"
	resize2fs "$1/root.img" >/dev/null 2>&1
	DIR=$PWD DEBIAN_IMAGE=$1/root.img KEEP_IMAGE=on TERM=dumb \
		"$VM/boot.sh" script "$VM/packages.panel" "$work/out" install.sh >"$1/log"
	if ! grep -qsx 0 "$work/out/status"; then
		tail -n 20 "$1/log"
		rm "$1/root.img"
		die "the packages did not install; see $1/log"
	fi
	# The guest ends without unmounting. 1 says that this is mended.
	e2fsck -fy "$1/root.img" >/dev/null 2>&1 || [ $? = 1 ]
	mv dpkg-status "$1/status"
}

# add_guest_files ROOT: the libraries, fonts and tools of the usual guest. dpkg does not know
# them, so they must not look to a package's script like something that it can use.
add_guest_files() {
	mkdir -p usual "$1"/{etc,opt,usr/{bin,lib,share}}
	debugfs -R 'rdump / usual' "$usr/usr.img" 2>/dev/null
	rm -r usual/lib/aarch64-linux-gnu/pkgconfig
	mv usual/lib/aarch64-linux-gnu "$1/usr/lib/"
	mv usual/share/{fontconfig,fonts} "$1/usr/share/"
	mv usual/bin/busybox "$1/usr/bin/"
	cp -a usual/sbin/. usual/bin/
	mv usual/bin "$1/opt/guest"
	cp -r "$sysroot"/etc/{fb.modes,fonts} "$1/etc/"
	rm -r usual
}

# Debian's essential packages. The host unpacks them once, so that there is a dpkg to run.
make_base() {
	local root=$work/root

	cd "$(mktemp -dp "$work")"
	prepare "$work/nothing" "${BASE[@]}"
	add_guest_files "$root"
	mkdir "$root/debs"
	ln ./*.deb "$root/debs/"
	unpack_debs "$root"
	rm "$root/packages"
	cp "$root/usr/share/base-passwd/passwd.master" "$root/etc/passwd"
	cp "$root/usr/share/base-passwd/group.master" "$root/etc/group"
	echo '127.0.0.1 localhost' >"$root/etc/hosts"
	# The guest has no service manager, so no package may start its daemon.
	printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root/usr/sbin/policy-rc.d"
	echo 'path-exclude=/usr/share/locale/*.mo' >"$root/etc/dpkg/dpkg.cfg.d/no-translations"
	mke2fs -q -t ext2 -b 4096 -i 8192 -m 0 -d "$root" "$1/root.img" 640M >/dev/null
	install_into "$1"
	touch "$1/names"
}

nearest_image() {
	local complete dir

	for complete in "$CACHE/$family"-*/.complete; do
		dir=${complete%/*}
		grep -qvxFf "$work/names" "$dir/names" || echo "$(stat -c %s "$dir/status") $dir"
	done | sort -n | tail -n 1 | cut -d' ' -f2-
}

make_image() {
	local parent

	apt_on "$work/nothing" --simulate "${BASE[@]}" "${names[@]}" >/dev/null ||
		die "Debian cannot install PACKAGES=\"${names[*]}\" on arm64"
	"$VM/build.sh"
	cached "$family-base" make_base >/dev/null
	parent=$(nearest_image)
	cd "$(mktemp -dp "$work")"
	prepare "$parent/status" "${names[@]}"
	cp --sparse=always "$parent"/{root.img,status} "$1/"
	! grep -q ^Inst plan || install_into "$1"
	cp "$work/names" "$1/"
}

read -rd '' -a names <<<"$1" || true
[ ${#names[@]} != 0 ] || exit 0
for name in "${names[@]}"; do
	[[ $name =~ ^[a-z0-9][a-z0-9.+-]*[a-z0-9+]$ ]] ||
		die "'$name' is no name of a Debian package; write PACKAGES=\"python3-pil ffmpeg\""
done

export KERNEL=stock TESTS=${TESTS:-}
need run
sysroot=$(sysroot)
usr=$(usr_image "$sysroot")
family=debian-${sysroot##*-}
work=$(mktemp -dp "$CACHE")
trap 'rm -rf "$work"' EXIT
touch "$work/nothing"
printf '%s\n' "${names[@]}" | sort -u >"$work/names"
image=$(cached "$family-$(digest <"$work/names")" make_image)
echo "$image/root.img"
