#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# keypanel run with no device, under ASan and UBSan: sources, kept values, set and get.

# shellcheck source=selftests/tool/lib.sh
. selftests/tool/lib.sh

export KEYPANEL_SOCKET=$PWD/control STATE_DIRECTORY=$PWD/state
export HOSTILE="\$(reboot) {x} %s \"\\n'"

soon() {
	for _ in $(seq 400); do
		"$@" >/dev/null 2>&1 && return
		sleep 0.025
	done
	cat log
	"$@"
}

# Runs the file that comes on standard input, or else the last one.
start() {
	[ -n "${1:-}" ] || cat >p.ini
	keypanel run p.ini >log 2>&1 &
	service=$!
	trap 'kill -KILL $service 2>/dev/null || true' EXIT
	soon keypanel get page
}

stop() {
	kill "$service"
	wait "$service" || { cat log && false; }
}

is() { same "$2" "$(keypanel get "$1" 2>/dev/null)"; }
logged() { soon grep -qF -- "$1" log; }

sets_and_gets() {
	fails 3 'no panel is running' keypanel get
	start <<<$'[value x]\n[value y]\ninitial = 1'
	fails 1 'x is unknown' keypanel get x
	same $'page main\nx --\ny 1' "$(keypanel get)"
	keypanel set x "$HOSTILE"
	is x "$HOSTILE"
	same "$HOSTILE" "$(keypanel get --json | jq -r .x)"
	keypanel set y -5
	same '"-5"' "$(keypanel get y --json)"
	fails 5 'no value "z"' keypanel set z 1
	fails 5 'at most 1024 bytes' keypanel set x "$(printf %01025d 0)"
	fails 5 'line 2: no value "z"' keypanel set - <<<$'x a b\r\nz 1\n\ny 3'
	same $'page main\nx a b\ny 3' "$(keypanel get)"
	fails 1 'a panel is running already' keypanel run p.ini
	has '^6[06]0$' "$(stat -c %a control)"
	stop
	[ ! -e control ]
}

follows() {
	start <<<'[value x]'
	keypanel get --follow --json >seen &
	keypanel get x --follow >/dev/null &
	deaf=$!
	soon grep -q '"x"' seen
	sleep 0.2
	kill -STOP $deaf
	seq -f 'x %g' 3000 | keypanel set -
	soon grep -qx '{"x": "3000"}' seen
	kill -KILL $deaf
	stop
}

reads_files() {
	echo 48312 >temp
	mkfifo fifo
	start <<-'INI'
		[value temp]
		file = temp
		scale = 0.001
		every = 0.05
		[value patient]
		file = temp
		every = 0.05
		stale = 60
		[value endless]
		file = /dev/zero
		[value fifo]
		file = fifo
	INI
	soon is temp 48.312
	soon is patient 48312
	rm temp
	soon is temp --
	is patient 48312
	logged 'endless: a reading has at most 65536 bytes'
	same 1 "$(grep -c '^keypanel: temp: .*No such file' log)"
	stop
}

# The file that is not there yet must be looked for at home too.
reads_from_home() {
	mkdir -p 'my home/Data'
	echo 1 >'my home/Data/early'
	convert -size 8x8 xc:red 'my home/icon.png'
	HOME="$PWD/my home" start <<-'INI'
		[device d]
		kind = sd3624
		[value early]
		file = ~\data\early
		[value late]
		file = ~/late
		every = 0.05
		[main d]
		picture = ~/icon.png
	INI
	soon is early 1
	echo 2 >'my home/late'
	soon is late 2
	stop
	HOME=/nowhere fails 5 'p.ini:9: /nowhere/icon.png: No such file' keypanel run p.ini --check
}

runs_commands() {
	start <<-'INI'
		[value x]
		[value echo]
		command = printf '%s\n' "${VALUE_x-unset}"
		every = 0.05
		[value lines]
		command = echo '{"a": 1}'; echo '{"a": 2}'; echo $$ >pid; exec sleep 60
		member = a
		[value flood]
		command = yes
		[value gush]
		command = yes
		every = 1
		[value dies]
		command = echo 1; exit 3
		every = 1
		[value again]
		command = echo >>starts
	INI
	soon is echo unset
	keypanel set x "$HOSTILE"
	soon is echo "$HOSTILE"
	soon is lines 2
	soon is flood y
	logged 'gush: a reading has at most 65536 bytes'
	logged 'dies: the command ended with status 3'
	is dies --
	soon awk 'END { exit NR < 2 }' starts
	stop
	soon test ! -e "/proc/$(cat pid)/cwd"
}

reloads() {
	start <<<$'[value x]\ninitial = 1'
	keypanel set x 2
	printf '[value x]\nintial = 1\n[value y]\n' >p.ini
	kill -HUP "$service"
	logged 'p.ini:2: no key "intial"; did you mean "initial"?'
	logged 'the old one runs on'
	same $'page main\nx 2' "$(keypanel get)"
	sed -i s/intial/initial/ p.ini
	kill -HUP "$service"
	logged 'p.ini is reloaded'
	same $'page main\nx 2\ny --' "$(keypanel get)"
	stop
}

keeps() {
	start <<<$'[value x]\nkeep = yes\ninitial = 1\n[value y]\ninitial = 1'
	keypanel set y 2
	keypanel set x "$HOSTILE"
	soon grep -rq --include='*.json' reboot state
	kill -KILL "$service"
	wait "$service" || true
	start again
	is x "$HOSTILE"
	is y 1
	keypanel set x 3
	keypanel set x 4
	stop
	same '{"format":1,"values":{"x":"4"}}' "$(jq -c . state/*.json)"

	sed -i '/format/s/1/2/' state/*.json
	start again
	is x 1
	logged 'of a later format; it is set aside'
	same 4 "$(jq -r .values.x state/*.json.~1~)"
	stop
}

story 'set and get carry any text, and refuse what a value cannot be' sets_and_gets
story 'a client that never reads holds up no other' follows
story 'a file is read again and again, and one that fails makes its value unknown' reads_files
story 'a name that starts with ~/ is in the home folder' reads_from_home
story 'a command gets values as text, and may flood, fail or end' runs_commands
story 'a reload keeps the values, and a faulty file changes nothing' reloads
story 'a kept value outlasts a kill, and a file of a later format is set aside' keeps
plan
