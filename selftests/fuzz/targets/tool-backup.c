// SPDX-License-Identifier: GPL-2.0
/* The tool's reader of NKK backups. No fuzzer guesses a CRC-32, so the input is also framed. */

#include <zlib.h>

#include "fuzz.h"
#include "nkk/contents.h"

#define MOST_RECORDS	4
#define ROOM		(MOST_RECORDS * (NKK_MAX_PICTURE_SIZE + 16) + 32)

static uint8_t *put_crc(const uint8_t *from, uint8_t *at)
{
	uint32_t crc = crc32_z(0, from, at - from);

	for (int shift = 24; shift >= 0; shift -= 8)
		*at++ = crc >> shift;
	return at;
}

static size_t frame(struct input *input, uint8_t *file)
{
	static const uint16_t sizes[] = { 16, 8, 768, 3744, 6144, 12288, 0, 17 };
	uint8_t *at = mempcpy(file, "KPNKK\r\n\032\0\1\0", 11);
	unsigned int records;

	*at++ = take(input);
	records = take(input) % (MOST_RECORDS + 1);
	at = mempcpy(at, (uint8_t[]){ 0, 0, 0, records }, 4);

	while (records--) {
		size_t size = sizes[take(input) % COUNT(sizes)];
		uint8_t *record = at;

		take_bytes(input, record, 4);
		record[4] = size >> 8;
		record[5] = size;
		memset(record + 6, 0, size);
		take_bytes(input, record + 6, size < 16 ? size : 16);
		at = put_crc(record, record + 6 + size);
	}

	return put_crc(file, at) - file;
}

/* A file that is read has one form only, and any damage to it is found. */
static void check(const uint8_t *data, size_t size, size_t place)
{
	uint8_t *file = memcpy(malloc(size ?: 1), data, size), *again;
	struct nkk_contents contents;
	size_t again_size;

	if (nkk_backup_decode("f", file, size, &contents)) {
		REQUIRE(!contents.picture_count && !contents.block_count && !contents.has_setup);
		free(file);
		return;
	}

	REQUIRE(size);
	fuzz_accepted += contents.picture_count || contents.block_count;
	again = nkk_backup_encode(&contents, &again_size);
	REQUIRE(again_size == size && !memcmp(again, file, size));
	nkk_contents_free(&contents);
	free(again);

	REQUIRE(nkk_backup_decode("f", file, place % size, &contents));
	file[place / 8 % size] ^= 1 << place % 8;
	REQUIRE(nkk_backup_decode("f", file, size, &contents));
	free(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	size_t place = crc32_z(0, data, size);
	struct input input = { data, size };
	static uint8_t file[ROOM];

	check(data, size, place);
	check(file, frame(&input, file), place);
	return 0;
}
