/* SPDX-License-Identifier: GPL-2.0 */
/* Gathers a file's faults, to name them all in the order of their lines. */
#ifndef KEYPANEL_SERVICE_FAULTS_H
#define KEYPANEL_SERVICE_FAULTS_H

#include "base/base.h"

#define MAX_FAULTS	50

struct faults {
	struct held_errors held;
	unsigned int count;
	struct fault {
		unsigned int line;
		char *text;
	} list[MAX_FAULTS];
};

/* From here until faults_end(), this thread's errors are held back. */
void faults_begin(struct faults *faults);
/* Puts the errors since the last call down to @line. Returns whether there were none. */
bool faults_at(struct faults *faults, unsigned int line);
/* Whether to look no further. */
bool faults_full(const struct faults *faults);
/* Fails with each of them, if there are any. */
enum status faults_end(struct faults *faults, const char *path);

#endif
