// SPDX-License-Identifier: GPL-2.0
/* The CL01's framebuffers. They leave the displays to playback until they are first drawn on. */

#include <linux/slab.h>
#include <linux/string.h>

#include <keypanel/fb.h>

#include "cl01-fb.h"

/**
 * struct nkk_fb - a CL01's framebuffers
 * @count: how many there are
 * @fbs: the framebuffers
 * @area: where they lie in a picture
 * @blanked: a bit for each that a user has blanked; under the connection's lock
 */
struct nkk_fb {
	unsigned int count;
	struct keypanel_fb *fbs[NKK_MAX_DISPLAYS];
	struct nkk_rect area;
	unsigned long blanked;
};

/* Returns a framebuffer's pixels as the CL01 wants them, to be freed; or NULL. */
static __be16 *nkk_fb_compose(struct nkk_fb *fb, unsigned int index)
{
	__be16 *picture = kzalloc(NKK_CL01_PICTURE_SIZE, GFP_KERNEL);
	u16 *snapshot = kmalloc(NKK_CL01_PICTURE_SIZE, GFP_KERNEL);
	const u16 *from = snapshot;
	unsigned int x, y;

	if (!picture || !snapshot) {
		kfree(picture);
		kfree(snapshot);
		return NULL;
	}

	keypanel_fb_snapshot(fb->fbs[index], snapshot);
	for (y = fb->area.top; y <= fb->area.bottom; y++) {
		for (x = fb->area.left; x <= fb->area.right; x++, from++) {
			u16 bgr = nkk_swap_red_and_blue(*from);

			picture[y * NKK_CL01_WIDTH + x] = cpu_to_be16(bgr);
		}
	}
	kfree(snapshot);

	return picture;
}

static int nkk_fb_draw(struct nkk_cl01 *cl01, unsigned int index)
{
	struct nkk *nkk = &cl01->nkk;
	__be16 *picture;
	unsigned int i;
	bool drawn;
	int err;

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

	picture = nkk_fb_compose(cl01->fb, index);
	if (!picture)
		return -ENOMEM;

	err = cl01->mirror ? nkk_mirror_draw(cl01, picture) :
			     nkk_scratch_draw(cl01, index, picture);
	kfree(picture);

	return err;
}

int nkk_fb_run(struct nkk_cl01 *cl01, enum nkk_job job)
{
	if (job == NKK_JOB_VERIFY)
		return cl01->scratch ? nkk_scratch_verify(cl01) : 0;

	return nkk_fb_draw(cl01, job - NKK_JOB_DRAW);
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

int nkk_fb_init(struct nkk_cl01 *cl01, struct device *dev)
{
	enum { PER_KEY, MIRROR };
	static const char *const modes[] = { [PER_KEY] = "per-key", [MIRROR] = "mirror" };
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
	int mode, err;

	mode = keypanel_property_choice(dev, "nkk,framebuffer", modes, ARRAY_SIZE(modes));
	if (mode < 0)
		return dev_err_probe(dev, mode, "nkk,framebuffer must be per-key or mirror\n");

	err = mode == MIRROR ? nkk_mirror_init(cl01, dev) : nkk_scratch_init(cl01, dev);
	if (err)
		return err;

	fb = devm_kzalloc(dev, sizeof(*fb), GFP_KERNEL);
	if (!fb)
		return -ENOMEM;

	fb->count = nkk->mirrored ? 1 : NKK_MAX_DISPLAYS;
	fb->area = nkk_visible_rect(kit == NKK_KIT_UNNAMED ? NKK_KIT_CL01_SWITCH : kit);
	config.width = fb->area.right - fb->area.left + 1;
	config.height = fb->area.bottom - fb->area.top + 1;
	cl01->fb = fb;

	for (i = 0; i < fb->count; i++) {
		config.index = i;
		config.suffix = nkk->mirrored ? NULL : suffixes[i];
		fb->fbs[i] = devm_keypanel_fb_register(nkk->conn.kp, &config);
		if (IS_ERR(fb->fbs[i]))
			return PTR_ERR(fb->fbs[i]);
	}

	return 0;
}
