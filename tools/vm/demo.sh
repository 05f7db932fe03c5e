#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# "make demo", in the guest. The lines with "$" are what one would type on a Pi;
# sim stands in for the fingers and the eyes.

set -eu
example=/keypanel/Documentation/nkk-example
class=/sys/class/keypanel

title() {
	if [ -t 1 ]; then printf '\n\033[1m%s\033[0m\n' "$1"; else printf '\n%s\n' "$1"; fi
}

# look MODEL...: draws the displays, which takes a terminal.
look() {
	[ -t 1 ] || return 0
	for model; do
		sim show "$model"
		echo
	done
}

# Minutes pass in a moment here, so the output is kept from showing progress.
type_in() {
	status=0
	echo "\$ $1"
	eval "$1" >said 2>&1 || status=$?
	cat said
	return "$status"
}

# wait_for COMMAND...: for up to 20 s.
wait_for() {
	for _ in $(seq 200); do
		"$@" && return
		usleep 100000
	done
	echo "still not so: $*" >&2
	return 1
}

is_online() { [ "$(cat "$class/$1/online")" = 1 ]; }
shows() { [ "$(sim get "$1" "$2")" = "$3" ]; }

# push MODEL [KEY]
push() {
	sim press "$@"
	usleep 100000
	sim release "$@"
	usleep 100000
}

# watch NAME COMMAND...: prints the device's events while the command runs.
watch() {
	echo "\$ keypanel monitor $1"
	keypanel monitor "$1" >events &
	sleep 1
	shift
	"$@"
	sleep 1
	kill $!
	cat events
	grep -q KEY_ events
}

sd3624() {
	title 'Two SD3624 keys on GPIO lines'
	type_in 'keypanel text sd3624-0 Run --key 0'
	type_in 'keypanel text sd3624-0 Stop --key 1'
	type_in 'keypanel color sd3624-0 green --key 0'
	type_in 'echo 127 50 0 > /sys/class/leds/sd3624-0:rgb:upper-1/multi_intensity'
	type_in 'echo 127 0 0 > /sys/class/leds/sd3624-0:rgb:lower-1/multi_intensity'
	wait_for shows sd3624-0-right lower '127 0 0'
	look sd3624-0 sd3624-0-right
	watch sd3624-0 push sd3624-0
}

codisplay() {
	title 'A Codisplay on a UART'
	type_in "cat $class/codisplay-0/dip_switches"
	type_in "echo ' 21.5°C' > $class/codisplay-0/message"
	type_in 'echo 98 > /sys/class/backlight/codisplay-0/brightness'
	wait_for shows codisplay-0 pwm 98
	look codisplay-0
}

turn_and_touch() {
	sim touch cds1-0 128
	usleep 200000
	sim turn cds1-0 36
	usleep 300000
	sim stroke cds1-0 centre short
}

cds1() {
	title 'A CDS1 on I2C'
	mkdir -p pictures/menus/1
	cp "$example/idle.png" "$example/running.png" "$example/stop.png" pictures/menus/1/
	type_in 'keypanel cds1 pack pictures drive --interface i2c --fit cover'
	sim set cds1-0 "drive=$PWD/drive"
	sim power cds1-0 cycle
	type_in "echo 'menu 1 1 snap' > $class/cds1-0/scene"
	wait_for shows cds1-0 scene 'menu 1 1 snap'
	type_in 'keypanel color cds1-0 0,160,255'
	watch cds1-0 turn_and_touch
	look cds1-0
}

start_machine() {
	push kit 1
	wait_for shows kit image2 7
}

kit() {
	title 'An NKK Engineering Kit on a UART'
	type_in "keypanel nkk program kit $example/panel.ini --erase --yes"
	wait_for shows kit image2 6
	watch kit start_machine
	look kit
}

cl01() {
	title 'An NKK CL01 on a UART, with a framebuffer for each key'
	type_in "keypanel show cl01 $example/start.png --key 1"
	type_in "keypanel text cl01 'Pump 2' --key 2"
	look cl01
	watch cl01 push cl01 2
}

is_set() { [ "$(keypanel get "$1" 2>&1)" = "$2" ]; }

oven() {
	title 'All of it from one file: Documentation/examples/oven.ini'
	sed 's/\[\(.*\) keys/[\1 sd3624-0/; s/ digits\]/ codisplay-0]/; s/\[\(.*\) jog/[\1 cds1-0/' \
		/keypanel/Documentation/examples/oven.ini >oven.ini
	printf '#!/bin/sh\necho "ovenctl $*"\n' >/bin/ovenctl
	chmod +x /bin/ovenctl
	mkdir -p /run/oven
	type_in "echo 24 > $class/cds1-0/wheel_steps"
	type_in 'echo 58.24 > /run/oven/temperature'
	echo '$ keypanel run oven.ini &'
	keypanel run oven.ini &
	wait_for is_set temp 58.24
	sim touch cds1-0 128
	usleep 200000
	sim turn cds1-0 27
	wait_for is_set target 70
	push sd3624-0
	wait_for shows sd3624-0 upper '127 64 0'
	type_in 'keypanel get'
	look sd3624-0 sd3624-0-right codisplay-0
	kill $!
	wait $!
}

cd /tmp
for name in sd3624-0 codisplay-0 cds1-0 kit cl01; do
	wait_for is_online "$name"
done

title 'The panel'
type_in 'keypanel list'
sd3624
codisplay
cds1
kit
cl01
sim panel /out/panel.png
oven
sim check
