// SPDX-License-Identifier: GPL-2.0
/* What the controllers store: the sizes of pictures, and the fields of blocks. */

#include <linux/errno.h>
#include <linux/string.h>

#include "protocol.h"

#define NKK_CL01_SETUP_MARK	0x55

/* Offsets in a block. */
enum {
	KIT_END = 2,
	KIT_TIMER1 = 4,
	KIT_TIMER2 = 5,
	KIT_TARGETS = 6,	/* four addresses: those for presses, then the jumps */
	KIT_RESERVED = 14,
	KIT_SETUP_START2 = 2,
	KIT_SETUP_BRIGHTNESS = 4,

	CL01_ACTIONS = 2,
	CL01_END = 6,
	CL01_TIMER_B = 8,
	CL01_TIMER_A = 9,
	CL01_SETUP_MARK = 2,
	CL01_SETUP_FLAGS = 3,
	CL01_SETUP_STARTS = 4,
	CL01_SETUP_RESERVED = 8,
};

#define KIT_TARGET_COUNT	4

static const struct {
	u16 width;
	u16 height;
	u16 bits_per_pixel;
} nkk_formats[NKK_FORMATS] = {
	[NKK_FORMAT_64X48] = { 64, 48, 16 },
	[NKK_FORMAT_52X36] = { 52, 36, 16 },
	[NKK_FORMAT_ROCKER] = { 96, 64, 1 },
	[NKK_FORMAT_96X64] = { 96, 64, 16 },
};

static const u8 nkk_fitted[][NKK_MAX_DISPLAYS] = {
	[NKK_KIT_FF] = { NKK_FORMAT_96X64, NKK_FORMAT_96X64 },
	[NKK_KIT_FS] = { NKK_FORMAT_96X64, NKK_FORMAT_64X48 },
	[NKK_KIT_DS] = { NKK_FORMAT_52X36, NKK_FORMAT_64X48 },
	[NKK_KIT_ROCKER] = { NKK_FORMAT_ROCKER, NKK_FORMAT_ROCKER },
	[NKK_KIT_CL01_SWITCH] = { NKK_FORMAT_64X48, NKK_FORMAT_64X48 },
	[NKK_KIT_CL01_DISPLAY] = { NKK_FORMAT_64X48, NKK_FORMAT_64X48 },
};

size_t nkk_picture_size(enum nkk_format format)
{
	return (size_t)nkk_formats[format].width * nkk_formats[format].height *
	       nkk_formats[format].bits_per_pixel / 8;
}

unsigned int nkk_display_count(enum nkk_kit kit)
{
	return kit == NKK_KIT_ROCKER ? 1 : NKK_MAX_DISPLAYS;
}

struct nkk_display nkk_display_of(enum nkk_kit kit, unsigned int display)
{
	enum nkk_format format = nkk_fitted[kit][display];
	enum nkk_format glass = kit == NKK_KIT_CL01_DISPLAY ? NKK_FORMAT_52X36 : format;

	return (struct nkk_display) {
		.picture_size = nkk_picture_size(format),
		.format = format,
		.width = nkk_formats[format].width,
		.height = nkk_formats[format].height,
		.visible_x = (nkk_formats[format].width - nkk_formats[glass].width) / 2,
		.visible_width = nkk_formats[glass].width,
		.visible_height = nkk_formats[glass].height,
	};
}

struct nkk_rect nkk_visible_rect(enum nkk_kit kit)
{
	struct nkk_display display = nkk_display_of(kit, 0);

	return (struct nkk_rect) {
		.left = display.visible_x,
		.right = display.visible_x + display.visible_width - 1,
		.bottom = display.visible_height - 1,
	};
}

u16 nkk_last_address(enum nkk_family family)
{
	return family == NKK_KITS ? NKK_KIT_LAST_ADDRESS : NKK_CL01_LAST_ADDRESS;
}

bool nkk_slot_is_valid(enum nkk_family family, unsigned int format, unsigned int address)
{
	if (!address || address > nkk_last_address(family))
		return false;

	return family == NKK_KITS ? format < NKK_FORMATS : format == NKK_FORMAT_64X48;
}

size_t nkk_block_size(enum nkk_family family)
{
	return family == NKK_KITS ? NKK_KIT_BLOCK_SIZE : NKK_CL01_BLOCK_SIZE;
}

static void nkk_put_word(u8 *at, u16 value)
{
	at[0] = value >> 8;
	at[1] = value & 0xff;
}

static u16 nkk_get_word(const u8 *at)
{
	return at[0] << 8 | at[1];
}

static size_t nkk_kit_presses(enum nkk_format format)
{
	return format == NKK_FORMAT_ROCKER ? 3 : 2;
}

static int nkk_pack_kit_attributes(const struct nkk_attributes *attributes, u8 *block)
{
	size_t i, presses = nkk_kit_presses(attributes->format);
	u16 spare = presses == NKK_MAX_KEYS ? attributes->jump[1] : attributes->press[2];

	if (spare || attributes->end > NKK_KIT_LAST_ADDRESS)
		return -EINVAL;

	for (i = 0; i < KIT_TARGET_COUNT; i++) {
		u16 target = i < presses ? attributes->press[i] : attributes->jump[i - presses];

		if (target > NKK_KIT_LAST_ADDRESS)
			return -EINVAL;
		nkk_put_word(block + KIT_TARGETS + 2 * i, target);
	}

	nkk_put_word(block + KIT_END, attributes->end);
	block[KIT_TIMER1] = attributes->timer1;
	block[KIT_TIMER2] = attributes->timer2;
	memcpy(block + KIT_RESERVED, attributes->reserved, sizeof(attributes->reserved));
	return 0;
}

