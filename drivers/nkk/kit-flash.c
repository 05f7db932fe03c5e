// SPDX-License-Identifier: GPL-2.0
/*
 * A kit's flash is NOR: a write over a used slot corrupts it. No command says
 * whether a slot is used, and an upload cannot be stopped. So the driver notes
 * what each erase, write and read tells it, and reads a slot at most once.
 */

#include <linux/slab.h>
#include <linux/string.h>

#include "kit.h"
#include "store.h"

#define NKK_ERASED		0xff
/* The manual says "approximately" two minutes. */
#define NKK_ERASE_LIMIT_MS	(NKK_KIT_ERASE_MS * 3 / 2)

static bool nkk_is_erased(const u8 *data, size_t size)
{
	return !memchr_inv(data, NKK_ERASED, size);
}

static bool nkk_map_has(const u8 *map, u16 address)
{
	return map[address / 8] & BIT(address % 8);
}

static void nkk_map_set(u8 *map, u16 address, bool value)
{
	map[address / 8] &= ~BIT(address % 8);
	map[address / 8] |= value << (address % 8);
}

void nkk_kit_forget_slots(struct nkk_conn *conn)
{
	mutex_lock(&conn->lock);
	memset(to_kit(conn)->slots, 0, sizeof(to_kit(conn)->slots));
	mutex_unlock(&conn->lock);
}

/* @slots comes zeroed, with its format. A kit that has lost power may be another one. */
void nkk_kit_get_slots(struct nkk_conn *conn, struct nkk_slots *slots)
{
	u32 format = slots->format;

	mutex_lock(&conn->lock);
	if (conn->state != NKK_RESTARTED)
		*slots = to_kit(conn)->slots[format];
	mutex_unlock(&conn->lock);
	slots->format = format;
}

static void nkk_note_slot(struct nkk_conn *conn, const struct nkk_transfer *picture)
{
	bool erased = nkk_is_erased(picture->pixels, nkk_picture_size(picture->format));
	struct nkk_slots *slots = &to_kit(conn)->slots[picture->format];

	mutex_lock(&conn->lock);
	nkk_map_set(slots->used, picture->address, !erased);
	nkk_map_set(slots->erased, picture->address, erased);
	if (!erased)
		nkk_set_erased(to_nkk(conn), false);
	mutex_unlock(&conn->lock);
}

int nkk_kit_read_picture(struct nkk_conn *conn, void *transfer)
{
	int err = nkk_read_picture(conn, transfer);

	if (!err)
		nkk_note_slot(conn, transfer);
	return err;
}

static int nkk_check_slot_is_erased(struct nkk_conn *conn, enum nkk_format format, u16 address)
{
	struct nkk_transfer stored = { .format = format, .address = address };
	struct nkk_slots slots = { .format = format };
	size_t size = nkk_picture_size(format);
	bool used;
	int err;

	nkk_kit_get_slots(conn, &slots);
	used = nkk_map_has(slots.used, address);
	if (used || nkk_map_has(slots.erased, address))
		return used ? -EEXIST : 0;

	stored.pixels = kvmalloc(size, GFP_KERNEL);
	if (!stored.pixels)
		return -ENOMEM;

	err = nkk_kit_read_picture(conn, &stored);
	if (!err && !nkk_is_erased(stored.pixels, size))
		err = -EEXIST;
	kvfree(stored.pixels);

	return err;
}

int nkk_kit_write_picture(struct nkk_conn *conn, void *transfer)
{
	const struct nkk_transfer *picture = transfer;
	struct nkk_slots *slots = &to_kit(conn)->slots[picture->format];
	int err;

	err = nkk_check_slot_is_erased(conn, picture->format, picture->address);
	if (err)
		return err;

	err = nkk_download(conn, nkk_cmd_download(NKK_KITS, picture->format, picture->address,
						  picture->pixels));
	if (!err) {
		nkk_note_slot(conn, picture);
		return 0;
	}

	/* If a digit of the address was lost, it is another slot that got half a picture. */
	mutex_lock(&conn->lock);
	memset(slots->erased, 0, sizeof(slots->erased));
	mutex_unlock(&conn->lock);

	return err;
}

static int nkk_kit_write_block(struct nkk_conn *conn, enum nkk_format format, u16 address,
			       const u8 *block)
{
	u8 stored[NKK_KIT_BLOCK_SIZE];
	int err;

	err = nkk_read_block(conn, format, address, stored);
	if (err)
		return err;
	if (!nkk_is_erased(stored, sizeof(stored)))
		return -EEXIST;

	return nkk_download(conn, nkk_cmd_download_block(NKK_KITS, format, block));
}

int nkk_kit_write_attributes(struct nkk_conn *conn, void *arg)
{
	const struct nkk_attributes *attributes = arg;
	u8 block[NKK_KIT_BLOCK_SIZE];

	return nkk_pack_attributes(NKK_KITS, attributes, block) ?:
	       nkk_kit_write_block(conn, attributes->format, attributes->address, block);
}

int nkk_kit_write_setup(struct nkk_conn *conn, void *setup)
{
	u8 block[NKK_KIT_BLOCK_SIZE];

	return nkk_pack_setup(NKK_KITS, setup, block) ?:
	       nkk_kit_write_block(conn, NKK_FORMAT_64X48, NKK_SETUP_ADDRESS, block);
}

int nkk_kit_erase(struct nkk_conn *conn, void *key)
{
	struct nkk_slots *slots = to_kit(conn)->slots;
	unsigned int format;
	int err;

	if (*(u32 *)key != NKK_ERASE_EVERYTHING)
		return -EINVAL;

	err = nkk_stop_playback(conn);
	if (err)
		return err;

	nkk_kit_forget_slots(conn);
	mutex_lock(&conn->lock);
	nkk_let_go(to_nkk(conn));
	mutex_unlock(&conn->lock);

	err = nkk_send_slow(conn, nkk_cmd(NKK_KIT_ERASE), NKK_ERASE_LIMIT_MS);
	if (err)
		return err;

	mutex_lock(&conn->lock);
	for (format = 0; format < NKK_FORMATS; format++) {
		memset(slots[format].erased, 0xff, sizeof(slots[format].erased));
		nkk_map_set(slots[format].erased, 0, false);
	}
	nkk_set_erased(to_nkk(conn), true);
	mutex_unlock(&conn->lock);

	return 0;
}
