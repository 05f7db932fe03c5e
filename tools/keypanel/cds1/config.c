// SPDX-License-Identifier: GPL-2.0
/* A CDS1's Config.ini: read as people save it, written as section 5.3 prints it. */

#include <stdlib.h>
#include <string.h>

#include "base/ini.h"
#include "cds1/drive.h"

#define SECTION		"Settings"

static const char *const keys[] = { "IF", "I2C_Speed", "I2C_Address", "IRQ_Packet", NULL };

static const struct {
	const char *words[5];	/* none for the address */
	const char *choice;
} settings[] = {
	[CDS1_INTERFACE] = { { "I2C", "SPI", "RS232", "USB" }, "I2C, SPI, RS232 or USB" },
	[CDS1_I2C_SPEED] = { { "100", "400" }, "100 or 400" },
	[CDS1_I2C_ADDRESS] = { {}, "an address from 0x08 to 0x77" },
	[CDS1_IRQ_PACKET] = { { "ON", "OFF" }, "ON or OFF" },
};

const char *cds1_config_set(struct cds1_config *config, enum cds1_setting setting,
			    const char *value)
{
	int word = parse_word(value, settings[setting].words);
	size_t size = sizeof(config->values[setting]);
	long address;

	if (word >= 0)
		snprintf(config->values[setting], size, "%s", settings[setting].words[word]);
	else if (setting == CDS1_I2C_ADDRESS && !strncasecmp(value, "0x", 2) &&
		 parse_number(value, 0x08, 0x77, &address))
		snprintf(config->values[setting], size, "0x%02X", (uint8_t)address);
	else
		return settings[setting].choice;

	return NULL;
}

/* The manual names IRQ_Type outside its table (5.6), so the table may not be all there is. */
static enum status keep_other(struct cds1_config *config, struct ini_place place, const char *key,
			      const char *value)
{
	size_t size = sizeof(config->others[0]);

	if (config->other_count == CDS1_MAX_OTHERS || strlen(key) + 1 + strlen(value) >= size)
		return ini_fail(place, "%d unknown settings are kept, of up to %zu bytes each",
				CDS1_MAX_OTHERS, size - 1);

	snprintf(config->others[config->other_count++], size, "%s=%s", key, value);

	return STATUS_OK;
}

static enum status visit(void *context, struct ini_place place, const char *section,
			 const char *key, const char *value)
{
	struct cds1_config *config = context;
	const char *choice;
	int setting;

	if (strcasecmp(section, SECTION) != 0)
		return ini_fail(place, "the file must open with [" SECTION "], its only section");
	if (!key)
		return STATUS_OK;

	setting = parse_word(key, keys);
	if (setting < 0)
		return keep_other(config, place, key, value);
	if (config->values[setting][0])
		return ini_fail(place, "%s is set twice", keys[setting]);

	choice = cds1_config_set(config, setting, value);

	return choice ? ini_fail(place, "%s takes %s, not \"%s\"", keys[setting], choice, value) :
			STATUS_OK;
}

static enum status visit_past_faults(void *context, struct ini_place place, const char *section,
				     const char *key, const char *value)
{
	visit(context, place, section, key, value);

	return STATUS_OK;
}

static enum status read_with(ini_visitor visitor, const char *path, struct cds1_config *config)
{
	enum status status;
	struct blob file;

	*config = (struct cds1_config) {};
	status = file_load(path, INI_MAX_BYTES, &file) ?:
		 ini_read(path, file.data, file.size, visitor, config);
	free(file.data);

	return status;
}

enum status cds1_config_read(const char *path, struct cds1_config *config)
{
	return read_with(visit, path, config);
}

void cds1_config_salvage(const char *path, struct cds1_config *config)
{
	if (read_with(visit_past_faults, path, config))
		note("%s: its settings from there on are not kept", path);
}

static bool has_key_of(const struct cds1_config *config, const char *line)
{
	for (size_t i = 0; i < config->other_count; i++)
		if (!strncasecmp(config->others[i], line, strcspn(line, "=") + 1))
			return true;

	return false;
}

void cds1_config_fill(struct cds1_config *config, const struct cds1_config *other)
{
	for (int i = 0; i < CDS1_SETTINGS; i++)
		if (!config->values[i][0])
			memcpy(config->values[i], other->values[i], sizeof(config->values[i]));

	for (size_t i = 0; i < other->other_count; i++)
		if (!has_key_of(config, other->others[i]))
			memcpy(config->others[config->other_count++], other->others[i],
			       sizeof(config->others[0]));
}

char *cds1_config_text(const struct cds1_config *config)
{
	/* Assumed: a CDS1 set to 400 kHz also takes the 100 kHz at which a Pi starts. */
	struct cds1_config defaults = { .values = { "RS232", "400", "0x3F", "ON" } };
	struct cds1_config all = *config;
	const char *interface = config->values[CDS1_INTERFACE];
	char others[sizeof(all.others) + 2 * COUNT(all.others)] = "", *end = others;

	if (!strcmp(interface, "I2C") || !strcmp(interface, "SPI"))
		cds1_config_set(&defaults, CDS1_IRQ_PACKET, "OFF");
	cds1_config_fill(&all, &defaults);

	for (size_t i = 0; i < all.other_count; i++)
		end = stpcpy(stpcpy(end, all.others[i]), "\r\n");

	return xprintf("[" SECTION "]\r\n%s=%s\r\n%s=%s\r\n%s=%s\r\n%s=%s\r\n%s", keys[0],
		       all.values[0], keys[1], all.values[1], keys[2], all.values[2], keys[3],
		       all.values[3], others);
}
