/* SPDX-License-Identifier: GPL-2.0 */
/* What only the CL01 has. A void pointer is an ioctl's argument, in the worker. */
#ifndef _NKK_CL01_H
#define _NKK_CL01_H

#include "state.h"

/* It offers a brightness adjustment for "a few seconds" before it says 11. */
#define NKK_CL01_BOOT_MS	15000

struct nkk_fb;
struct nkk_mirror;
struct nkk_scratch;

struct nkk_cl01 {
	struct nkk nkk;
	struct nkk_fb *fb;
	struct nkk_mirror *mirror;
	struct nkk_scratch *scratch;
	u16 scratch_first;
	u16 scratch_count;

	/* The worker's own. */
	u64 card;		/* counts the times that it may have become another */
	bool setup_written;
	bool flags_known;
	bool window_changed;
	bool supply_on;

	/* Wanted, under the connection's lock. */
	bool fb_blank;
	bool dim;
};

static inline struct nkk_cl01 *to_cl01(struct nkk_conn *conn)
{
	return container_of(conn, struct nkk_cl01, nkk.conn);
}

/* cl01-card.c */
int nkk_cl01_fetch(struct nkk_conn *conn, const struct nkk_command *command, u8 *data, size_t size);
int nkk_cl01_store_picture(struct nkk_conn *conn, u16 address, const u8 *pixels);
int nkk_cl01_write_picture(struct nkk_conn *conn, void *transfer);
int nkk_cl01_write_attributes(struct nkk_conn *conn, void *attributes);
int nkk_cl01_write_setup(struct nkk_conn *conn, void *setup);

/* cl01-oled.c */
int nkk_cl01_set_window(struct nkk_conn *conn, const struct nkk_rect *rect);
int nkk_cl01_restore_window(struct nkk_conn *conn);
int nkk_cl01_light(struct nkk_conn *conn);
int nkk_cl01_oled(struct nkk_conn *conn, void *oled);
void nkk_cl01_power_down(struct keypanel *kp);

/* cl01-fb.c, with CONFIG_KEYPANEL_NKK_FB */
int nkk_fb_init(struct nkk_cl01 *cl01, struct device *dev);
int nkk_fb_run(struct nkk_cl01 *cl01, enum nkk_job job);

/* cl01.c */
int nkk_cl01_step(struct nkk_conn *conn, void *step);
int nkk_cl01_set_timers(struct nkk_conn *conn, void *timers);
extern const struct nkk_variant nkk_cl01_variant;
extern const struct attribute_group nkk_cl01_group;

#endif
