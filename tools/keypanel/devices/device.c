// SPDX-License-Identifier: GPL-2.0
/* Finds devices and their nodes through sysfs, so that it needs no udev rule. */

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "devices/device.h"

const char *const device_kind_names[DEVICE_KINDS + 1] = {
	[DEVICE_UNKNOWN] = "unknown",
	[DEVICE_SD3624] = "sd3624",
	[DEVICE_CODISPLAY] = "codisplay",
	[DEVICE_CDS1] = "cds1",
	[DEVICE_NKK_KIT] = "nkk-kit",
	[DEVICE_NKK_CL01] = "nkk-cl01",
};

static const struct {
	const char *word;	/* in the attribute "model" */
	enum device_kind kind;
} models[] = {
	{ "SD3624", DEVICE_SD3624 },
	{ "Codisplay", DEVICE_CODISPLAY },
	{ "CDS1", DEVICE_CDS1 },
	{ "S02L", DEVICE_NKK_KIT },
	{ "CL01", DEVICE_NKK_CL01 },
};

static const struct {
	const char *pattern;	/* below the bound device */
	const char *folder;	/* NULL for a folder in sysfs */
	const char *noun;
} nodes[] = {
	[NODE_INPUT] = { "input/input*/event*", "/dev/input", "input device" },
	[NODE_FB] = { "graphics/fb*", "/dev", "framebuffer" },
	[NODE_NKK] = { "misc/*", "/dev", "NKK controller's node" },
	[NODE_IIO] = { "iio:device*", NULL, "light sensor" },
	[NODE_BACKLIGHT] = { "backlight/*", NULL, "backlight" },
	[NODE_LED] = { "leds/*", NULL, "LED" },
};

static int open_in(const char *folder, const char *attribute, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", folder, attribute);

	return open(path, flags | O_CLOEXEC);
}

int sysfs_read(const char *folder, const char *attribute, char *value, size_t size)
{
	int fd = open_in(folder, attribute, O_RDONLY), error;
	ssize_t count;

	value[0] = 0;
	if (fd < 0)
		return errno;

	count = read(fd, value, size - 1);
	error = count < 0 ? errno : 0;
	close(fd);
	if (count > 0)
		value[count - (value[count - 1] == '\n')] = 0;

	return error;
}

int sysfs_write(const char *folder, const char *attribute, const char *value)
{
	int fd = open_in(folder, attribute, O_WRONLY), error;
	ssize_t count;

	if (fd < 0)
		return errno;

	/* An empty write would not reach the driver. */
	if (!*value)
		value = "\n";
	count = write(fd, value, strlen(value));
	error = count < 0 ? errno : (size_t)count < strlen(value) ? E2BIG : 0;
	close(fd);

	return error;
}

int device_read(const struct device *device, const char *attribute, char *value, size_t size)
{
	char folder[sizeof(DEVICE_CLASS) + sizeof(device->name)];

	snprintf(folder, sizeof(folder), DEVICE_CLASS "/%s", device->name);

	return sysfs_read(folder, attribute, value, size);
}

int device_write(const struct device *device, const char *attribute, const char *value)
{
	char folder[sizeof(DEVICE_CLASS) + sizeof(device->name)];

	snprintf(folder, sizeof(folder), DEVICE_CLASS "/%s", device->name);

	return sysfs_write(folder, attribute, value);
}

bool device_is(const struct device *device, const char *attribute, const char *value)
{
	char found[256];

	return !device_read(device, attribute, found, sizeof(found)) && !strcmp(found, value);
}

long device_counter(const struct device *device, const char *name)
{
	char *folder = xprintf("/sys/kernel/debug/keypanel/%s", device->name);
	char lines[1024], *rest = lines;
	long count = -1;

	sysfs_read(folder, "stats", lines, sizeof(lines));
	free(folder);
	while (rest && count < 0) {
		char *line = strsep(&rest, "\n");

		if (!strcmp(strsep(&line, " "), name) && line)
			count = strtol(line, NULL, 10);
	}

	return count;
}

static bool describe(const char *name, struct device *device)
{
	char dim[4];
	int error;

	*device = (struct device) {};
	if (strlen(name) >= sizeof(device->name) || name[0] == '.' || strchr(name, '/'))
		return false;

	memcpy(device->name, name, strlen(name) + 1);
	error = device_read(device, "model", device->model, sizeof(device->model));
	/* An NKK controller that has never answered has not said which it is. */
	if (error == ENODATA)
		strcpy(device->model,
		       device_read(device, "dim", dim, sizeof(dim)) ? "S02L1/S02L2" : "CL01");
	else if (error)
		return false;

	for (size_t i = 0; i < COUNT(models); i++)
		if (strcasestr(device->model, models[i].word))
			device->kind = models[i].kind;

	return true;
}

