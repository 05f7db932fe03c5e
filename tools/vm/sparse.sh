#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Runs sparse for kbuild, and fails on any finding.

# The last argument is the source. Those that kbuild generates are not ours.
for source; do :; done
case $source in *.mod.c | */module-common.c) exit 0 ;; esac

findings=$(sparse "$@" 2>&1) && [ -z "$findings" ] && exit 0
echo "$findings" >&2
exit 1
