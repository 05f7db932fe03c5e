/* SPDX-License-Identifier: GPL-2.0 */
/* The SD3624's commands and answers, after its datasheet, version 1.0. */
#ifndef _SD3624_PROTOCOL_H
#define _SD3624_PROTOCOL_H

#include <linux/bits.h>
#include <linux/types.h>

#define SD3624_WIDTH		36
#define SD3624_HEIGHT		24
/* A nibble an address, eight addresses a column, two of them dummies. */
#define SD3624_RAM_SIZE		288

#define SD3624_MIN_HZ		128000
#define SD3624_MAX_HZ		4000000

#define SD3624_WRITE_DISPLAY	0x40
#define SD3624_SET_RGB		0x42
#define SD3624_END		0x43
#define SD3624_READ_ID		0x44
#define SD3624_READ_SERIAL	0x45
#define SD3624_EXTENDED		0x47
#define SD3624_SET_SEGMENTS	0x48

#define SD3624_MODE_SET_GROUP	BIT(7)
#define SD3624_MODE_DISPLAY	BIT(6)
#define SD3624_MODE_BACKLIGHT	BIT(5)
#define SD3624_MODE_POSITIVE	BIT(4)
#define SD3624_MODE_GROUP	GENMASK(3, 0)
#define SD3624_GROUPS		16

#define SD3624_COLOUR_MAX	127

/* The most bytes that each of the encoders below gives. */
#define SD3624_CHANGES_SIZE	(4 + SD3624_RAM_SIZE)
#define SD3624_FRAME_SIZE	(3 + 256)
#define SD3624_COLOURS_SIZE	10
#define SD3624_MODE_SIZE	3

/* Answers, with the CR that ends them. */
#define SD3624_ANSWER_END	0x0d
#define SD3624_SERIAL_SIZE	5
#define SD3624_ANSWER_SIZE	16

enum sd3624_segment {
	SD3624_UPPER,
	SD3624_LOWER,
	SD3624_SEGMENTS,
};

#define SD3624_CHANNELS		3

/* Red, green and blue, up to SD3624_COLOUR_MAX. */
struct sd3624_colours {
	u8 rgb[SD3624_SEGMENTS][SD3624_CHANNELS];
};

void sd3624_picture_to_ram(u8 *ram, const u8 *picture, size_t pitch, unsigned int left);
void sd3624_limit_mix(u8 *rgb);

/* These return how many bytes they put in @out. None adds SD3624_END. */
size_t sd3624_encode_changes(u8 *out, const u8 *shown, const u8 *ram);
size_t sd3624_encode_frame(u8 *out, const u8 *ram);
size_t sd3624_encode_colours(u8 *out, const struct sd3624_colours *colours);
size_t sd3624_encode_mode(u8 *out, u8 mode);
size_t sd3624_encode_resync(u8 *out, size_t longest);

/* These fill @text, of SD3624_ANSWER_SIZE bytes, or return -EBADMSG. */
int sd3624_parse_id(char *text, const u8 *answer, size_t len);
int sd3624_parse_serial(char *text, const u8 *answer, size_t len);

#endif
