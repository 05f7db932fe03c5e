// SPDX-License-Identifier: GPL-2.0
/* keypanel list */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/command.h"
#include "devices/device.h"

static const char *const node_names[] = {
	[NODE_INPUT] = "input",
	[NODE_FB] = "framebuffers",
	[NODE_NKK] = "store",
	[NODE_IIO] = "iio",
	[NODE_BACKLIGHT] = "backlight",
	[NODE_LED] = "leds",
};

/* The bits a pixel of the framebuffer at @node, or 0 if it has just gone. */
static unsigned long depth_of(const char *node)
{
	char folder[PATH_MAX], value[16];

	snprintf(folder, sizeof(folder), "/sys/class/graphics/%s", basename(node));
	if (sysfs_read(folder, "bits_per_pixel", value, sizeof(value)))
		return 0;

	return strtoul(value, NULL, 10);
}

static void print_json_attribute(const struct device *device, const char *attribute)
{
	char value[512];

	printf("    \"%s\": ", attribute);
	if (device_read(device, attribute, value, sizeof(value)) || !*value)
		fputs("null", stdout);
	else
		put_json(value, stdout);
	puts(",");
}

static void print_json(const struct device *device)
{
	char path[PATH_MAX];

	fputs("  {\n    \"name\": ", stdout);
	put_json(device->name, stdout);
	printf(",\n    \"kind\": \"%s\",\n", device_kind_names[device->kind]);
	print_json_attribute(device, "model");
	printf("    \"online\": %s,\n", device_is(device, "online", "1") ? "true" : "false");
	print_json_attribute(device, "offline_cause");
	print_json_attribute(device, "firmware_version");
	print_json_attribute(device, "serial_number");

	fputs("    \"depths\": [", stdout);
	for (unsigned int i = 0; device_node(device, NODE_FB, i, path); i++)
		printf("%s%lu", i ? ", " : "", depth_of(path));
	puts("],");

	for (size_t type = 0; type < COUNT(node_names); type++) {
		printf("    \"%s\": [", node_names[type]);
		for (unsigned int i = 0; device_node(device, type, i, path); i++) {
			fputs(i ? ", " : "", stdout);
			put_json(path, stdout);
		}
		puts(type + 1 < COUNT(node_names) ? "]," : "]");
	}
	fputs("  }", stdout);
}

static void print_row(const struct device *device, int name_width, int model_width)
{
	char path[PATH_MAX];
	const char *gap;

	printf("%-*s  %-*s  ", name_width, device->name, model_width, device->model);
	gap = device_is(device, "online", "1") ? "   " : "  ";
	fputs(gap[2] ? "online" : "offline", stdout);
	for (int type = NODE_INPUT; type <= NODE_NKK; type++) {
		for (unsigned int i = 0; device_node(device, type, i, path); i++) {
			printf("%s%s", gap, path);
			/* A program takes each word of this column for a path. */
			if (type == NODE_FB && isatty(STDOUT_FILENO))
				printf(" (depth %lu)", depth_of(path));
			gap = " ";
		}
	}
	putchar('\n');
}

static void print_table(const struct device *devices, size_t count)
{
	size_t name_width = strlen("NAME"), model_width = strlen("MODEL");

	if (!count) {
		note("there is no device; \"keypanel doctor\" looks for the cause");
		return;
	}

	for (size_t i = 0; i < count; i++) {
		if (strlen(devices[i].name) > name_width)
			name_width = strlen(devices[i].name);
		if (strlen(devices[i].model) > model_width)
			model_width = strlen(devices[i].model);
	}
	printf("%-*s  %-*s  STATE    NODES\n", (int)name_width, "NAME", (int)model_width, "MODEL");
	for (size_t i = 0; i < count; i++)
		print_row(&devices[i], (int)name_width, (int)model_width);
}

static enum status run_list(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, 'j' },
		{}
	};
	struct device *devices;
	bool json = false;
	size_t count;

	while (next_option(argc, argv, options) != -1)
		json = true;
	if (need_arguments(argc, 0, 0))
		return STATUS_USAGE;

	devices = device_list(&count);
	if (json) {
		putchar('[');
		for (size_t i = 0; i < count; i++) {
			puts(i ? "," : "");
			print_json(&devices[i]);
		}
		puts(count ? "\n]" : "]");
	} else {
		print_table(devices, count);
	}
	free(devices);

	return STATUS_OK;
}

const struct command list_command = {
	.name = "list",
	.arguments = "[--json]",
	.summary = "list the devices and their nodes",
	.help =
"  --json  an array of objects, with versions, LEDs and the cause of being offline\n"
"\n"
"A terminal and --json also get each framebuffer's depth, in bits a pixel.\n"
"\n"
"Example:\n"
"  keypanel list --json | jq -r '.[] | select(.online | not) | .name'\n",
	.run = run_list,
};
