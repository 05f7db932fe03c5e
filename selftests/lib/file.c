// SPDX-License-Identifier: GPL-2.0
/* Small files, and the attributes of keypanel devices. */

#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device.h"
#include "internal.h"

#define FILE_MAX	65536

int file_try_read(const char *path, const char **value)
{
	static __thread char data[FILE_MAX];
	int fd = open(path, O_RDONLY | O_CLOEXEC), error;
	size_t len = 0;
	ssize_t got;

	if (fd < 0)
		return errno;

	while ((got = read(fd, data + len, sizeof(data) - len)) > 0)
		len += (size_t)got;
	error = got < 0 ? errno : 0;
	close(fd);

	if (!error && value)
		*value = text_keep(strndup(data, len));
	return error;
}

int file_try_write(const char *path, const void *data, size_t len)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC), error;

	if (fd < 0)
		return errno;

	error = write(fd, data, len) < 0 ? errno : 0;
	close(fd);
	return error;
}

const char *file_read(const char *path)
{
	const char *value = NULL;
	int error = file_try_read(path, &value);

	if (error || !value)
		FAIL("reading %s: %s", path, strerror(error));
	return value;
}

void file_write(const char *path, const char *value)
{
	int error = file_try_write(path, value, strlen(value));

	if (error)
		FAIL("writing \"%.200s\" to %s: %s", value, path, strerror(error));
}

bool file_exists(const char *path)
{
	return !access(path, F_OK);
}

const char *file_find(const char *pattern)
{
	const char *first;
	glob_t matches;

	if (glob(pattern, 0, NULL, &matches))
		return NULL;

	first = text("%s", matches.gl_pathv[0]);
	globfree(&matches);
	return first;
}

const char *attr_path(const char *name, const char *attr)
{
	return text("/sys/class/keypanel/%s/%s", name, attr);
}

const char *attr_read(const char *name, const char *attr)
{
	return file_read(attr_path(name, attr));
}

int64_t attr_number(const char *name, const char *attr)
{
	return text_number(attr_read(name, attr), attr);
}

void attr_write(const char *name, const char *attr, const char *fmt, ...)
{
	va_list args;
	char *value;

	va_start(args, fmt);
	value = text_format(fmt, args);
	va_end(args);

	file_write(attr_path(name, attr), value);
	free(value);
}

int attr_try_write(const char *name, const char *attr, const char *value)
{
	return file_try_write(attr_path(name, attr), value, strlen(value));
}

/* Reading an attribute is what makes poll() wait for its next change. */
static void attr_rearm(int fd)
{
	char value[64];

	if (pread(fd, value, sizeof(value), 0) < 0 && errno == EBADF)
		FAIL("%d is no open attribute", fd);
}

int attr_watch(const char *name, const char *attr)
{
	int fd = open(attr_path(name, attr), O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		FAIL("opening %s of %s: %s", attr, name, strerror(errno));
	attr_rearm(fd);
	return fd;
}

bool attr_changed(int fd, unsigned int ms)
{
	struct pollfd watch = { fd, POLLPRI, 0 };

	if (poll(&watch, 1, (int)ms) != 1)
		return false;
	attr_rearm(fd);
	return true;
}

size_t file_count(const char *pattern)
{
	glob_t found;
	size_t count;

	if (glob(pattern, 0, NULL, &found))
		return 0;

	count = found.gl_pathc;
	globfree(&found);
	return count;
}
