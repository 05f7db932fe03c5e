/* SPDX-License-Identifier: GPL-2.0 */
/* What a controller has stored. For the worker; a void pointer is an ioctl's argument. */
#ifndef _NKK_STORE_H
#define _NKK_STORE_H

#include "connection.h"

/* The argument of the requests for pictures, once it is checked. */
struct nkk_transfer {
	enum nkk_format format;
	u16 address;
	u8 *pixels;
};

int nkk_upload(struct nkk_conn *conn, struct nkk_command command, u8 *data, size_t size);
int nkk_download(struct nkk_conn *conn, struct nkk_command command);
int nkk_read_block(struct nkk_conn *conn, enum nkk_format format, u16 address, u8 *block);
int nkk_read_picture(struct nkk_conn *conn, void *transfer);
int nkk_read_attributes(struct nkk_conn *conn, void *attributes);
int nkk_read_setup(struct nkk_conn *conn, void *setup);

#endif
