// SPDX-License-Identifier: GPL-2.0
/* The commands and blocks, against the bytes and tables that the manuals print. */

#include <kunit/test.h>
#include <linux/module.h>

/* The functions are private to the driver's module. */
#include "layout.c"
#include "protocol.c"

#define EXPECT_WIRE(test, command, wire) expect_wire(test, command, wire, sizeof(wire) - 1)

static void expect_wire(struct kunit *test, struct nkk_command command, const char *wire,
			size_t len)
{
	u8 out[64];

	KUNIT_ASSERT_EQ(test, nkk_encoded_size(&command), len);
	KUNIT_ASSERT_EQ(test, nkk_encode(&command, out), len);
	KUNIT_EXPECT_EQ_MSG(test, memcmp(out, wire, len), 0, "got %*ph", (int)len, out);
}

static void commands_without_arguments(struct kunit *test)
{
	EXPECT_WIRE(test, nkk_cmd(NKK_CHECK_COMMUNICATION), "\x01");
	EXPECT_WIRE(test, nkk_cmd(NKK_REBOOT), "\x24");
	EXPECT_WIRE(test, nkk_cmd(NKK_QUERY_IDENTITY), "\x26\x52\x58");
	EXPECT_WIRE(test, nkk_cmd(NKK_DISABLE_PLAYBACK), "\x26\x51\x5a");
	EXPECT_WIRE(test, nkk_cmd(NKK_KIT_ERASE), "\x21\x55\xaa\x52\x52");
	EXPECT_WIRE(test, nkk_cmd(NKK_CL01_QUERY_VERSION), "\x26\x15");
	EXPECT_WIRE(test, nkk_cmd(NKK_CL01_ENABLE_PLAYBACK), "\x26\x51\x65");
	EXPECT_WIRE(test, nkk_cmd(NKK_CL01_DISPLAYS_OFF), "\x26\x51\x69");
	EXPECT_WIRE(test, nkk_cmd(NKK_CL01_DISPLAYS_ON), "\x26\x51\x66");
	EXPECT_WIRE(test, nkk_cmd(NKK_CL01_DISPLAYS_DIM), "\x26\x51\x71");
	EXPECT_WIRE(test, nkk_cmd(NKK_CL01_SUPPLY_OFF), "\x26\x51\x74");
	EXPECT_WIRE(test, nkk_cmd(NKK_CL01_SUPPLY_ON), "\x26\x51\x75");
}

static void cl01_examples(struct kunit *test)
{
	static const struct nkk_timers timers = { .timer1 = { 0x7d, 1 }, .timer2 = { 0x14, 0x24 } };
	static const struct nkk_timers off = { .timer1 = { 0, 4 }, .timer2 = { 9, 0 } };
	static const struct nkk_timers slow = { .timer1 = { 128, 255 } };
	static const u8 red[] = { 0x00, 0x1f };

	EXPECT_WIRE(test, nkk_cmd_show_one(0, 0x004e), "\x2e\x31\x30\x30\x34\x45");
	EXPECT_WIRE(test, nkk_cmd_show_one(1, 0x0104), "\x2e\x32\x30\x31\x30\x34");
	EXPECT_WIRE(test, nkk_cmd_cl01_step(0, true), "\x2e\x33");
	EXPECT_WIRE(test, nkk_cmd_cl01_step(1, true), "\x2e\x34");
	EXPECT_WIRE(test, nkk_cmd_cl01_step(0, false), "\x2e\x35");
	EXPECT_WIRE(test, nkk_cmd_cl01_step(1, false), "\x2e\x36");
	EXPECT_WIRE(test, nkk_cmd_cl01_timers(&timers), "\x26\x51\x55\x14\x7d\x24\x01");
	EXPECT_WIRE(test, nkk_cmd_cl01_timers(&off), "\x26\x51\x55\x00\x00\x80\x08");
	EXPECT_WIRE(test, nkk_cmd_cl01_timers(&slow), "\x26\x51\x55\xff\x81\xff\xff");
	EXPECT_WIRE(test, nkk_cmd_upload(NKK_CL01, NKK_FORMAT_64X48, 0xfffe), ")FFFE");
	EXPECT_WIRE(test, nkk_cmd_upload_block(NKK_CL01, NKK_FORMAT_64X48, 0), "+0000");
	EXPECT_WIRE(test, nkk_cmd_cl01_oled(NKK_OLED_DATA, red, 2), "/S02001F");
	EXPECT_WIRE(test, nkk_cmd_cl01_brightness(15), "/I02870F");
}

