#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# How the tool is built: its layers, and what a missing library does.

# shellcheck source=selftests/tool/lib.sh
. "$(dirname "$0")/lib.sh"

# From the bottom up. Folders with a comma between them stand side by side.
export LAYERS='base picture devices nkk,cds1 doctor,check service commands main.c'

# Prints "FILE TYPE SYMBOL" for each global symbol, where the type U is a use.
symbols() {
	cd "$TOP/tools/keypanel" || return
	local sources=(main.c */*.c)

	cd "$TOP/build/tool" || return
	nm -gAP "${sources[@]/%.c/.o}" | awk '{ sub(/\.o:$/, ".c", $1); print $1, $3, $2 }'
}

# Reads "USER USED WHAT", where the first two are files, and prints those that do not go down.
upward() {
	awk 'BEGIN {
		for (rank = split(ENVIRON["LAYERS"], layers); rank; rank--)
			for (i = split(layers[rank], folders, ","); i; i--)
				ranks[folders[i]] = rank
	}
	{ user = $1; used = $2; sub("/.*", "", user); sub("/.*", "", used) }
	user != used && (!ranks[used] || ranks[used] >= ranks[user])
	END { if (NR < 100) print "only", NR, "uses were found" }'
}

includes_go_down() {
	cd "$TOP/tools/keypanel" || return
	same '' "$(grep -- '^#include ".*/' main.c */*.[ch] | sed 's/:#include//; s/"//g' | upward)"
}

calls_go_down() {
	same '' "$(symbols | awk '$2 != "U" { home[$3] = $1 } $2 == "U" { uses[$1, $3] }
		END { for (use in uses) { split(use, part, SUBSEP)
			if (home[part[2]]) print part[1], home[part[2]], part[2] } }' | upward)"
}

# _exit() is left to a child whose exec has failed.
only_commands_print() {
	local names='std(in|out|err)|(__)?v?printf(_chk)?|puts|putchar|getchar|perror|v?(err|warn)x?'
	local users

	names+='|error|exit|quick_exit|g_print|g_printerr|getopt_long|optarg|optind'
	users=$(symbols | grep -E " U ($names)\$")
	has '^commands/terminal.c U stderr' "$users"
	same '' "$(grep -vE '^(commands/|main\.c)' <<<"$users" || true)"
}

missing_library() {
	local folders folder

	mkdir pc
	IFS=: read -ra folders < <(pkg-config --variable pc_path pkg-config)
	for folder in "${folders[@]}"; do
		[ ! -d "$folder" ] || find "$folder" -name '*.pc' ! -name inih.pc -exec ln -sft pc {} +
	done
	PKG_CONFIG_LIBDIR=$PWD/pc fails 2 'not find inih; run: sudo apt install .*libinih-dev' \
		make -C "$TOP" tools O="$PWD/out"
	[ ! -e out ]
}

story 'a folder includes only the headers of those below it' includes_go_down
story 'a folder calls only those below it' calls_go_down
story 'nothing below commands/ uses the standard streams or the options, or exits' \
	only_commands_print
story 'make tools with one library missing stops at once, with the apt line' missing_library
plan
