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

check_script() {
	local start

	[[ -f $SCRIPT && -r $SCRIPT ]] || die "SCRIPT=$SCRIPT is no file that can be read"
	start=$(od -An -v -tx1 -N20 <"$SCRIPT" | tr -d '\n')
	case $start in
	# The last two of these bytes are the machine. 32-bit Arm runs too.
	' 7f 45 4c 46'*' b7 00' | ' 7f 45 4c 46'*' 28 00') ;;
	' 7f 45 4c 46'*) die "$SCRIPT is not built for arm64: compile it with aarch64-linux-gnu-gcc" ;;
	' ff fe'* | ' fe ff'*) die "$SCRIPT is in UTF-16: save it as UTF-8" ;;
	*' 00'*) die "$SCRIPT is neither a script nor a program for arm64 Linux" ;;
	esac
}

check_dir() {
	[[ -d $DIR && -r $DIR && -x $DIR ]] || die "DIR=$DIR is no folder that can be read"
	[ "$KERNEL" != debug ] || die "DIR= needs KERNEL=stock: the debug kernel cannot share a folder"
	DIR=$(realpath -- "$DIR")
	[[ $DIR/ != "$(realpath -m "$out")"/* ]] || die "DIR= cannot lie in $out, which each boot empties"
}

# On a dumb terminal, the guest gives a script a pipe for its output.
[ -t 1 ] || export TERM=dumb
export KERNEL=${KERNEL:-stock}
[ "$1" != demo ] || PANEL=${PANEL:-$VM/pi.panel}
[ "$1" != panel ] || PANEL=${PANEL:-$TOP/tools/sim/panel/live.panel}
panel=${PANEL:-$VM/demo.panel}
out=$BUILD/out/$1
[ -f "$panel" ] || die "$panel: no such panel file"
[ "$1" != demo ] || unset SCRIPT DIR PACKAGES
[ "$1" != run ] || [ -n "${SCRIPT:-}" ] || die "name a program: make run SCRIPT=file"
[ -z "${SCRIPT:-}" ] || check_script
[ -z "${DIR:-}" ] || check_dir
# The selftests' programs are there only if asked for, or already built.
export TESTS=${TESTS:-}
DEBIAN_IMAGE=$("$VM/packages.sh" "${PACKAGES:-}")
export DEBIAN_IMAGE
"$VM/build.sh" >&2
rm -rf "$out"

case $1 in
shell)
	exec "$VM/boot.sh" shell "$panel" "$out" "${SCRIPT:-}"
	;;
panel)
	exec "$TOP/tools/sim/panel/start.sh" "$panel" "$out" "${SCRIPT:-}"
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
