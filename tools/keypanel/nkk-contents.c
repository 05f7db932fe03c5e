// SPDX-License-Identifier: GPL-2.0
/* The kinds of NKK controller, and what each can store. */

#include <stdlib.h>
#include <string.h>

#include "nkk-contents.h"

#define BYTE_NS(baud)	(10000000000LL / (baud))

const char *const nkk_kind_names[NKK_KINDS + 1] = {
	"ff", "fs", "ds", "rocker", "cl01-switch", "cl01-display", NULL
};

static const struct nkk_display displays[NKK_FORMATS] = {
	[NKK_FORMAT_64X48] = { 6144, NKK_FORMAT_64X48, 64, 48, 0, 64, 48 },
	[NKK_FORMAT_52X36] = { 3744, NKK_FORMAT_52X36, 52, 36, 0, 52, 36 },
	[NKK_FORMAT_ROCKER] = { 768, NKK_FORMAT_ROCKER, 96, 64, 0, 96, 64 },
	[NKK_FORMAT_96X64] = { 12288, NKK_FORMAT_96X64, 96, 64, 0, 96, 64 },
};

size_t nkk_format_size(enum nkk_format format)
{
	return displays[format].picture_size;
}

static unsigned int last_address(enum nkk_kit kind)
{
	return nkk_is_kit(kind) ? NKK_KIT_SLOTS - 1 : UINT16_MAX;
}

struct nkk_info nkk_info_of_kind(enum nkk_kit kind)
{
	static const uint8_t fitted[NKK_KINDS][NKK_MAX_DISPLAYS] = {
		[NKK_KIT_FF] = { NKK_FORMAT_96X64, NKK_FORMAT_96X64 },
		[NKK_KIT_FS] = { NKK_FORMAT_96X64, NKK_FORMAT_64X48 },
		[NKK_KIT_DS] = { NKK_FORMAT_52X36, NKK_FORMAT_64X48 },
		[NKK_KIT_ROCKER] = { NKK_FORMAT_ROCKER },
		[NKK_KIT_CL01_SWITCH] = { NKK_FORMAT_64X48, NKK_FORMAT_64X48 },
		[NKK_KIT_CL01_DISPLAY] = { NKK_FORMAT_64X48, NKK_FORMAT_64X48 },
	};
	const struct nkk_display *small = &displays[NKK_FORMAT_52X36];
	bool kit = nkk_is_kit(kind);
	struct nkk_info info = {
		.kit = kind,
		.write_byte_ns = 2 * BYTE_NS(kit ? 115200 : 57600),
		.read_byte_ns = kit ? 1000000 : BYTE_NS(57600),
		.erase_ms = kit ? 120000 : 0,
		.displays = kind == NKK_KIT_ROCKER ? 1 : 2,
		.last_address = last_address(kind),
	};

	for (unsigned int i = 0; i < info.displays; i++) {
		info.display[i] = displays[fitted[kind][i]];
		if (kind == NKK_KIT_CL01_DISPLAY) {
			info.display[i].visible_x = (info.display[i].width - small->width) / 2;
			info.display[i].visible_width = small->width;
			info.display[i].visible_height = small->height;
		}
	}

	return info;
}

bool nkk_block_is_valid(enum nkk_kit kind, const struct nkk_attributes *block)
{
	/* The last address is all ones, so one comparison does for all. */
	unsigned int addresses = block->address | block->end | block->press[0] | block->press[1] |
				 block->press[2] | block->jump[0] | block->jump[1];

	if (!block->address || addresses > last_address(kind))
		return false;
	if (block->format == NKK_FORMAT_ROCKER)
		return nkk_is_kit(kind) && !block->jump[1];
	if (block->format != NKK_FORMAT_64X48 || block->press[2])
		return false;

	return nkk_is_kit(kind) ||
	       !(block->jump[0] | block->jump[1] | block->reserved[0] | block->reserved[1]);
}

bool nkk_setup_is_valid(enum nkk_kit kind, const struct nkk_setup *setup)
{
	if (!setup->start[0] || !setup->start[1] || setup->start[1] > last_address(kind))
		return false;
	if (!nkk_is_kit(kind))
		return !setup->brightness;

	return setup->start[0] == 1 && !setup->flags && setup->brightness <= NKK_MAX_BRIGHTNESS;
}

void nkk_add_picture(struct nkk_contents *contents, enum nkk_format format, unsigned int address,
		     const void *data)
{
	size_t size = nkk_format_size(format);

	contents->pictures = xgrow(contents->pictures, contents->picture_count,
				   sizeof(*contents->pictures));
	contents->pictures[contents->picture_count++] = (struct nkk_stored_picture) {
		.format = format,
		.address = address,
		.data = memcpy(xalloc(size, 1), data, size),
	};
}

void nkk_add_block(struct nkk_contents *contents, const struct nkk_attributes *block)
{
	contents->blocks = xgrow(contents->blocks, contents->block_count,
				 sizeof(*contents->blocks));
	contents->blocks[contents->block_count++] = *block;
}

void nkk_contents_free(struct nkk_contents *contents)
{
	for (size_t i = 0; i < contents->picture_count; i++)
		free(contents->pictures[i].data);
	free(contents->pictures);
	free(contents->blocks);
	memset(contents, 0, sizeof(*contents));
}
