/* SPDX-License-Identifier: GPL-2.0 */
/* Numbers as users write them in attributes. Pure functions. */
#ifndef _KEYPANEL_PARSE_H
#define _KEYPANEL_PARSE_H

#include <linux/types.h>

int keypanel_parse_uint(const char *text, unsigned int min, unsigned int max,
			unsigned int *value);
int keypanel_parse_list(const char *text, u8 max, u8 *values, unsigned int room);

#endif
