// SPDX-License-Identifier: GPL-2.0
/* Tests of the SD3624's commands, against the datasheet's examples and at random. */
#include <kunit/test.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/prandom.h>

#include "protocol.c"

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the random tests");

static bool full;
module_param(full, bool, 0444);
MODULE_PARM_DESC(full, "Run many more random rounds");

#define PITCH	5

#define EXPECT_BYTES(test, out, len, ...) \
	expect_bytes(test, out, len, (const u8 []){ __VA_ARGS__ }, \
		     sizeof((const u8 []){ __VA_ARGS__ }))

static void expect_bytes(struct kunit *test, const u8 *out, size_t len, const u8 *wanted,
			 size_t wanted_len)
{
	KUNIT_ASSERT_EQ(test, len, wanted_len);
	KUNIT_EXPECT_EQ_MSG(test, memcmp(out, wanted, len), 0, "got %*ph", (int)len, out);
}

static void corners_lie_where_the_mapping_table_prints_them(struct kunit *test)
{
	static const struct {
		u8 x, y;
		u16 address;
		u8 nibble;
	} pixels[] = {
		{ 0, 0, 0x11e, 1 }, { 35, 0, 0x006, 1 }, { 0, 23, 0x11b, 8 }, { 35, 23, 0x003, 8 },
		{ 1, 7, 0x117, 8 }, { 2, 8, 0x108, 1 }, { 32, 13, 0x019, 2 }, { 34, 18, 0x00a, 4 },
	};
	u8 ram[SD3624_RAM_SIZE];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(pixels); i++) {
		u8 picture[PITCH * SD3624_HEIGHT] = { };

		picture[pixels[i].y * PITCH + pixels[i].x / 8] = BIT(pixels[i].x % 8);
		sd3624_picture_to_ram(ram, picture, PITCH, 0);
		KUNIT_EXPECT_EQ(test, ram[pixels[i].address], pixels[i].nibble);
		ram[pixels[i].address] = 0;
		KUNIT_EXPECT_NULL(test, memchr_inv(ram, 0, sizeof(ram)));
	}
}

static void a_tile_may_start_within_a_byte(struct kunit *test)
{
	u8 picture[9 * SD3624_HEIGHT] = { [4] = 0x1f };
	u8 ram[SD3624_RAM_SIZE];

	sd3624_picture_to_ram(ram, picture, 9, SD3624_WIDTH);
	KUNIT_EXPECT_EQ(test, ram[0x11e], 1);
	ram[0x11e] = 0;
	KUNIT_EXPECT_NULL(test, memchr_inv(ram, 0, sizeof(ram)));
}

static void a_black_picture_leaves_the_dummies_zero(struct kunit *test)
{
	u8 picture[PITCH * SD3624_HEIGHT], ram[SD3624_RAM_SIZE];
	unsigned int address;

	memset(picture, 0xff, sizeof(picture));
	sd3624_picture_to_ram(ram, picture, PITCH, 0);
	for (address = 0; address < SD3624_RAM_SIZE; address += 8)
		EXPECT_BYTES(test, ram + address, 8, 15, 15, 15, 15, 0, 0, 15, 15);
}

static void only_changed_nibbles_are_sent(struct kunit *test)
{
	u8 shown[SD3624_RAM_SIZE] = { }, ram[SD3624_RAM_SIZE] = { }, out[SD3624_CHANGES_SIZE];

	KUNIT_EXPECT_EQ(test, sd3624_encode_changes(out, shown, ram), 0);

	ram[0x11e] = 9;
	EXPECT_BYTES(test, out, sd3624_encode_changes(out, shown, ram), 0x40, 1, 1, 0xe, 9);

	ram[0x11a] = 2;
	EXPECT_BYTES(test, out, sd3624_encode_changes(out, shown, ram),
		     0x40, 1, 1, 0xa, 2, 0, 0, 0, 9);

	ram[0x113] = 7;
	EXPECT_BYTES(test, out, sd3624_encode_changes(out, shown, ram),
		     0x40, 1, 1, 3, 7, 0x40, 1, 1, 0xa, 2, 0, 0, 0, 9);
}

