// SPDX-License-Identifier: GPL-2.0
/*
 * "per-key": each key's picture is stored in a scratch slot, and selected.
 *
 * Storing takes two seconds and wears the card, so the slots keep the pictures
 * that were used last, and the driver knows them by their hashes.
 */

#include <linux/random.h>
#include <linux/siphash.h>
#include <linux/slab.h>

#include "cl01-fb.h"
#include "store.h"

#define NKK_MAX_SCRATCH		256

/**
 * struct nkk_scratch_slot - one slot
 * @hash: of its picture
 * @used_at: by &nkk_scratch.clock; 0 while it holds nothing known
 * @card: the &nkk_cl01.card in which the picture was last seen to be
 */
struct nkk_scratch_slot {
	u64 hash;
	u64 used_at;
	u64 card;
};

/**
 * struct nkk_scratch - the scratch slots
 * @key: of the hashes
 * @clock: counts the pictures
 * @at: the slot that each display was last given, or NULL
 * @slots: from &nkk_cl01.scratch_first on
 */
struct nkk_scratch {
	siphash_key_t key;
	u64 clock;
	struct nkk_scratch_slot *at[NKK_MAX_DISPLAYS];
	struct nkk_scratch_slot slots[];
};

static u16 nkk_scratch_address(struct nkk_cl01 *cl01, const struct nkk_scratch_slot *slot)
{
	return cl01->scratch_first + (slot - cl01->scratch->slots);
}

/* Forgets a slot that holds another picture by now. It is then not the only one in doubt. */
static int nkk_scratch_check(struct nkk_cl01 *cl01, struct nkk_scratch_slot *slot)
{
	struct nkk_transfer stored = { NKK_FORMAT_64X48, nkk_scratch_address(cl01, slot) };
	int err;

	stored.pixels = kmalloc(NKK_CL01_PICTURE_SIZE, GFP_KERNEL);
	if (!stored.pixels)
		return -ENOMEM;

	err = nkk_read_picture(&cl01->nkk.conn, &stored);
	if (!err && slot->hash == siphash(stored.pixels, NKK_CL01_PICTURE_SIZE,
					  &cl01->scratch->key)) {
		slot->card = cl01->card;
	} else if (!err) {
		slot->used_at = 0;
		cl01->card++;
	}
	kfree(stored.pixels);

	return err;
}

/* The slot that has this picture, or else the one to overwrite. */
static struct nkk_scratch_slot *nkk_scratch_find(struct nkk_cl01 *cl01, unsigned int display,
						 u64 hash)
{
	struct nkk_scratch *scratch = cl01->scratch;
	struct nkk_scratch_slot *oldest = NULL;
	unsigned int i;

	/* With no slot to spare, each key keeps to its own. */
	if (cl01->scratch_count == NKK_MAX_DISPLAYS)
		return &scratch->slots[display];

	/* Of the free slots, each key takes that of its own number first. */
	for (i = 0; i < cl01->scratch_count; i++) {
		struct nkk_scratch_slot *slot;

		slot = &scratch->slots[(display + i) % cl01->scratch_count];
		if (slot->used_at && slot->hash == hash)
			return slot;
		if (slot != scratch->at[!display] && (!oldest || slot->used_at < oldest->used_at))
			oldest = slot;
	}

	return oldest;
}

static int nkk_scratch_show(struct nkk_cl01 *cl01, unsigned int display, const __be16 *picture)
{
	struct nkk_scratch *scratch = cl01->scratch;
	u64 hash = siphash(picture, NKK_CL01_PICTURE_SIZE, &scratch->key);
	struct nkk_scratch_slot *slot = nkk_scratch_find(cl01, display, hash);
	u16 addresses[NKK_MAX_DISPLAYS] = { };
	struct nkk *nkk = &cl01->nkk;
	int err = 0;

	addresses[display] = nkk_scratch_address(cl01, slot);
	if (slot->hash != hash)
		slot->used_at = 0;

	/* After a reset, a key gets its own picture back at once, and it is checked afterwards. */
	if (slot->used_at && slot->card != cl01->card && slot != scratch->at[display])
		err = nkk_scratch_check(cl01, slot);
	if (!slot->used_at || slot != scratch->at[display])
		set_bit(display, &nkk->painted_over);
	if (!err && !slot->used_at) {
		*slot = (struct nkk_scratch_slot) { .hash = hash, .card = cl01->card };
		err = nkk_cl01_store_picture(&nkk->conn, addresses[display], (const u8 *)picture);
	}
	if (err)
		return err;

	slot->used_at = ++scratch->clock;
	scratch->at[display] = slot;
	if (!test_bit(display, &nkk->painted_over))
		return 0;

	err = nkk_stop_playback(&nkk->conn) ?: nkk_show_slots(nkk, addresses);
	if (!err)
		clear_bit(display, &nkk->painted_over);

	return err;
}

int nkk_scratch_draw(struct nkk_cl01 *cl01, unsigned int display, const __be16 *picture)
{
	int err = nkk_scratch_show(cl01, display, picture);

	/* The card may be on its way out, or a damaged address may have hit another slot. */
	if (err)
		cl01->card++;
	else if (cl01->scratch->at[display]->card != cl01->card)
		nkk_add_job(&cl01->nkk, NKK_JOB_VERIFY);

	return err;
}

/* What shows is read back rather than stored again, which would wear the card. */
int nkk_scratch_verify(struct nkk_cl01 *cl01)
{
	unsigned int i;
	int err;

	for (i = 0; i < NKK_MAX_DISPLAYS; i++) {
		struct nkk_scratch_slot *slot = cl01->scratch->at[i];

		if (!slot || !test_bit(i, &cl01->nkk.drawn))
			continue;

		err = slot->used_at ? nkk_scratch_check(cl01, slot) : 0;
		if (err)
			return err;
		if (!slot->used_at)
			nkk_redraw(&cl01->nkk, i);
	}

	return 0;
}

int nkk_scratch_init(struct nkk_cl01 *cl01, struct device *dev)
{
	u32 first = 0, count = NKK_MAX_DISPLAYS;
	int err;

	err = keypanel_property_u32(dev, "nkk,scratch-count", NKK_MAX_DISPLAYS, NKK_MAX_SCRATCH,
				    &count) ?:
	      keypanel_property_u32(dev, "nkk,scratch-slot", 1, NKK_CL01_LAST_ADDRESS + 1 - count,
				    &first);
	if (err)
		return err;
	if (!first)
		return dev_err_probe(dev, -EINVAL,
				     "per-key needs nkk,scratch-slot: the first of %u slots to overwrite\n",
				     count);

	cl01->scratch = devm_kzalloc(dev, struct_size(cl01->scratch, slots, count), GFP_KERNEL);
	if (!cl01->scratch)
		return -ENOMEM;

	get_random_bytes(&cl01->scratch->key, sizeof(cl01->scratch->key));
	cl01->scratch_first = first;
	cl01->scratch_count = count;
	return 0;
}
