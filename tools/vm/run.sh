#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# run.sh demo|panel|shell|run: the make targets that boot one guest for a person.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

# run_script FILE: returns its status.
run_script() {
	"$VM/boot.sh" script "$panel" "$out" "$1" | sed -u 's/^#rig fail /FAILED: /'
	[ -s "$out/status" ] || die "the script did not run to its end; see $out/console.log"
	return "$(cat "$out/status")"
}

# On a dumb terminal, the guest gives a script a pipe for its output.
[ -t 1 ] || export TERM=dumb
export KERNEL=${KERNEL:-stock}
[ "$1" != demo ] || PANEL=${PANEL:-$VM/pi.panel}
panel=${PANEL:-$VM/demo.panel}
out=$BUILD/out/$1
[ -f "$panel" ] || die "$panel: no such panel file"
[ "$1" != run ] || [ -f "${SCRIPT:-}" ] || die "name a shell script: make run SCRIPT=file"
# The selftests' programs are there only if asked for, or already built.
export TESTS=${TESTS:-}
"$VM/build.sh" >&2
rm -rf "$out"

case $1 in
shell)
	exec "$VM/boot.sh" shell "$panel" "$out"
	;;
panel)
	exec "$TOP/tools/panel/start.sh" "$panel" "$out" "${SCRIPT:-}"
	;;
run)
	run_script "$SCRIPT"
	;;
demo)
	run_script "$VM/demo.sh"
	cp "$out/panel.png" "$BUILD/panel.png"
	echo "The whole panel is in build/panel.png"
	;;
esac
