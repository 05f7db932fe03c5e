// SPDX-License-Identifier: GPL-2.0
/* Programs that use a device in every proper way, and carry on after any error. */

#include <keypanel/nkk.h>
#include <linux/fb.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "users.h"

#define PAUSE_US	6000

/* An attribute that is not here gets back what it gave, or else 1. */
static const struct {
	const char *attribute;
	const char *values[3];
} changes[] = {
	{ "message", { "21.5", "a text that scrolls", "" } },
	{ "scroll_step_ms", { "0", "20", "500" } },
	{ "scene", { "image 2 1@5,5", "menu 1 0 snap", "video 1 loop" } },
	{ "brightness", { "0", "7", "15" } },
	{ "multi_intensity", { "127 0 0", "0 127 40", "20 20 20" } },
	{ "trigger", { "none", "timer", "heartbeat" } },
	{ "image1", { "1", "2", "300" } },
	{ "image2", { "1", "2", "300" } },
	{ "playback", { "0", "0", "1" } },
	{ "invert", { "0", "1", "1" } },
	{ "dim", { "0", "1", "1" } },
	{ "screen_saver", { "0", "1", "1" } },
	{ "group", { "0", "1", "15" } },
	{ "refresh_ms", { "0", "2000", "60000" } },
	{ "idle_timeout", { "0", "1", "600" } },
	{ "bl_power", { "0", "0", "4" } },
	{ "blank", { "0", "0", "4" } },
	{ "bits_per_pixel", { "1", "16", "32" } },
};

static unsigned long *calls;

static bool use_attribute(const struct open_file *file)
{
	char value[4096] = "1";
	ssize_t len = 1;

	for (size_t i = 0; file->writable && i < COUNT(changes); i++) {
		if (!strcmp(file->name, changes[i].attribute)) {
			const char *line = text("%s\n", changes[i].values[test_random(3)]);

			return pwrite(file->fd, line, strlen(line), 0) > 0;
		}
	}

	if (file->readable)
		len = pread(file->fd, value, sizeof(value), 0);
	return len > 0 && (!file->writable || pwrite(file->fd, value, (size_t)len, 0) > 0);
}

static bool use_framebuffer(const struct open_file *file)
{
	uint32_t pixels = test_random(UINT32_MAX);

	switch (test_random(8)) {
	case 0:
		return !fsync(file->fd);
	case 1:
		return !ioctl(file->fd, FBIOBLANK, test_random(2) * FB_BLANK_POWERDOWN);
	case 2:
		return pread(file->fd, &pixels, sizeof(pixels), 0) > 0;
	case 3:
	case 4:
		return pwrite(file->fd, &pixels, sizeof(pixels), test_random(100)) > 0;
	default:
		file->map[test_random((uint32_t)file->map_size)] = (uint8_t)pixels;
		return true;
	}
}

static bool use_node(const struct open_file *file)
{
	static uint8_t pixels[6144];
	uint16_t slot = (uint16_t)(1 + test_random(500));
	struct nkk_picture picture = { (uintptr_t)pixels, sizeof(pixels), NKK_FORMAT_64X48, slot };
	struct nkk_attributes block = { .address = slot };
	struct nkk_show show = { { slot, slot } };
	struct nkk_info info;

	switch (test_random(32)) {
	case 0:
		return !ioctl(file->fd, NKK_IOC_READ_PICTURE, &picture);
	case 1:
		return !ioctl(file->fd, NKK_IOC_WRITE_PICTURE, &picture);
	case 2 ... 11:
		return !ioctl(file->fd, NKK_IOC_READ_ATTRIBUTES, &block);
	case 12 ... 21:
		return !ioctl(file->fd, NKK_IOC_SHOW, &show);
	default:
		return !ioctl(file->fd, NKK_IOC_GET_INFO, &info);
	}
}

static bool use(const struct open_file *file)
{
	unsigned int key[] = { 0, KEY_A + test_random(9) };

	switch (file->type) {
	case FILE_ATTRIBUTE:
		return use_attribute(file);
	case FILE_FB:
		return use_framebuffer(file);
	case FILE_NODE:
		return use_node(file);
	default:
		return !ioctl(file->fd, EVIOCSKEYCODE, key);
	}
}

static void use_range(const struct files *files, unsigned int first, unsigned int end)
{
	for (;;) {
		if (use(&files->file[first + test_random(end - first)]))
			__atomic_add_fetch(calls, 1, __ATOMIC_RELAXED);
		sleep_us(test_random(PAUSE_US));
	}
}

static void use_attributes(void *arg)
{
	const struct files *files = arg;

	use_range(files, 0, files->attributes);
}

/* A device with no nodes gets a second writer of attributes. */
static void use_nodes(void *arg)
{
	const struct files *files = arg;

	use_range(files, files->count > files->attributes ? files->attributes : 0, files->count);
}

static void watch_everything(void *arg)
{
	struct files *files = arg;
	struct pollfd watches[COUNT(files->file)];
	char data[256];

	for (unsigned int i = 0; i < files->count; i++) {
		const struct open_file *file = &files->file[i];

		/* These two cannot be polled, and would always be ready. */
		watches[i].fd = file->type == FILE_FB || !file->readable ? -1 : file->fd;
		watches[i].events = file->type == FILE_ATTRIBUTE ? POLLPRI : POLLIN;
	}

	while (poll(watches, files->count, -1) >= 0) {
		for (unsigned int i = 0; i < files->count; i++) {
			int fd = watches[i].fd;

			if (watches[i].revents &&
			    (i < files->attributes ? pread(fd, data, sizeof(data), 0) :
						     read(fd, data, sizeof(data))) < 0 &&
			    errno != EAGAIN)
				watches[i].fd = -1;
		}
		sleep_us(PAUSE_US);
	}
}

void users_start(struct users *users, struct files *files)
{
	if (!calls)
		calls = mmap(NULL, sizeof(*calls), PROT_READ | PROT_WRITE,
			     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	CHECK(calls != MAP_FAILED);

	users->pids[0] = child_start(watch_everything, files);
	users->pids[1] = child_start(use_attributes, files);
	users->pids[2] = child_start(use_nodes, files);
}

void users_stop(const struct users *users)
{
	for (size_t i = 0; i < COUNT(users->pids); i++)
		child_stop(users->pids[i]);
}

unsigned long users_calls(void)
{
	return *calls;
}
