/* SPDX-License-Identifier: GPL-2.0 */
/* Text as seven-segment patterns, as pure functions. Bit 0 is segment a, and bit 7 the point. */
#ifndef _CODISPLAY_TEXT_H
#define _CODISPLAY_TEXT_H

#include <linux/map_to_7segment.h>
#include <linux/types.h>

void codisplay_text_default_map(struct seg7_conversion_map *map);
size_t codisplay_text_length(const char *text, size_t size);
size_t codisplay_text_render(const struct seg7_conversion_map *map, const char *text, size_t len,
			     u8 *patterns);
void codisplay_text_window(const u8 *patterns, size_t count, size_t first, u8 *digits,
			   size_t width);

#endif
