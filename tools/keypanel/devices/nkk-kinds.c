// SPDX-License-Identifier: GPL-2.0
/* The kinds of NKK controller, and their displays. */

#include "devices/nkk-kinds.h"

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

unsigned int nkk_last_address(enum nkk_kit kind)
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
		.last_address = nkk_last_address(kind),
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
