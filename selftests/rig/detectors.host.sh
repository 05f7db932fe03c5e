#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel: debug
# Plants each kind of failure, and sees that the virtual Pi reports it.

# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh
unset CASE KERNEL GCOV KMEMLEAK

# judge FILE: prints the verdicts on a panel or host test whose text is on stdin.
judge() {
	cat >"$OUT/$1"
	chmod +x "$OUT/$1"
	tools/vm/job.sh test "$OUT/$1" "$OUT/${1%%.*}"
}

# counts TAP [STATUS]: prints how the rig counts that output of a test.
counts() {
	printf '#!/bin/sh\nprintf "%s"\nexit %d\n' "$1" "${2:-0}" | judge tap.host.sh >/dev/null
	cat "$OUT/tap/counts"
}

check "passes, failures and skips are counted" \
	same "1 1 1" "$(counts '1..3\nok 1\nnot ok 2\nok 3 # SKIP why\n' 1)"
check "a suite's own line is not counted beside its cases" \
	same "2 0 0" "$(counts '1..1\n    1..2\n    ok 1\n    ok 2\nok 1 suite\n')"
check "fewer results than planned fail" same "1 1 0" "$(counts '1..2\nok 1\n')"
check "results without a plan fail" same "1 1 0" "$(counts 'ok 1\n')"
check "a bad exit status fails" same "1 1 0" "$(counts '1..1\nok 1\n' 3)"
check "a test that prints nothing fails" same "0 1 0" "$(counts '')"

printf 'int f(int *p) { return p == 0; }\n' >"$OUT/sparse.c"
check "a finding of sparse is an error" refuses 'plain integer' tools/vm/sparse.sh "$OUT/sparse.c"

cp selftests/rig/module/faulty.c "$OUT/"
verdicts=$(judge faults.panel <<'PANEL'
module faulty.c
option noload
sim add sd3624 key clock=5 data=6
run for bit in 1 2 3; do gpioset gpiochip0 6=0 5=1; gpioset gpiochip0 6=0 5=0; done
run modprobe keypanel; echo faulty >>/etc/our-modules
run echo 1 >/proc/sys/kernel/hung_task_timeout_secs; echo 1 >/sys/module/faulty/parameters/hang
PANEL
)
for report in 'possible circular locking' 'KASAN: slab-out-of-bounds' 'UBSAN: shift' \
	'WARNING:.*faulty' 'blocked for more than'; do
	check "the kernel's report '$report' fails" has "^not ok - the kernel log.*$report" "$verdicts"
done
check "a leak fails" has '^not ok - the kernel leaked no memory' "$verdicts"
check "a model's violation fails" has '^not ok - the models saw no violation' "$verdicts"
check "a module that stays fails" has '^not ok - the drivers unload' "$verdicts"

check "a guest that dies fails" has '^not ok - the guest lives to the end' \
	"$(printf 'option noload\nrun echo 1..1; echo ok 1; poweroff -f\n' | judge dies.panel)"
check "a guest that runs over its time fails" has '^not ok - the guest finishes within 1 s' \
	"$(printf 'timeout 1\nrun while :; do :; done\n' | judge slow.panel)"
check "a mistake in a panel file fails" has "unknown keyword 'rnu'" \
	"$(echo 'rnu true' | judge typo.panel)"
plan
