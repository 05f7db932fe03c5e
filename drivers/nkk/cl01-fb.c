// SPDX-License-Identifier: GPL-2.0
/*
 * Framebuffers for the CL01.
 *
 * "per-key" stores each key's picture in a scratch slot and selects it. "mirror"
 * writes what has changed straight into the modules, which both take the same
 * bytes. Either leaves the displays to playback until it is first drawn on.
 */

#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <keypanel/fb.h>

#include "cl01.h"
#include "store.h"

/**
 * struct nkk_fb - a CL01's framebuffers; the worker's own, but for @blanked
 * @count: how many there are
 * @fbs: the framebuffers
 * @area: where they lie in a picture
 * @blanked: a bit for each that a user has blanked; under the device's lock
 * @snapshot: a framebuffer's pixels
 * @picture: the same as the CL01 wants them
 * @known: whether an entry of @sent holds
 * @sent: what is in each scratch slot, or in the modules
 */
struct nkk_fb {
	unsigned int count;
	struct keypanel_fb *fbs[NKK_MAX_DISPLAYS];
	struct nkk_rect area;
	unsigned long blanked;
	u16 *snapshot;
	__be16 *picture;
	bool known[NKK_MAX_DISPLAYS];
	__be16 *sent[NKK_MAX_DISPLAYS];
};

static void nkk_fb_compose(struct nkk_fb *fb, unsigned int index)
{
	const u16 *from = fb->snapshot;
	unsigned int x, y;

	keypanel_fb_snapshot(fb->fbs[index], fb->snapshot);
	memset(fb->picture, 0, NKK_CL01_PICTURE_SIZE);

	for (y = fb->area.top; y <= fb->area.bottom; y++) {
		for (x = fb->area.left; x <= fb->area.right; x++, from++) {
			u16 bgr = nkk_swap_red_and_blue(*from);

			fb->picture[y * NKK_CL01_WIDTH + x] = cpu_to_be16(bgr);
		}
	}
}

/* Shrinks @rect to the pixels that differ. Returns false if none does. */
static bool nkk_fb_find_changes(const struct nkk_fb *fb, struct nkk_rect *rect)
{
	struct nkk_rect changed = { .left = U8_MAX, .top = U8_MAX };
	u8 x, y;

	for (y = rect->top; y <= rect->bottom; y++) {
		for (x = rect->left; x <= rect->right; x++) {
			unsigned int at = y * NKK_CL01_WIDTH + x;

			if (fb->picture[at] == fb->sent[0][at])
				continue;

			changed.left = min(changed.left, x);
			changed.right = max(changed.right, x);
			changed.top = min(changed.top, y);
			changed.bottom = y;
		}
	}
	*rect = changed;

	return changed.top != U8_MAX;
}

/* Pixels wrap inside the window, so a packet runs on from one row to the next. */
static int nkk_fb_send_pixels(struct nkk_conn *conn, const struct nkk_rect *rect)
{
	__be16 packet[NKK_MAX_OLED / sizeof(__be16)];
	unsigned int x, y, len = 0;
	int err;

	for (y = rect->top; y <= rect->bottom; y++) {
		for (x = rect->left; x <= rect->right; x++) {
			packet[len++] = to_cl01(conn)->fb->picture[y * NKK_CL01_WIDTH + x];
			if (len < ARRAY_SIZE(packet) && (x < rect->right || y < rect->bottom))
				continue;

			err = nkk_send(conn, nkk_cmd_cl01_oled(NKK_OLED_DATA, (u8 *)packet,
							       len * sizeof(*packet)));
			if (err)
				return err;
			len = 0;
		}
	}

	return 0;
}

