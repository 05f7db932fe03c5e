// SPDX-License-Identifier: GPL-2.0
/* The bytes of a backup. Every later version of the tool must still read version 1. */

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "nkk/contents.h"

#define MAGIC			"KPNKK\r\n\032"
#define MAGIC_SIZE		8
#define FORMAT_VERSION		1
#define HEADER_SIZE		16
#define RECORD_HEAD_SIZE	6
#define CRC_SIZE		4
#define BLOCK_SIZE		16
#define SETUP_SIZE		8

enum record_type {
	RECORD_PICTURE = 1,
	RECORD_BLOCK,
	RECORD_SETUP,
};

struct record {
	unsigned int type;
	unsigned int format;
	unsigned int address;
	size_t size;
	const uint8_t *data;
};

static void put(uint8_t **at, uint32_t value, int bytes)
{
	while (bytes--)
		*(*at)++ = value >> 8 * bytes;
}

static uint32_t get(const uint8_t **at, int bytes)
{
	uint32_t value = 0;

	while (bytes--)
		value = value << 8 | *(*at)++;

	return value;
}

static uint32_t crc_between(const uint8_t *from, const uint8_t *to)
{
	return crc32_z(0, from, to - from);
}

static void put_record(uint8_t **at, const struct record *record)
{
	const uint8_t *start = *at;

	put(at, record->type, 1);
	put(at, record->format, 1);
	put(at, record->address, 2);
	put(at, record->size, 2);
	*at = mempcpy(*at, record->data, record->size);
	put(at, crc_between(start, *at), CRC_SIZE);
}

static void put_block(uint8_t **out, const struct nkk_attributes *block)
{
	uint8_t data[BLOCK_SIZE], *at = data;
	struct record record = { RECORD_BLOCK, block->format, block->address, BLOCK_SIZE, data };

	put(&at, block->end, 2);
	for (int i = 0; i < NKK_MAX_KEYS; i++)
		put(&at, block->press[i], 2);
	for (int i = 0; i < NKK_MAX_DISPLAYS; i++)
		put(&at, block->jump[i], 2);
	put(&at, block->timer1, 1);
	put(&at, block->timer2, 1);
	memcpy(at, block->reserved, sizeof(block->reserved));
	put_record(out, &record);
}

static struct nkk_attributes get_block(const struct record *record)
{
	struct nkk_attributes block = { .format = record->format, .address = record->address };
	const uint8_t *at = record->data;

	block.end = get(&at, 2);
	for (int i = 0; i < NKK_MAX_KEYS; i++)
		block.press[i] = get(&at, 2);
	for (int i = 0; i < NKK_MAX_DISPLAYS; i++)
		block.jump[i] = get(&at, 2);
	block.timer1 = get(&at, 1);
	block.timer2 = get(&at, 1);
	memcpy(block.reserved, at, sizeof(block.reserved));

	return block;
}

static void put_setup(uint8_t **out, const struct nkk_setup *setup)
{
	uint8_t data[SETUP_SIZE], *at = data;

	for (int i = 0; i < NKK_MAX_DISPLAYS; i++)
		put(&at, setup->start[i], 2);
	put(&at, setup->brightness, 1);
	put(&at, setup->flags, 1);
	memcpy(at, setup->user, sizeof(setup->user));
	put_record(out, &(struct record){ RECORD_SETUP, 0, 0, sizeof(data), data });
}

static struct nkk_setup get_setup(const uint8_t *at)
{
	struct nkk_setup setup;

	for (int i = 0; i < NKK_MAX_DISPLAYS; i++)
		setup.start[i] = get(&at, 2);
	setup.brightness = get(&at, 1);
	setup.flags = get(&at, 1);
	memcpy(setup.user, at, sizeof(setup.user));

	return setup;
}

static int picture_order(const void *left, const void *right)
{
	const struct nkk_stored_picture *a = left, *b = right;

	return a->format - b->format ?: a->address - b->address;
}

static int block_order(const void *left, const void *right)
{
	const struct nkk_attributes *a = left, *b = right;

	return a->format - b->format ?: a->address - b->address;
}