static void an_unknown_ram_is_written_whole(struct kunit *test)
{
	u8 ram[SD3624_RAM_SIZE] = { 0, 6 }, out[SD3624_CHANGES_SIZE];

	KUNIT_EXPECT_EQ(test, sd3624_encode_changes(out, NULL, ram), 292);
	EXPECT_BYTES(test, out, 6, 0x40, 0, 0, 0, 0, 6);
}

static void the_frame_command_has_exactly_256_bytes(struct kunit *test)
{
	u8 ram[SD3624_RAM_SIZE] = { 3, 6, [286] = 8, 15 }, out[SD3624_FRAME_SIZE];

	KUNIT_EXPECT_EQ(test, sd3624_encode_frame(out, ram), 3 + 256);
	EXPECT_BYTES(test, out, 5, 0x47, 0x7f, 0xff, 0x63, 0);
	KUNIT_EXPECT_EQ(test, out[3 + 143], 0xf8);
	KUNIT_EXPECT_NULL(test, memchr_inv(out + 3 + 144, 0, 256 - 144));
}

/* Does what the datasheet says that a key does with commands 40. */
static void play(struct kunit *test, u8 *ram, const u8 *bytes, size_t len)
{
	unsigned int address = SD3624_RAM_SIZE;
	size_t i;

	for (i = 0; i < len; i++) {
		if (bytes[i] == 0x40) {
			KUNIT_ASSERT_LT(test, i + 4, len);
			address = bytes[i + 1] << 8 | bytes[i + 2] << 4 | bytes[i + 3];
			i += 4;
		}
		if (address >= SD3624_RAM_SIZE || bytes[i] > 15)
			KUNIT_ASSERT_TRUE_MSG(test, false, "%02x at %x", bytes[i], address);
		ram[address++] = bytes[i];
	}
}

/* The cheapest of all sets of runs that cover the changes, by dynamic programming. */
static unsigned int fewest_bytes(const u8 *shown, const u8 *ram)
{
	unsigned int address, skipping = 0, writing = SD3624_CHANGES_SIZE;

	for (address = 0; address < SD3624_RAM_SIZE; address++) {
		unsigned int best = min(skipping, writing);

		writing = min(writing, best + 4) + 1;
		skipping = shown[address] == ram[address] ? best : UINT_MAX;
	}

	return min(skipping, writing);
}

static void random_changes_arrive_in_the_fewest_bytes(struct kunit *test)
{
	u8 key[SD3624_RAM_SIZE] = { }, ram[SD3624_RAM_SIZE] = { }, out[SD3624_CHANGES_SIZE];
	unsigned int round, changes;
	struct rnd_state random;
	size_t len;

	prandom_seed_state(&random, seed);
	for (round = 0; round < (full ? 20000 : 500); round++) {
		for (changes = prandom_u32_state(&random) % (2 << round % 10); changes; changes--)
			ram[prandom_u32_state(&random) % sizeof(ram)] =
				prandom_u32_state(&random) % 16;

		len = sd3624_encode_changes(out, key, ram);
		KUNIT_ASSERT_EQ_MSG(test, len, fewest_bytes(key, ram), "round %u", round);
		play(test, key, out, len);
		KUNIT_ASSERT_EQ_MSG(test, memcmp(key, ram, sizeof(ram)), 0, "round %u", round);
	}
}

