// SPDX-License-Identifier: GPL-2.0
/* Finds the file that a name in an INI file means. */

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"

/* Gives the last part of @path, from @name on, the letter case of the one file that fits. */
static void mend_case(char *path, char *name)
{
	char *folder = xprintf("%.*s.", (int)(name - path), path), *match = NULL;
	DIR *files = access(path, F_OK) ? opendir(folder) : NULL;
	unsigned int matches = 0;

	for (struct dirent *file = files ? readdir(files) : NULL; file; file = readdir(files))
		if (!strcasecmp(file->d_name, name) && !matches++)
			match = xprintf("%s", file->d_name);
	if (matches == 1)
		strcpy(name, match);

	if (files)
		closedir(files);
	free(match);
	free(folder);
}

/* Sets *@path to the file that is found, or else to the name as it stands. */
static bool find_in(const char *folder, int length, const char *name, char **path)
{
	char *mended;

	/* A file named "-" is a file too. */
	*path = xprintf("%.*s%s%s", length, folder, strcmp(name, "-") ? "" : "./", name);
	if (!access(*path, F_OK))
		return true;

	mended = xprintf("%s", *path);
	for (char *part = mended + length; *part;) {
		char *end = part + strcspn(part, "/\\");
		bool more = *end;

		*end = '\0';
		mend_case(mended, part);
		*end = more ? '/' : '\0';
		part = end + more;
	}
	if (access(mended, F_OK)) {
		free(mended);
		return false;
	}
	free(*path);
	*path = mended;

	return true;
}

char *path_named_in(const char *file, const char *name)
{
	const char *slash = strrchr(file, '/'), *home = getenv("HOME");
	bool from_home = home && name[0] == '~' && (name[1] == '/' || name[1] == '\\');
	char *path;

	if (find_in(file, *name == '/' || !slash ? 0 : slash + 1 - file, name, &path) || !from_home)
		return path;

	free(path);
	find_in(home, strlen(home), name + 1, &path);

	return path;
}
