/* SPDX-License-Identifier: GPL-2.0 */
/* What only the Engineering Kits have. A void pointer is an ioctl's argument, in the worker. */
#ifndef _NKK_KIT_H
#define _NKK_KIT_H

#include "state.h"

#define NKK_KIT_BOOT_MS		2500
#define NKK_KIT_ERASE_MS	120000

struct nkk_canvas;

struct nkk_kit_data {
	struct nkk nkk;
	struct nkk_slots slots[NKK_FORMATS];	/* under the connection's lock */
	bool draws_rgb;
	bool fills_row_first;

	/* The worker's own. */
	unsigned int show_method;
	bool can_draw;
	bool order_confirmed;			/* it has refused a fill in the other order */
	struct nkk_canvas *canvases;		/* one for each display */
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
int nkk_kit_draw_init(struct nkk_kit_data *kit, struct device *dev);
int nkk_kit_try_drawing(struct nkk_conn *conn);
int nkk_kit_redraw(struct nkk_conn *conn, unsigned int display, bool with_ground);
int nkk_kit_black_out(struct nkk_conn *conn, unsigned int display);
int nkk_kit_draw_text(struct nkk_conn *conn, void *text);
int nkk_kit_fill_rows(struct nkk_conn *conn, void *fill);

/* kit.c */
int nkk_kit_set_code(struct nkk_conn *conn, void *code);
void nkk_kit_power_down(struct keypanel *kp);
extern const struct nkk_variant nkk_kit_variant;
extern const struct attribute_group nkk_kit_group;

#endif
