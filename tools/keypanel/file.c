// SPDX-License-Identifier: GPL-2.0
/* Reads whole files within a limit, and replaces them atomically. */

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file.h"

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

bool file_is_same(const char *path, const char *other)
{
	struct stat a, b;

	return !stat(path, &a) && !stat(other, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
