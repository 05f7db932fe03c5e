// SPDX-License-Identifier: GPL-2.0
/* The CDS1's choice of interface (5.3), from the model's options or from Config.ini. */
#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cds1.h"

#define DEFAULT_ADDRESS	0x3f

static enum sim_bus bus_named(const char *name)
{
	if (!strcasecmp(name, "I2C"))
		return SIM_BUS_I2C;
	return strcasecmp(name, "SPI") ? SIM_BUS_SERIAL : SIM_BUS_SPI;
}

static FILE *open_ini(const char *folder)
{
	DIR *dir = folder ? opendir(folder) : NULL;
	const struct dirent *entry;
	char path[PATH_MAX];
	FILE *file = NULL;

	if (!dir)
		return NULL;
	while (!file && (entry = readdir(dir))) {
		if (strcasecmp(entry->d_name, "Config.ini"))
			continue;
		snprintf(path, sizeof(path), "%s/%s", folder, entry->d_name);
		file = fopen(path, "r");
	}
	closedir(dir);
	return file;
}

/* Sections 5.3 and 5.6 spell the setting for interrupt packets differently. */
static bool knows_setting(const struct cds1 *cds1, const char *spelling)
{
	return sim_option_is(cds1->dev, "irq-setting", spelling) ||
	       sim_option_is(cds1->dev, "irq-setting", "either");
}

static void read_ini(struct cds1 *cds1)
{
	FILE *file = open_ini(sim_option(cds1->dev, "drive"));
	enum sim_bus bus = SIM_BUS_SERIAL;
	long address = DEFAULT_ADDRESS;
	char line[80], key[20], value[20];

	while (file && fgets(line, sizeof(line), file)) {
		if (sscanf(line, "%19[^=]=%19s", key, value) != 2)
			continue;
		if (!strcmp(key, "IF"))
			bus = bus_named(value);
		else if (!strcmp(key, "I2C_Speed"))
			cds1->config.i2c_hz = strcmp(value, "400") ? 100000 : 400000;
		else if (!strcmp(key, "I2C_Address"))
			address = strtol(value, NULL, 16);
		else if (!strcmp(key, "IRQ_Packet") && knows_setting(cds1, "packet"))
			cds1->config.irq_packet = !strcmp(value, "ON");
		else if (!strcmp(key, "IRQ_Type") && knows_setting(cds1, "type"))
			cds1->config.irq_packet = !strcmp(value, "IRQ_PACKET");
	}
	if (file)
		fclose(file);
	cds1->config.deaf = bus != sim_bus(cds1->dev) ||
			    (bus == SIM_BUS_I2C &&
			     address != sim_option_number(cds1->dev, "address"));
}

void cds1_read_config(struct cds1 *cds1)
{
	struct sim_device *dev = cds1->dev;

	cds1->config = (struct cds1_config){
		.irq_packet = sim_option_is(dev, "irq-packet", "on"),
		.i2c_hz = sim_option_is(dev, "i2c-speed", "400") ? 400000 : 100000,
	};
	if (sim_option_is(dev, "interface", "ini"))
		read_ini(cds1);
	else if (!sim_option_is(dev, "interface", "wired"))
		cds1->config.deaf = bus_named(sim_option(dev, "interface")) != sim_bus(dev);
}
