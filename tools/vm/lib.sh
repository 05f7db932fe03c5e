# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the scripts of the virtual Pi share: paths, the cache and Debian's archive.

set -euo pipefail
shopt -s inherit_errexit nullglob
unset MAKEFLAGS MAKELEVEL MFLAGS
export LC_ALL=C
PATH=$PATH:/usr/sbin:/sbin

VM=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
TOP=${VM%/tools/vm}
BUILD=$TOP/build
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/keypanel
JOBS=${JOBS:-$(nproc)}
export TOP BUILD CACHE JOBS

say() { printf '%s\n' "$*" >&2; }
die() { say "${0##*/}: $*"; exit 1; }

# Prints a short hash of the standard input, apart from comments and empty lines.
digest() { sed '/^\s*\(#\|$\)/d' | sha256sum | cut -c1-12; }

# cached NAME COMMAND...: prints the cache's folder NAME. If it is missing,
# COMMAND fills it first, with the folder as its last argument. Several
# checkouts may ask at once, and an interrupted attempt is started afresh.
cached() {
	local dir=$CACHE/$1

	shift
	if [ ! -e "$dir/.complete" ]; then
		mkdir -p "$CACHE"
		(
			set -e
			flock 9
			[ ! -e "$dir/.complete" ] || exit 0
			rm -rf "$dir"
			mkdir "$dir"
			"$@" "$dir" >&2 9>&-
			touch "$dir/.complete"
		) 9>"$dir.lock"
	fi
	echo "$dir"
}

# shellcheck source=tools/vm/debian.sh
. "$VM/debian.sh"
# shellcheck source=tools/vm/kernel.sh
. "$VM/kernel.sh"
