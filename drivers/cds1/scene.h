/* SPDX-License-Identifier: GPL-2.0 */
/* The text of the scene attribute, and the registers behind it (manual, 6.6). */
#ifndef _CDS1_SCENE_H
#define _CDS1_SCENE_H

#include <linux/types.h>

#include "registers.h"

/* Holds any scene's text, and is the limit on what is parsed. */
#define CDS1_SCENE_SIZE		128

/* The files of a scene. Each is the letter of its name, over its group and number. */
struct cds1_files {
	unsigned int count;
	u32 ids[1 + CDS1_PARTS];
};

bool cds1_mode_is_valid(u8 switch_mode);
u64 cds1_scene_registers(u8 switch_mode);
struct cds1_files cds1_scene_files(const struct cds1_settings *settings);
bool cds1_files_include(const struct cds1_files *files, const struct cds1_files *part);
int cds1_scene_parse(const char *text, size_t len, struct cds1_settings *settings);
void cds1_scene_format(const struct cds1_settings *settings, char text[CDS1_SCENE_SIZE]);

#endif
