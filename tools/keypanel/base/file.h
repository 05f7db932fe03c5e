/* SPDX-License-Identifier: GPL-2.0 */
/* Whole files. The path "-" is standard input or output. */
#ifndef KEYPANEL_BASE_FILE_H
#define KEYPANEL_BASE_FILE_H

#include "base/base.h"

/* Bytes on the heap; free() @data. It starts as all zero. */
struct blob {
	uint8_t *data;
	size_t size;
};

void blob_append(struct blob *blob, const void *data, size_t size);

/* Refuses more than @limit bytes. A NUL follows the data. */
enum status file_load(const char *path, size_t limit, struct blob *blob);
bool file_is_same(const char *path, const char *other);
/* Whether it is a plain file of just these bytes. Prints nothing. */
bool file_holds(const char *path, const void *data, size_t size);
/* Says now, before long work, whether file_save() could make the file. */
enum status file_can_save(const char *path);
/* Replaces a file whole or not at all, even across a power cut. Pipes and devices are written. */
enum status file_save(const char *path, const void *data, size_t size);
/* The same, but a file with other contents stays as PATH.~N~, and a note says so. */
enum status file_save_keeping_old(const char *path, const void *data, size_t size);

/*
 * path.c: the file that @name means where it stands in @file; free() it. A name that fits
 * no file is read as Windows would, in any case and with either slash. If it still fits
 * none, ~/ is the home folder.
 */
char *path_named_in(const char *file, const char *name);

#endif
