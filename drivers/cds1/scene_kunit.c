// SPDX-License-Identifier: GPL-2.0
/* The text of a scene, against the registers of the CDS1's manual. */

#include <kunit/test.h>

#include "kunit.h"
#include "scene.h"

static struct cds1_settings parse(struct kunit *test, const char *text)
{
	struct cds1_settings settings = { };

	KUNIT_ASSERT_EQ_MSG(test, cds1_scene_parse(text, strlen(text), &settings), 0, "%s", text);
	return settings;
}

static void expect_refused(struct kunit *test, const char *text, size_t len, int err)
{
	const struct cds1_settings before = parse(test, "image 9 9@9,9");
	struct cds1_settings after = before;

	KUNIT_EXPECT_EQ_MSG(test, cds1_scene_parse(text, len, &after), err, "%.*s", (int)len, text);
	KUNIT_EXPECT_EQ(test, memcmp(&before, &after, sizeof(after)), 0);
}

static void an_image_fills_registers_23_to_34(struct kunit *test)
{
	static const u8 wanted[] = {
		0x41, 0, 0, 1, 0, 2, 0, 10, 20, 3, 0, 0, 127, 4, 0, 127, 0, 255, 0, 5, 6, 0, 0,
	};
	struct cds1_settings settings = parse(test, " image 1\t2@10,20 3@0,127 4@127,0 0xff@5,6\n");

	KUNIT_EXPECT_EQ(test, memcmp(&settings.regs[0x20], wanted, sizeof(wanted)), 0);
}

static void a_menu_has_its_start_below_its_group(struct kunit *test)
{
	struct cds1_settings settings = parse(test, "menu 0x0A 010 snap");

	KUNIT_EXPECT_EQ(test, settings.regs[0x20], 0x22);
	KUNIT_EXPECT_EQ(test, settings.regs[0x21], 10);
	KUNIT_EXPECT_EQ(test, settings.regs[0x22], 0x0a);
	KUNIT_EXPECT_EQ(test, parse(test, "menu 1 1 horizontal").regs[0x20], 0x02);
	KUNIT_EXPECT_EQ(test, parse(test, "menu 1 1 vertical").regs[0x20], 0x12);
}

static void a_video_is_endless_or_stops(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, parse(test, "video 7 loop").regs[0x20], 0x03);
	KUNIT_EXPECT_EQ(test, parse(test, "video 7 once").regs[0x20], 0x13);
	KUNIT_EXPECT_EQ(test, parse(test, "video 7 once").regs[0x35], 7);
}

static void a_scene_leaves_the_screen_saver_alone(struct kunit *test)
{
	struct cds1_settings settings = { .regs[0x20] = 0x93 };

	KUNIT_EXPECT_EQ(test, cds1_scene_parse("black", 5, &settings), 0);
	KUNIT_EXPECT_EQ(test, settings.regs[0x20], 0x80);
}

static void bad_text_changes_nothing(struct kunit *test)
{
	static const char *const invalid[] = {
		"", "\n", "blac", "black 1", "image", "image x", "image -1", "image +1", "image 0x",
		"image 1 2", "image 1 2@", "image 1 2@3", "image 1 @3,4", "image 1 2@3,4,5",
		"image 1 1@1,1 2@2,2 3@3,3 4@4,4 5@5,5", "menu 1 2", "menu 1 2 diagonal",
		"video 1", "video 1 once more",
	};
	static const char *const too_large[] = {
		"image 256", "image 1 256@0,0", "image 1 2@128,0", "image 1 2@0,128",
		"menu 256 0 snap", "menu 0 256 snap", "video 4294967297 once",
	};
	char padded[CDS1_SCENE_SIZE];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(invalid); i++)
		expect_refused(test, invalid[i], strlen(invalid[i]), -EINVAL);
	for (i = 0; i < ARRAY_SIZE(too_large); i++)
		expect_refused(test, too_large[i], strlen(too_large[i]), -ERANGE);

	expect_refused(test, "black\0x", 7, -EINVAL);
	memcpy_and_pad(padded, sizeof(padded), "black", 5, ' ');
	expect_refused(test, padded, sizeof(padded), -EINVAL);
}

