// SPDX-License-Identifier: GPL-2.0
/* The SD3624's commands and answers: pure functions, with no I/O. */
#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/string.h>
#include <linux/types.h>

#include "protocol.h"

#define NIBBLE_ROWS		4
#define COLUMN_ADDRESSES	8
#define TOP_NIBBLE		6

#define ADDRESS_SIZE		4	/* command 40 and three nibbles */
#define EXTENDED_NOOP		0x00
#define EXTENDED_SET_MODE	0x01
#define EXTENDED_FRAME		0x7f

/* Below this, a channel is calibrated for single colours only. */
#define MIX_MIN			10

#define SERIAL_DIGITS		9	/* YYWW##### */

/**
 * sd3624_picture_to_ram() - lay a picture out as the key's RAM holds it
 * @ram: SD3624_RAM_SIZE nibbles
 * @picture: the key's top row, with a row's leftmost pixel in bit 0
 * @pitch: bytes from one row to the next
 * @left: the key's first pixel within a row
 *
 * The mapping table prints the rows in their physical order, whatever their
 * labels say, and column 0 on the right. Only so does the example read "SD3624".
 */
void sd3624_picture_to_ram(u8 *ram, const u8 *picture, size_t pitch, unsigned int left)
{
	unsigned int x, y;

	memset(ram, 0, SD3624_RAM_SIZE);
	for (x = 0; x < SD3624_WIDTH; x++) {
		u8 *column = ram + COLUMN_ADDRESSES * (SD3624_WIDTH - 1 - x);
		const u8 *pixels = picture + (left + x) / 8;
		unsigned int bit = (left + x) % 8;

		for (y = 0; y < SD3624_HEIGHT; y++, pixels += pitch)
			column[(TOP_NIBBLE + y / NIBBLE_ROWS) % COLUMN_ADDRESSES] |=
				(*pixels >> bit & 1) << y % NIBBLE_ROWS;
	}
}

/**
 * sd3624_encode_changes() - the shortest series of commands 40 for a change
 * @out: room for SD3624_CHANGES_SIZE bytes
 * @shown: what the key's RAM holds, or NULL if that is not known
 * @ram: what it should hold
 *
 * Each changed nibble costs a byte, and the first an address as well. Between
 * two of them there are just two ways on: repeat the unchanged nibbles, or give
 * a new address. That choice has no effect on any other gap, so taking the
 * cheaper way at each gives the least total.
 *
 * Return: the number of bytes, which is 0 if nothing changed.
 */
size_t sd3624_encode_changes(u8 *out, const u8 *shown, const u8 *ram)
{
	unsigned int address, next = 0;
	size_t len = 0;

	for (address = 0; address < SD3624_RAM_SIZE; address++) {
		if (shown && shown[address] == ram[address])
			continue;

		if (!len || address - next > ADDRESS_SIZE) {
			out[len++] = SD3624_WRITE_DISPLAY;
			out[len++] = address >> 8;
			out[len++] = address >> 4 & 0xf;
			out[len++] = address & 0xf;
			next = address;
		}
		while (next <= address)
			out[len++] = ram[next++];
	}

	return len;
}

/* The command is laid out for 64x32 keys. Assumed: the same RAM, the even address low. */
size_t sd3624_encode_frame(u8 *out, const u8 *ram)
{
	unsigned int address;

	memset(out, 0, SD3624_FRAME_SIZE);
	*out++ = SD3624_EXTENDED;
	*out++ = EXTENDED_FRAME;
	*out++ = 0xff;
	for (address = 0; address < SD3624_RAM_SIZE; address += 2)
		*out++ = ram[address] | ram[address + 1] << 4;

	return SD3624_FRAME_SIZE;
}

/* In a mix, moves each of the lowest ten values to the nearest one that is allowed. */
void sd3624_limit_mix(u8 *rgb)
{
	unsigned int i;

	if (!!rgb[0] + !!rgb[1] + !!rgb[2] < 2)
		return;

	for (i = 0; i < SD3624_CHANNELS; i++)
		if (rgb[i] < MIX_MIN)
			rgb[i] = rgb[i] < MIX_MIN / 2 ? 0 : MIX_MIN;
}

/* Never by command 41: the datasheet has no figures for its levels, and they may be dimmer. */
size_t sd3624_encode_colours(u8 *out, const struct sd3624_colours *colours)
{
	const u8 *upper = colours->rgb[SD3624_UPPER];

	if (memcmp(upper, colours->rgb[SD3624_LOWER], SD3624_CHANNELS)) {
		/* The third segment does not exist, and is to be sent as zeros. */
		memset(out, 0, SD3624_COLOURS_SIZE);
		out[0] = SD3624_SET_SEGMENTS;
		memcpy(out + 1, colours->rgb, sizeof(colours->rgb));
		return SD3624_COLOURS_SIZE;
	}

	out[0] = SD3624_SET_RGB;
	memcpy(out + 1, upper, SD3624_CHANNELS);
	return 1 + SD3624_CHANNELS;
}

size_t sd3624_encode_mode(u8 *out, u8 mode)
{
	out[0] = SD3624_EXTENDED;
	out[1] = EXTENDED_SET_MODE;
	out[2] = mode;
	return SD3624_MODE_SIZE;
}

/**
 * sd3624_encode_resync() - bytes after which a key awaits a command, whatever it awaited before
 * @out: room for @longest + 2 bytes
 * @longest: the length of the longest command that may have been cut short
 *
 * Eight high bits end a byte that lost a clock pulse; a key that is in step
 * ignores them. NOOPs then make up for missing arguments.
 *
 * Return: the number of bytes.
 */
size_t sd3624_encode_resync(u8 *out, size_t longest)
{
	size_t len = 0;

	out[len++] = 0xff;
	while (len <= longest) {
		out[len++] = SD3624_EXTENDED;
		out[len++] = EXTENDED_NOOP;
	}

	return len;
}

int sd3624_parse_id(char *text, const u8 *answer, size_t len)
{
	size_t i;

	if (len < 2 || len > SD3624_ANSWER_SIZE || answer[len - 1] != SD3624_ANSWER_END)
		return -EBADMSG;

	for (i = 0; i < len - 1; i++) {
		if (!isascii(answer[i]) || !isprint(answer[i]))
			return -EBADMSG;
		text[i] = answer[i];
	}
	text[i] = '\0';

	return 0;
}

/* Assumed: the four bytes are one integer, high byte first. Any of them may equal CR. */
int sd3624_parse_serial(char *text, const u8 *answer, size_t len)
{
	u32 number = 0;
	size_t i;

	if (len != SD3624_SERIAL_SIZE || answer[len - 1] != SD3624_ANSWER_END)
		return -EBADMSG;

	for (i = 0; i < len - 1; i++)
		number = number << 8 | answer[i];

	*text++ = 'S';
	*text++ = 'N';
	text[SERIAL_DIGITS] = '\0';
	for (i = SERIAL_DIGITS; i--; number /= 10)
		text[i] = '0' + number % 10;

	return number ? -EBADMSG : 0;
}
