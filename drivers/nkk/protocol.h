/* SPDX-License-Identifier: GPL-2.0 */
/* The commands and stored blocks of NKK's controllers. No I/O, no locks. */
#ifndef _NKK_PROTOCOL_H
#define _NKK_PROTOCOL_H

#include <linux/types.h>

#include <keypanel/nkk.h>

#define NKK_MAX_BRIGHTNESS	15
#define NKK_KIT_LAST_ADDRESS	(NKK_KIT_SLOTS - 1)
#define NKK_CL01_LAST_ADDRESS	0xffff

/* Blocks are counted with the address that opens them. */
#define NKK_KIT_BLOCK_SIZE	16
#define NKK_CL01_BLOCK_SIZE	10
#define NKK_SETUP_ADDRESS	0

#define NKK_CL01_WIDTH		64
#define NKK_CL01_HEIGHT		48
#define NKK_CL01_PICTURE_SIZE	(2 * NKK_CL01_WIDTH * NKK_CL01_HEIGHT)
#define NKK_CL01_DEFAULT_FLAGS	NKK_CL01_NO_ADDRESSES

enum nkk_family {
	NKK_KITS,
	NKK_CL01,
};

/* @raw goes out as it is; @args and then @payload follow in ASCII hex. */
struct nkk_command {
	u8 raw[7];
	u8 raw_len;
	u8 args[NKK_KIT_BLOCK_SIZE];
	u8 args_len;
	const u8 *payload;
	size_t payload_len;
};

/* The commands that take no argument. */
enum nkk_verb {
	NKK_CHECK_COMMUNICATION,
	NKK_REBOOT,
	NKK_QUERY_IDENTITY,
	NKK_DISABLE_PLAYBACK,
	NKK_KIT_ERASE,
	NKK_CL01_QUERY_VERSION,
	NKK_CL01_ENABLE_PLAYBACK,
	NKK_CL01_DISPLAYS_OFF,
	NKK_CL01_DISPLAYS_ON,
	NKK_CL01_DISPLAYS_DIM,
	NKK_CL01_SUPPLY_OFF,
	NKK_CL01_SUPPLY_ON,
};

/* Pixels of a picture, the right and bottom edges included. */
struct nkk_rect {
	u8 left;
	u8 right;
	u8 top;
	u8 bottom;
};

static inline u16 nkk_swap_red_and_blue(u16 color)
{
	return (color & 0x001f) << 11 | (color & 0x07e0) | color >> 11;
}

size_t nkk_encoded_size(const struct nkk_command *command);
size_t nkk_encode(const struct nkk_command *command, u8 *out);

struct nkk_command nkk_cmd(enum nkk_verb verb);
struct nkk_command nkk_cmd_download(enum nkk_family family, enum nkk_format format, u16 address,
				    const u8 *picture);
struct nkk_command nkk_cmd_upload(enum nkk_family family, enum nkk_format format, u16 address);
struct nkk_command nkk_cmd_download_block(enum nkk_family family, enum nkk_format format,
					  const u8 *block);
struct nkk_command nkk_cmd_upload_block(enum nkk_family family, enum nkk_format format,
					u16 address);
struct nkk_command nkk_cmd_show_one(unsigned int display, u16 address);

struct nkk_command nkk_cmd_kit_show(enum nkk_format format, const u16 *addresses);
struct nkk_command nkk_cmd_kit_brightness(u8 level);
struct nkk_command nkk_cmd_kit_code(enum nkk_kit kit);
struct nkk_command nkk_cmd_kit_text_colors(const struct nkk_text *text);
struct nkk_command nkk_cmd_kit_text(const struct nkk_text *text);
struct nkk_command nkk_cmd_kit_fill_color(const struct nkk_fill *fill);
struct nkk_command nkk_cmd_kit_fill(const struct nkk_fill *fill, bool row_first);

struct nkk_command nkk_cmd_cl01_step(unsigned int display, bool forward);
struct nkk_command nkk_cmd_cl01_timers(const struct nkk_timers *timers);
struct nkk_command nkk_cmd_cl01_oled(enum nkk_oled_kind kind, const u8 *data, u8 len);
struct nkk_command nkk_cmd_cl01_brightness(u8 level);
struct nkk_command nkk_cmd_cl01_columns(const struct nkk_rect *rect);
struct nkk_command nkk_cmd_cl01_rows(const struct nkk_rect *rect);
void nkk_make_window_safe(struct nkk_rect *rect);

size_t nkk_picture_size(enum nkk_format format);
unsigned int nkk_display_count(enum nkk_kit kit);
struct nkk_display nkk_display_of(enum nkk_kit kit, unsigned int display);
struct nkk_rect nkk_visible_rect(enum nkk_kit kit);
u16 nkk_last_address(enum nkk_family family);
bool nkk_slot_is_valid(enum nkk_family family, unsigned int format, unsigned int address);

size_t nkk_block_size(enum nkk_family family);
int nkk_pack_attributes(enum nkk_family family, const struct nkk_attributes *attributes, u8 *block);
int nkk_unpack_attributes(enum nkk_family family, const u8 *block,
			  struct nkk_attributes *attributes);
int nkk_pack_setup(enum nkk_family family, const struct nkk_setup *setup, u8 *block);
int nkk_unpack_setup(enum nkk_family family, const u8 *block, struct nkk_setup *setup);

#endif
