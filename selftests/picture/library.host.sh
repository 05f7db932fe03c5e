#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# in: test soak
# picture/ in one long-lived program with threads, under ASan and UBSan.

# shellcheck source=selftests/tool/lib.sh
. "$(dirname "$0")/../tool/lib.sh"
set -e

photo 30x20 a.ppm
for kind in gif ico jpg png tiff webp heic; do
	convert a.ppm a.$kind
done
convert a.ppm -type palette -compress RLE a.bmp
echo '<svg viewBox="0 0 4 4"><circle cx="2" cy="2" r="2"/></svg>' >a.svg

read -ra libraries < <(make -s -C "$TOP/tools/keypanel" --eval "libs: ; @echo \$(LIBS)" libs)
gcc -Og -g1 -std=gnu11 -D_GNU_SOURCE= -Wall -Werror -fsanitize=address,undefined -o library \
	-I"$TOP"/{include/uapi,tools/keypanel,selftests/lib} "$TOP"/selftests/lib/{check,harness}.c \
	"$TOP"/selftests/picture/native/{alone,library}.c "$TOP"/build/tool/{base,picture}/*.o \
	"${libraries[@]}"
./library library "timeout=$([ "${SCALE:-quick}" = quick ] && echo 100 || echo 800)"
