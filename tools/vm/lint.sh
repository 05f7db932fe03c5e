#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The static checks, on $FILES or on everything. A file that has passed is not
# checked again until it, a header that it includes, or the rules change.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

# These ask for helpers that only the kernel has.
NOT_IN_USER_SPACE=PREFER_KERNEL_TYPES,PREFER_DEFINED_ATTRIBUTE_MACRO,BIT_MACRO,ARRAY_SIZE
NOT_IN_USER_SPACE+=,STRCPY,STRNCPY,STRLCPY,SSCANF_TO_KSTRTO,PREFER_FALLTHROUGH,VOLATILE
NOT_IN_USER_SPACE+=,CAMELCASE,NEW_TYPEDEFS,ENOSYS,USE_NEGATIVE_ERRNO,CONSIDER_KSTRTO

kind_of() {
	case $1 in
	drivers/*.[ch] | include/*.h | tools/sim/bridge/*.[ch] | */module/*.c) echo kernel ;;
	*.[ch]) echo user ;;
	*.sh) echo shell ;;
	*.js) echo script ;;
	*) ! head -n1 "$1" | grep -aq '^#!/bin/\(ba\)\?sh' || echo shell ;;
	esac
}

# Without a repository it skips the check of licence names, which needs the kernel's.
checkpatch() { GIT_DIR=none "$SOURCE/scripts/checkpatch.pl" --root "$SOURCE" "$@"; }

user_flags() {
	flags=(-std=gnu11 -D_GNU_SOURCE= -Iinclude/uapi)
	case $1 in
	tools/sim/*) read -ra flags <<<"${flags[*]} -Itools/sim $TOOL_INCLUDES" ;;
	tools/keypanel/*) read -ra flags <<<"${flags[*]} -Itools/keypanel $TOOL_INCLUDES" ;;
	selftests/service/native/* | selftests/fuzz/targets/service-*)
		read -ra flags <<<"${flags[*]} -Iselftests/lib -Itools/keypanel $TOOL_INCLUDES"
		;;
	selftests/*) flags+=(-Iselftests/lib) ;;
	esac
	# A folder that is built in a way of its own lists its flags for clang's tools.
	[ ! -e "${1%/*}/compile_flags.txt" ] || mapfile -t -O ${#flags[@]} flags <"${1%/*}/compile_flags.txt"
}

check() {
	local status=0

	case $2 in
	kernel)
		checkpatch "$1"
		;;
	user)
		checkpatch --ignore "$NOT_IN_USER_SPACE" "$1" || status=1
		[[ $1 == *.h ]] || clang-tidy --quiet "$1" -- "${flags[@]}" || status=1
		return $status
		;;
	shell)
		shellcheck -x "$1"
		;;
	script)
		# A Node.js that is not Debian's would not look there.
		NODE_PATH=/usr/share/nodejs eslint --format unix "$1" || status=1
		tsc --noEmit --checkJs --strict --target es2020 --typeRoots /dev/null "$1" || status=1
		return $status
		;;
	esac
}

lint_file() {
	local kind inputs=("$1") stamp output flags

	kind=$(kind_of "$1")
	[ -n "$kind" ] || return 0
	if [ "$kind" = user ]; then
		user_flags "$1"
		mapfile -t -O 1 inputs < <(cpp -MM -MT '' "${flags[@]}" "$1" 2>/dev/null |
			tr -s ' :\134' '\n' | grep '^[^/].*\.h$')
	fi
	[ "$kind" != script ] || inputs+=("${1%/*}"/{*.js,.eslintrc.json})
	stamp=$STAMPS/$({ echo "$1" && cat "${inputs[@]}"; } | sha256sum | cut -c1-32)
	[ ! -e "$stamp" ] || return 0
	if ! output=$(check "$1" "$kind" 2>&1); then
		grep -v ' generated\.$' <<<"$output"
		return 1
	fi
	touch "$stamp"
}

cd "$TOP"
if [ "${1:-}" = --files ]; then
	status=0
	for file in "${@:2}"; do
		lint_file "$file" || status=1
	done
	exit $status
fi

need_for_tests
SOURCE=$(kernel_source)
STAMPS=$CACHE/lint-$(cat .clang-tidy .checkpatch.conf "$VM/lint.sh" | digest)
TOOL_INCLUDES=$(pkg-config --cflags-only-I gdk-pixbuf-2.0 harfbuzz fribidi libevdev libcjson)
export SOURCE STAMPS TOOL_INCLUDES
mkdir -p "$STAMPS" "$BUILD"
read -ra roots <<<"${FILES:-.ci $(echo driver[s] includ[e] selftests tools)}"
files=$(find "${roots[@]#./}" -type f ! -name '*.mod.c' ! -name '*.o' ! -name '*.ko')
status=0
xargs -d'\n' -n4 -P"$JOBS" "$VM/lint.sh" --files <<<"$files" || status=1

# sparse and W=1 are part of the build for the debug kernel.
if grep -qE '^(drivers|include|tools/sim/bridge)/.*\.[ch]$' <<<"$files"; then
	select_kernel debug
	(flock 7 && build_guest_modules debug) 7>"$BUILD/lock" || status=1
fi
exit $status
