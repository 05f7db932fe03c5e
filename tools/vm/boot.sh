#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# boot.sh test|soak|bench|shell|panel|script|system PANEL OUT [SCRIPT]
#
# Boots the virtual Pi once, after build.sh. Prints the guest's output, and
# leaves its /out in the folder OUT. With "system", $SYSTEM_IMAGE is a root
# file system, and SCRIPT becomes the first process. With "panel", the FIFOs
# OUT/link.in and OUT/link.out lead to the guest's /dev/panel, and the folder of
# $CONFIG, a whole path, becomes its /config, read-only.
#
# The folder $DIR becomes the guest's /share. $DEBIAN_IMAGE, from packages.sh, is
# the root for the user's programs; what they write to it lasts if $KEEP_IMAGE is on.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/panel.sh
. "$VM/panel.sh"

COMPLAINTS='WARNING:|BUG[: ]|Oops|Internal error|Unable to handle|KASAN:|UBSAN:|ODEBUG:'
COMPLAINTS+='|Kernel panic|blocked for more than|INFO: (trying|rcu)|locking correctness'
COMPLAINTS+='|Out of memory|Unknown symbol'
RAM_START=$((0x40000000))

lines() { [ $# = 0 ] || printf '%s\n' "$@"; }

# add_virtio_slot N: QEMU fills its slots from the top down, and the base tree has only the topmost.
add_virtio_slot() {
	local address node

	printf -v address %x $((0xa003e00 - 0x200 * $1))
	node=/virtio_mmio@$address
	fdtput -p -t s tree.dtb "$node" compatible virtio,mmio
	fdtput -t x tree.dtb "$node" reg 0 "$address" 0 200
	fdtput -t u tree.dtb "$node" interrupts 0 $((47 - $1)) 1
	fdtput tree.dtb "$node" dma-coherent
}

# /usr lies in memory above the kernel's own. A disk would answer in the host's
# time, and meanwhile the clock of the idle guest would leap ahead.
make_tree() {
	local start=$((RAM_START + (memory << 20))) i

	cp "$BUILD/virt-$cpus.dtb" tree.dtb
	fdtput -p -t s tree.dtb /usr compatible pmem-region
	fdtput -t u tree.dtb /usr reg 0 "$start" 0 $((usr_size << 20))
	fdtput tree.dtb /usr volatile
	for ((i = 1; i <= ${#shares[@]}; i++)); do
		add_virtio_slot $i
	done
	for ((i = 0; i < ${#panel_overlays[@]}; i += 2)); do
		apply_overlay tree.dtb "${panel_overlays[@]:i:2}" ||
			die "cannot apply dtoverlay=${panel_overlays[i + 1]}"
	done
}

# build_module "SOURCE [CFLAGS]": a relative path is one in the kernel's source.
build_module() {
	local name folder source flags

	read -r source flags <<<"$1"
	[[ $source == /* ]] || source=$(kernel_source)/$source
	name=$(basename "$source" .c)
	folder=$built/single/$name
	mkdir -p "$folder"
	cp -u "$source" "$folder/"
	printf '%s\n' "obj-m := $name.o" "ccflags-y := $flags" >"$folder/Kbuild"
	kbuild "$(readlink "$built/kdir")" "$folder" "${GUEST_MAKE[@]}" >&2
	cp "$folder/$name.ko" rig/
}

export_line() { printf "export %s='%s'\n" "$1" "${2//\'/\'\\\'\'}"; }

# A script in the shared folder runs from there, and so finds the files beside it.
add_script() {
	if [[ -n $share && $script == "${share%/}"/* ]]; then
		ln -s "/share${script#"${share%/}"}" rig/script
	else
		cp "$script" rig/script
	fi
}

make_initramfs() {
	local folder=/out source

	[[ $file != "$TOP"/selftests/* ]] || folder=/keypanel$(dirname "${file#"$TOP"}")
	[ -z "$share" ] || folder=/share
	mkdir rig
	{
		export_line MODE "$mode"
		export_line KERNEL "${panel[kernel]}"
		export_line FOLDER "$folder"
		export_line SHARED "${!shares[*]}"
		export_line CONFIG "${config:+/config/${config##*/}}"
		export_line DEBIAN "${DEBIAN_IMAGE:+1}"
		export_line USB "${panel[usb]}"
		export_line NOLOAD "${panel[noload]}"
		export_line GCOV "${GCOV:-}"
		export_line KMEMLEAK "$kmemleak"
		export_line SEED "${SEED:-1}"
		export_line SCALE "${SCALE:-quick}"
		[ -z "${CASE:-}" ] || export_line CASE "$CASE"
		[ -z "${ROUNDS:-}" ] || export_line ROUNDS "$ROUNDS"
		export_line TERM "${TERM:-dumb}"
	} >rig/environment
	lines "${panel_sims[@]}" >rig/sim
	lines "${panel_runs[@]}" >rig/run
	[ -z "$script" ] || add_script
	for source in "${panel_modules[@]}"; do
		build_module "$source"
	done
	find rig | cpio --quiet -o -H newc -R 0:0 | cat "$built/root.cpio" - >initramfs
}

qemu_options() {
	# Together a third of the debug kernel's boot, mostly for files in sysfs.
	local skipped=param_sysfs_builtin_init sleep=off tag

	[ -n "${panel[slabs]}" ] || skipped+=,slab_late_init
	[ -n "${panel[usb]}" ] || skipped+=,gen_pci_driver_init
	qemu=(qemu-system-aarch64 -M virt -cpu cortex-a72 -smp "$cpus" -accel "tcg,tb-size=256"
		-nodefaults -display none -nic none -no-reboot -rtc clock=vm
		-m $((memory + usr_size))
		-object "memory-backend-ram,id=ram,size=${memory}M" -numa "node,memdev=ram"
		-object "memory-backend-file,id=usr,mem-path=usr.img,size=${usr_size}M,share=${KEEP_IMAGE:-off}"
		-numa "node,memdev=usr"
		-kernel "$built/Image" -initrd initramfs -dtb tree.dtb
		-append "mem=${memory}M console=ttyAMA0 loglevel=5 panic=-1 oops=panic nokaslr
			 cma=0 swiotlb=noforce numa=off kasan_multi_shot cryptomgr.notests
			 initcall_blacklist=$skipped kmemleak=$kmemleak ${panel[cmdline]}"
		-serial file:console.log)
	# Before the ports, so that they get the last added slot, which Linux numbers 0.
	for tag in "${!shares[@]}"; do
		qemu+=(-fsdev "local,id=$tag,security_model=none,multidevs=remap,${shares[$tag]}"
			-device "virtio-9p-device,fsdev=$tag,mount_tag=$tag")
		# Else the clock would leap whenever the guest waits for a file.
		sleep=on
	done
	qemu+=(-device "virtio-serial-device,max_ports=5"
		-device "virtconsole,chardev=output"
		-chardev "file,id=out,path=out.tar" -device "virtserialport,chardev=out,nr=1")
	if [ "$mode" = shell ]; then
		qemu+=(-chardev "stdio,id=output,signal=off")
	else
		qemu+=(-chardev "file,id=output,path=output")
	fi
	if [ "$mode" = panel ]; then
		ln -s "$out"/link.{in,out} .
		qemu+=(-chardev "pipe,id=link,path=link" -device "virtserialport,chardev=link,nr=4")
	fi
	[ -n "${panel[realtime]}${panel[smp]}" ] || qemu+=(-icount "shift=0,sleep=$sleep")
	[ -z "${panel[usb]}" ] || qemu+=(-device qemu-xhci
		-chardev "socket,id=adapter,path=adapter,server=on,wait=off"
		-device "usb-serial,id=adapter,chardev=adapter,always-plugged=on"
		-chardev "socket,id=peer,path=adapter" -device "virtserialport,chardev=peer,nr=2"
		-chardev "socket,id=monitor,path=monitor,server=on,wait=off" -mon monitor
		-chardev "socket,id=guest,path=monitor" -device "virtserialport,chardev=guest,nr=3")
}

run_qemu() {
	if [ "$mode" = shell ]; then
		"${qemu[@]}"
		return
	fi
	touch output console.log
	timeout --foreground -k 5 "${panel[timeout]}" "${qemu[@]}" </dev/null &
	guest=$!
	tail -n +1 -s 0.1 -f --pid="$guest" output
	wait "$guest"
}

# Tests may clear the kernel's buffer, so the console's record counts as well.
check_log() {
	local found line

	found=$(cat "$out"/{console,kernel}.log 2>/dev/null | tr -d '\r' | grep -aE "$COMPLAINTS" |
		grep -avEf <(lines "${panel_allows[@]}") | sort -u) || true
	[ -n "$found" ] || return 0
	grep -aF -m1 -B2 -A100 -e "${found%%$'\n'*}" "$out/console.log" | sed 's/^/# /' || true
	head -n 10 <<<"$found" | while read -r line; do
		echo "#rig fail the kernel log is clean: $line"
	done
}

run_afters() {
	local command status

	for command in "${panel_afters[@]}"; do
		echo "#rig begin $command"
		status=0
		(cd "$out" && PANEL_DIR=${file%/*} bash -c "$command" </dev/null 2>&1) || status=$?
		echo "#rig end $status"
	done
}

mode=$1 file=$(realpath "$2") out=$(realpath -m "$3") script=${4:+$(realpath -- "$4")}
read_panel "$file" "$mode"
[[ $mode != @(shell|panel) ]] || panel[realtime]=1 panel[timeout]=0
built=$(build_folder "${panel[kernel]}")
kmemleak=${KMEMLEAK:-on}
[[ $mode != @(shell|panel|script) ]] || kmemleak=${KMEMLEAK:-off}
cpus=$((panel[smp] + 1))
share=${DIR:+$(realpath -- "$DIR")}
config=
[ "$mode" != panel ] || config=${CONFIG:-}
declare -A shares=()
[ -z "$share" ] || shares[share]=path=${share//,/,,}
[ -z "$config" ] || shares[config]=readonly=on,path=$(dirname "${config//,/,,}")
[ -z "${DEBIAN_IMAGE:-}" ] || panel[memory]=$((panel[memory] > 1024 ? panel[memory] : 1024))
memory=$(((panel[memory] + 127) / 128 * 128))
image=${SYSTEM_IMAGE:-${DEBIAN_IMAGE:-$built/usr.img}}
usr_size=$(($(stat -Lc %s "$image") >> 20))

work=$(mktemp -d)
guest=
trap '[ -z "$guest" ] || kill "$guest" 2>/dev/null; rm -rf "$work"' EXIT
cd "$work"
ln -s "$image" usr.img
mkdir -p "$out"
rm -f "$out"/{finished,status,kernel.log}
make_tree
make_initramfs
qemu_options
status=0
run_qemu || status=$?
guest=

[ ! -s out.tar ] || tar -xmf out.tar -C "$out" --no-same-owner --no-same-permissions || true
cp console.log "$out/"
check_log
if [ "$status" = 124 ]; then
	echo "#rig fail the guest finishes within ${panel[timeout]} s"
elif [ ! -e "$out/finished" ]; then
	tail -n 30 console.log | sed 's/^/# /'
	echo "#rig fail the guest lives to the end"
elif [[ $mode != @(shell|panel|script) ]]; then
	run_afters
fi
