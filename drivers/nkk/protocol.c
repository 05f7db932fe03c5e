// SPDX-License-Identifier: GPL-2.0
/* Commands: section 7 of the kits' manual, and section 5 of the CL01's. */

#include <linux/string.h>

#include "protocol.h"

#define RAW(...) { .raw = { __VA_ARGS__ }, .raw_len = sizeof((u8 []){ __VA_ARGS__ }) }

#define NKK_DOWNLOAD_IMAGE	0x28
#define NKK_UPLOAD_IMAGE	0x29
#define NKK_DOWNLOAD_BLOCK	0x2a
#define NKK_UPLOAD_BLOCK	0x2b

/* The formats are numbered in the order of their switch identifiers. */
#define NKK_IDENTIFIER(format)	(0x53 + (format))

/* The modules' SSD1331 has 96 columns, of which the glass shows the middle ones. */
#define SSD1331_SET_COLUMNS	0x15
#define SSD1331_SET_ROWS	0x75
#define SSD1331_MASTER_CURRENT	0x87
#define SSD1331_FIRST_COLUMN	0x10

static const struct nkk_command nkk_verbs[] = {
	[NKK_CHECK_COMMUNICATION]	= RAW(0x01),
	[NKK_REBOOT]			= RAW(0x24),
	[NKK_QUERY_IDENTITY]		= RAW(0x26, 0x52, 0x58),
	[NKK_DISABLE_PLAYBACK]		= RAW(0x26, 0x51, 0x5a),
	[NKK_KIT_ERASE]			= RAW(0x21, 0x55, 0xaa, 0x52, 0x52),
	[NKK_CL01_QUERY_VERSION]	= RAW(0x26, 0x15),
	[NKK_CL01_ENABLE_PLAYBACK]	= RAW(0x26, 0x51, 0x65),
	[NKK_CL01_DISPLAYS_OFF]		= RAW(0x26, 0x51, 0x69),
	[NKK_CL01_DISPLAYS_ON]		= RAW(0x26, 0x51, 0x66),
	[NKK_CL01_DISPLAYS_DIM]		= RAW(0x26, 0x51, 0x71),
	[NKK_CL01_SUPPLY_OFF]		= RAW(0x26, 0x51, 0x74),
	[NKK_CL01_SUPPLY_ON]		= RAW(0x26, 0x51, 0x75),
};

size_t nkk_encoded_size(const struct nkk_command *command)
{
	return command->raw_len + 2 * (command->args_len + command->payload_len);
}

/* No digit lies in 20 to 2F, so the tail of a command that was cut runs nothing. */
static u8 *nkk_put_hex(u8 *out, const u8 *data, size_t len)
{
	static const char digits[] = "0123456789ABCDEF";

	for (; len; len--, data++) {
		*out++ = digits[*data >> 4];
		*out++ = digits[*data & 0xf];
	}

	return out;
}

/* @out has room for nkk_encoded_size() bytes, which is what this returns. */
size_t nkk_encode(const struct nkk_command *command, u8 *out)
{
	u8 *end;

	memcpy(out, command->raw, command->raw_len);
	end = nkk_put_hex(out + command->raw_len, command->args, command->args_len);
	end = nkk_put_hex(end, command->payload, command->payload_len);

	return end - out;
}

static void nkk_add_byte(struct nkk_command *command, u8 value)
{
	command->args[command->args_len++] = value;
}

static void nkk_add_word(struct nkk_command *command, u16 value)
{
	nkk_add_byte(command, value >> 8);
	nkk_add_byte(command, value & 0xff);
}

struct nkk_command nkk_cmd(enum nkk_verb verb)
{
	return nkk_verbs[verb];
}

/* The families share these commands, but only the kits' name a switch type. */
static struct nkk_command nkk_cmd_stored(u8 code, enum nkk_family family, enum nkk_format format)
{
	struct nkk_command command = RAW(code);

	if (family == NKK_KITS)
		command.raw[command.raw_len++] = NKK_IDENTIFIER(format);
	return command;
}

struct nkk_command nkk_cmd_download(enum nkk_family family, enum nkk_format format, u16 address,
				    const u8 *picture)
{
	struct nkk_command command = nkk_cmd_stored(NKK_DOWNLOAD_IMAGE, family, format);

	nkk_add_word(&command, address);
	command.payload = picture;
	command.payload_len = nkk_picture_size(format);
	return command;
}

struct nkk_command nkk_cmd_upload(enum nkk_family family, enum nkk_format format, u16 address)
{
	struct nkk_command command = nkk_cmd_stored(NKK_UPLOAD_IMAGE, family, format);

	nkk_add_word(&command, address);
	return command;
}

/* All colour types share the frameless switch's table of blocks. */
static enum nkk_format nkk_table_of(enum nkk_format format)
{
	return format == NKK_FORMAT_ROCKER ? format : NKK_FORMAT_96X64;
}

struct nkk_command nkk_cmd_download_block(enum nkk_family family, enum nkk_format format,
					  const u8 *block)
{
	struct nkk_command command = nkk_cmd_stored(NKK_DOWNLOAD_BLOCK, family,
						    nkk_table_of(format));

	command.payload = block;
	command.payload_len = nkk_block_size(family);
	return command;
}

struct nkk_command nkk_cmd_upload_block(enum nkk_family family, enum nkk_format format,
					u16 address)
{
	struct nkk_command command = nkk_cmd_stored(NKK_UPLOAD_BLOCK, family, nkk_table_of(format));

	nkk_add_word(&command, address);
	return command;
}

struct nkk_command nkk_cmd_show_one(unsigned int display, u16 address)
{
	struct nkk_command command = RAW(0x2e, 0x31 + display);

