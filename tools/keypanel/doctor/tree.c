// SPDX-License-Identifier: GPL-2.0
/* Follows each of our device tree nodes to its bus, its device and its driver. */

#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "doctor/doctor.h"

#define OPEN_FOLDERS	16

static const struct {
	const char *compatible;
	const char *module;
	bool module_a_bus;
	enum device_kind kind;
} parts[] = {
	{ "e3,sd3624", "sd3624", true, DEVICE_SD3624 },
	{ "crameda,codisplay", "codisplay", false, DEVICE_CODISPLAY },
	{ "schurter,cds1", "cds1", true, DEVICE_CDS1 },
	{ "nkk,s02l", "nkk", false, DEVICE_NKK_KIT },
	{ "nkk,cl01", "nkk", false, DEVICE_NKK_CL01 },
};

static unsigned int kinds_found;

/* Returns the length, and leaves a NUL after it. */
static size_t read_property(const char *node, const char *name, char *value, size_t size)
{
	char *path = xprintf("%s/%s", node, name);
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t length = fd < 0 ? 0 : read(fd, value, size - 1);

	if (fd >= 0)
		close(fd);
	free(path);
	length = length < 0 ? 0 : length;
	value[length] = '\0';

	return length;
}

bool tree_is(const char *node, const char *part)
{
	char list[256];
	size_t length = read_property(node, "compatible", list, sizeof(list));

	return memmem(list, length, part, strlen(part));
}

bool tree_is_enabled(const char *node)
{
	char status[16];

	return !read_property(node, "status", status, sizeof(status)) || !strncmp(status, "ok", 2);
}

/* Finds the device that the kernel made of a node. Returns its bus, or NULL. */
static const char *find_device(const char *node, char device[PATH_MAX])
{
	static const char *const buses[] = { "serial", "i2c", "spi", "platform", "amba" };
	const char *bus = NULL;

	for (size_t i = 0; i < COUNT(buses) && !bus; i++) {
		glob_t links;

		find_paths(&links, "/sys/bus/%s/devices/*/of_node", buses[i]);
		for (size_t k = 0; k < links.gl_pathc && !bus; k++) {
			char *link = links.gl_pathv[k];

			/* A bus's controller shares the node of the device that drives it. */
			if (strstr(link, "/serial/devices/") && !strchr(link, '-'))
				continue;
			if (strstr(link, "/i2c/devices/i2c-"))
				continue;
			if (!realpath(link, device) || strcmp(device, node))
				continue;
			snprintf(device, PATH_MAX, "%.*s", (int)(strrchr(link, '/') - link), link);
			bus = buses[i];
		}
		globfree(&links);
	}

	return bus;
}

static bool report_same_address(const struct tree_node *node)
{
	char ours[16], theirs[16];
	size_t length = read_property(node->path, "reg", ours, sizeof(ours));
	bool found = false;
	glob_t others;

	find_paths(&others, "%s/*/reg", node->parent);
	for (size_t i = 0; i < others.gl_pathc && length && !found; i++) {
		char *other = others.gl_pathv[i];

		*strrchr(other, '/') = '\0';
		found = strcmp(other, node->path) && tree_is_enabled(other) &&
			read_property(other, "reg", theirs, sizeof(theirs)) == length &&
			!memcmp(ours, theirs, length);
		if (found) {
			finding(FINDING_FAULT, node->name, "%s has its address or chip select",
				other + strlen(TREE));
			add_notice("Give one of the two another, or take its overlay out of %s.",
				   config_path());
		}
	}
	globfree(&others);

	return found;
}

static void explain_absence(const struct tree_node *node)
{
	const char *bus = node->parent + strlen(TREE);
	char controller[PATH_MAX], tty[NAME_MAX + 1];

	if (!tree_is_enabled(node->parent)) {
		finding(FINDING_FAULT, node->name, "its bus, %s, is turned off", bus);
		add_notice("Take out the later line of %s that turns it off.", config_path());
	} else if (is_uart(node->parent) && tty_of_uart(node->parent, tty)) {
		finding(FINDING_FAULT, node->name,
			"its overlay was loaded at run time, when the UART was already /dev/%s",
			tty);
		add_notice("The kernel looks for serial devices only as a UART starts. Put the dtoverlay= line into %s and reboot, or until then use: sudo keypanel attach KIND /dev/%s",
			   config_path(), tty);
	} else if (*bus && (!find_device(node->parent, controller) ||
			    !path_exists("%s/driver", controller))) {
		finding(FINDING_FAULT, node->name, "its bus, %s, has no driver", bus);
		add_notice("\"sudo dmesg\" says why; often another overlay has the bus's pins.");
	} else if (!report_same_address(node)) {
		finding(FINDING_FAULT, node->name, "the kernel made no device of its node");
		add_notice("\"sudo dmesg\" says why. Check the overlay's address or chip select.");
	}
}

/* Gives @node the name of its keypanel device, and returns whether that is online. */
static bool take_name(struct tree_node *node, const char *device)
{
	char online[4] = "";
	glob_t found;

	find_paths(&found, "%s/keypanel/*", device);
	if (found.gl_pathc) {
		snprintf(node->name, sizeof(node->name), "%s", basename(found.gl_pathv[0]));
		sysfs_read(found.gl_pathv[0], "online", online, sizeof(online));
	}
	globfree(&found);

	return *online == '1';
}

static void examine_node(struct tree_node *node)
{
	char device[PATH_MAX], *module;
	bool crowded = false;
	const char *bus;

	if (!read_property(node->path, "label", node->name, sizeof(node->name)))
		snprintf(node->name, sizeof(node->name), "%s", node->path + strlen(TREE));
	if (!tree_is_enabled(node->path)) {
		finding(FINDING_NOTE, node->name, "its node in the device tree is disabled");
		return;
	}

	bus = find_device(node->path, device);
	if (is_uart(node->parent) && tree_is_enabled(node->parent))
		crowded = examine_uart(node, bus && take_name(node, device));
	if (!bus && !crowded)
		explain_absence(node);
	if (!bus || path_exists("%s/driver", device))
		return;

	if (node->module_a_bus)
		module = xprintf("%s-%s", node->module, strcmp(bus, "platform") ? bus : "gpio");
	else
		module = xprintf("%s", node->module);
	examine_driver(node->name, module, device);
	free(module);
}

static int visit(const char *path, const struct stat *status, int type, struct FTW *place)
{
	char *folder;

	if (type != FTW_F || strcmp(path + place->base, "compatible"))
		return 0;

	folder = xprintf("%.*s", place->base - 1, path);
	for (size_t i = 0; i < COUNT(parts); i++) {
		struct tree_node node = {
			folder, NULL, "", parts[i].module, parts[i].module_a_bus
		};

		if (!tree_is(folder, parts[i].compatible))
			continue;
		node.parent = xprintf("%.*s", (int)(strrchr(folder, '/') - folder), folder);
		kinds_found |= 1U << parts[i].kind;
		examine_node(&node);
		free(node.parent);
	}
	free(folder);

	return 0;
}

unsigned int examine_tree(void)
{
	nftw(TREE, visit, OPEN_FOLDERS, FTW_PHYS);

	return kinds_found;
}
