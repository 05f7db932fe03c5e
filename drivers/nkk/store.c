// SPDX-License-Identifier: GPL-2.0
/*
 * Pictures, attribute blocks and the set-up block in a controller's memory.
 *
 * A kit's flash is NOR: a write over a used slot corrupts it. No command says
 * whether a slot is used, and an upload cannot be stopped. So the driver notes
 * what each erase, write and read tells it, and reads a slot at most once.
 */

#include <linux/delay.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "nkk.h"

#define NKK_ERASED		0xff
/* The manual says "approximately" two minutes. */
#define NKK_ERASE_LIMIT_MS	(NKK_KIT_ERASE_MS * 3 / 2)

static bool nkk_is_erased(const u8 *data, size_t size)
{
	return !memchr_inv(data, NKK_ERASED, size);
}

void nkk_forget_slots(struct nkk *nkk)
{
	lockdep_assert_held(&nkk->lock);

	memset(nkk->slots, 0, sizeof(nkk->slots));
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

static void nkk_note_slot(struct nkk *nkk, enum nkk_format format, u16 address, const u8 *picture)
{
	bool erased = nkk_is_erased(picture, nkk_picture_size(format));

	mutex_lock(&nkk->lock);
	nkk_map_set(nkk->slots[format].used, address, !erased);
	nkk_map_set(nkk->slots[format].erased, address, erased);
	mutex_unlock(&nkk->lock);
}

static int nkk_upload(struct nkk *nkk, struct nkk_command command, u8 *data, size_t size)
{
	return nkk_stop_playback(nkk) ?: nkk->variant->fetch(nkk, &command, data, size);
}

/* Returns 1 if @upload gives other bytes than those of @data, 0 if not, or an error. */
static int nkk_differs(struct nkk *nkk, struct nkk_command upload, const u8 *data, size_t size)
{
	u8 *stored = kmalloc(size, GFP_KERNEL);
	int ret;

	if (!stored)
		return -ENOMEM;

	ret = nkk_upload(nkk, upload, stored, size) ?: !!memcmp(stored, data, size);
	kfree(stored);
	return ret;
}

static int nkk_download(struct nkk *nkk, struct nkk_command download, struct nkk_command upload)
{
	u8 flags = nkk->cl01_flags;
	int ret;

	ret = nkk_stop_playback(nkk) ?: nkk_send(nkk, download);
	if (ret)
		return ret;

	/* With these flags, a CL01 that has dropped the command sounds like one that has not. */
	if (flags & NKK_CL01_NO_DONE && flags & (NKK_CL01_NO_ACK | NKK_CL01_NO_ERRORS))
		ret = nkk_differs(nkk, upload, download.payload, download.payload_len);
	if (ret <= 0)
		return ret;

	/* The link saw no failure, so it has not let the line rest. */
	msleep(NKK_REST_MS);
	return -EREMOTEIO;
}

int nkk_read_picture(struct nkk *nkk, enum nkk_format format, u16 address, u8 *picture)
{
	enum nkk_family family = nkk_family(nkk);
	int err;

	err = nkk_upload(nkk, nkk_cmd_upload(family, format, address), picture,
			 nkk_picture_size(format));
	if (!err && family == NKK_KITS)
		nkk_note_slot(nkk, format, address, picture);

	return err;
}

static int nkk_check_slot_is_erased(struct nkk *nkk, enum nkk_format format, u16 address)
{
	size_t size = nkk_picture_size(format);
	bool used, erased;
	u8 *stored;
	int err;

	mutex_lock(&nkk->lock);
	used = nkk_map_has(nkk->slots[format].used, address);
	erased = nkk_map_has(nkk->slots[format].erased, address);
	mutex_unlock(&nkk->lock);

	if (used || erased)
		return used ? -EEXIST : 0;

	stored = kvmalloc(size, GFP_KERNEL);
	if (!stored)
		return -ENOMEM;

	err = nkk_read_picture(nkk, format, address, stored);
	if (!err && !nkk_is_erased(stored, size))
		err = -EEXIST;
	kvfree(stored);

	return err;
}

int nkk_write_picture(struct nkk *nkk, enum nkk_format format, u16 address, const u8 *picture)
{
	enum nkk_family family = nkk_family(nkk);
	int err;

	if (family == NKK_KITS) {
		err = nkk_check_slot_is_erased(nkk, format, address);
		if (err)
			return err;
	}

	err = nkk_download(nkk, nkk_cmd_download(family, format, address, picture),
			   nkk_cmd_upload(family, format, address));
	if (family != NKK_KITS)
		return err;

	if (!err) {
		nkk_note_slot(nkk, format, address, picture);
		return 0;
	}

	/* If a digit of the address was lost, it is another slot that got half a picture. */
	mutex_lock(&nkk->lock);
	memset(nkk->slots[format].erased, 0, sizeof(nkk->slots[format].erased));
	mutex_unlock(&nkk->lock);

	return err;
}

static int nkk_read_block(struct nkk *nkk, enum nkk_format format, u16 address, u8 *block)
{
	enum nkk_family family = nkk_family(nkk);

	return nkk_upload(nkk, nkk_cmd_upload_block(family, format, address), block,
			  nkk_block_size(family));
}

static int nkk_write_block(struct nkk *nkk, enum nkk_format format, u16 address, const u8 *block)
{
	enum nkk_family family = nkk_family(nkk);
	u8 stored[NKK_KIT_BLOCK_SIZE];
	int err;

	if (family == NKK_KITS) {
		err = nkk_read_block(nkk, format, address, stored);
		if (err)
			return err;
		if (!nkk_is_erased(stored, sizeof(stored)))
			return -EEXIST;
	}

	return nkk_download(nkk, nkk_cmd_download_block(family, format, block),
			    nkk_cmd_upload_block(family, format, address));
}

int nkk_read_attributes(struct nkk *nkk, void *arg)
{
	struct nkk_attributes *attributes = arg;
	u8 block[NKK_KIT_BLOCK_SIZE];

	if (!nkk_slot_is_valid(nkk_family(nkk), attributes->format, attributes->address))
		return -EINVAL;

	return nkk_read_block(nkk, attributes->format, attributes->address, block) ?:
	       nkk_unpack_attributes(nkk_family(nkk), block, attributes);
}

int nkk_write_attributes(struct nkk *nkk, void *arg)
{
	const struct nkk_attributes *attributes = arg;
	u8 block[NKK_KIT_BLOCK_SIZE];

	return nkk_pack_attributes(nkk_family(nkk), attributes, block) ?:
	       nkk_write_block(nkk, attributes->format, attributes->address, block);
}

/* Even the rocker kit keeps its set-up in the table of the colour types. */
int nkk_read_setup(struct nkk *nkk, void *setup)
{
	u8 block[NKK_KIT_BLOCK_SIZE];

	return nkk_read_block(nkk, NKK_FORMAT_64X48, NKK_SETUP_ADDRESS, block) ?:
	       nkk_unpack_setup(nkk_family(nkk), block, setup);
}

int nkk_write_setup(struct nkk *nkk, void *setup)
{
	u8 block[NKK_KIT_BLOCK_SIZE];
	int err;

	err = nkk_pack_setup(nkk_family(nkk), setup, block);
	if (err)
		return err;

	nkk->setup_written = true;

	return nkk_write_block(nkk, NKK_FORMAT_64X48, NKK_SETUP_ADDRESS, block);
}

int nkk_erase(struct nkk *nkk, void *key)
{
	unsigned int format;
	int err;

	if (*(u32 *)key != NKK_ERASE_EVERYTHING)
		return -EINVAL;

	err = nkk_stop_playback(nkk);
	if (err)
		return err;

	mutex_lock(&nkk->lock);
	nkk_forget_slots(nkk);
	nkk_let_go(nkk);
	mutex_unlock(&nkk->lock);

	err = nkk_send_slow(nkk, nkk_cmd(NKK_KIT_ERASE), NKK_ERASE_LIMIT_MS);
	if (err)
		return err;

	mutex_lock(&nkk->lock);
	for (format = 0; format < NKK_FORMATS; format++) {
		memset(nkk->slots[format].erased, 0xff, sizeof(nkk->slots[format].erased));
		nkk_map_set(nkk->slots[format].erased, 0, false);
	}
	mutex_unlock(&nkk->lock);

	return 0;
}