static void cl01_setup_example(struct kunit *test)
{
	struct nkk_setup setup = { .start = { 0x0001, 0x001f }, .flags = 0x80 }, back;
	u8 block[NKK_CL01_BLOCK_SIZE];

	KUNIT_ASSERT_EQ(test, nkk_pack_setup(NKK_CL01, &setup, block), 0);
	EXPECT_WIRE(test, nkk_cmd_download_block(NKK_CL01, NKK_FORMAT_64X48, block),
		    "\x2a\x30\x30\x30\x30\x35\x35\x38\x30\x30\x30\x30\x31\x30\x30\x31\x46\x30\x30\x30\x30");
	KUNIT_ASSERT_EQ(test, nkk_unpack_setup(NKK_CL01, block, &back), 0);
	KUNIT_EXPECT_EQ(test, memcmp(&back, &setup, sizeof(setup)), 0);

	memset(block, 0, sizeof(block));
	KUNIT_EXPECT_EQ(test, nkk_unpack_setup(NKK_CL01, block, &back), -ENODATA);
}

static void expect_block(struct kunit *test, enum nkk_family family,
			 const struct nkk_attributes *attributes, const char *wire)
{
	struct nkk_attributes back = { .format = attributes->format };
	u8 block[NKK_KIT_BLOCK_SIZE];

	KUNIT_ASSERT_EQ(test, nkk_pack_attributes(family, attributes, block), 0);
	expect_wire(test, nkk_cmd_download_block(family, attributes->format, block), wire,
		    strlen(wire));

	back.address = attributes->address + 1;
	KUNIT_EXPECT_EQ(test, nkk_unpack_attributes(family, block, &back), -ENODATA);
	back.address = attributes->address;
	KUNIT_ASSERT_EQ(test, nkk_unpack_attributes(family, block, &back), 0);
	KUNIT_EXPECT_EQ(test, memcmp(&back, attributes, sizeof(back)), 0);
}

static void cl01_illustration_2(struct kunit *test)
{
	static const struct nkk_attributes start = {
		.address = 0x41, .press = { 0x01, 0x6a }, .end = 0x57,
		.timer1 = 0x7d, .timer2 = 0x14,
	};
	static const struct nkk_attributes end = { .address = 0x57, .press = { 0x59, 0x5a } };

	expect_block(test, NKK_CL01, &start, "*00410001006A0057147D");
	expect_block(test, NKK_CL01, &end, "*00570059005A00000000");
}

static void kit_blocks(struct kunit *test)
{
	static const struct nkk_attributes color = {
		.format = NKK_FORMAT_52X36, .address = 0x1fe, .end = 0x1ff, .timer1 = 0xa1,
		.timer2 = 0xb2, .press = { 3, 4 }, .jump = { 5, 6 }, .reserved = { 7, 8 },
	};
	static const struct nkk_attributes rocker = {
		.format = NKK_FORMAT_ROCKER, .address = 1, .end = 2, .press = { 3, 4, 5 },
		.jump = { 6 },
	};
	struct nkk_setup setup = { .start = { 1, 0x102 }, .brightness = 9, .user = { 0xab, 0xcd } };
	u8 block[NKK_KIT_BLOCK_SIZE];

	expect_block(test, NKK_KITS, &color, "*V01FE01FFA1B200030004000500060708");
	expect_block(test, NKK_KITS, &rocker, "*U00010002000000030004000500060000");

	KUNIT_ASSERT_EQ(test, nkk_pack_setup(NKK_KITS, &setup, block), 0);
	EXPECT_WIRE(test, nkk_cmd_download_block(NKK_KITS, NKK_FORMAT_64X48, block),
		    "*V0000010209000000000000000000ABCD");
}

