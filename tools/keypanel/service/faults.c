// SPDX-License-Identifier: GPL-2.0
/* Gathers a file's faults, to name them all in the order of their lines. */

#include <stdlib.h>
#include <string.h>

#include "service/faults.h"

void faults_begin(struct faults *faults)
{
	faults->count = 0;
	errors_hold(&faults->held);
}

bool faults_full(const struct faults *faults)
{
	return faults->count == MAX_FAULTS;
}

bool faults_at(struct faults *faults, unsigned int line)
{
	char *text = errors_take(&faults->held);
	unsigned int place = 0;

	errors_hold(&faults->held);
	if (!text)
		return true;

	while (place < faults->count && faults->list[place].line < line)
		place++;
	/* One is enough for a line. */
	if (faults_full(faults) || (place < faults->count && faults->list[place].line == line)) {
		free(text);
		return false;
	}

	memmove(&faults->list[place + 1], &faults->list[place],
		(faults->count++ - place) * sizeof(faults->list[0]));
	faults->list[place] = (struct fault) { line, text };

	return false;
}

enum status faults_end(struct faults *faults, const char *path)
{
	enum status status = STATUS_OK;

	free(errors_take(&faults->held));
	for (struct fault *fault = faults->list; fault < faults->list + faults->count; fault++) {
		status = fail(STATUS_BAD_INPUT, "%s:%u: %s", path, fault->line, fault->text);
		free(fault->text);
	}
	if (faults_full(faults))
		status = fail(STATUS_BAD_INPUT, "%s: there may be more than these %d faults", path,
			      MAX_FAULTS);

	return status;
}