static void random_drawing_leaves_the_key_equal_to_the_picture(struct kunit *test)
{
	/* The addresses of column 0 in the mapping table, from the top. */
	static const u8 nibbles[] = { 6, 7, 0, 1, 2, 3 };
	u8 key[SD3624_RAM_SIZE] = { }, picture[PITCH * SD3624_HEIGHT] = { };
	u8 ram[SD3624_RAM_SIZE], out[SD3624_CHANGES_SIZE];
	unsigned int round, x, y, wrong = 0;
	struct rnd_state random;

	prandom_seed_state(&random, seed);
	for (round = 0; round < (full ? 5000 : 100); round++) {
		unsigned int start = prandom_u32_state(&random) % sizeof(picture);

		prandom_bytes_state(&random, picture + start,
				    prandom_u32_state(&random) % (sizeof(picture) - start) + 1);
		sd3624_picture_to_ram(ram, picture, PITCH, 0);
		play(test, key, out, sd3624_encode_changes(out, key, ram));

		for (y = 0; y < SD3624_HEIGHT; y++)
			for (x = 0; x < SD3624_WIDTH; x++)
				wrong += (key[0x118 - 8 * x + nibbles[y / 4]] >> y % 4 ^
					  picture[y * PITCH + x / 8] >> x % 8) & 1;
		KUNIT_ASSERT_EQ_MSG(test, wrong, 0, "round %u", round);
	}
}

static size_t colours(u8 *out, u32 upper, u32 lower)
{
	struct sd3624_colours both = { {
		{ upper >> 16, upper >> 8, upper },
		{ lower >> 16, lower >> 8, lower },
	} };

	return sd3624_encode_colours(out, &both);
}

static void colours_are_sent_as_in_the_examples(struct kunit *test)
{
	u8 out[SD3624_COLOURS_SIZE];

	EXPECT_BYTES(test, out, colours(out, 0x703000, 0x703000), 0x42, 0x70, 0x30, 0x00);
	EXPECT_BYTES(test, out, colours(out, 0x200020, 0x404000),
		     0x48, 0x20, 0x00, 0x20, 0x40, 0x40, 0x00, 0x00, 0x00, 0x00);
}

static void one_colour_goes_by_42_and_two_go_by_48(struct kunit *test)
{
	u8 out[SD3624_COLOURS_SIZE];

	EXPECT_BYTES(test, out, colours(out, 0, 0), 0x42, 0x00, 0x00, 0x00);
	EXPECT_BYTES(test, out, colours(out, 0x002a7f, 0x002a7f), 0x42, 0x00, 0x2a, 0x7f);
	EXPECT_BYTES(test, out, colours(out, 0x7f7f7f, 0x7f7f7f), 0x42, 0x7f, 0x7f, 0x7f);
	KUNIT_EXPECT_EQ(test, colours(out, 0x7f7f7f, 0x7f7f00), 10);
}

static void the_lowest_ten_values_are_for_single_colours(struct kunit *test)
{
	u8 single[] = { 0, 3, 0 }, mixed[] = { 4, 5, 100 }, edge[] = { 9, 10, 11 };

	sd3624_limit_mix(single);
	sd3624_limit_mix(mixed);
	sd3624_limit_mix(edge);
	EXPECT_BYTES(test, single, 3, 0, 3, 0);
	EXPECT_BYTES(test, mixed, 3, 0, 10, 100);
	EXPECT_BYTES(test, edge, 3, 10, 10, 11);
}

static void modes_are_sent_as_in_the_examples(struct kunit *test)
{
	const u8 set = SD3624_MODE_SET_GROUP, display = SD3624_MODE_DISPLAY;
	const u8 light = SD3624_MODE_BACKLIGHT;
	u8 out[SD3624_MODE_SIZE];

	EXPECT_BYTES(test, out, sd3624_encode_mode(out, set | display | light | 1), 0x47, 1, 0xe1);
	EXPECT_BYTES(test, out, sd3624_encode_mode(out, set | display | 2), 0x47, 1, 0xc2);
	EXPECT_BYTES(test, out, sd3624_encode_mode(out, set | light | 3), 0x47, 1, 0xa3);
	EXPECT_BYTES(test, out, sd3624_encode_mode(out, set | 4), 0x47, 1, 0x84);
	EXPECT_BYTES(test, out, sd3624_encode_mode(out, 1), 0x47, 1, 0x01);
	EXPECT_BYTES(test, out, sd3624_encode_mode(out, display | light | 4), 0x47, 1, 0x64);
}

