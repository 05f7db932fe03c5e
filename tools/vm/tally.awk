# SPDX-License-Identifier: GPL-2.0
# Passes on the output of one boot or host test, adds a "not ok" for whatever
# else went wrong, and writes "PASSED FAILED SKIPPED" to the file "counts".
#
# Of nested KTAP only the innermost results count. With "lenient" set, a job
# need not report any result.

function fail(why) {
	print "not ok - " why
	failed++
}

function close_plan(depth) {
	if ((depth in planned) && planned[depth] != seen[depth] + 0)
		fail(command ": " planned[depth] " results planned, " seen[depth] + 0 " printed")
	delete planned[depth]
	delete seen[depth]
}

function close_deeper(depth,    d) {
	for (d = deepest; d > depth; d--)
		close_plan(d)
	deepest = depth
}

function end_command(status) {
	if (seen[0] && !(0 in planned))
		fail(command ": printed no plan")
	close_deeper(-1)
	if (status != 0 && failed == failed_before)
		fail(command ": exit status " status)
	running = 0
}

match($0, /#rig (begin|end|fail) /) {
	if (RSTART > 1)
		print substr($0, 1, RSTART - 1)
	kind = substr($0, RSTART + 5, RLENGTH - 6)
	text = substr($0, RSTART + RLENGTH)
	if (kind == "begin") {
		command = text
		running = 1
		failed_before = failed
		last_depth = 0
	} else if (kind == "end") {
		end_command(text + 0)
	} else {
		fail(text)
	}
	fflush()
	next
}

{
	print
	fflush()
	depth = match($0, /[^ ]/) - 1
}

running && /^ *1\.\.[0-9]+/ {
	if (depth in planned)
		close_plan(depth)
	planned[depth] = substr($1, 4) + 0
	if (depth > deepest)
		deepest = depth
	if (!planned[depth] && !depth && toupper($0) ~ /# *SKIP/)
		skipped++
}

running && /^ *(not )?ok( |$)/ {
	summary = last_depth > depth
	close_deeper(depth)
	seen[depth]++
	last_depth = depth
	if ($1 == "not")
		failed += !summary || failed == failed_before
	else if (!summary && toupper($0) ~ /# *SKIP/)
		skipped++
	else if (!summary)
		passed++
}

running && /^Bail out!/ {
	failed++
}

END {
	if (running && failed == failed_before)
		fail(command ": did not end")
	if (!lenient && passed + failed + skipped == 0)
		fail("no test reported a result")
	print passed + 0, failed + 0, skipped + 0 > counts
}
