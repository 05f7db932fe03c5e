// SPDX-License-Identifier: GPL-2.0
/* Finds a device's files by looking, so that a new attribute is tested unasked. */

#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <keypanel/nkk.h>
#include <linux/fb.h>
#include <poll.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files.h"

static struct open_file *files_add(struct files *files, enum file_type type, const char *name,
				   int fd)
{
	struct open_file *file = &files->file[files->count];

	if (fd < 0)
		FAIL("opening %s: %s", name, strerror(errno));
	if (files->count++ == COUNT(files->file))
		FAIL("more than %zu files", COUNT(files->file));

	*file = (struct open_file){ .type = type, .fd = fd, .readable = true, .writable = true };
	snprintf(file->name, sizeof(file->name), "%.31s", name);
	return file;
}

static void add_attribute(struct files *files, int folder, const char *name)
{
	struct open_file *file;
	bool readable, writable;
	struct stat status;

	CHECK_ERRNO(fstatat(folder, name, &status, 0), 0);
	if (status.st_mode & 0002)
		FAIL("anybody may write %s", name);

	readable = status.st_mode & 0400;
	writable = status.st_mode & 0200;
	file = files_add(files, FILE_ATTRIBUTE, name,
			 openat(folder, name, !writable ? O_RDONLY : readable ? O_RDWR : O_WRONLY));
	file->readable = readable;
	file->writable = writable;
}

/* With @only, takes just the attributes whose names stand in it between blanks. */
static void add_folders(struct files *files, const char *pattern, const char *only)
{
	glob_t found;

	if (glob(pattern, GLOB_ONLYDIR, NULL, &found))
		return;

	for (size_t i = 0; i < found.gl_pathc; i++) {
		DIR *folder = opendir(found.gl_pathv[i]);
		const struct dirent *entry;

		while (folder && (entry = readdir(folder)))
			if (entry->d_type == DT_REG && strcmp(entry->d_name, "uevent") &&
			    (!only || strstr(only, text(" %s ", entry->d_name))))
				add_attribute(files, dirfd(folder), entry->d_name);
		if (folder)
			closedir(folder);
	}
	globfree(&found);
}

static void add_framebuffer(struct files *files, int fd)
{
	struct open_file *file = files_add(files, FILE_FB, "fb", fd);
	struct fb_fix_screeninfo fixed;

	CHECK_ERRNO(ioctl(fd, FBIOGET_FSCREENINFO, &fixed), 0);
	file->map_size = fixed.smem_len;
	file->map = mmap(NULL, file->map_size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	CHECK(file->map != MAP_FAILED);
}

void files_open(struct files *files, const char *name)
{
	size_t framebuffers = file_count(attr_path(name, "device/graphics/fb*"));

	files->count = 0;
	add_folders(files, attr_path(name, "."), NULL);
	add_folders(files, attr_path(name, "registers"), NULL);
	add_folders(files, attr_path(name, "device/leds/*"), NULL);
	add_folders(files, attr_path(name, "device/backlight/*"), NULL);
	add_folders(files, attr_path(name, "device/iio:device*"), " in_illuminance_raw label ");
	add_folders(files, attr_path(name, "device/graphics/*"), " bits_per_pixel blank pan ");
	add_folders(files, text("/sys/kernel/debug/keypanel/%s", name), NULL);
	files->attributes = files->count;
	CHECK_IN(files->attributes, 8, COUNT(files->file));

	if (file_exists(attr_path(name, "device/input")))
		files_add(files, FILE_INPUT, "input", input_open(name));
	for (unsigned int i = 0; i < framebuffers; i++)
		add_framebuffer(files, fb_open(name, i));
	if (file_exists(text("/dev/%s", name)))
		files_add(files, FILE_NODE, "node",
			  open(text("/dev/%s", name), O_RDWR | O_NONBLOCK));
}

unsigned int files_close_type(struct files *files, enum file_type type)
{
	unsigned int closed = 0;
	struct open_file *file;

	for_each_file(file, files) {
		if (file->type == type && file->fd >= 0) {
			close(file->fd);
			file->fd = -1;
			closed++;
		}
	}

	return closed;
}

void files_close(struct files *files)
{
	struct open_file *file;

	for_each_file(file, files) {
		if (file->fd >= 0)
			close(file->fd);
		if (file->map)
			munmap(file->map, file->map_size);
	}
	files->count = 0;
}

static void check_stale(const struct open_file *file)
{
	struct pollfd watch = { file->fd, POLLIN, 0 };
	union {
		struct nkk_info info;
		char text[64];
	} out;

	switch (file->type) {
	case FILE_ATTRIBUTE:
		/* debugfs has an error of its own. */
		if (file->writable)
			CHECK_ERRNO(pwrite(file->fd, "1", 1, 0), ENODEV);
		else if (strcmp(file->name, "stats"))
			CHECK_ERRNO(pread(file->fd, &out, sizeof(out), 0), ENODEV);
		break;
	case FILE_FB:
		CHECK_ERRNO(pwrite(file->fd, "1", 1, 0), ENODEV);
		CHECK_ERRNO(fsync(file->fd), ENODEV);
		CHECK_ERRNO(ioctl(file->fd, FBIOBLANK, FB_BLANK_UNBLANK), ENODEV);
		file->map[file->map_size - 1] ^= 1;
		break;
	case FILE_NODE:
		CHECK_ERRNO(ioctl(file->fd, NKK_IOC_GET_INFO, &out), ENODEV);
		__attribute__((__fallthrough__));
	case FILE_INPUT:
		CHECK_EQ(poll(&watch, 1, 0), 1);
		CHECK(watch.revents & POLLHUP);
		CHECK_ERRNO(read(file->fd, &out, sizeof(out)), ENODEV);
		break;
	}
}

void files_check_stale(struct files *files)
{
	struct open_file *file;

	for_each_file(file, files)
		if (file->fd >= 0)
			check_stale(file);
}