static void nkk_unpack_kit_attributes(const u8 *block, struct nkk_attributes *attributes)
{
	size_t i, presses = nkk_kit_presses(attributes->format);

	for (i = 0; i < KIT_TARGET_COUNT; i++) {
		u16 *target = i < presses ? &attributes->press[i] : &attributes->jump[i - presses];

		*target = nkk_get_word(block + KIT_TARGETS + 2 * i);
	}

	attributes->end = nkk_get_word(block + KIT_END);
	attributes->timer1 = block[KIT_TIMER1];
	attributes->timer2 = block[KIT_TIMER2];
	memcpy(attributes->reserved, block + KIT_RESERVED, sizeof(attributes->reserved));
}

/* Assumed: "Timer B" is T2 and "Timer A" is T1. 00 00 is "for ever" even if they are not. */
static int nkk_pack_cl01_attributes(const struct nkk_attributes *attributes, u8 *block)
{
	bool verbatim = attributes->reserved[0] == NKK_CL01_VERBATIM;

	if (attributes->press[2] || attributes->jump[0] || attributes->jump[1] ||
	    (attributes->reserved[0] && !verbatim) || attributes->reserved[1])
		return -EINVAL;

	nkk_put_word(block + CL01_ACTIONS, attributes->press[0]);
	nkk_put_word(block + CL01_ACTIONS + 2, attributes->press[1]);
	nkk_put_word(block + CL01_END, attributes->end);
	block[CL01_TIMER_B] = attributes->timer1 || verbatim ? attributes->timer2 : 0;
	block[CL01_TIMER_A] = attributes->timer1;
	return 0;
}

static void nkk_unpack_cl01_attributes(const u8 *block, struct nkk_attributes *attributes)
{
	attributes->press[0] = nkk_get_word(block + CL01_ACTIONS);
	attributes->press[1] = nkk_get_word(block + CL01_ACTIONS + 2);
	attributes->end = nkk_get_word(block + CL01_END);
	attributes->timer2 = block[CL01_TIMER_B];
	attributes->timer1 = block[CL01_TIMER_A];
}

int nkk_pack_attributes(enum nkk_family family, const struct nkk_attributes *attributes, u8 *block)
{
	if (!nkk_slot_is_valid(family, attributes->format, attributes->address))
		return -EINVAL;

	nkk_put_word(block, attributes->address);

	return family == NKK_KITS ? nkk_pack_kit_attributes(attributes, block) :
				    nkk_pack_cl01_attributes(attributes, block);
}

/* @attributes comes with its format and address. A block with another address is not programmed. */
int nkk_unpack_attributes(enum nkk_family family, const u8 *block,
			  struct nkk_attributes *attributes)
{
	u16 format = attributes->format, address = attributes->address;

	if (nkk_get_word(block) != address)
		return -ENODATA;

	*attributes = (struct nkk_attributes) { .format = format, .address = address };
	if (family == NKK_KITS)
		nkk_unpack_kit_attributes(block, attributes);
	else
		nkk_unpack_cl01_attributes(block, attributes);
	return 0;
}

int nkk_pack_setup(enum nkk_family family, const struct nkk_setup *setup, u8 *block)
{
	memset(block, 0, nkk_block_size(family));

	if (!setup->start[0] || !setup->start[1] || setup->start[1] > nkk_last_address(family))
		return -EINVAL;

	if (family == NKK_KITS) {
		if (setup->start[0] != 1 || setup->flags || setup->brightness > NKK_MAX_BRIGHTNESS)
			return -EINVAL;

		nkk_put_word(block + KIT_SETUP_START2, setup->start[1]);
		block[KIT_SETUP_BRIGHTNESS] = setup->brightness;
		memcpy(block + KIT_RESERVED, setup->user, sizeof(setup->user));
		return 0;
	}

	if (setup->brightness)
		return -EINVAL;

	block[CL01_SETUP_MARK] = NKK_CL01_SETUP_MARK;
	block[CL01_SETUP_FLAGS] = setup->flags;
	nkk_put_word(block + CL01_SETUP_STARTS, setup->start[0]);
	nkk_put_word(block + CL01_SETUP_STARTS + 2, setup->start[1]);
	memcpy(block + CL01_SETUP_RESERVED, setup->user, sizeof(setup->user));
	return 0;
}

int nkk_unpack_setup(enum nkk_family family, const u8 *block, struct nkk_setup *setup)
{
	if (nkk_get_word(block) != NKK_SETUP_ADDRESS ||
	    (family == NKK_CL01 && block[CL01_SETUP_MARK] != NKK_CL01_SETUP_MARK))
		return -ENODATA;

	memset(setup, 0, sizeof(*setup));
	if (family == NKK_KITS) {
		setup->start[0] = 1;
		setup->start[1] = nkk_get_word(block + KIT_SETUP_START2);
		setup->brightness = block[KIT_SETUP_BRIGHTNESS];
		memcpy(setup->user, block + KIT_RESERVED, sizeof(setup->user));
	} else {
		setup->start[0] = nkk_get_word(block + CL01_SETUP_STARTS);
		setup->start[1] = nkk_get_word(block + CL01_SETUP_STARTS + 2);
		setup->flags = block[CL01_SETUP_FLAGS];
		memcpy(setup->user, block + CL01_SETUP_RESERVED, sizeof(setup->user));
	}
	return 0;
}
