/* SPDX-License-Identifier: GPL-2.0 */
/* What can be done with a CDS1's drive. */
#ifndef KEYPANEL_CDS1_JOBS_H
#define KEYPANEL_CDS1_JOBS_H

#include "cds1/drive.h"
#include "picture/picture.h"

struct cds1_order {
	struct cds1_config config;
	enum cds1_naming naming;
	enum fit fit;
	struct pixel background;	/* PIXEL_CLEAR if none was asked for */
	struct pixel ink;		/* of icons; likewise */
	bool replace;
	bool dry_run;
};

/* Makes the drive's files in the folder @to, from the pictures in @from. */
enum status cds1_pack(const char *from, const char *to, const struct cds1_order *order);
/* Tells what the device would ignore in a folder, and fails if there is any such file. */
enum status cds1_lint(const char *path);

#endif