struct device *device_list(size_t *count)
{
	struct dirent **entries = NULL;
	int found = scandir(DEVICE_CLASS, &entries, NULL, versionsort);
	struct device *devices = xalloc(found > 0 ? found : 0, sizeof(*devices));

	*count = 0;
	for (int i = 0; i < found; i++) {
		*count += describe(entries[i]->d_name, &devices[*count]);
		free(entries[i]);
	}
	free(entries);

	return devices;
}

enum status device_find(const char *name, struct device *device)
{
	struct device *devices;
	char *names, *end;
	size_t count;

	if (describe(name, device))
		return STATUS_OK;

	devices = device_list(&count);
	names = xalloc(count + 1, sizeof(device->name) + 2);
	end = names;
	for (size_t i = 0; i < count; i++)
		end += sprintf(end, "%s%s", i ? ", " : "", devices[i].name);

	if (count)
		message_send(MESSAGE_ERROR, "no device \"%s\"; there %s %s", name,
			     count > 1 ? "are" : "is only", names);
	else
		message_send(MESSAGE_ERROR,
			     "no device \"%s\", nor any other; try \"keypanel doctor\"", name);
	free(names);
	free(devices);

	return STATUS_NO_DEVICE;
}

enum status device_need_online(const struct device *device)
{
	char value[512];

	if (device_is(device, "online", "1"))
		return STATUS_OK;

	device_read(device, "offline_cause", value, sizeof(value));

	return fail(STATUS_NO_DEVICE, "%s is offline: %s", device->name,
		    *value ? value : "try \"keypanel doctor\"");
}

enum status device_state_sent(const struct device *device)
{
	enum status status = device_need_online(device);

	if (status)
		return fail(status, "the driver keeps this, and sends it when the device returns");

	return STATUS_OK;
}

static const char *meaning(int error)
{
	switch (error) {
	case EACCES:
		return "permission denied; be root, or in the group keypanel";
	case EPERM:
		return "only root may";
	case ENODEV:
		return "the device was removed";
	case ENOTCONN:
		return "the device is offline; try \"keypanel doctor\"";
	case ETIMEDOUT:
		return "the device did not answer";
	case ECONNRESET:
		return "the device restarted meanwhile";
	case EREMOTEIO:
		return "the device refused it";
	case EPROTO:
		return "the device's reply made no sense";
	case EOPNOTSUPP:
		return "the device lacks that feature";
	default:
		return strerror(error);
	}
}

enum status device_failed(const struct device *device, const char *what, int error)
{
	message_send(MESSAGE_ERROR, "%s: cannot %s: %s", device->name, what, meaning(error));

	return status_of_errno(error);
}

/* By the framebuffer's ID, where there is one: its number depends on which were free. */
static int compare_nodes(const void *a, const void *b)
{
	const char *first = *(char *const *)a, *second = *(char *const *)b;
	char first_id[64], second_id[64];

	sysfs_read(first, "name", first_id, sizeof(first_id));
	sysfs_read(second, "name", second_id, sizeof(second_id));

	return strverscmp(first_id, second_id) ?: strverscmp(first, second);
}

void device_glob(const struct device *device, enum node_type type, glob_t *found)
{
	char *pattern = xprintf(DEVICE_CLASS "/%s/device/%s", device->name, nodes[type].pattern);

	*found = (glob_t) {};
	glob(pattern, GLOB_NOSORT, NULL, found);
	free(pattern);
}

size_t device_node_count(const struct device *device, enum node_type type)
{
	glob_t found;
	size_t count;

	device_glob(device, type, &found);
	count = found.gl_pathc;
	globfree(&found);

	return count;
}

bool device_node(const struct device *device, enum node_type type, unsigned int index,
		 char path[PATH_MAX])
{
	glob_t found;
	bool exists;

	device_glob(device, type, &found);
	exists = index < found.gl_pathc;
	if (exists)
		qsort(found.gl_pathv, found.gl_pathc, sizeof(*found.gl_pathv), compare_nodes);
	if (exists && nodes[type].folder)
		snprintf(path, PATH_MAX, "%s/%s", nodes[type].folder,
			 type == NODE_NKK ? device->name : basename(found.gl_pathv[index]));
	else if (exists)
		snprintf(path, PATH_MAX, "%s", found.gl_pathv[index]);
	globfree(&found);

	return exists;
}

enum status device_open(const struct device *device, enum node_type type, unsigned int index,
			int flags, int *fd)
{
	char path[PATH_MAX];
	int error;

	*fd = -1;
	if (!device_node(device, type, index, path))
		return fail(STATUS_UNSUPPORTED, "%s (%s) has no %s", device->name, device->model,
			    nodes[type].noun);

	*fd = open(path, flags | O_CLOEXEC);
	if (*fd >= 0)
		return STATUS_OK;

	error = errno;
	message_send(MESSAGE_ERROR, "%s: cannot open %s: %s", device->name, path, meaning(error));

	return status_of_errno(error);
}
