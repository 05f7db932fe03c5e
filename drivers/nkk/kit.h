/* SPDX-License-Identifier: GPL-2.0 */
/* What only the Engineering Kits have. A void pointer is an ioctl's argument, in the worker. */
#ifndef _NKK_KIT_H
#define _NKK_KIT_H

#include "state.h"

#define NKK_KIT_BOOT_MS		2500
#define NKK_KIT_ERASE_MS	120000

struct nkk_kit_data {
	struct nkk nkk;
	unsigned int show_method;		/* the worker's own */
	struct nkk_slots slots[NKK_FORMATS];	/* under the connection's lock */
};

static inline struct nkk_kit_data *to_kit(struct nkk_conn *conn)
{
	return container_of(conn, struct nkk_kit_data, nkk.conn);
}

/* kit-flash.c; the second is for any process */
void nkk_kit_forget_slots(struct nkk_conn *conn);
void nkk_kit_get_slots(struct nkk_conn *conn, struct nkk_slots *slots);
int nkk_kit_read_picture(struct nkk_conn *conn, void *transfer);
int nkk_kit_write_picture(struct nkk_conn *conn, void *transfer);
int nkk_kit_write_attributes(struct nkk_conn *conn, void *attributes);
int nkk_kit_write_setup(struct nkk_conn *conn, void *setup);
int nkk_kit_erase(struct nkk_conn *conn, void *key);

/* kit-draw.c */
bool nkk_kit_can_draw(struct nkk_conn *conn);
int nkk_kit_draw_text(struct nkk_conn *conn, void *text);
int nkk_kit_fill_rows(struct nkk_conn *conn, void *fill);

/* kit.c */
int nkk_kit_set_code(struct nkk_conn *conn, void *code);
extern const struct nkk_variant nkk_kit_variant;
extern const struct attribute_group nkk_kit_group;

#endif
