#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: installcheck
# timeout: 3600
# Installs for real, with DKMS, in a throw-away Debian root for this machine's
# architecture. dkms-chroot.sh has the tests, after lintian's.

# shellcheck source=tools/vm/lib.sh
. tools/vm/lib.sh

if [ "$(id -u)" != 0 ]; then
	echo "1..0 # SKIP a chroot needs root"
	exit
fi

bootstrap() {
	local sources

	sources=$(SUITE=$codename suite_sources)
	mmdebstrap --quiet --variant=apt --include="$wanted" --aptopt='Acquire::Retries "3"' \
		"$codename" "$1/root" "$sources"
}

install_packages mmdebstrap lintian git
codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
wanted=$({ words tools/packaging/install.packages && echo "dkms git udev linux-headers-$HOST_ARCH"; } | xargs)
base=$(cached "chroot-$codename-$(digest <<<"$wanted")" bootstrap)

root=$OUT/root
trap 'rm -rf --one-file-system "${root:?}"' EXIT
cp -a "$base/root" "$root"
DEB_DIR=$root/root/deb tools/packaging/deb.sh >&2
lintian --fail-on error "$root"/root/deb/*.deb >"$root/root/lintian.log" 2>&1 && touch "$root/root/lintian.ok"
sed 's/^/# /' "$root/root/lintian.log"

# A repository of the work tree, so that what is not yet committed is tested too.
mkdir "$root/root/origin"
tar -c --exclude=./.git --exclude=./build . | tar -x -C "$root/root/origin"
unshare --mount --pid --net --fork --kill-child "--root=$root" --mount-proc \
	env -i PATH=/usr/bin:/usr/sbin HOME=/root "DRIVERS=${DRIVERS:-}" \
	/root/origin/selftests/install/dkms-chroot.sh
