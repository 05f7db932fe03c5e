// SPDX-License-Identifier: GPL-2.0
/* The format of backups. The sample is never to be made again: it stands for users' old files. */

#include <stdlib.h>
#include <zlib.h>

#include "native.h"

#define SAMPLE		"selftests/tool/version-1.nkk"
#define PICTURE_AT	16
#define BLOCK_AT	(PICTURE_AT + 10 + 768)
#define SETUP_AT	(BLOCK_AT + 10 + 16)
#define SIZE		(SETUP_AT + 10 + 8 + 4)

static uint8_t sample[SIZE + 1];
static struct nkk_contents contents;

SETUP(backup)
{
	FILE *file = fopen(SAMPLE, "re");

	if (!file)
		FAIL("cannot open %s", SAMPLE);
	CHECK_EQ(fread(sample, 1, sizeof(sample), file), SIZE);
	fclose(file);
	catch_messages();
}

/* From a copy of just that size, so that ASan sees any step past its end. */
static const char *complaint(size_t size)
{
	uint8_t *copy = memcpy(xalloc(size, 1), sample, size);
	enum status status;

	nkk_contents_free(&contents);
	status = nkk_backup_decode("b", copy, size, &contents);
	free(copy);
	CHECK(!status || !contents.picture_count);

	return status ? last_message() : "";
}

static void mend_checksum(size_t from, size_t to)
{
	uint32_t crc = crc32(0, sample + from, to - from);

	for (int i = 0; i < 4; i++)
		sample[to + i] = crc >> (24 - 8 * i);
}

/* The complaint about a sample in which one byte is @value, and every checksum right. */
static const char *complaint_with(size_t offset, uint8_t value)
{
	uint8_t before = sample[offset];
	const char *message;

	sample[offset] = value;
	mend_checksum(PICTURE_AT, BLOCK_AT - 4);
	mend_checksum(BLOCK_AT, SETUP_AT - 4);
	mend_checksum(SETUP_AT, SIZE - 8);
	mend_checksum(0, SIZE - 4);
	message = complaint(SIZE);
	sample[offset] = before;

	return message;
}

TEST(backup, "a file of version 1 opens, and is written back byte for byte")
{
	const struct nkk_attributes block = {
		NKK_FORMAT_ROCKER, 1, 1, { 2, 3, 0x104 }, { 5, 0 }, 6, 7, { 8, 9 }
	};
	const struct nkk_setup setup = { { 1, 0x102 }, 12, 0, { 0xab, 0xcd } };
	uint8_t *again;
	size_t size;

	CHECK_STR(complaint(SIZE), "");
	CHECK_EQ(contents.kind, NKK_KIT_ROCKER);
	CHECK_EQ(contents.picture_count, 1);
	CHECK_EQ(contents.pictures[0].format, NKK_FORMAT_ROCKER);
	CHECK_EQ(contents.pictures[0].address, 1);
	for (int i = 0; i < 768; i++)
		CHECK_EQ(contents.pictures[0].data[i], i % 251);
	CHECK_EQ(contents.block_count, 1);
	CHECK_MEM(contents.blocks, &block, sizeof(block));
	CHECK(contents.has_setup);
	CHECK_MEM(&contents.setup, &setup, sizeof(setup));

	again = nkk_backup_encode(&contents, &size);
	CHECK_EQ(size, SIZE);
	CHECK_MEM(again, sample, SIZE);
	free(again);
}

TEST(backup, "any flipped bit, any cut and any byte too many is refused")
{
	for (size_t bit = 0; bit < (size_t)8 * SIZE; bit++) {
		sample[bit / 8] ^= 1 << bit % 8;
		CHECK(*complaint(SIZE));
		sample[bit / 8] ^= 1 << bit % 8;
	}
	for (size_t size = 0; size <= SIZE + 1; size++)
		CHECK_EQ(!*complaint(size), size == SIZE);
}

TEST(backup, "right checksums do not pass what the controller would refuse after its erase")
{
	const char *block = "record 2 of 3, at byte 794, holds what this controller cannot store";

	CHECK_STR(complaint_with(9, 2), "b: its format is version 2, and this keypanel reads 1");
	CHECK_STR(complaint_with(11, 6), "b: damaged: no controller is of kind 6");
	CHECK(strstr(complaint_with(BLOCK_AT + 6, 2), block));
	CHECK(strstr(complaint_with(BLOCK_AT + 1, NKK_FORMAT_96X64), block));
	CHECK_STR(complaint_with(BLOCK_AT, 1),
		  "b: damaged: record 2 of 3, at byte 794, is out of order");
	CHECK(strstr(complaint_with(11, NKK_KIT_CL01_SWITCH), "record 1 of 3"));
	CHECK(strstr(complaint_with(PICTURE_AT + 1, NKK_FORMAT_64X48), "record 1 of 3"));
	CHECK(strstr(complaint_with(PICTURE_AT + 2, 2), "record 1 of 3"));
	CHECK(strstr(complaint_with(PICTURE_AT + 3, 0), "record 1 of 3"));
	CHECK(strstr(complaint_with(SETUP_AT + 10, 16), "record 3 of 3"));
	CHECK_STR(complaint_with(SETUP_AT + 10, 15), "");
}