static void resynchronising_outlasts_the_longest_command(struct kunit *test)
{
	u8 out[SD3624_FRAME_SIZE + 2];

	EXPECT_BYTES(test, out, sd3624_encode_resync(out, SD3624_COLOURS_SIZE),
		     0xff, 0x47, 0, 0x47, 0, 0x47, 0, 0x47, 0, 0x47, 0);
	KUNIT_EXPECT_EQ(test, sd3624_encode_resync(out, SD3624_FRAME_SIZE), sizeof(out));
}

static void an_id_is_text_up_to_cr(struct kunit *test)
{
	char text[SD3624_ANSWER_SIZE];

	KUNIT_ASSERT_EQ(test, sd3624_parse_id(text, "SD3624\r", 7), 0);
	KUNIT_EXPECT_STREQ(test, text, "SD3624");
	KUNIT_EXPECT_EQ(test, sd3624_parse_id(text, "SD3624", 6), -EBADMSG);
	KUNIT_EXPECT_EQ(test, sd3624_parse_id(text, "\r", 1), -EBADMSG);
	KUNIT_EXPECT_EQ(test, sd3624_parse_id(text, "SD\n624\r", 7), -EBADMSG);
	KUNIT_EXPECT_EQ(test, sd3624_parse_id(text, "SD\xe9\r", 4), -EBADMSG);
	KUNIT_EXPECT_EQ(test, sd3624_parse_id(text, "0123456789abcdef\r", 17), -EBADMSG);
}

static void a_serial_number_may_hold_cr(struct kunit *test)
{
	char text[SD3624_ANSWER_SIZE];

	KUNIT_ASSERT_EQ(test, sd3624_parse_serial(text, "\x0e\x0d\x0d\x0d\r", 5), 0);
	KUNIT_EXPECT_STREQ(test, text, "SN235736333");
	KUNIT_ASSERT_EQ(test, sd3624_parse_serial(text, "\x02\x63\xe0\xa0\r", 5), 0);
	KUNIT_EXPECT_STREQ(test, text, "SN040100000");
	KUNIT_EXPECT_EQ(test, sd3624_parse_serial(text, "\x0e\x0d", 2), -EBADMSG);
	KUNIT_EXPECT_EQ(test, sd3624_parse_serial(text, "\x0e\x0d\x0d\x0d\n", 5), -EBADMSG);
	KUNIT_EXPECT_EQ(test, sd3624_parse_serial(text, "\xff\xff\xff\xff\r", 5), -EBADMSG);
}

static struct kunit_case sd3624_protocol_cases[] = {
	KUNIT_CASE(corners_lie_where_the_mapping_table_prints_them),
	KUNIT_CASE(a_tile_may_start_within_a_byte),
	KUNIT_CASE(a_black_picture_leaves_the_dummies_zero),
	KUNIT_CASE(only_changed_nibbles_are_sent),
	KUNIT_CASE(an_unknown_ram_is_written_whole),
	KUNIT_CASE(the_frame_command_has_exactly_256_bytes),
	KUNIT_CASE(random_changes_arrive_in_the_fewest_bytes),
	KUNIT_CASE(random_drawing_leaves_the_key_equal_to_the_picture),
	KUNIT_CASE(colours_are_sent_as_in_the_examples),
	KUNIT_CASE(one_colour_goes_by_42_and_two_go_by_48),
	KUNIT_CASE(the_lowest_ten_values_are_for_single_colours),
	KUNIT_CASE(modes_are_sent_as_in_the_examples),
	KUNIT_CASE(resynchronising_outlasts_the_longest_command),
	KUNIT_CASE(an_id_is_text_up_to_cr),
	KUNIT_CASE(a_serial_number_may_hold_cr),
	{ }
};

static struct kunit_suite sd3624_protocol_suite = {
	.name = "sd3624-protocol",
	.test_cases = sd3624_protocol_cases,
};

kunit_test_suite(sd3624_protocol_suite);

MODULE_DESCRIPTION("KUnit tests of the SD3624 protocol");
MODULE_LICENSE("GPL");
