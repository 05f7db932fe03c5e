// SPDX-License-Identifier: GPL-2.0
/* Reads whole files within a limit, and replaces them atomically. */

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"

#define FIRST_READ	65536

void blob_append(struct blob *blob, const void *data, size_t size)
{
	blob->data = xresize(blob->data, blob->size + size, 1);
	memcpy(blob->data + blob->size, data, size);
	blob->size += size;
}

/* This and the others that return an int give 0 or an errno. */
static int read_all(int fd, size_t limit, struct blob *blob)
{
	struct stat info;
	ssize_t count;
	size_t room;

	if (fstat(fd, &info))
		return errno;
	if ((uint64_t)info.st_size > limit && S_ISREG(info.st_mode))
		return EFBIG;

	room = S_ISREG(info.st_mode) ? info.st_size + 1 : FIRST_READ;
	blob->data = xalloc(room, 1);
	while ((count = TEMP_FAILURE_RETRY(read(fd, blob->data + blob->size,
						room - blob->size))) > 0) {
		blob->size += count;
		if (blob->size > limit)
			return EFBIG;
		if (blob->size == room) {
			room = room > limit / 2 ? limit + 1 : room * 2;
			blob->data = xresize(blob->data, room, 1);
		}
	}
	blob->data[blob->size] = 0;

	return count < 0 ? errno : 0;
}

enum status file_load(const char *path, size_t limit, struct blob *blob)
{
	int fd = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
	int error = errno;

	*blob = (struct blob) {};
	if (fd >= 0) {
		error = read_all(fd, limit, blob);
		close(fd);
		if (!error)
			return STATUS_OK;
	}

	free(blob->data);
	*blob = (struct blob) {};
	if (error == EFBIG)
		return fail(STATUS_BAD_INPUT, "%s: larger than the limit of %zu bytes", path,
			    limit);

	return fail(error == EACCES ? STATUS_DENIED : STATUS_BAD_INPUT, "%s: %s", path,
		    strerror(error));
}

static int write_all(int fd, const uint8_t *data, size_t size)
{
	while (size) {
		ssize_t count = TEMP_FAILURE_RETRY(write(fd, data, size));

		if (count <= 0)
			return count ? errno : ENOSPC;
		data += count;
		size -= count;
	}

	return 0;
}

static int write_in_place(const char *path, const void *data, size_t size)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC), error;

	if (fd < 0)
		return errno;

	error = write_all(fd, data, size);

	return close(fd) && !error ? errno : error;
}

/* Some file systems keep no owner or mode, and only root can give a file away. */
static void inherit_access(int fd, const char *path)
{
	mode_t mask = umask(0);
	struct stat old;

	umask(mask);
	if (stat(path, &old))
		fchmod(fd, 0666 & ~mask);
	else if (!fchown(fd, old.st_uid, old.st_gid) || errno == EPERM)
		fchmod(fd, old.st_mode & 0777);
}

static void sync_folder(const char *folder)
{
	int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
}

static int replace(const char *path, const char *folder, const void *data, size_t size)
{
	char *temporary = xprintf("%s/.keypanel-XXXXXX", folder);
	sigset_t all, before;
	int fd, error;

	/* Ctrl-C would leave the temporary file behind. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);

	fd = mkostemp(temporary, O_CLOEXEC);
	error = errno;
	if (fd >= 0) {
		inherit_access(fd, path);
		error = write_all(fd, data, size);
		if (!error && fsync(fd))
			error = errno;
		if (close(fd) && !error)
			error = errno;
		if (!error && rename(temporary, path))
			error = errno;
		if (error)
			unlink(temporary);
		else
			sync_folder(folder);
	}

	sigprocmask(SIG_SETMASK, &before, NULL);
	free(temporary);

	return error;
}

/* With no @data it only looks whether it could. A link stays, and its target is replaced. */
static int save(const char *path, const void *data, size_t size)
{
	char *target, *copy, *folder;
	struct stat info;
	int error;

	if (!strcmp(path, "-"))
		return write_all(STDOUT_FILENO, data, size);

	if (!stat(path, &info)) {
		if (S_ISDIR(info.st_mode))
			return EISDIR;
		if (access(path, W_OK))
			return errno;
		if (!S_ISREG(info.st_mode))
			return data ? write_in_place(path, data, size) : 0;
	} else if (errno != ENOENT || !*path || path[strlen(path) - 1] == '/') {
		return errno;
	}

	target = realpath(path, NULL) ?: xprintf("%s", path);
	copy = xprintf("%s", target);
	folder = dirname(copy);
	if (data)
		error = replace(target, folder, data, size);
	else
		error = access(folder, W_OK | X_OK) ? errno : 0;
	free(copy);
	free(target);

	return error;
}

static enum status saved(const char *path, int error)
{
	if (!error)
		return STATUS_OK;

	return fail(error == EACCES || error == EPERM ? STATUS_DENIED : STATUS_FAILED,
		    "cannot write %s: %s", path, strerror(error));
}

enum status file_can_save(const char *path)
{
	return saved(path, save(path, NULL, 0));
}

enum status file_save(const char *path, const void *data, size_t size)
{
	return saved(path, save(path, data ?: "", size));
}

static char *free_name(const char *path)
{
	for (unsigned int number = 1;; number++) {
		char *name = xprintf("%s.~%u~", path, number);
		struct stat info;

		if (lstat(name, &info))
			return name;
		free(name);
	}
}

enum status file_save_keeping_old(const char *path, const void *data, size_t size)
{
	char *target = strcmp(path, "-") ? realpath(path, NULL) : NULL, *kept;
	enum status status;
	struct stat old;

	if (!target || stat(target, &old) || !S_ISREG(old.st_mode) || !old.st_size ||
	    file_holds(target, data, size)) {
		free(target);
		return file_save(path, data, size);
	}

	/* FAT has no links. */
	kept = free_name(target);
	if (link(target, kept) && rename(target, kept))
		status = saved(kept, errno);
	else
		status = file_save(target, data, size);

	if (!status)
		note("what %s held before is kept as %s", path, kept);
	else if (!rename(kept, target))
		unlink(kept);
	free(kept);
	free(target);

	return status;
}

bool file_holds(const char *path, const void *data, size_t size)
{
	uint8_t piece[BUFSIZ];
	struct stat info;
	size_t same = 0;
	FILE *file;

	if (stat(path, &info) || !S_ISREG(info.st_mode) || (uint64_t)info.st_size != size)
		return false;

	file = fopen(path, "re");
	if (!file)
		return false;

	while (same < size) {
		size_t count = MIN(sizeof(piece), size - same);

		if (fread(piece, 1, count, file) != count ||
		    memcmp(piece, (const uint8_t *)data + same, count))
			break;
		same += count;
	}
	fclose(file);

	return same == size;
}

bool file_is_same(const char *path, const char *other)
{
	struct stat a, b;

	return !stat(path, &a) && !stat(other, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
