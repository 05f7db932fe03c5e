/* SPDX-License-Identifier: GPL-2.0 */
/* Everything that a device offers, held open. */
#ifndef SELFTESTS_FILES_H
#define SELFTESTS_FILES_H

#include "subject.h"

enum file_type {
	FILE_ATTRIBUTE,
	FILE_INPUT,
	FILE_FB,
	FILE_NODE,
};

struct open_file {
	enum file_type type;
	char name[32];
	int fd;
	bool readable;
	bool writable;
	uint8_t *map;
	size_t map_size;
};

/* The attributes come first. */
struct files {
	struct open_file file[96];
	unsigned int attributes;
	unsigned int count;
};

static inline struct open_file *files_at(struct files *files, unsigned int index)
{
	return index < files->count ? &files->file[index] : NULL;
}

#define for_each_file(file, files) \
	for (unsigned int index_ = 0; ((file) = files_at(files, index_)); index_++)

void files_open(struct files *files, const char *name);
/* Closes the files of one type, and returns how many there were. Mappings stay. */
unsigned int files_close_type(struct files *files, enum file_type type);
void files_close(struct files *files);
/* After the device has gone: every file says so, and a mapping still takes a store. */
void files_check_stale(struct files *files);

#endif
