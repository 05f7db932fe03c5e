// SPDX-License-Identifier: GPL-2.0
/* keypanel doctor: the faults of Documentation/troubleshooting.md, from config.txt to the wire. */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "doctor/doctor.h"

static const char rs232_levels[] =
	"it speaks RS232, so it needs a converter such as a MAX3232; "
	"wired straight to the header it can destroy the Pi";

static const struct wiring {
	const char *levels;
	bool cannot_answer;
} wirings[DEVICE_KINDS] = {
	[DEVICE_SD3624] = {
		"the key needs 3.5 V for high, so a Pi needs a level shifter on clock and data",
		true
	},
	[DEVICE_CODISPLAY].levels = rs232_levels,
	[DEVICE_CDS1].levels =
		"all its pins are 3.3 V, its \"RS232\" too, so use no RS232 converter and no 5 V",
	[DEVICE_NKK_KIT].levels =
		"the UART connector of an S02L2 is 3.3 V, so use no RS232 converter",
	[DEVICE_NKK_CL01].levels = rs232_levels,
};

static finding_reader reader;
static unsigned int faults;

void finding(enum severity severity, const char *subject, const char *fmt, ...)
{
	char *text, *whole;
	va_list args;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	whole = xprintf("%s: %s", subject, text);
	reader(severity, whole);
	faults += severity == FINDING_FAULT;
	free(whole);
	free(text);
}

void add_notice(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	reader(FINDING_ADVICE, text);
	free(text);
}

void find_paths(glob_t *found, const char *fmt, ...)
{
	va_list args;
	char *pattern;

	va_start(args, fmt);
	pattern = xvprintf(fmt, args);
	va_end(args);

	*found = (glob_t){};
	glob(pattern, GLOB_BRACE, NULL, found);
	free(pattern);
}

bool file_has(const char *path, const char *start, const char *text)
{
	FILE *file = fopen(path, "re");
	bool found = false;
	char *line = NULL;
	size_t room;

	while (file && !found && getline(&line, &room, file) >= 0)
		found = !strncmp(line, start, strlen(start)) && strstr(line, text);
	free(line);
	if (file)
		fclose(file);

	return found;
}

bool path_exists(const char *fmt, ...)
{
	va_list args;
	bool exists;
	char *path;

	va_start(args, fmt);
	path = xvprintf(fmt, args);
	va_end(args);

	exists = !access(path, F_OK);
	free(path);

	return exists;
}

static void examine_device(const struct device *device)
{
	const struct wiring *wiring = &wirings[device->kind];
	bool online = device_is(device, "online", "1");
	char cause[512];

	examine_attachment(device);
	if (online) {
		finding(FINDING_OK, device->name, "%s, online", device->model);
	} else {
		device_read(device, "offline_cause", cause, sizeof(cause));
		finding(FINDING_FAULT, device->name, "%s, offline: %s", device->model, cause);
		examine_silence(device);
	}

	/* Levels cannot be measured from here, and an SD3624 is online whatever it hears. */
	if (wiring->levels && !online)
		add_notice("Check the logic levels: %s.", wiring->levels);
	else if (wiring->cannot_answer)
		add_notice("A key cannot answer, so it counts as online. If it stays dark or shows stray pixels, check the logic levels: %s.",
			   wiring->levels);
}

static void explain_emptiness(void)
{
	finding(FINDING_FAULT, "system", "no overlay describes a device, and none is attached");
	add_notice("Add a line such as dtoverlay=codisplay to %s, and reboot. /usr/lib/keypanel/overlays/README lists the overlays.",
		   config_path());
}

unsigned int doctor_examine(char *const *names, finding_reader read_finding)
{
	unsigned int kinds, lines;
	bool missing;
	struct device *devices;
	size_t count;

	reader = read_finding;
	faults = 0;
	devices = device_list(&count);

	kinds = examine_tree();
	lines = examine_config(kinds);
	missing = !kinds && !lines && !count;
	if (missing)
		explain_emptiness();
	for (size_t i = 0; i < count; i++)
		examine_device(&devices[i]);
	for (; *names; names++) {
		size_t known = 0;

		while (known < count && strcmp(devices[known].name, *names))
			known++;
		if (known < count)
			continue;
		missing = true;
		finding(FINDING_FAULT, *names, "no device has this name");
		add_notice("An overlay's label= gives the name, and so does attach --label.");
	}
	examine_usb_ports(missing);
	examine_installation();
	examine_access(devices, count);
	free(devices);

	return faults;
}
