/* SPDX-License-Identifier: GPL-2.0 */
/* The files of a folder, as its owner sees them. */
#ifndef KEYPANEL_BASE_FOLDER_H
#define KEYPANEL_BASE_FOLDER_H

#include "base/base.h"

struct entry {
	char *path;
	const char *name;	/* within @path */
	bool is_folder;
};

struct folder {
	size_t count;
	struct entry *entries;
};

/* Sorted, with numbers in their order. Hidden files and Windows' own are left out. */
enum status folder_read(const char *path, struct folder *folder);
void folder_free(struct folder *folder);
/* With its dot, or "". */
const char *extension_of(const char *name);

#endif
