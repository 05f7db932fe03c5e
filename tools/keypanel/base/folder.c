// SPDX-License-Identifier: GPL-2.0
/* Lists a folder. */

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/folder.h"

static int is_visible(const struct dirent *entry)
{
	static const char *const windows[] = {
		"$RECYCLE.BIN", "desktop.ini", "System Volume Information", "Thumbs.db", NULL
	};

	return entry->d_name[0] != '.' && parse_word(entry->d_name, windows) < 0;
}

enum status folder_read(const char *path, struct folder *folder)
{
	struct dirent **found;
	int count = scandir(path, &found, is_visible, versionsort), error = errno;
	int length = strlen(path);

	*folder = (struct folder) {};
	if (count < 0)
		return fail(error == EACCES ? STATUS_DENIED : STATUS_BAD_INPUT, "%s: %s", path,
			    strerror(error));

	length -= path[length - 1] == '/';
	folder->count = count;
	folder->entries = xalloc(count, sizeof(*folder->entries));
	for (int i = 0; i < count; i++) {
		struct entry *entry = &folder->entries[i];
		struct stat info;

		entry->path = xprintf("%.*s/%s", length, path, found[i]->d_name);
		entry->name = entry->path + length + 1;
		entry->is_folder = !stat(entry->path, &info) && S_ISDIR(info.st_mode);
		free(found[i]);
	}
	free(found);

	return STATUS_OK;
}

void folder_free(struct folder *folder)
{
	for (size_t i = 0; i < folder->count; i++)
		free(folder->entries[i].path);
	free(folder->entries);
	*folder = (struct folder) {};
}

const char *extension_of(const char *name)
{
	return strrchr(name, '.') ?: name + strlen(name);
}
