// SPDX-License-Identifier: GPL-2.0
/* The lines of config.txt, as the firmware reads them. */

#include <stdlib.h>
#include <string.h>

#include "doctor/doctor.h"

/* The firmware ignores the rest of a longer line. */
#define CONFIG_LINE_MAX		98

static const struct {
	const char *start;
	enum device_kind kind;
} overlays[] = {
	{ "sd3624", DEVICE_SD3624 },
	{ "codisplay", DEVICE_CODISPLAY },
	{ "cds1", DEVICE_CDS1 },
	{ "nkk-kit", DEVICE_NKK_KIT },
	{ "nkk-cl01", DEVICE_NKK_CL01 },
};

const char *config_path(void)
{
	static const char usual[] = "/boot/firmware/config.txt", older[] = "/boot/config.txt";

	return !path_exists(usual) && path_exists(older) ? older : usual;
}

static void examine_line(const char *place, const char *line, const char *filter, bool applied)
{
	const char *name = strchr(line, '=') + 1, *config = config_path();
	int folder = (int)(basename(config) - config), length = (int)strcspn(name, ",: ");

	if (strlen(line) > CONFIG_LINE_MAX) {
		finding(FINDING_FAULT, place, "the firmware reads only %d characters of this line",
			CONFIG_LINE_MAX);
		add_notice("Move some of its parameters to a dtparam= line just below it.");
	} else if (!path_exists("%.*soverlays/%.*s.dtbo", folder, config, length, name)) {
		finding(FINDING_FAULT, place, "there is no overlay %.*s in %.*soverlays", length,
			name, folder, config);
		add_notice("Check its spelling against /usr/lib/keypanel/overlays/README, or install keypanel again.");
	} else if (!applied && *filter) {
		finding(FINDING_FAULT, place, "%.*s was not applied, and stands under %s", length,
			name, filter);
		add_notice("Move the line under [all], and reboot.");
	} else if (!applied) {
		finding(FINDING_FAULT, place, "%.*s was not applied", length, name);
		add_notice("Reboot. If that does not help, \"sudo vclog --msg\" shows what the firmware refused, such as a bus that this Pi lacks.");
	}
}

/* The overlay that later dtparam lines go to. */
struct scope {
	unsigned int line;
	const char *bus;	/* "uart" or "i2c"; NULL unless it is ours and has such a bus */
	int claim;		/* of the parameter that has chosen the bus so far */
};

/* As in dts/bus.dtsi, the greatest claim wins. The Pi itself has the names that claim 1 and 2. */
static int claim_of(const char *bus, const char *parameter)
{
	const char *rest = parameter + strlen(bus);

	if (strncmp(parameter, bus, strlen(bus)) || !*rest || !strchr("0123456-", *rest))
		return 0;
	if (*rest != '0' && *rest != '1')
		return 3;

	return (*rest == '0') == (*bus == 'u') ? 1 : 2;
}

static struct scope scope_of(const char *line, unsigned int number)
{
	if (!strncmp(line, "dtoverlay=cds1-i2c", strlen("dtoverlay=cds1-i2c")))
		return (struct scope){ number, "i2c", 1 };

	return (struct scope){ number, strstr(line, "=sd3624") || strstr(line, "=cds1-spi") ?
				       NULL : "uart", 0 };
}

static void follow_parameters(struct scope *scope, char *list, unsigned int number)
{
	while (scope->bus && list) {
		char *value = strsep(&list, ",:"), *place;
		const char *name = strsep(&value, "=");
		int claim = claim_of(scope->bus, name);

		if (claim <= scope->claim || (value && !strcmp(value, "off")))
			continue;
		scope->claim = claim;
		/* With no value, or on the overlay's own line, it was meant for the overlay. */
		if (claim == 3 || !value || number == scope->line)
			continue;

		place = xprintf("%s:%u", config_path(), number);
		finding(FINDING_NOTE, place,
			"this goes to the overlay of line %u, and puts its device on %s",
			scope->line, name);
		add_notice("If it was meant for the Pi itself, put a bare dtoverlay= line above it.");
		free(place);
	}
}

unsigned int examine_config(unsigned int kinds)
{
	FILE *file = fopen(config_path(), "re");
	unsigned int number = 0, ours = 0;
	char *buffer = NULL, filter[32] = "";
	struct scope scope = {};
	size_t room;

	while (file && getline(&buffer, &room, file) >= 0) {
		char *line = buffer + strspn(buffer, " \t");

		number++;
		line[strcspn(line, "\r\n")] = '\0';
		if (*line == '[')
			snprintf(filter, sizeof(filter), "%s", strncmp(line, "[all]",
								       5) ? line : "");
		if (!strncmp(line, "dtoverlay=", strlen("dtoverlay=")))
			scope.bus = NULL;

		for (size_t i = 0; i < COUNT(overlays); i++) {
			char *text = xprintf("dtoverlay=%s", overlays[i].start);

			if (!strncmp(line, text, strlen(text))) {
				free(text);
				text = xprintf("%s:%u", config_path(), number);
				examine_line(text, line, filter, kinds & 1U << overlays[i].kind);
				scope = scope_of(line, number);
				ours++;
			}
			free(text);
		}
		if (!strncmp(line, "dtparam=", strlen("dtparam=")) || scope.line == number)
			follow_parameters(&scope, strchr(line, '=') + 1, number);
	}
	free(buffer);
	if (file)
		fclose(file);

	return ours;
}