static int nkk_fb_draw_mirror(struct nkk_cl01 *cl01)
{
	struct nkk *nkk = &cl01->nkk;
	struct nkk_rect rect = nkk_visible_rect(nkk->conn.identity.kit);
	struct nkk_fb *fb = cl01->fb;
	unsigned int i;
	int err;

	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (test_and_clear_bit(i, &nkk->painted_over))
			fb->known[0] = false;

	if (fb->known[0] && !nkk_fb_find_changes(fb, &rect))
		return 0;

	nkk_make_window_safe(&rect);
	fb->known[0] = false;

	err = nkk_stop_playback(&nkk->conn) ?: nkk_cl01_set_window(&nkk->conn, &rect) ?:
	      nkk_fb_send_pixels(&nkk->conn, &rect);
	if (err) {
		/* Even the whole window needs setting again, to start at its corner. */
		cl01->window_changed = true;
		return err;
	}

	swap(fb->picture, fb->sent[0]);
	fb->known[0] = true;

	mutex_lock(&nkk->conn.lock);
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		nkk_set_shown(nkk, i, 0);
	mutex_unlock(&nkk->conn.lock);

	return 0;
}

static int nkk_fb_draw_key(struct nkk_cl01 *cl01, unsigned int index)
{
	struct nkk *nkk = &cl01->nkk;
	u16 addresses[NKK_MAX_DISPLAYS] = { };
	struct nkk_fb *fb = cl01->fb;
	int err;

	addresses[index] = cl01->scratch_first + index;

	if (!fb->known[index] || memcmp(fb->picture, fb->sent[index], NKK_CL01_PICTURE_SIZE)) {
		fb->known[index] = false;
		set_bit(index, &nkk->painted_over);

		err = nkk_cl01_store_picture(&nkk->conn, addresses[index], (u8 *)fb->picture);
		if (err)
			return err;

		swap(fb->picture, fb->sent[index]);
		fb->known[index] = true;
	}

	if (!test_bit(index, &nkk->painted_over))
		return 0;

	err = nkk_stop_playback(&nkk->conn) ?: nkk_show_slots(nkk, addresses);
	if (!err)
		clear_bit(index, &nkk->painted_over);

	return err;
}

static int nkk_fb_draw(struct nkk_cl01 *cl01, unsigned int index)
{
	struct nkk *nkk = &cl01->nkk;
	bool drawn;
	unsigned int i;

	/* A slot that was selected earlier is not to come back after a reset. */
	mutex_lock(&nkk->conn.lock);
	drawn = test_bit(index, &nkk->drawn);
	for (i = 0; drawn && i < NKK_MAX_DISPLAYS; i++) {
		if (i == index || nkk->mirrored) {
			nkk->wanted[i] = 0;
			__clear_bit(i, &nkk->unsent);
		}
	}
	mutex_unlock(&nkk->conn.lock);

	if (!drawn)
		return 0;

	nkk_fb_compose(cl01->fb, index);

	return nkk->mirrored ? nkk_fb_draw_mirror(cl01) : nkk_fb_draw_key(cl01, index);
}

/* Scratch slots are read back rather than stored again, which would wear the card. */
static int nkk_fb_verify(struct nkk_cl01 *cl01)
{
	struct nkk *nkk = &cl01->nkk;
	struct nkk_fb *fb = cl01->fb;
	unsigned int i;
	int err;

	for (i = 0; i < cl01->scratch_count; i++) {
		struct nkk_transfer stored = {
			NKK_FORMAT_64X48, cl01->scratch_first + i, (u8 *)fb->picture
		};

		if (!fb->known[i] || !test_bit(i, &nkk->drawn))
			continue;

		err = nkk_read_picture(&nkk->conn, &stored);
		if (err)
			return err;

		if (memcmp(fb->picture, fb->sent[i], NKK_CL01_PICTURE_SIZE)) {
			fb->known[i] = false;
			nkk_add_job(nkk, NKK_JOB_DRAW + i);
		}
	}

	return 0;
}

int nkk_fb_run(struct nkk_cl01 *cl01, enum nkk_job job)
{
	return job == NKK_JOB_VERIFY ? nkk_fb_verify(cl01) : nkk_fb_draw(cl01, job - NKK_JOB_DRAW);
}

static void nkk_fb_changed(struct keypanel *kp, unsigned int index)
{
	struct nkk *nkk = to_nkk(nkk_conn_of(kp));

	atomic_inc(&nkk->claims[index]);
	if (nkk->mirrored)
		atomic_inc(&nkk->claims[1]);
	set_bit(index, &nkk->drawn);
	nkk_add_job(nkk, NKK_JOB_DRAW + index);
}

