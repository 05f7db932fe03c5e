/* SPDX-License-Identifier: GPL-2.0 */
/* What an NKK controller stores, held in memory. Nothing here touches a file or a device. */
#ifndef KEYPANEL_NKK_CONTENTS_H
#define KEYPANEL_NKK_CONTENTS_H

#include "devices/nkk-kinds.h"

/* A full CL01 is a little under this. */
#define NKK_MAX_BACKUP_BYTES	(400 << 20)

struct nkk_stored_picture {
	uint16_t format;
	uint16_t address;
	uint8_t *data;
};

/* Each block's format is that of nkk_block_format(). */
struct nkk_contents {
	enum nkk_kit kind;
	struct nkk_stored_picture *pictures;
	size_t picture_count;
	struct nkk_attributes *blocks;
	size_t block_count;
	bool has_setup;
	struct nkk_setup setup;
};

/* The format that stands for the table in which the blocks of @format are. */
static inline enum nkk_format nkk_block_format(enum nkk_format format)
{
	return format == NKK_FORMAT_ROCKER ? format : NKK_FORMAT_64X48;
}

bool nkk_block_is_valid(enum nkk_kit kind, const struct nkk_attributes *block);
bool nkk_setup_is_valid(enum nkk_kit kind, const struct nkk_setup *setup);

void nkk_add_picture(struct nkk_contents *contents, enum nkk_format format, unsigned int address,
		     const void *data);
void nkk_add_block(struct nkk_contents *contents, const struct nkk_attributes *block);
void nkk_contents_free(struct nkk_contents *contents);

/* Documentation/nkk-program.md has the format. Encoding sorts @contents; free() the result. */
uint8_t *nkk_backup_encode(struct nkk_contents *contents, size_t *size);
/* @path is for messages. After a failure @contents is empty. */
enum status nkk_backup_decode(const char *path, const void *data, size_t size,
			      struct nkk_contents *contents);

#endif
