// SPDX-License-Identifier: GPL-2.0
/* Brings a picture or an animation within a CDS1's limits, losing as little as it can. */

#include <stdlib.h>
#include <string.h>

#include "cds1/pack.h"
#include "picture/encode.h"
#include "picture/look.h"

/* From the best to the least that is still worth showing. */
static const struct quality {
	int colours;
	unsigned int delay_ms;
} qualities[] = {
	{ 256, 60 }, { 128, 60 }, { 64, 60 }, { 64, 120 }, { 32, 120 }, { 32, 240 }, { 16, 240 },
	{ 16, 480 },
};

static size_t max_bytes(enum cds1_kind kind)
{
	return cds1_max_kb(kind) * 1000;
}

/* With a palette, 128x128 pixels stay within the limit even if they do not compress. */
static struct blob make_picture(struct picture *picture)
{
	struct palette palette;
	struct blob file;

	/* The device would drop every pixel that is not fully opaque, and so eat the edges. */
	for (int i = 0; i < picture->width * picture->height; i++) {
		if (picture->pixels[i].alpha < 128)
			picture->pixels[i] = PIXEL_CLEAR;
		else
			picture->pixels[i].alpha = 255;
	}

	palette_choose(&picture, 1, PALETTE_SIZE, &palette);
	if (!palette.exact) {
		file = encode_png(picture, NULL);
		if (file.size <= max_bytes(CDS1_BACKGROUND))
			return file;
		free(file.data);
	}

	return encode_png(picture, &palette);
}

/* Leaves frames out until each lasts @shortest_ms. The whole keeps its length, if it can. */
static struct animation thin_out(const struct animation *all, unsigned int shortest_ms)
{
	struct animation kept = {};
	struct picture *last = NULL;

	for (size_t i = 0; i < all->count; i++) {
		if (!last || last->delay_ms >= shortest_ms) {
			last = picture_new(CDS1_SIDE, CDS1_SIDE, PIXEL_CLEAR);
			picture_paste(last, all->frames[i], 0, 0);
			animation_add(&kept, last);
		}
		last->delay_ms += all->frames[i]->delay_ms;
	}

	/* The last frame is what stays after a single run. */
	if (last) {
		picture_paste(last, all->frames[all->count - 1], 0, 0);
		if (last->delay_ms < CDS1_MIN_DELAY_MS)
			last->delay_ms = CDS1_MIN_DELAY_MS;
	}

	return kept;
}

static enum status make_video(struct cds1_item *item, const struct animation *all)
{
	for (const struct quality *quality = qualities;
	     quality < qualities + COUNT(qualities); quality++) {
		struct animation kept = thin_out(all, quality->delay_ms);
		size_t frames = kept.count;
		struct palette palette;

		palette_choose(kept.frames, kept.count, quality->colours, &palette);
		free(item->file.data);
		item->file = encode_gif(&kept, &palette);
		animation_free(&kept);
		if (item->file.size > max_bytes(CDS1_VIDEO))
			continue;

		if (quality != qualities || frames != all->count)
			note("%s: reduced to %zu of %zu frames, in %d colours", item->source,
			     frames, all->count, palette.count);
		return STATUS_OK;
	}

	return fail(STATUS_BAD_INPUT, "%s: too long for %zu kB even in 16 colours; shorten it",
		    item->source, cds1_max_kb(CDS1_VIDEO));
}

/* Its maker's tools may have packed it better than encode_gif() can. */
static bool is_finished_video(const struct decoding *job)
{
	return !strcmp(job->kind, "GIF") && job->width == CDS1_SIDE && job->height == CDS1_SIDE &&
	       job->shortest_delay_ms >= CDS1_MIN_DELAY_MS && job->size <= max_bytes(CDS1_VIDEO);
}

/* Parts and menus show on black, unless the pack has backgrounds, which may be of any colour. */
static bool backdrop_is_known(const struct cds1_pack *pack, enum cds1_kind kind)
{
	if (kind == CDS1_BACKGROUND || kind == CDS1_VIDEO || pack->background.alpha)
		return true;

	for (size_t i = 0; i < pack->count; i++)
		if (pack->items[i].id.kind == CDS1_BACKGROUND)
			return false;

	return true;
}

/* Returns whether the frames may differ from the file's. */
static bool dress(const struct cds1_pack *pack, const struct cds1_item *item,
		  struct pixel backdrop, struct decoding *job)
{
	enum cds1_kind kind = item->id.kind;
	bool inked = false;

	if (pack->ink.alpha || backdrop_is_known(pack, kind))
		inked = look_ink(job, pack->ink.alpha, backdrop);
	look_warn_if_blank(item->source, &job->animation, backdrop);
	if (kind == CDS1_BACKGROUND || kind == CDS1_VIDEO)
		look_back(&job->animation, backdrop);

	return inked || pack->background.alpha;
}

static enum status make(const struct cds1_pack *pack, struct cds1_item *item,
			struct pixel backdrop, struct decoding *job)
{
	bool changed = dress(pack, item, backdrop, job);

	if (item->kind_is_open && job->animation.count > 1)
		item->id.kind = CDS1_VIDEO;

	if (item->id.kind != CDS1_VIDEO)
		item->file = make_picture(job->animation.frames[0]);
	else if (is_finished_video(job) && !changed)
		blob_append(&item->file, job->data, job->size);
	else
		return make_video(item, &job->animation);

	return STATUS_OK;
}

enum status cds1_convert(const struct cds1_pack *pack, struct cds1_item *item)
{
	struct pixel backdrop = pixel_blend(PIXEL_BLACK, pack->background);
	enum cds1_kind kind = item->id.kind;
	struct fitting fitting = {
		.width = CDS1_SIDE,
		.height = CDS1_SIDE,
		.fit = kind == CDS1_PART ? FIT_CONTAIN : pack->fit,
		.trim = kind == CDS1_PART,
	};
	struct decoding job = {
		.fitting = &fitting,
		.first_only = kind != CDS1_VIDEO && !item->kind_is_open,
		.current_colour = pack->ink.alpha ? pack->ink : look_contrast(backdrop),
	};
	enum status status;
	struct blob file;

	status = file_load(item->source, MAX_PICTURE_BYTES, &file) ?:
		 decode_file(item->source, &file, &job) ?:
		 make(pack, item, backdrop, &job);
	animation_free(&job.animation);
	free(file.data);

	return status;
}
