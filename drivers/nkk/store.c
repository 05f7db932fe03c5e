// SPDX-License-Identifier: GPL-2.0
/* Pictures, attribute blocks and the set-up block, as far as the controllers keep them alike. */

#include "store.h"

int nkk_upload(struct nkk_conn *conn, struct nkk_command command, u8 *data, size_t size)
{
	return nkk_stop_playback(conn) ?: conn->fetch(conn, &command, data, size);
}

int nkk_download(struct nkk_conn *conn, struct nkk_command command)
{
	return nkk_stop_playback(conn) ?: nkk_send(conn, command);
}

int nkk_read_picture(struct nkk_conn *conn, void *arg)
{
	const struct nkk_transfer *picture = arg;

	return nkk_upload(conn, nkk_cmd_upload(nkk_family(conn), picture->format, picture->address),
			  picture->pixels, nkk_picture_size(picture->format));
}

int nkk_read_block(struct nkk_conn *conn, enum nkk_format format, u16 address, u8 *block)
{
	enum nkk_family family = nkk_family(conn);

	return nkk_upload(conn, nkk_cmd_upload_block(family, format, address), block,
			  nkk_block_size(family));
}

int nkk_read_attributes(struct nkk_conn *conn, void *arg)
{
	struct nkk_attributes *attributes = arg;
	u8 block[NKK_KIT_BLOCK_SIZE];

	if (!nkk_slot_is_valid(nkk_family(conn), attributes->format, attributes->address))
		return -EINVAL;

	return nkk_read_block(conn, attributes->format, attributes->address, block) ?:
	       nkk_unpack_attributes(nkk_family(conn), block, attributes);
}

/* Even the rocker kit keeps its set-up in the table of the colour types. */
int nkk_read_setup(struct nkk_conn *conn, void *setup)
{
	u8 block[NKK_KIT_BLOCK_SIZE];

	return nkk_read_block(conn, NKK_FORMAT_64X48, NKK_SETUP_ADDRESS, block) ?:
	       nkk_unpack_setup(nkk_family(conn), block, setup);
}
