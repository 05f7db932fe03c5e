#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# start.sh PANEL OUT [SCRIPT]: runs the server and the guest of "make panel", after build.sh,
# until either ends or a signal comes. It takes CONFIG and PORT from the environment.

here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=tools/vm/lib.sh
. "$here/../../vm/lib.sh"

# Ctrl-C reaches neither, so that they end in order; and they end even if this is killed.
start() { setsid setpriv --pdeathsig TERM "$@" </dev/null & }

stop() {
	trap '' INT TERM HUP
	for child in $(jobs -p); do
		kill -- "-$child" || true
		# Its own children, such as QEMU, are in its group.
		for _ in {1..100}; do
			pgrep -g "$child" -r R,S,D >/dev/null || break
			sleep 0.05
		done
	done 2>/dev/null
}

# The example would take the keys from the user's own program.
if [[ -z ${CONFIG:-} && -z ${3:-} && $1 -ef $here/live.panel ]]; then
	CONFIG=$TOP/Documentation/examples/playground.ini
fi
if [ -n "${CONFIG:-}" ]; then
	[[ -f $CONFIG && -r $CONFIG ]] || die "CONFIG=$CONFIG is no file that can be read"
	[ "$KERNEL" != debug ] || die "the debug kernel cannot share the folder of $CONFIG"
	CONFIG=$(realpath -- "$CONFIG")
	export CONFIG
fi

install_packages libglib2.0-dev libmicrohttpd-dev procps
make -s -C "$TOP" -f tools/vm/programs.mk build/panel-server
mkdir -p "$2"
mkfifo "$2"/link.{in,out}

trap stop EXIT
trap 'exit 0' INT TERM HUP
start "$BUILD/panel-server" "$here/page" "$2/link" "${PORT:-0}" ${CONFIG:+"$CONFIG"}
start "$VM/boot.sh" panel "$@" \
	2> >(trap '' INT && exec sed -u '/terminating on signal 15\|^Terminated$/d' >&2)
wait -n
say "The guest has ended; see $2/console.log"
false
