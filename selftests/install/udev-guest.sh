#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# What a user finds after installing the packages and booting.

# shellcheck source=selftests/lib/tap.sh
. /root/tap.sh
class=/sys/class/keypanel

# as USER SHELL-COMMAND
as() { setpriv --reuid "$1" --regid "$1" --init-groups sh -c "$2"; }

# soon COMMAND...
soon() {
	for _ in $(seq 240); do
		"$@" >/dev/null 2>&1 && return
		sleep 0.5
	done
	"$@"
}

online() { [ "$(cat "$class/$1/online")" = 1 ]; }

links() { (cd /dev/keypanel && echo */*); }

shows() { has "$3" "$(sim get "$1" "$2")"; }

draws() {
	as kiosk 'head -c 120 /dev/zero | tr "\0" "\377" >/dev/keypanel/key/fb' &&
		soon shows key ram '^0f 0f 0f 0f .. .. 0f 0f'
}

reads_key() {
	as kiosk 'exec </dev/keypanel/key/event; echo; timeout 60 od -An -tu2 -N48 -w24' >/tmp/events &
	soon test -s /tmp/events
	sim press key
	wait
	sim release key
	has ' 1 +183 +1 +0$' "$(cat /tmp/events)"
}

keys_are_guarded() {
	for node in /dev/keypanel/*/event; do
		has 'Testing' "$(as kiosk "timeout 2 stdbuf -oL evtest --grab $node" 2>&1)" &&
			refuses 'Permission denied' as kiosk "true >$node" &&
			refuses 'Permission denied' as stranger "true <$node" &&
			as desktop "true <>$node" || return
	done
}

without_pi_rule() {
	mv /etc/udev/rules.d/99-com.rules /tmp/
	udevadm control --reload && udevadm trigger --settle --subsystem-match=input && "$@"
}

# The rule is the manual's, for the device "wheel".
hides_from_libinput() {
	sed s,keypanel/jog,keypanel/wheel, /root/hide.rules >/etc/udev/rules.d/90-keypanel-hide.rules
	udevadm control --reload && udevadm trigger --settle --subsystem-match=input || return
	for node in /dev/keypanel/*/event; do
		udevadm info -q property "$node" | grep -qx LIBINPUT_IGNORE_DEVICE=1 && echo "$node"
	done >/tmp/hidden
	same /dev/keypanel/wheel/event "$(cat /tmp/hidden)"
}

writes() {
	modprobe ledtrig-timer
	as kiosk "echo 8 >$class/digits/message && echo 5 >/sys/class/backlight/digits/brightness &&
		echo timer >/sys/class/leds/key:rgb:upper/trigger" && soon shows digits segments '^7f 00' &&
		soon as kiosk 'echo 100 >/sys/class/leds/key:rgb:upper/delay_on'
}

sets_the_rest() {
	as kiosk "cd $class && echo image 3 >wheel/scene && echo 7 >kit/image1 && echo 7 >cl01/image2 &&
		for name in wheel kit cl01; do
			echo 3600 >\$name/idle_timeout && echo 5 >/sys/class/backlight/\$name/brightness || exit
		done" && soon shows wheel scene '^image 3$' && soon shows kit image1 '^7$' &&
		soon shows cl01 image2 '^7$'
}

writable_by() { as "$1" "find $class/*/ /dev/keypanel/*/* -maxdepth 2 -writable ! -type d" | sort; }

# Each link leads to a node of the device whose name it has.
links_are_true() {
	same "$all" "$(links)" || return
	for link in $all; do
		has "^$(realpath "$class/${link%/*}/device")/" \
			"/sys$(udevadm info -q path "/dev/keypanel/$link")" || return
	done
}

# In one of the two orders, the key's framebuffer gets another number.
names_survive_another_order() {
	before=$(readlink /dev/keypanel/key/fb)
	for order in "nkk cds1-i2c sd3624-gpio" "sd3624-gpio cds1-i2c nkk"; do
		rmmod nkk cds1-i2c sd3624-gpio && udevadm settle || return
		for module in $order; do
			modprobe "$module" || return
		done
		udevadm settle
		links_are_true || return
		now=$(readlink /dev/keypanel/key/fb)
		[ "$now" = "$before" ] || moved=1
	done
	[ -n "$moved" ]
}

replugs() {
	usb-unplug && soon test ! -e $class/usb && usb-plug && soon online usb &&
		soon as kiosk "echo 1 >$class/usb/message" && soon shows usb segments '^06 00'
}

value_is() { same "$2" "$(as kiosk "keypanel get $1")"; }

runs_a_panel() {
	mkdir /etc/keypanel && cat >/etc/keypanel/panel.ini <<-'INI'
		[panel]
		watchdog = 20
		mqtt = mqtt://127.0.0.1
		[value n]
		initial = 0
		keep = yes
		[main key]
		text = {n}
		color = green
		press = add n 1
		press = run id -un >/var/lib/keypanel/ran; touch /var/lib/escaped /out/escaped
		release = run sleep 0.5; echo released >>/var/lib/keypanel/ran
		[main digits]
		text = {n}
		[main usb]
		text = {n}
		[main kit/1]
		slot = 3
		[main wheel]
		scene = image 2
	INI
	systemctl start keypanel && soon shows key upper '^0 127 0$' && soon shows kit image1 '^3$' &&
		soon shows wheel scene '^image 2$' && as kiosk 'keypanel set n 7' &&
		soon shows digits segments '07$' && soon grep -qx 20000 $class/digits/stale_timeout_ms
}

is_confined() {
	chmod 777 /var/lib /out
	sim press key && soon value_is n 8 && soon grep -qx keypanel /var/lib/keypanel/ran &&
		soon sh -c 'journalctl -u keypanel | grep "escaped.*Read-only"' &&
		refuses 'in the group keypanel' as stranger 'keypanel get'
}

# The key is still down.
restarts() {
	systemctl restart keypanel && grep -x released /var/lib/keypanel/ran && sim release key &&
		value_is n 8
}

reloads() {
	printf '[value m]\nintial = 1\n' >>/etc/keypanel/panel.ini
	! systemctl reload keypanel && value_is n 8 &&
		sed -i s/intial/initial/ /etc/keypanel/panel.ini && systemctl reload keypanel &&
		soon value_is m 1
}

serves_a_late_device() {
	usb-unplug && soon value_is usb.online 0 && as kiosk 'keypanel set n 1' && usb-plug &&
		soon shows usb segments '00 06$'
}

is_watched() {
	first=$(systemctl show -P WatchdogTimestampMonotonic keypanel)
	soon sh -c "[ \$(systemctl show -P WatchdogTimestampMonotonic keypanel) -gt $first ]" &&
		same 0 "$(systemctl show -P NRestarts keypanel)" &&
		has 'MQTT.*Connection refused|MQTT.*unreachable' "$(journalctl -u keypanel)"
}

# A stand-in for reboot.target leaves a file, so that the guest lives on.
reboots_by_rule() {
	printf '[Unit]\nDefaultDependencies=no\nWants=rebooted.service\n' \
		>/etc/systemd/system/reboot.target
	printf '[Service]\nExecStart=touch /run/rebooted\n' >/etc/systemd/system/rebooted.service
	printf '[main key]\npress = run systemctl reboot\n' >/etc/keypanel/panel.ini
	systemctl daemon-reload && systemctl start dbus systemd-logind polkit &&
		systemctl restart keypanel && soon value_is key.online 1 || return

	sim press key
	soon sh -c 'journalctl -u keypanel | grep -iE "reboot.*(authentication required|denied)"' &&
		sim release key && [ ! -e /run/rebooted ] || return
	mkdir -p /etc/polkit-1/rules.d && cp /root/keypanel.rules /etc/polkit-1/rules.d/ &&
		systemctl restart polkit && sim press key && soon test -e /run/rebooted
}

udevadm settle
check "the packages are installed" same "installed installed" \
	"$(dpkg-query -W -f '${db:Status-Status}\n' 'keypanel*' | xargs)"
check "their overlays are in the boot partition" test -s /boot/firmware/overlays/sd3624.dtbo
for name in key digits wheel kit cl01; do
	check "$name binds at boot by itself, and comes online" soon online $name
done
check "systemd attaches the USB device that a rule names" soon online usb
udevadm settle
all='cl01/event cl01/fb1 cl01/fb2 cl01/store key/event key/fb kit/event kit/store wheel/event'
check "each node has a stable name" same "$all" "$(links)"
check "systemd leaves the backlights alone" same "" \
	"$(systemctl list-units --all --no-legend 'systemd-backlight@*')"
check "a member of the group draws a picture" draws
check "a member reads a key" reads_key
check "a member sets text, brightness and an LED trigger" writes
check "a member sets scenes, slots, brightness and time-outs" sets_the_rest
check "a member writes every node but those of the keys" same "$(echo "$all" | xargs -n1 | grep -v event)" \
	"$(as kiosk 'cd /dev/keypanel && find */* -writable')"
check "a member reads and grabs keys and injects none; the group input does all" keys_are_guarded
check "so it is without Raspberry Pi OS's rule" without_pi_rule keys_are_guarded
check "the manual's rule marks one device for libinput to ignore" hides_from_libinput
check "a member uses the tool" as kiosk 'keypanel text key Go'
check "what wears out or reconfigures a device stays with root" same "" \
	"$(writable_by kiosk | grep -E 'save_brightness|config_mode|registers/|/kit$')"
check "others may write nothing" same "" "$(writable_by stranger)"
check "the names stay when devices come in another order" names_survive_another_order
check "the USB device comes back when it is plugged in again" replugs
check "the service is enabled, and without a file does not start" same "enabled inactive" \
	"$(systemctl is-enabled keypanel) $(systemctl start keypanel; systemctl is-active keypanel)"
check "with one, it works the devices, and a member sets its values" runs_a_panel
check "its commands run as its own user, in its sandbox" is_confined
check "a restart releases a held key, and keeps a value" restarts
check "a reload fails for a faulty file, and takes a sound one" reloads
check "it draws on a device that is plugged in again" serves_a_late_device
check "it feeds systemd's watchdog, and looks for its broker" is_watched
check "a key reboots only once polkit has the manual's rule" reboots_by_rule
systemctl stop keypanel
plan
journalctl -q >/out/journal.log