static void kit_commands(struct kunit *test)
{
	static const struct nkk_text text = {
		.display = 1, .row = 10, .column = 2, .length = 3, .foreground = 0xf800,
		.background = 0x001f, .text = "ABC",
	};
	static const struct nkk_fill fill = { .row = 4, .count = 16, .color = 0x07e0 };
	static const struct nkk_fill clear = { .count = 64 };
	static const u16 addresses[] = { 0x005a, 0x01ff };

	EXPECT_WIRE(test, nkk_cmd_kit_brightness(15), "\x27\x4e\x30\x46");
	EXPECT_WIRE(test, nkk_cmd_kit_code(NKK_KIT_ROCKER), "\x26\x44\x30\x33");
	EXPECT_WIRE(test, nkk_cmd_kit_show(NKK_FORMAT_96X64, addresses), "-V005A01FF");
	EXPECT_WIRE(test, nkk_cmd_upload(NKK_KITS, NKK_FORMAT_64X48, 1), ")S0001");
	EXPECT_WIRE(test, nkk_cmd_upload(NKK_KITS, NKK_FORMAT_52X36, 1), ")T0001");
	EXPECT_WIRE(test, nkk_cmd_upload(NKK_KITS, NKK_FORMAT_ROCKER, 1), ")U0001");
	EXPECT_WIRE(test, nkk_cmd_upload(NKK_KITS, NKK_FORMAT_96X64, 1), ")V0001");
	EXPECT_WIRE(test, nkk_cmd_kit_text_colors(&text), "'I001FF800");
	EXPECT_WIRE(test, nkk_cmd_kit_text(&text), "'R030A02414243");
	EXPECT_WIRE(test, nkk_cmd_kit_fill_color(&fill), "'G07E0");
	EXPECT_WIRE(test, nkk_cmd_kit_fill(&fill, true), "'Y0410");
	EXPECT_WIRE(test, nkk_cmd_kit_fill(&clear, false), "\x27\x59\x34\x30\x30\x30");
}

static void a_download_holds_no_command_byte(struct kunit *test)
{
	static const size_t sizes[NKK_FORMATS] = { 6144, 3744, 768, 12288 };
	u8 *picture = kunit_kmalloc(test, NKK_MAX_PICTURE_SIZE, GFP_KERNEL);
	u8 *wire = kunit_kmalloc(test, 2 * NKK_MAX_PICTURE_SIZE + 6, GFP_KERNEL);
	size_t format, i, len, commands = 0;

	KUNIT_ASSERT_TRUE(test, picture && wire);
	for (i = 0; i < NKK_MAX_PICTURE_SIZE; i++)
		picture[i] = i;

	for (format = 0; format < NKK_FORMATS; format++) {
		struct nkk_command command = nkk_cmd_download(NKK_KITS, format, 0x124, picture);

		len = nkk_encode(&command, wire);
		KUNIT_EXPECT_EQ(test, len, 6 + 2 * sizes[format]);
		KUNIT_EXPECT_EQ(test, wire[0], 0x28);
		KUNIT_EXPECT_EQ(test, memcmp(wire + 2, "0124000102", 10), 0);
		for (i = 1; i < len; i++)
			commands += wire[i] < 0x30;
	}
	KUNIT_EXPECT_EQ(test, commands, 0);
}

static void fields_out_of_range_are_refused(struct kunit *test)
{
	static const struct nkk_attributes for_kit[] = {
		{ .address = 0 }, { .address = 512 }, { .address = 1, .format = NKK_FORMATS },
		{ .address = 1, .end = 512 }, { .address = 1, .press = { 0, 512 } },
		{ .address = 1, .jump = { 0, 512 } }, { .address = 1, .press = { 0, 0, 1 } },
		{ .address = 1, .format = NKK_FORMAT_ROCKER, .jump = { 0, 1 } },
	};
	static const struct nkk_attributes for_cl01[] = {
		{ .address = 0 }, { .address = 1, .format = NKK_FORMAT_96X64 },
		{ .address = 1, .jump = { 1 } }, { .address = 1, .reserved = { 0, 1 } },
	};
	static const struct nkk_setup setups[] = {
		{ .start = { 1, 0 } }, { .start = { 0, 1 } },
		{ .start = { 1, 1 }, .brightness = 16 },
		{ .start = { 2, 1 }, .brightness = 1 }, { .start = { 1, 512 }, .brightness = 1 },
		{ .start = { 1, 1 }, .brightness = 1, .flags = 1 },
	};
	u8 block[NKK_KIT_BLOCK_SIZE];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(for_kit); i++)
		KUNIT_EXPECT_EQ(test, nkk_pack_attributes(NKK_KITS, &for_kit[i], block), -EINVAL);
	for (i = 0; i < ARRAY_SIZE(for_cl01); i++)
		KUNIT_EXPECT_EQ(test, nkk_pack_attributes(NKK_CL01, &for_cl01[i], block), -EINVAL);
	for (i = 0; i < ARRAY_SIZE(setups); i++) {
		KUNIT_EXPECT_EQ(test, nkk_pack_setup(NKK_KITS, &setups[i], block), -EINVAL);
		KUNIT_EXPECT_EQ(test, nkk_pack_setup(NKK_CL01, &setups[i], block), -EINVAL);
	}
}