static void only_the_manuals_mode_parameters_are_valid(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, cds1_mode_is_valid(0x70));
	KUNIT_EXPECT_TRUE(test, cds1_mode_is_valid(0xc1));
	KUNIT_EXPECT_FALSE(test, cds1_mode_is_valid(0x51));
	KUNIT_EXPECT_FALSE(test, cds1_mode_is_valid(0x32));
	KUNIT_EXPECT_FALSE(test, cds1_mode_is_valid(0x23));
}

static void any_scene_reads_back_into_the_same_registers(struct kunit *test)
{
	struct rnd_state random;
	unsigned int rounds = cds1_test_rounds(&random);

	while (rounds--) {
		struct cds1_settings settings = { }, back;
		u8 mode = cds1_test_below(&random, 256) & 0x73;
		char text[CDS1_SCENE_SIZE];
		unsigned int reg;

		if (!cds1_mode_is_valid(mode) || cds1_mode(mode) == CDS1_MODE_BLACK)
			continue;

		settings.regs[0x20] = mode;
		for (reg = 0x21; reg <= 0x35; reg++) {
			bool position = reg >= 0x27 && (reg - 0x27) % 4 < 2;
			bool reserved = reg > 0x22 && !position && reg % 2 == 0;

			if (cds1_scene_registers(mode) & BIT_ULL(reg) && !reserved)
				settings.regs[reg] = cds1_test_below(&random, position ? 128 : 256);
		}

		cds1_scene_format(&settings, text);
		back = parse(test, text);
		KUNIT_ASSERT_EQ_MSG(test, memcmp(&settings, &back, sizeof(back)), 0, "%s", text);
	}
}

static bool needs_files_of(struct kunit *test, const char *scene, const char *other)
{
	struct cds1_settings first = parse(test, scene), second = parse(test, other);
	struct cds1_files files = cds1_scene_files(&first), part = cds1_scene_files(&second);

	return cds1_files_include(&files, &part);
}

static void scenes_are_compared_by_their_files(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, needs_files_of(test, "image 9 1@0,0 2@0,0", "image 9 2@5,5"));
	KUNIT_EXPECT_TRUE(test, needs_files_of(test, "image 9 1@0,0", "image 0 1@0,0"));
	KUNIT_EXPECT_TRUE(test, needs_files_of(test, "video 9 once", "video 9 loop"));
	KUNIT_EXPECT_FALSE(test, needs_files_of(test, "image 9", "image 9 2@5,5"));
	KUNIT_EXPECT_FALSE(test, needs_files_of(test, "image 1 9@0,0", "image 9"));
	KUNIT_EXPECT_FALSE(test, needs_files_of(test, "video 9 once", "image 9"));
	KUNIT_EXPECT_FALSE(test, needs_files_of(test, "menu 1 2 snap", "menu 2 2 snap"));
}

static struct kunit_case cds1_scene_cases[] = {
	KUNIT_CASE(an_image_fills_registers_23_to_34),
	KUNIT_CASE(a_menu_has_its_start_below_its_group),
	KUNIT_CASE(a_video_is_endless_or_stops),
	KUNIT_CASE(a_scene_leaves_the_screen_saver_alone),
	KUNIT_CASE(bad_text_changes_nothing),
	KUNIT_CASE(only_the_manuals_mode_parameters_are_valid),
	KUNIT_CASE(any_scene_reads_back_into_the_same_registers),
	KUNIT_CASE(scenes_are_compared_by_their_files),
	{ }
};

static struct kunit_suite cds1_scene_suite = {
	.name = "cds1-scene",
	.test_cases = cds1_scene_cases,
};

kunit_test_suite(cds1_scene_suite);
