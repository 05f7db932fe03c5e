/* SPDX-License-Identifier: GPL-2.0 */
/* The rules for the files on a CDS1's USB drive: sections 5.3 and 6.6 of its manual. */
#ifndef KEYPANEL_CDS1_DRIVE_H
#define KEYPANEL_CDS1_DRIVE_H

#include "base/file.h"
#include "base/folder.h"

#define CDS1_SIDE		128
#define CDS1_MAX_FILES		200
#define CDS1_NUMBERS		256
#define CDS1_MIN_DELAY_MS	60
#define CDS1_CONFIG		"Config.ini"
/* The letter and the four digits that open a name. */
#define CDS1_ID_LENGTH		5

enum cds1_kind {
	CDS1_BACKGROUND = 'B',
	CDS1_PART = 'P',
	CDS1_MENU = 'R',
	CDS1_VIDEO = 'V',	/* assumed: the manual gives videos no names */
};

struct cds1_id {
	enum cds1_kind kind;
	int group;		/* by the rule, 0 except in a menu */
	int number;
};

/* The manual's rule calls background 1 B0001, and its examples B0100. Menus have one form. */
enum cds1_naming {
	CDS1_BY_RULE,
	CDS1_BY_EXAMPLE,
};

static inline bool cds1_is_by_example(const struct cds1_id *id)
{
	return id->kind != CDS1_MENU && id->group && !id->number;
}

/* In kB. The manual leaves open whether that is 1000 bytes or 1024. */
static inline size_t cds1_max_kb(enum cds1_kind kind)
{
	return kind == CDS1_VIDEO ? 128 : 20;
}

static inline const char *cds1_extension(enum cds1_kind kind)
{
	return kind == CDS1_VIDEO ? ".gif" : ".png";
}

/* Takes any letter case. */
bool cds1_parse_id(const char *name, struct cds1_id *id);
/* The same, but not for mere words such as "Raffa.png" and "Baddest.png". */
bool cds1_parse_plain_id(const char *name, struct cds1_id *id);
int cds1_compare_ids(const struct cds1_id *a, const struct cds1_id *b);

/* The path of the folder's Config.ini in any letter case, or NULL. */
const char *folder_config(const struct folder *folder);

/* config.c */

enum cds1_setting {
	CDS1_INTERFACE,
	CDS1_I2C_SPEED,
	CDS1_I2C_ADDRESS,
	CDS1_IRQ_PACKET,
	CDS1_SETTINGS,
};

/* Of one file. */
#define CDS1_MAX_OTHERS		8

struct cds1_config {
	/* Each value as the manual spells it; empty if it is not set. */
	char values[CDS1_SETTINGS][8];
	/* The lines that the manual's table lacks, as "key=value", from up to two files. */
	char others[2 * CDS1_MAX_OTHERS][64];
	size_t other_count;
};

#define CDS1_OTHER_SETTING	"\"%s\" is not in the manual's table of settings"

/* Returns NULL, or the values that the setting can have. */
const char *cds1_config_set(struct cds1_config *config, enum cds1_setting setting,
			    const char *value);
enum status cds1_config_read(const char *path, struct cds1_config *config);
/* The same, but it only names a faulty setting, and keeps all that it could read. */
void cds1_config_salvage(const char *path, struct cds1_config *config);
/* Fills what @config lacks from @other. */
void cds1_config_fill(struct cds1_config *config, const struct cds1_config *other);
/* The whole file, with defaults for what is not set; free() it. */
char *cds1_config_text(const struct cds1_config *config);

#endif
