#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: bench
# The tool's time and memory on this machine, against those of the first release.

# shellcheck source=tools/vm/lib.sh
. tools/vm/lib.sh

RELEASE=0240044

if ! git -C "$TOP" cat-file -e "$RELEASE:tools/keypanel/Makefile" 2>/dev/null; then
	echo "1..0 # SKIP the baseline is built from commit $RELEASE, which this copy lacks"
	exit
fi

install_packages libgd-dev libstb-dev
mkdir -p "$BUILD/picture/released"
cd "$BUILD/picture"
git -C "$TOP" archive "$RELEASE" tools/keypanel include | tar -x -C released
make -s -j"$JOBS" -C released/tools/keypanel
make -s -j"$JOBS" -C "$TOP/tools/keypanel" O="$PWD/objects"
gcc -O2 -std=gnu11 -D_GNU_SOURCE= -Wall -Werror -o "$OUT/bench" -I"$TOP/selftests/lib" \
	"$TOP"/selftests/lib/{bench,check,harness}.c "$TOP"/selftests/picture/native/{alone,bench}.c

cd "$OUT"
ln -s "$BUILD/picture/released/tools/keypanel/keypanel" released
ln -s "$BUILD/picture/objects/keypanel" current
convert -seed 7 -size 1000x750 plasma:fractal -depth 8 ppm:- | pnmtile 8000 6000 | pnmtojpeg >photo.jpg
./bench bench
rm photo.jpg