	nkk_add_word(&command, address);
	return command;
}

struct nkk_command nkk_cmd_kit_show(enum nkk_format format, const u16 *addresses)
{
	struct nkk_command command = RAW(0x2d, NKK_IDENTIFIER(format));

	nkk_add_word(&command, addresses[0]);
	nkk_add_word(&command, addresses[1]);
	return command;
}

struct nkk_command nkk_cmd_kit_brightness(u8 level)
{
	struct nkk_command command = RAW(0x27, 0x4e);

	nkk_add_byte(&command, level);
	return command;
}

struct nkk_command nkk_cmd_kit_code(enum nkk_kit kit)
{
	struct nkk_command command = RAW(0x26, 0x44);

	nkk_add_byte(&command, kit);
	return command;
}

struct nkk_command nkk_cmd_kit_text_colors(const struct nkk_text *text)
{
	struct nkk_command command = RAW(0x27, 0x49);

	nkk_add_word(&command, text->background);
	nkk_add_word(&command, text->foreground);
	return command;
}

struct nkk_command nkk_cmd_kit_text(const struct nkk_text *text)
{
	struct nkk_command command = RAW(0x27, 0x51 + text->display);

	nkk_add_byte(&command, text->length);
	nkk_add_byte(&command, text->row);
	nkk_add_byte(&command, text->column);
	command.payload = text->text;
	command.payload_len = text->length;
	return command;
}

struct nkk_command nkk_cmd_kit_fill_color(const struct nkk_fill *fill)
{
	struct nkk_command command = RAW(0x27, 0x47);

	nkk_add_word(&command, fill->color);
	return command;
}

struct nkk_command nkk_cmd_kit_fill(const struct nkk_fill *fill, bool row_first)
{
	struct nkk_command command = RAW(0x27, 0x59 + fill->display);

	nkk_add_byte(&command, row_first ? fill->row : fill->count);
	nkk_add_byte(&command, row_first ? fill->count : fill->row);
	return command;
}

struct nkk_command nkk_cmd_cl01_step(unsigned int display, bool forward)
{
	struct nkk_command command = RAW(0x2e, (forward ? 0x33 : 0x35) + display);

	return command;
}

/* A zero means "off" in T1 and 256 in T2, and the order of the two is open. So both or none is. */
struct nkk_command nkk_cmd_cl01_timers(const struct nkk_timers *timers)
{
	struct nkk_command command = RAW(0x26, 0x51, 0x55);
	unsigned int i;

	for (i = 0; i < NKK_MAX_DISPLAYS; i++) {
		u8 t1 = timers->timer1[i], t2 = t1 ? timers->timer2[i] : 0;

		if (t1 && !t2) {
			t2 = t1 < 128 ? 128 : 255;
			t1 = t1 < 128 ? 2 * t1 : t1 + (t1 < 255);
		}
		command.raw[command.raw_len++] = t2;
		command.raw[command.raw_len++] = t1;
	}

	return command;
}

static struct nkk_command nkk_cmd_cl01_packet(enum nkk_oled_kind kind, u8 len)
{
	static const u8 codes[] = {
		[NKK_OLED_DATA] = 0x53,
		[NKK_OLED_COMMAND] = 0x47,
		[NKK_OLED_COMMAND_WHILE_OFF] = 0x49,
	};
	struct nkk_command command = RAW(0x2f, codes[kind]);

	nkk_add_byte(&command, len);
	return command;
}

struct nkk_command nkk_cmd_cl01_oled(enum nkk_oled_kind kind, const u8 *data, u8 len)
{
	struct nkk_command command = nkk_cmd_cl01_packet(kind, len);

	command.payload = data;
	command.payload_len = len;
	return command;
}

struct nkk_command nkk_cmd_cl01_brightness(u8 level)
{
	struct nkk_command command = nkk_cmd_cl01_packet(NKK_OLED_COMMAND_WHILE_OFF, 2);

	nkk_add_byte(&command, SSD1331_MASTER_CURRENT);
	nkk_add_byte(&command, level);
	return command;
}

/* One packet for each edge pair, so that a slip cannot turn the next one's bytes into commands. */
static struct nkk_command nkk_cmd_cl01_range(u8 code, u8 first, u8 last)
{
	struct nkk_command command = nkk_cmd_cl01_packet(NKK_OLED_COMMAND, 3);

	nkk_add_byte(&command, code);
	nkk_add_byte(&command, first);
	nkk_add_byte(&command, last);
	return command;
}

struct nkk_command nkk_cmd_cl01_columns(const struct nkk_rect *rect)
{
	return nkk_cmd_cl01_range(SSD1331_SET_COLUMNS, SSD1331_FIRST_COLUMN + rect->left,
				  SSD1331_FIRST_COLUMN + rect->right);
}

struct nkk_command nkk_cmd_cl01_rows(const struct nkk_rect *rect)
{
	return nkk_cmd_cl01_range(SSD1331_SET_ROWS, rect->top, rect->bottom);
}

static u8 nkk_safe_edge(u8 edge)
{
	switch (edge & 0xf) {
	case 0x8:
	case 0xa:
		return edge - 1;
	case 0xb:
		return edge - 2;
	default:
		return edge;
	}
}

/*
 * If one digit of a window command is lost or doubled, the low digit of the
 * first edge becomes the high digit of a byte that the modules run. 8x, Ax and
 * Bx set contrast, offset and timing, and can destroy them. So grow the window
 * by a pixel or two until that digit is another one.
 */
void nkk_make_window_safe(struct nkk_rect *rect)
{
	rect->left = nkk_safe_edge(rect->left);
	rect->top = nkk_safe_edge(rect->top);
}
