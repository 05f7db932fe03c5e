// SPDX-License-Identifier: GPL-2.0
/* Tests of the numbers that attributes take. */

#include <kunit/test.h>
#include <linux/module.h>

#include <keypanel/core.h>

#define UNTOUCHED	12345

static void expect_parse(struct kunit *test, const char *text, int err, unsigned int wanted)
{
	unsigned int value = UNTOUCHED;

	KUNIT_EXPECT_EQ_MSG(test, keypanel_parse_uint(text, 1, 300, &value), err, "\"%s\"", text);
	KUNIT_EXPECT_EQ_MSG(test, value, wanted, "\"%s\"", text);
}

static void decimal_and_hexadecimal_are_read(struct kunit *test)
{
	expect_parse(test, "1", 0, 1);
	expect_parse(test, "300\n", 0, 300);
	expect_parse(test, " 42 \r\n", 0, 42);
	expect_parse(test, "0x2a", 0, 42);
	expect_parse(test, "0XFF\n", 0, 255);
}

static void a_leading_zero_is_not_octal(struct kunit *test)
{
	expect_parse(test, "010", 0, 10);
	expect_parse(test, "09", 0, 9);
}

static void anything_else_is_invalid(struct kunit *test)
{
	static const char *const texts[] = { "", "\n", "0x", "-1", "2a", "1 2", "1.5", "0x1g" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(texts); i++)
		expect_parse(test, texts[i], -EINVAL, UNTOUCHED);
}

static void a_number_outside_the_range_never_wraps(struct kunit *test)
{
	expect_parse(test, "0", -ERANGE, UNTOUCHED);
	expect_parse(test, "301", -ERANGE, UNTOUCHED);
	expect_parse(test, "4294967297", -ERANGE, UNTOUCHED);
	expect_parse(test, "0x10000000000000001", -ERANGE, UNTOUCHED);
}

static struct kunit_case keypanel_parse_cases[] = {
	KUNIT_CASE(decimal_and_hexadecimal_are_read),
	KUNIT_CASE(a_leading_zero_is_not_octal),
	KUNIT_CASE(anything_else_is_invalid),
	KUNIT_CASE(a_number_outside_the_range_never_wraps),
	{ }
};

static struct kunit_suite keypanel_parse_suite = {
	.name = "keypanel-parse",
	.test_cases = keypanel_parse_cases,
};

kunit_test_suite(keypanel_parse_suite);

MODULE_DESCRIPTION("KUnit tests of the keypanel class");
MODULE_LICENSE("GPL");
