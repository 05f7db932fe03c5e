// SPDX-License-Identifier: GPL-2.0
/*
 * Makes a backup. Reading every slot takes hours, so it
 * follows the attribute blocks to the pictures, and says what it left unread.
 */

#include <stdlib.h>
#include <string.h>
#include <sys/sysinfo.h>

#include "base/file.h"
#include "base/user.h"
#include "nkk/install.h"

/* Where a switch starts with no set-up, and where a CL01's loop ends with no block. */
static const uint16_t kit_starts[] = { 0x01, 0x02 };
static const uint16_t cl01_starts[] = { 0x01, 0x10 };
static const uint16_t cl01_ends[] = { 0x10, 0x20 };

enum block_state {
	BLOCK_UNWANTED,
	BLOCK_WANTED,
	BLOCK_EMPTY,
	BLOCK_FOUND,
};

struct survey {
	struct nkk_store store;
	struct nkk_contents contents;
	const struct nkk_extras *extras;
	uint8_t blocks[NKK_SLOTS];	/* of the table that is being read */
	uint8_t pictures[NKK_SLOTS];	/* a bit for each format */
};

static unsigned int fitted_formats(const struct nkk_info *info)
{
	return 1U << info->display[0].format | 1U << info->display[info->displays - 1].format;
}

static unsigned int all_formats(const struct nkk_info *info)
{
	return nkk_is_kit(info->kit) ? (1U << NKK_FORMATS) - 1 : fitted_formats(info);
}

static void want_block(struct survey *survey, unsigned int address)
{
	if (address && address <= survey->store.info.last_address && !survey->blocks[address])
		survey->blocks[address] = BLOCK_WANTED;
}

static void want_loop(struct survey *survey, unsigned int first, unsigned int last)
{
	for (unsigned int address = first; address <= last || address == first; address++) {
		survey->pictures[address] |= fitted_formats(&survey->store.info);
		want_block(survey, address);
	}
}

static void take_block(struct survey *survey, const struct nkk_attributes *block)
{
	const struct nkk_info *info = &survey->store.info;

	if (!nkk_block_is_valid(info->kit, block)) {
		note("%s: attribute block %u leads past the last slot, and is left out",
		     survey->store.device.name, block->address);
		return;
	}

	nkk_add_block(&survey->contents, block);
	if (block->format != nkk_block_format(info->display[0].format))
		return;

	want_loop(survey, block->address, block->end);
	want_block(survey, block->address + 1);
	for (int i = 0; i < NKK_MAX_KEYS; i++)
		want_block(survey, block->press[i]);
}

/* A kit's table is read whole. On a CL01 the same slots are, and all that they lead to. */
static enum status read_table(struct survey *survey, enum nkk_format format,
			      const uint16_t *starts)
{
	const struct nkk_info *info = &survey->store.info;
	const struct nkk_extras *extras = survey->extras;
	size_t wanted = 0;
	bool more = true;

	memset(survey->blocks, 0, sizeof(survey->blocks));
	for (unsigned int address = 1; address <= info->last_address; address++) {
		if (address < NKK_KIT_SLOTS || extras->all || extras->listed[address] ||
		    address == starts[0] || address == starts[1]) {
			want_block(survey, address);
			wanted++;
		}
	}

	/* A program goes on behind the scratch slots. */
	want_block(survey, info->scratch_first + info->scratch_count);

	nkk_progress_begin("Reading attribute blocks", wanted * nkk_block_us(info, false));
	while (more) {
		more = false;
		for (unsigned int address = 1; address <= info->last_address; address++) {
			struct nkk_attributes block = { .format = format, .address = address };
			enum status status;
			bool found;

			if (survey->blocks[address] != BLOCK_WANTED)
				continue;
			status = nkk_read_block(&survey->store, &block, &found);
			if (status)
				return status;

			survey->blocks[address] = found ? BLOCK_FOUND : BLOCK_EMPTY;
			if (found)
				take_block(survey, &block);
			more |= found;
		}
	}

	return STATUS_OK;
}

static enum status read_blocks(struct survey *survey)
{
	struct nkk_contents *contents = &survey->contents;
	bool kit = nkk_is_kit(contents->kind);
	const uint16_t *starts = kit ? kit_starts : cl01_starts;
	enum status status;

	status = nkk_read_setup(&survey->store, &contents->setup, &contents->has_setup);
	if (status)
		return status;
	if (contents->has_setup && !nkk_setup_is_valid(contents->kind, &contents->setup)) {
		note("%s: the set-up is out of range, and is left out", survey->store.device.name);
		contents->has_setup = false;
	}
	if (contents->has_setup)
		starts = contents->setup.start;

