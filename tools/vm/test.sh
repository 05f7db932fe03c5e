#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# test.sh test|soak|bench: runs the panels and host tests of that target, or
# those whose names start with a word of $ONLY. With $GCOV, only the boots of
# the debug kernel run, since nothing else keeps counters.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tools/vm/panel.sh
. "$VM/panel.sh"

name_of() {
	local name=${1#selftests/}

	name=${name%.panel}
	echo "${name%.host.sh}"
}

wanted() {
	local prefix

	for prefix in $ONLY; do
		[[ ${1#selftests/} != "${prefix#selftests/}"* ]] || return 0
	done
	[ -z "$ONLY" ]
}

# Fills jobs and kernels. A panel that runs nothing is there to be included.
find_jobs() {
	local file targets

	for file in selftests/*/*.panel; do
		wanted "$file" || continue
		read_panel "$file" "$target"
		[[ " ${panel[in]} " == *" $target "* && ${#panel_runs[@]} != 0 ]] || continue
		[[ -z ${GCOV:-} || ${panel[kernel]} == debug ]] || continue
		jobs+=("$file")
		limits[$file]=${panel[timeout]}
		kernels[${panel[kernel]}]=1
	done
	for file in selftests/*/*.host.sh; do
		wanted "$file" || continue
		targets=$(sed -n 's/^# in: *//p' "$file")
		[[ " ${targets:-test} " == *" $target "* && -z ${GCOV:-} ]] || continue
		jobs+=("$file")
		limits[$file]=$(sed -n 's/^# timeout: *//p' "$file")
		for kernel in $(sed -n 's/^# kernel: *//p' "$file" | xargs); do
			kernels[$kernel]=1
		done
	done
	[ ${#jobs[@]} != 0 ] || die "nothing in 'make $target' is named '$ONLY...'"
}

# The folders of the jobs, and those whose programs they mention.
program_folders() {
	local folders=("${jobs[@]%/*}")

	{
		printf '%s\n' "${folders[@]#selftests/}"
		grep -rhoE --include='*.panel' --include='*.sh' '\btest-[a-z0-9_-]+' "${folders[@]}" |
			cut -c6- || true
	} | sort -u | xargs
}

# By the last run's time, or else by the time limit.
longest_first() {
	local file

	for file in "${jobs[@]}"; do
		echo "$(cat "$BUILD/times/$target/$(name_of "$file")" 2>/dev/null ||
			echo "${limits[$file]:-300}") $file"
	done | sort -srn | cut -d' ' -f2-
}

summary() {
	echo "$1 passed, $2 failed$([ "$3" = 0 ] || echo ", $3 skipped")"
}

run_job() {
	local name out log wall user system passed=0 failed=1 skipped=0 verdict=FAIL
	local TIMEFORMAT='%0R %1U %1S'

	name=$(name_of "$1")
	out=$BUILD/out/$name
	log=$out.log
	mkdir -p "${out%/*}" "$BUILD/times/$target/${name%/*}"
	if [ -n "$live" ]; then
		{ time "$VM/job.sh" "$target" "$1" "$out" 2>&1 | tee "$log"; } 2>"$out.time" || true
	else
		{ time "$VM/job.sh" "$target" "$1" "$out" >"$log" 2>&1; } 2>"$out.time" || true
	fi
	read -r wall user system <"$out.time"
	rm "$out.time"
	echo "$wall" >"$BUILD/times/$target/$name"
	[ ! -s "$out/counts" ] || read -r passed failed skipped <"$out/counts"
	[ "$failed" != 0 ] || verdict=pass
	{
		flock 6
		echo "$passed $failed $skipped $name" >&6
		if [ -z "$live" ] && [[ $failed != 0 || $target == bench ]]; then
			cat "$log"
		elif [ -z "$live" ]; then
			grep -ai '^ *\(ok\|1\.\.0\).*# *skip' "$log" || true
		fi
		printf '%s  %-32s %s (%d s of CPU, %d s)\n' "$verdict" "$name" \
			"$(summary "$passed" "$failed" "$skipped")" \
			$(((10#${user/./} + 10#${system/./} + 5) / 10)) "$wall"
	} 6>>"$results"
}

# stage NAME COMMAND...: a step before the tests, which counts only if it fails.
stage() {
	local start=$SECONDS

	if "${@:2}"; then
		[ -n "$ONLY" ] || printf 'pass  %-32s (%d s)\n' "$1" $((SECONDS - start))
	else
		echo "FAIL  $1"
		echo "0 1 0 $1" >>"$results"
		return 1
	fi
}

finish() {
	local passed failed skipped

	awk '$2 { $1 = $2 = $3 = ""; print "failed:" $0 }' "$results"
	read -r passed failed skipped < <(
		awk '{ p += $1; f += $2; s += $3 } END { print p + 0, f + 0, s + 0 }' "$results")
	if [ "$target" != bench ] && [ $((passed + failed + skipped)) = 0 ]; then
		say "No test is named like '${CASE:-}'"
		failed=1
	fi
	summary "$passed" "$failed" "$skipped"
	exit $((failed != 0))
}

cd "$TOP"
target=$1 ONLY=${ONLY:-} jobs=() live=
declare -A kernels limits
unset DIR PACKAGES SCRIPT
export SEED=${SEED:-1} SCALE=${SCALE:-$([ "$target" = test ] && echo quick || echo full)}
[[ ${ROUNDS:-1} =~ ^[1-9][0-9]{0,3}$ ]] || die "ROUNDS is a number from 1 to 9999"
[ -z "${PI_DTBS:-}" ] || PI_DTBS=$(realpath -m "$PI_DTBS")
results=$(mktemp)
trap 'rm -f "$results"' EXIT

find_jobs
need_for_tests
[ -z "$ONLY" ] || export TESTS=${TESTS-$(program_folders)}
for kernel in "${!kernels[@]}"; do
	stage "build for $kernel" env "KERNEL=$kernel" "$VM/build.sh" || finish
done
if [ -z "$ONLY${GCOV:-}" ] && [ "$target" = test ]; then
	stage lint "$VM/lint.sh" || true
fi

# What was asked for by name runs in turn, and is shown as it runs.
[ -z "$ONLY" ] || live=1
running=0
while read -r file; do
	if [ -n "$live" ]; then
		run_job "$file" </dev/null
		continue
	fi
	[ $((running++)) -lt "$JOBS" ] || wait -n || true
	run_job "$file" </dev/null &
done <<<"$(longest_first)"
wait
if [ "$(grep -c . "$results")" -lt ${#jobs[@]} ]; then
	echo "0 1 0 a job left no result" >>"$results"
fi
finish