static int nkk_fb_flush(struct keypanel *kp, unsigned int index)
{
	struct nkk *nkk = to_nkk(nkk_conn_of(kp));
	int err = nkk_prepare(&nkk->conn) ?: nkk_fb_draw(to_cl01(&nkk->conn), index);

	if (err)
		nkk_add_job(nkk, NKK_JOB_DRAW + index);
	return err;
}

/* The two displays can only be turned off together. */
static void nkk_fb_blank(struct keypanel *kp, unsigned int index, bool blank)
{
	struct nkk_cl01 *cl01 = to_cl01(nkk_conn_of(kp));
	struct nkk *nkk = &cl01->nkk;

	mutex_lock(&nkk->conn.lock);
	__assign_bit(index, &cl01->fb->blanked, blank);
	cl01->fb_blank = hweight_long(cl01->fb->blanked) == cl01->fb->count;
	mutex_unlock(&nkk->conn.lock);

	nkk_add_job(nkk, NKK_JOB_LIGHT);
}

static int nkk_fb_read_properties(struct nkk_cl01 *cl01, struct device *dev)
{
	enum { PER_KEY, MIRROR };
	static const char *const modes[] = { [PER_KEY] = "per-key", [MIRROR] = "mirror" };
	int mode = keypanel_property_choice(dev, "nkk,framebuffer", modes, ARRAY_SIZE(modes));
	u32 slot = 0;
	int err;

	if (mode < 0)
		return dev_err_probe(dev, mode, "nkk,framebuffer must be per-key or mirror\n");

	cl01->nkk.mirrored = mode == MIRROR;
	if (mode == MIRROR)
		return 0;

	err = keypanel_property_u32(dev, "nkk,scratch-slot", 1, NKK_CL01_LAST_ADDRESS - 1, &slot);
	if (err)
		return err;
	if (!slot)
		return dev_err_probe(dev, -EINVAL,
				     "per-key needs nkk,scratch-slot: the first of two slots to overwrite\n");

	cl01->scratch_first = slot;
	cl01->scratch_count = NKK_MAX_DISPLAYS;
	return 0;
}

int nkk_fb_init(struct nkk_cl01 *cl01, struct device *dev)
{
	static const char *const suffixes[] = { "-1", "-2" };
	int kit = cl01->nkk.conn.named_kit;
	struct nkk *nkk = &cl01->nkk;
	struct keypanel_fb_config config = {
		.format = KEYPANEL_FB_RGB565,
		.bits_per_pixel = 16,
		.changed = nkk_fb_changed,
		.flush = nkk_fb_flush,
		.blank = nkk_fb_blank,
	};
	struct nkk_fb *fb;
	unsigned int i;
	int err;

	err = nkk_fb_read_properties(cl01, dev);
	if (err)
		return err;

	fb = devm_kzalloc(dev, sizeof(*fb), GFP_KERNEL);
	if (!fb)
		return -ENOMEM;

	fb->snapshot = devm_kmalloc(dev, NKK_CL01_PICTURE_SIZE, GFP_KERNEL);
	fb->picture = devm_kmalloc(dev, NKK_CL01_PICTURE_SIZE, GFP_KERNEL);
	if (!fb->snapshot || !fb->picture)
		return -ENOMEM;

	fb->count = nkk->mirrored ? 1 : NKK_MAX_DISPLAYS;
	fb->area = nkk_visible_rect(kit == NKK_KIT_UNNAMED ? NKK_KIT_CL01_SWITCH : kit);
	config.width = fb->area.right - fb->area.left + 1;
	config.height = fb->area.bottom - fb->area.top + 1;
	cl01->fb = fb;
	/* An earlier driver may have gone in the middle of a rectangle. */
	cl01->window_changed = nkk->mirrored;

	for (i = 0; i < fb->count; i++) {
		fb->sent[i] = devm_kmalloc(dev, NKK_CL01_PICTURE_SIZE, GFP_KERNEL);
		if (!fb->sent[i])
			return -ENOMEM;

		config.index = i;
		config.suffix = nkk->mirrored ? NULL : suffixes[i];
		fb->fbs[i] = devm_keypanel_fb_register(nkk->conn.kp, &config);
		if (IS_ERR(fb->fbs[i]))
			return PTR_ERR(fb->fbs[i]);
	}

	return 0;
}
