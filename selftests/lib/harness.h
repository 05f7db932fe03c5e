/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Selftests, printing KTAP. A program runs as
 *
 *	test-DIR GROUP... [key=value...]
 *
 * and runs the tests of those groups whose story contains $CASE, in the order
 * of their files and lines. Each has a process of its own, so a failed check
 * may come from any depth or thread, and nothing needs freeing. A test fails if
 * it checks nothing, outlasts timeout=SECONDS (600, of guest time), or leaves a
 * model with a violation.
 */
#ifndef SELFTESTS_HARNESS_H
#define SELFTESTS_HARNESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT(array)		(sizeof(array) / sizeof((array)[0]))
#define __test_printf(f, a)	__attribute__((__format__(__printf__, f, a)))
#define __test_noreturn		__attribute__((__noreturn__))

struct test {
	const char *group;
	const char *story;	/* NULL for a group's set-up */
	const char *file;
	int line;
	void (*run)(void);
};

void test_register(const struct test *test);

#define TEST_AT_(group, story, n) \
	static void test_##n(void); \
	static void __attribute__((__constructor__)) register_##n(void) \
	{ \
		static const struct test test = { #group, story, __FILE__, n, test_##n }; \
		test_register(&test); \
	} \
	static void test_##n(void)
#define TEST_AT(group, story, n)	TEST_AT_(group, story, n)

/* TEST(frames, "a reset in mid-frame redraws the picture") { ... } */
#define TEST(group, story)	TEST_AT(group, story, __LINE__)
/* Runs before each test of the group, in that test's process. */
#define SETUP(group)		TEST_AT(group, NULL, __LINE__)

__test_printf(3, 4) __test_noreturn void test_fail(const char *file, int line,
						   const char *fmt, ...);
__test_printf(1, 2) __test_noreturn void test_skip(const char *fmt, ...);
__test_printf(1, 2) void test_note(const char *fmt, ...);
void test_checked(void);
void check_range(const char *file, int line, const char *what, int64_t value, int64_t min,
		 int64_t max);
void check_equal(const char *file, int line, const char *what, int64_t value, int64_t wanted);
void check_text(const char *file, int line, const char *what, const char *text,
		const char *wanted);
void check_bytes(const char *file, int line, const char *what, const void *data,
		 const void *wanted, size_t len);

#define FAIL(...)		test_fail(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK(cond)		((cond) ? test_checked() : FAIL("%s is false", #cond))
#define CHECK_EQ(a, wanted)	check_equal(__FILE__, __LINE__, #a, (int64_t)(a), (int64_t)(wanted))
#define CHECK_IN(a, min, max) \
	check_range(__FILE__, __LINE__, #a, (int64_t)(a), (int64_t)(min), (int64_t)(max))
#define CHECK_STR(a, wanted)	check_text(__FILE__, __LINE__, #a, a, wanted)
#define CHECK_MEM(a, wanted, n)	check_bytes(__FILE__, __LINE__, #a, a, wanted, n)
/* For calls that return -1 and set errno. */
#define CHECK_ERRNO(call, code)	CHECK_EQ((call) < 0 ? errno : 0, code)

/* Looks at a falling rate, from 1 ms to 50 ms apart, and fails after @ms. */
#define WAIT_FOR(cond, ms) \
	do { \
		struct wait wait_ = wait_begin(ms); \
		while (!(cond)) \
			wait_step(&wait_, __FILE__, __LINE__, #cond); \
		test_checked(); \
	} while (0)

struct wait {
	uint64_t start;
	uint64_t end;
};

struct wait wait_begin(unsigned int ms);
void wait_step(const struct wait *wait, const char *file, int line, const char *what);

uint64_t now_ns(void);
void sleep_ms(unsigned int ms);
void sleep_us(unsigned int us);

/* The value of key=value on the command line, or @otherwise. */
const char *test_arg(const char *key, const char *otherwise);
/* @quick under "make test", @full under "make soak". */
unsigned int test_scale(unsigned int quick, unsigned int full);
/* From 0 to @bound - 1, seeded by $SEED and the test's story. */
uint32_t test_random(uint32_t bound);

/* Formats into one of 32 buffers that each thread uses in turn. */
__test_printf(1, 2) const char *text(const char *fmt, ...);

#endif
