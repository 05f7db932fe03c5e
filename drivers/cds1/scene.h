/* SPDX-License-Identifier: GPL-2.0 */
/* The text of the scene attribute, and the registers behind it (manual, 6.6). */
#ifndef _CDS1_SCENE_H
#define _CDS1_SCENE_H

#include <linux/types.h>

#include "registers.h"

/* Holds any scene's text, and is the limit on what is parsed. */
#define CDS1_SCENE_SIZE		128

bool cds1_mode_is_valid(u8 switch_mode);
u64 cds1_scene_registers(u8 switch_mode);
int cds1_scene_parse(const char *text, size_t len, struct cds1_settings *settings);
void cds1_scene_format(const struct cds1_settings *settings, char text[CDS1_SCENE_SIZE]);

#endif
