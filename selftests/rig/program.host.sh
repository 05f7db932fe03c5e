#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: stock
# SCRIPT= and DIR=, in one boot, and what make refuses before it boots. "make recipes"
# tests PACKAGES=.

# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh
unset KERNEL MAKEFLAGS MAKELEVEL

dir="$OUT/it's \"a,b\" \$c,readonly=on"
mkdir "$dir"
printf 'int main(void) { return 7; }\n' >"$OUT/seven.c"
aarch64-linux-gnu-gcc -o "$dir/binary" "$OUT/seven.c"
gcc -o "$OUT/native" "$OUT/seven.c"
cp "$dir/binary" "$dir/binary-0644"
chmod 644 "$dir/binary-0644"
printf '#!/usr/bin/awk -f\nBEGIN { print 6 * 7 }\n' >"$dir/awk"
printf '#! /usr/bin/awk -f\r\nBEGIN { print 6 * 7 } # a comment takes the CR\r\n' >"$dir/windows"
printf '#!/usr/bin/env ash\necho by env\n' >"$dir/env"
printf 'echo plain' >"$dir/plain"
printf '#!/bin/bash\necho bash\n' >"$dir/bash"
printf '\357\273\277#!/usr/bin/env python3\nprint(1)\n' >"$dir/python"
echo before >"$dir/changing"
cat >"$dir/main script" <<'SCRIPT'
#!/bin/sh -e
echo "$PWD $0" >where
for name in binary binary-0644 awk windows env plain bash python; do
	run-program $name >$name.said 2>&1 || echo "status $?" >>$name.said
done
(cd /dev/keypanel && for link in */*; do [ ! -c "$link" ] || echo "$link"; done) >links
cat changing >seen
echo >dozes
sleep 3
echo >wakes
touch waiting
until [ "$(cat changing)" = after ]; do usleep 100000; done
cat changing >>seen
false
exit 3
SCRIPT

DIR=$dir TERM=dumb KERNEL=stock tools/vm/boot.sh script tools/vm/demo.panel "$OUT/guest" \
	"$dir/main script" >"$OUT/output" 2>&1 &
while [ ! -e "$dir/waiting" ] && kill -0 $! 2>/dev/null; do sleep 0.2; done
echo after >"$dir/changing"
wait
sed 's/^/# /' "$OUT/output"

said() { same "$2" "$(cat "$dir/$1.said")"; }

check "a script gets the option of its #! line" same 1 "$(cat "$OUT/guest/status")"
check "a script in DIR runs there" same "/share /share/main script" "$(cat "$dir/where")"
check "each side sees the other's files while the guest runs" same $'before\nafter' "$(cat "$dir/seen")"
check "the guest's clock does not leap while it waits" \
	test $(($(stat -c %Y "$dir/wakes") - $(stat -c %Y "$dir/dozes"))) -ge 2
check "an arm64 binary runs" said binary 'status 7'
check "so does one that is not executable" said binary-0644 'status 7'
check "and it stays as it was" test ! -x "$dir/binary-0644"
check "a script runs by its #! line" said awk 42
check "also if it was saved on Windows" said windows 42
check "also by way of env" said env 'by env'
check "a file without the line runs under sh" said plain plain
check "so does a script for bash, with a note" \
	has 'PACKAGES=bash.* bash$' "$(xargs <"$dir/bash.said")"
check "a missing interpreter is named" has 'no python3.*PACKAGES=.* status 127' "$(xargs <"$dir/python.said")"
check "the devices have their stable names" same \
	"cds1-0/event cl01/event cl01/fb1 cl01/fb2 cl01/store kit/event kit/store sd3624-0/event sd3624-0/fb" \
	"$(xargs <"$dir/links")"

run() { make run "SCRIPT=$OUT/seven.c" "$@"; }

echo 'echo hello' | iconv -t UTF-16 >"$OUT/utf-16"
mkdir -p build/out/shell/mine
check "run needs a script" refuses 'make run SCRIPT=file' make run
check "a missing script is refused" refuses 'nothing is no file' make shell SCRIPT=nothing
check "so is a picture" refuses 'neither a script nor' run SCRIPT=Documentation/panel.png
check "so is UTF-16" refuses 'save it as UTF-8' run "SCRIPT=$OUT/utf-16"
if [ "$(uname -m)" = x86_64 ]; then
	check "so is a binary for the host" refuses 'not built for arm64' run "SCRIPT=$OUT/native"
else
	skip "so is a binary for the host" "the host is no x86"
fi
check "a missing folder is refused by its very name" refuses '[$]c,readonly=on/x is no folder' run "DIR=$dir/x"
check "so is a folder that the boot would erase" refuses 'each boot empties' make shell DIR=build/out/shell/mine
check "the debug kernel shares no folder" refuses 'needs KERNEL=stock' run "DIR=$dir" KERNEL=debug
for name in --reinstall 'ffmpeg,fbi' 'lib*' 'dpkg-'; do
	check "'$name' is refused as a package" refuses 'no name of a Debian package' run "PACKAGES=fbi $name"
done
rmdir build/out/shell/mine
plan