	status = read_table(survey, NKK_FORMAT_64X48, starts);
	if (kit && !status)
		status = read_table(survey, NKK_FORMAT_ROCKER, starts);

	for (unsigned int sw = 0; sw < NKK_MAX_DISPLAYS; sw++) {
		bool by_default = !kit && survey->blocks[starts[sw]] == BLOCK_EMPTY;

		if (sw < survey->store.info.displays)
			want_loop(survey, starts[sw], by_default ? cl01_ends[sw] : 0);
	}

	return status;
}

/* Settles which pictures to read, and returns their time. */
static uint64_t choose_pictures(struct survey *survey, unsigned int *unread, uint64_t *unread_us)
{
	const struct nkk_info *info = &survey->store.info;
	uint64_t us = 0;

	for (unsigned int address = 1; address <= info->last_address; address++) {
		uint8_t *wanted = &survey->pictures[address];

		*wanted |= survey->extras->all ? all_formats(info) : 0;
		*wanted |= survey->extras->listed[address] ? fitted_formats(info) : 0;
		for (unsigned int format = 0; all_formats(info) >> format; format++) {
			enum nkk_slot_state state = nkk_slot_state(&survey->store, format, address);

			if (state == SLOT_ERASED || state == SLOT_SCRATCH) {
				*wanted &= ~(1U << format);
			} else if (state == SLOT_USED || *wanted & 1U << format) {
				*wanted |= 1U << format;
				us += nkk_picture_us(info, format, false);
			} else {
				++*unread;
				*unread_us += nkk_picture_us(info, format, false);
			}
		}
	}

	return us;
}

static enum status read_pictures(struct survey *survey)
{
	uint8_t data[NKK_MAX_PICTURE_SIZE];

	for (unsigned int slot = NKK_FORMATS; slot < NKK_SLOTS * NKK_FORMATS; slot++) {
		unsigned int address = slot / NKK_FORMATS, format = slot % NKK_FORMATS;
		enum status status;

		if (!(survey->pictures[address] & 1U << format))
			continue;
		status = nkk_read_picture(&survey->store, format, address, data);
		if (status)
			return status;
		if (!nkk_is_kit(survey->contents.kind) || !nkk_picture_is_erased(format, data))
			nkk_add_picture(&survey->contents, format, address, data);
	}

	return STATUS_OK;
}

/* A CL01's pictures are held twice at the end, which is too late to find the memory short. */
static enum status check_memory(const struct survey *survey)
{
	const struct nkk_info *info = &survey->store.info;
	uint64_t needed = 2ULL * info->last_address * info->display[0].picture_size;
	struct sysinfo memory;

	if (!survey->extras->all || sysinfo(&memory) ||
	    ((uint64_t)memory.totalram + memory.totalswap) * memory.mem_unit >= needed)
		return STATUS_OK;

	return fail(STATUS_FAILED, "%s: --all needs %u MiB of memory; add swap, or use --slots",
		    survey->store.device.name, (unsigned int)(needed >> 20) + 1);
}

static enum status back_up(struct survey *survey, const char *path)
{
	char text[DURATION_SIZE];
	unsigned int unread = 0;
	uint64_t unread_us = 0;
	enum status status;
	uint8_t *data;
	size_t size;

	survey->contents.kind = survey->store.info.kit;
	status = file_can_save(path) ?: check_memory(survey) ?: read_blocks(survey);
	if (status)
		return status;

	nkk_progress_begin("Reading pictures", choose_pictures(survey, &unread, &unread_us));
	status = read_pictures(survey);
	progress_end();
	if (status)
		return status;

	data = nkk_backup_encode(&survey->contents, &size);
	status = file_save_keeping_old(path, data, size);
	free(data);
	if (!status && strcmp(path, "-"))
		nkk_tell_contents(&survey->contents, " saved");
	if (!status && unread)
		note("%u slots outside any loop are not saved; see --slots, or --all (%s more)",
		     unread, duration_text(unread_us / 1000, text));

	return status;
}

static enum status check_listed(const struct survey *survey)
{
	unsigned int last = survey->store.info.last_address;

	for (unsigned int address = last + 1; address < NKK_SLOTS; address++)
		if (survey->extras->listed[address])
			return usage("--slots: %s has slots 1 to %u", survey->store.device.name,
				     last);

	return STATUS_OK;
}

enum status nkk_backup(const char *name, const char *path, const struct nkk_extras *extras)
{
	struct survey *survey = xalloc(1, sizeof(*survey));
	enum status status;

	survey->extras = extras;
	status = nkk_open(name, &survey->store) ?: check_listed(survey) ?: back_up(survey, path);
	status = nkk_close(&survey->store, status);
	nkk_contents_free(&survey->contents);
	free(survey);

	return status;
}
