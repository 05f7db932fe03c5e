// SPDX-License-Identifier: GPL-2.0
/*
 * "mirror": what has changed goes straight into the modules, which both take the same bytes.
 *
 * A rectangle costs as much as six pixels. To find a cheap cover of the changes,
 * the rows are cut into bands and each band into rectangles, both at the best
 * places, by dynamic programming.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "cl01-fb.h"

/* Bytes on the wire. */
#define NKK_WINDOW_COST		20
#define NKK_PACKET_COST		4
#define NKK_PIXEL_COST		4
#define NKK_PACKET_PIXELS	(NKK_MAX_OLED / 2)

/**
 * struct nkk_mirror - the modules' pixels, and room to plan a change
 * @known: whether @sent holds
 * @sent: what is in the modules
 * @changed: for each column, a bit for each row that differs
 * @rects: for each column, the last rectangle of a band's best cover up to it
 * @costs: the bytes of that cover, for the columns before each index
 * @tops: for each row, the top of the last band of the best cover down to it
 */
struct nkk_mirror {
	bool known;
	__be16 sent[NKK_CL01_HEIGHT * NKK_CL01_WIDTH];
	u64 changed[NKK_CL01_WIDTH];
	struct nkk_rect rects[NKK_CL01_WIDTH];
	unsigned int costs[NKK_CL01_WIDTH + 1];
	u8 tops[NKK_CL01_HEIGHT];
};

static unsigned int nkk_rect_cost(struct nkk_rect rect)
{
	unsigned int pixels;

	nkk_make_window_safe(&rect);
	pixels = (rect.right - rect.left + 1) * (rect.bottom - rect.top + 1);

	return NKK_WINDOW_COST + NKK_PACKET_COST * DIV_ROUND_UP(pixels, NKK_PACKET_PIXELS) +
	       NKK_PIXEL_COST * pixels;
}

/* Returns the bytes of the best cover of these rows, by rectangles that lie side by side. */
static unsigned int nkk_plan_band(struct nkk_mirror *mirror, u64 band)
{
	int left, right;

	for (right = 0; right < NKK_CL01_WIDTH; right++) {
		unsigned int *best = &mirror->costs[right + 1];
		u64 rows = 0;

		*best = mirror->changed[right] & band ? UINT_MAX : mirror->costs[right];
		for (left = right; left >= 0 && mirror->changed[right] & band; left--) {
			struct nkk_rect rect;
			unsigned int cost;

			if (!(mirror->changed[left] & band))
				continue;

			rows |= mirror->changed[left] & band;
			rect = (struct nkk_rect) { left, right, __ffs64(rows), fls64(rows) - 1 };
			cost = mirror->costs[left] + nkk_rect_cost(rect);
			if (cost < *best) {
				*best = cost;
				mirror->rects[right] = rect;
			}
		}
	}

	return mirror->costs[NKK_CL01_WIDTH];
}

/* @rows has a bit for each row with a change. */
static void nkk_plan_bands(struct nkk_mirror *mirror, u64 rows)
{
	unsigned int costs[NKK_CL01_HEIGHT + 1] = { };
	int top, bottom;

	for (bottom = 0; bottom < NKK_CL01_HEIGHT; bottom++) {
		costs[bottom + 1] = rows & BIT_ULL(bottom) ? UINT_MAX : costs[bottom];
		for (top = bottom; top >= 0 && rows & BIT_ULL(bottom); top--) {
			unsigned int cost;

			if (!(rows & BIT_ULL(top)))
				continue;

			cost = costs[top] + nkk_plan_band(mirror, GENMASK_ULL(bottom, top));
			if (cost < costs[bottom + 1]) {
				costs[bottom + 1] = cost;
				mirror->tops[bottom] = top;
			}
		}
		cond_resched();
	}
}