static void whole_windows(struct kunit *test)
{
	struct nkk_rect on_switch = nkk_visible_rect(NKK_KIT_CL01_SWITCH);
	struct nkk_rect on_display = nkk_visible_rect(NKK_KIT_CL01_DISPLAY);

	EXPECT_WIRE(test, nkk_cmd_cl01_columns(&on_switch), "/G0315104F");
	EXPECT_WIRE(test, nkk_cmd_cl01_rows(&on_switch), "/G0375002F");
	EXPECT_WIRE(test, nkk_cmd_cl01_columns(&on_display), "/G03151649");
	EXPECT_WIRE(test, nkk_cmd_cl01_rows(&on_display), "/G03750023");
}

/* The digits of a window command with the one at @slip left out, or doubled. */
static bool slip_is_harmful(struct nkk_command command, size_t slip, bool doubled)
{
	u8 wire[16], digits[16];
	size_t i, len = 0, end = nkk_encode(&command, wire);

	for (i = command.raw_len; i < end; i++) {
		if (i != slip || doubled)
			digits[len++] = wire[i];
		if (i == slip && doubled)
			digits[len++] = wire[i];
	}

	/* Past the count; a command that is still whole takes the rest as its arguments. */
	if (digits[3] == '5' && (digits[2] == '1' || digits[2] == '7'))
		return false;
	for (i = 2; i + 1 < min_t(size_t, len, 8); i += 2)
		if (digits[i] == '8' || digits[i] == 'A' || digits[i] == 'B')
			return true;
	return false;
}

static unsigned int harmful_slips(const struct nkk_rect *rect)
{
	unsigned int slip, count = 0;

	for (slip = 2 * 2; slip < 2 * 10; slip++)
		count += slip_is_harmful(nkk_cmd_cl01_columns(rect), slip / 2, slip % 2) +
			 slip_is_harmful(nkk_cmd_cl01_rows(rect), slip / 2, slip % 2);
	return count;
}

static void no_slipped_digit_makes_a_window_harmful(struct kunit *test)
{
	struct nkk_rect rect = { .left = 8, .right = 15 };
	u8 first, last;

	KUNIT_EXPECT_GT(test, harmful_slips(&rect), 0);

	for (first = 0; first < NKK_CL01_WIDTH; first++) {
		for (last = first; last < NKK_CL01_WIDTH; last++) {
			rect = (struct nkk_rect) { first, last, first * 3 / 4, last * 3 / 4 };
			nkk_make_window_safe(&rect);
			KUNIT_ASSERT_EQ(test, harmful_slips(&rect), 0);
			KUNIT_ASSERT_LE(test, (u8)(first - rect.left), 2);
		}
	}
}

static struct kunit_case nkk_protocol_cases[] = {
	KUNIT_CASE(commands_without_arguments),
	KUNIT_CASE(cl01_examples),
	KUNIT_CASE(cl01_setup_example),
	KUNIT_CASE(cl01_illustration_2),
	KUNIT_CASE(kit_blocks),
	KUNIT_CASE(kit_commands),
	KUNIT_CASE(a_download_holds_no_command_byte),
	KUNIT_CASE(fields_out_of_range_are_refused),
	KUNIT_CASE(whole_windows),
	KUNIT_CASE(no_slipped_digit_makes_a_window_harmful),
	{ }
};

static struct kunit_suite nkk_protocol_suite = {
	.name = "nkk-protocol",
	.test_cases = nkk_protocol_cases,
};

kunit_test_suite(nkk_protocol_suite);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("KUnit tests of the NKK protocol");
MODULE_LICENSE("GPL");
