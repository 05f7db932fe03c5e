// SPDX-License-Identifier: GPL-2.0
/* How text becomes segments. */

#include <kunit/test.h>

#include "text.c"

static const SEG7_DEFAULT_MAP(map);

static void expect_patterns(struct kunit *test, const char *text, const char *wanted)
{
	size_t count, len = codisplay_text_length(text, strlen(text));
	u8 patterns[16];
	char shown[64];

	count = codisplay_text_render(&map, text, len, patterns);
	snprintf(shown, sizeof(shown), "%*ph", (int)count, patterns);
	KUNIT_EXPECT_STREQ_MSG(test, shown, wanted, "for \"%s\"", text);
}

static void digits_have_the_manuals_patterns(struct kunit *test)
{
	expect_patterns(test, "01234567", "3f 06 5b 4f 66 6d 7d 07");
	expect_patterns(test, "LC", "38 39");
}

static void a_point_or_comma_joins_the_digit_before_it(struct kunit *test)
{
	expect_patterns(test, "21.5", "5b 86 6d");
	expect_patterns(test, "21,5", "5b 86 6d");
	expect_patterns(test, "1.2.3.", "86 db cf");
	expect_patterns(test, " .5", "80 6d");
}

static void a_point_with_no_digit_free_takes_its_own(struct kunit *test)
{
	expect_patterns(test, ".5", "80 6d");
	expect_patterns(test, "1...", "86 80 80");
}

static void one_line_end_is_dropped(struct kunit *test)
{
	expect_patterns(test, "1\n", "06");
	expect_patterns(test, "1\r\n", "06");
	expect_patterns(test, "1\n\n", "06 00");
	expect_patterns(test, "\r\n", "");
	KUNIT_EXPECT_EQ(test, codisplay_text_length("1\n\0x", 4), 1);
}

static void a_character_of_utf8_takes_one_digit(struct kunit *test)
{
	expect_patterns(test, "−5°C", "40 6d 63 39");
	expect_patterns(test, "1é2€3😀4", "06 00 5b 00 4f 00 66");
	expect_patterns(test, "°.", "e3");
}

static void broken_utf8_swallows_nothing(struct kunit *test)
{
	expect_patterns(test, "\342\2101", "00 06");
	expect_patterns(test, "1\xc2", "06 00");
	expect_patterns(test, "\260\260\3771", "00 00 00 06");
}

static void short_text_is_padded_and_long_text_is_a_ring(struct kunit *test)
{
	u8 digits[5] = "";

	codisplay_text_window("abcde", 5, 3, digits, 4);
	KUNIT_EXPECT_STREQ(test, (char *)digits, "deab");
	codisplay_text_window("abcd", 4, 3, digits, 4);
	KUNIT_EXPECT_STREQ(test, (char *)digits, "abcd");
	codisplay_text_window("ab", 2, 1, digits, 4);
	KUNIT_EXPECT_EQ(test, memcmp(digits, "ab\0\0", 4), 0);
}

static struct kunit_case codisplay_text_cases[] = {
	KUNIT_CASE(digits_have_the_manuals_patterns),
	KUNIT_CASE(a_point_or_comma_joins_the_digit_before_it),
	KUNIT_CASE(a_point_with_no_digit_free_takes_its_own),
	KUNIT_CASE(one_line_end_is_dropped),
	KUNIT_CASE(a_character_of_utf8_takes_one_digit),
	KUNIT_CASE(broken_utf8_swallows_nothing),
	KUNIT_CASE(short_text_is_padded_and_long_text_is_a_ring),
	{ }
};

static struct kunit_suite codisplay_text_suite = {
	.name = "codisplay-text",
	.test_cases = codisplay_text_cases,
};

kunit_test_suite(codisplay_text_suite);
