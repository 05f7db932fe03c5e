#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: recipes
# timeout: 3600
# PACKAGES= does each piece of work once. Both of these packages need only the base.

# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

archives() { stat -c '%n %i %z' "$CACHE"/apt-arm64/archives/*.deb | grep -v /tree_; }
unpacked() { sed -n 's/^Unpacking \([^ ]*\) .*/\1/p' "${1%/*}/log" | xargs; }

short=$(tools/vm/packages.sh hello) || exit
before=$(archives)
long=$(tools/vm/packages.sh "tree hello") || exit

check "a longer list installs only what it adds" same tree "$(unpacked "$long")"
check "and fetches nothing else" same "$before" "$(archives)"
check "the shorter list's image stays as it was" same 0 "$(grep -cx 'Package: tree' "${short%/*}/status")"
check "order and repeats make no new image" \
	same "$long" "$(tools/vm/packages.sh $' hello\ntree  hello' 2>&1)"
check "a name that Debian lacks is refused, and is no pattern" \
	refuses 'Unable to locate package he.lo' tools/vm/packages.sh he.lo
rm -r "${short%/*}" "${long%/*}"
plan