/* Pixels wrap inside the window, so a packet runs on from one row to the next. */
static int nkk_send_rect(struct nkk_conn *conn, const __be16 *picture, struct nkk_rect rect)
{
	__be16 packet[NKK_PACKET_PIXELS];
	unsigned int x, y, len = 0;
	int err;

	nkk_make_window_safe(&rect);
	err = nkk_stop_playback(conn) ?: nkk_cl01_set_window(conn, &rect);

	for (y = rect.top; y <= rect.bottom && !err; y++) {
		for (x = rect.left; x <= rect.right && !err; x++) {
			packet[len++] = picture[y * NKK_CL01_WIDTH + x];
			if (len < ARRAY_SIZE(packet) && (x < rect.right || y < rect.bottom))
				continue;

			err = nkk_send(conn, nkk_cmd_cl01_oled(NKK_OLED_DATA, (u8 *)packet,
							       len * sizeof(*packet)));
			len = 0;
		}
	}

	return err;
}

static int nkk_send_band(struct nkk_cl01 *cl01, const __be16 *picture, u64 band)
{
	struct nkk_mirror *mirror = cl01->mirror;
	int x, err = 0;

	nkk_plan_band(mirror, band);
	for (x = NKK_CL01_WIDTH - 1; x >= 0 && !err; x--) {
		if (mirror->changed[x] & band) {
			err = nkk_send_rect(&cl01->nkk.conn, picture, mirror->rects[x]);
			x = mirror->rects[x].left;
		}
	}

	return err;
}

static int nkk_send_changes(struct nkk_cl01 *cl01, const __be16 *picture, struct nkk_rect glass)
{
	struct nkk_mirror *mirror = cl01->mirror;
	struct nkk_rect box = { .left = U8_MAX };
	unsigned int pixels = 0;
	int y, err = 0;
	u64 rows = 0;
	u8 x;

	memset(mirror->changed, 0, sizeof(mirror->changed));
	for (x = glass.left; x <= glass.right; x++) {
		for (y = glass.top; y <= glass.bottom; y++)
			if (picture[y * NKK_CL01_WIDTH + x] != mirror->sent[y * NKK_CL01_WIDTH + x])
				mirror->changed[x] |= BIT_ULL(y);
		if (!mirror->changed[x])
			continue;

		rows |= mirror->changed[x];
		pixels += hweight64(mirror->changed[x]);
		box = (struct nkk_rect) { min(box.left, x), x, __ffs64(rows), fls64(rows) - 1 };
	}

	/* Where nearly all has changed, planning would take longest and could save least. */
	if (pixels && 8 * pixels >= 7 * (box.right - box.left + 1) * (box.bottom - box.top + 1))
		return nkk_send_rect(&cl01->nkk.conn, picture, box);

	nkk_plan_bands(mirror, rows);
	for (y = NKK_CL01_HEIGHT - 1; y >= 0 && !err; y--) {
		if (rows & BIT_ULL(y)) {
			err = nkk_send_band(cl01, picture, GENMASK_ULL(y, mirror->tops[y]));
			y = mirror->tops[y];
		}
	}

	return err;
}

int nkk_mirror_draw(struct nkk_cl01 *cl01, const __be16 *picture)
{
	struct nkk_rect glass = nkk_visible_rect(cl01->nkk.conn.identity.kit);
	struct nkk_mirror *mirror = cl01->mirror;
	struct nkk *nkk = &cl01->nkk;
	unsigned int i;
	int err;

	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (test_and_clear_bit(i, &nkk->painted_over))
			mirror->known = false;

	err = mirror->known ? nkk_send_changes(cl01, picture, glass) :
			      nkk_send_rect(&nkk->conn, picture, glass);
	mirror->known = !err;
	if (err) {
		/* Even the whole window needs setting again, to start at its corner. */
		cl01->window_changed = true;
		return err;
	}

	memcpy(mirror->sent, picture, sizeof(mirror->sent));

	mutex_lock(&nkk->conn.lock);
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		nkk_set_shown(nkk, i, 0);
	mutex_unlock(&nkk->conn.lock);

	return 0;
}

int nkk_mirror_init(struct nkk_cl01 *cl01, struct device *dev)
{
	cl01->nkk.mirrored = true;
	/* An earlier driver may have gone in the middle of a rectangle. */
	cl01->window_changed = true;
	cl01->mirror = devm_kzalloc(dev, sizeof(*cl01->mirror), GFP_KERNEL);

	return cl01->mirror ? 0 : -ENOMEM;
}