uint8_t *nkk_backup_encode(struct nkk_contents *contents, size_t *size)
{
	size_t records = contents->picture_count + contents->block_count + contents->has_setup;
	uint8_t *data, *at;

	if (contents->picture_count)
		qsort(contents->pictures, contents->picture_count, sizeof(*contents->pictures),
		      picture_order);
	if (contents->block_count)
		qsort(contents->blocks, contents->block_count, sizeof(*contents->blocks),
		      block_order);

	*size = HEADER_SIZE + records * (RECORD_HEAD_SIZE + CRC_SIZE) + CRC_SIZE +
		contents->block_count * BLOCK_SIZE + contents->has_setup * SETUP_SIZE;
	for (size_t i = 0; i < contents->picture_count; i++)
		*size += nkk_format_size(contents->pictures[i].format);

	data = xalloc(*size, 1);
	at = mempcpy(data, MAGIC, MAGIC_SIZE);
	put(&at, FORMAT_VERSION, 2);
	put(&at, contents->kind, 2);
	put(&at, records, 4);
	for (size_t i = 0; i < contents->picture_count; i++) {
		const struct nkk_stored_picture *picture = &contents->pictures[i];
		struct record record = {
			RECORD_PICTURE, picture->format, picture->address,
			nkk_format_size(picture->format), picture->data
		};

		put_record(&at, &record);
	}
	for (size_t i = 0; i < contents->block_count; i++)
		put_block(&at, &contents->blocks[i]);
	if (contents->has_setup)
		put_setup(&at, &contents->setup);
	put(&at, crc_between(data, at), CRC_SIZE);

	return data;
}

/* Returns whether the controller could store @record. */
static bool take_record(struct nkk_contents *contents, const struct record *record)
{
	struct nkk_attributes block = { .address = record->address };

	if (record->type == RECORD_PICTURE && nkk_block_is_valid(contents->kind, &block) &&
	    record->format < (nkk_is_kit(contents->kind) ? NKK_FORMATS : 1) &&
	    record->size == nkk_format_size(record->format)) {
		nkk_add_picture(contents, record->format, record->address, record->data);
		return true;
	}
	if (record->type == RECORD_BLOCK && record->size == BLOCK_SIZE) {
		block = get_block(record);
		nkk_add_block(contents, &block);
		return nkk_block_is_valid(contents->kind, &block);
	}
	if (record->type != RECORD_SETUP || record->size != SETUP_SIZE || record->format ||
	    record->address)
		return false;

	contents->has_setup = true;
	contents->setup = get_setup(record->data);

	return nkk_setup_is_valid(contents->kind, &contents->setup);
}

/* Returns NULL, or what is wrong. @previous keeps the records in order, and so unique. */
static const char *read_record(struct nkk_contents *contents, const uint8_t **at,
			       const uint8_t *end, uint32_t *previous)
{
	const uint8_t *start = *at;
	struct record record;
	uint32_t key, crc;

	if (end - *at < RECORD_HEAD_SIZE + CRC_SIZE)
		return "is cut short";

	key = get(at, 4);
	record = (struct record){ key >> 24, key >> 16 & 0xff, key & 0xffff, get(at, 2), NULL };
	if ((size_t)(end - *at) < record.size + CRC_SIZE)
		return "is cut short";

	record.data = *at;
	*at += record.size;
	crc = crc_between(start, *at);
	if (get(at, CRC_SIZE) != crc)
		return "has a wrong checksum";
	if (key <= *previous)
		return "is out of order";
	*previous = key;

	return take_record(contents, &record) ? NULL : "holds what this controller cannot store";
}

static enum status decode(const char *path, const uint8_t *data, size_t size,
			  struct nkk_contents *contents)
{
	uint32_t version, kind, records, previous = 0;
	const uint8_t *at, *end;

	if (size < MAGIC_SIZE || memcmp(data, MAGIC, MAGIC_SIZE))
		return fail(STATUS_BAD_INPUT, "%s: not a backup of an NKK controller", path);
	if (size < HEADER_SIZE + CRC_SIZE)
		return fail(STATUS_BAD_INPUT, "%s: damaged: the header is cut short", path);

	at = data + MAGIC_SIZE;
	end = data + size - CRC_SIZE;
	version = get(&at, 2);
	kind = get(&at, 2);
	records = get(&at, 4);
	if (version != FORMAT_VERSION)
		return fail(STATUS_BAD_INPUT,
			    "%s: its format is version %u, and this keypanel reads %d",
			    path, version, FORMAT_VERSION);
	if (kind >= NKK_KINDS)
		return fail(STATUS_BAD_INPUT, "%s: damaged: no controller is of kind %u", path,
			    kind);

	contents->kind = kind;
	for (uint32_t i = 0; i < records; i++) {
		size_t offset = at - data;
		const char *problem = read_record(contents, &at, end, &previous);

		if (problem)
			return fail(STATUS_BAD_INPUT,
				    "%s: damaged: record %u of %u, at byte %zu, %s",
				    path, i + 1, records, offset, problem);
	}
	if (at != end)
		return fail(STATUS_BAD_INPUT, "%s: damaged: %td bytes follow the last record", path,
			    end - at);
	if (get(&at, CRC_SIZE) != crc_between(data, end))
		return fail(STATUS_BAD_INPUT, "%s: damaged: the file's checksum is wrong", path);

	return STATUS_OK;
}

enum status nkk_backup_decode(const char *path, const void *data, size_t size,
			      struct nkk_contents *contents)
{
	enum status status;

	memset(contents, 0, sizeof(*contents));
	status = decode(path, data, size, contents);
	if (status)
		nkk_contents_free(contents);

	return status;
}
