// SPDX-License-Identifier: GPL-2.0
/* What each kind of NKK controller can store. */

#include <stdlib.h>
#include <string.h>

#include "nkk/contents.h"

bool nkk_block_is_valid(enum nkk_kit kind, const struct nkk_attributes *block)
{
	/* The last address is all ones, so one comparison does for all. */
	unsigned int addresses = block->address | block->end | block->press[0] | block->press[1] |
				 block->press[2] | block->jump[0] | block->jump[1];

	if (!block->address || addresses > nkk_last_address(kind))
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
	if (!setup->start[0] || !setup->start[1] || setup->start[1] > nkk_last_address(kind))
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
