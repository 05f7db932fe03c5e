// SPDX-License-Identifier: GPL-2.0
/* Runs the tests that the command line names, and prints KTAP. */

#include <err.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "internal.h"

#define MAX_TESTS	1024

/* Shared with the test's process, and with its children. */
struct outcome {
	bool checked;
	bool failed;
	char skipped[200];
};

static const struct test *tests[MAX_TESTS];
static size_t test_count;
static struct outcome *outcome;
static char **arguments;
static uint64_t random_state;

void test_register(const struct test *test)
{
	if (test_count == MAX_TESTS)
		errx(1, "more than %d tests", MAX_TESTS);
	tests[test_count++] = test;
}

void test_checked(void)
{
	outcome->checked = true;
}

__test_printf(1, 0) static void print_note(const char *fmt, va_list args)
{
	char *note, *rest;

	if (vasprintf(&note, fmt, args) < 0)
		return;

	rest = note;
	while (rest)
		printf("# %s\n", strsep(&rest, "\n"));
	free(note);
}

void test_note(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	print_note(fmt, args);
	va_end(args);
}

void test_fail(const char *file, int line, const char *fmt, ...)
{
	va_list args;

	outcome->failed = true;
	printf("# %s:%d:\n", file, line);
	va_start(args, fmt);
	print_note(fmt, args);
	va_end(args);
	_exit(1);
}

void test_skip(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(outcome->skipped, sizeof(outcome->skipped), fmt, args);
	va_end(args);
	_exit(0);
}

const char *test_arg(const char *key, const char *otherwise)
{
	size_t len = strlen(key);

	for (char **word = arguments; *word; word++)
		if (!strncmp(*word, key, len) && (*word)[len] == '=')
			return *word + len + 1;
	return otherwise;
}

unsigned int test_scale(unsigned int quick, unsigned int full)
{
	const char *scale = getenv("SCALE");

	return scale && !strcmp(scale, "full") ? full : quick;
}

uint32_t test_random(uint32_t bound)
{
	random_state = random_state * 6364136223846793005ULL + 1442695040888963407ULL;
	return (uint32_t)((random_state >> 32) * bound >> 32);
}

void test_random_stir(uint64_t value)
{
	random_state ^= value;
	test_random(1);
}

static void seed_random(const struct test *test)
{
	const char *seed = getenv("SEED");

	for (const char *c = text("%s %s", seed && *seed ? seed : "1", test->story); *c; c++)
		test_random_stir((uint64_t)*c);
}

static bool is_chosen(const struct test *test)
{
	const char *part = getenv("CASE");

	if (!test->story || (part && !strstr(test->story, part)))
		return false;

	for (char **word = arguments; *word; word++)
		if (!strcmp(*word, test->group))
			return true;
	return false;
}

__test_noreturn static void run_in_child(const struct test *test)
{
	setpgid(0, 0);
	alarm((unsigned int)strtoul(test_arg("timeout", "600"), NULL, 10));
	seed_random(test);
	log_begin();

	for (size_t i = 0; i < test_count; i++)
		if (!tests[i]->story && !strcmp(tests[i]->group, test->group))
			tests[i]->run();

	outcome->checked = false;
	test->run();
	/* Models that live in this process cannot be asked afterwards. */
	_exit(!sim_models_are_content());
}

static bool run(const struct test *test)
{
	bool passed;
	pid_t child;
	int status;

	*outcome = (struct outcome){ };
	child = fork();
	if (child < 0)
		err(1, "cannot fork");
	if (!child)
		run_in_child(test);

	if (waitpid(child, &status, 0) < 0)
		err(1, "cannot wait for a test");

	/* This process adopts what the test leaves, so the next one starts without it. */
	kill(-child, SIGKILL);
	while (waitpid(-child, NULL, 0) > 0)
		;

	passed = !status && !outcome->failed;
	if (WIFSIGNALED(status))
		test_note("%s", WTERMSIG(status) == SIGALRM ? "out of time" :
							      strsignal(WTERMSIG(status)));
	if (passed && !outcome->checked && !outcome->skipped[0]) {
		test_note("the test checked nothing");
		passed = false;
	}

	return sim_models_are_content() && passed;
}

static int by_place(const void *left, const void *right)
{
	const struct test *a = *(const struct test *const *)left;
	const struct test *b = *(const struct test *const *)right;
	int order = strcmp(a->file, b->file);

	return order ? order : a->line - b->line;
}

static void check_groups_exist(void)
{
	for (char **word = arguments; *word; word++) {
		size_t i = 0;

		while (i < test_count && strcmp(tests[i]->group, *word) != 0)
			i++;
		if (i == test_count && !strchr(*word, '='))
			errx(2, "there is no group %s", *word);
	}
}

static void print_result(size_t number, const struct test *test, bool passed)
{
	printf("%sok %zu %s: %s", passed ? "" : "not ", number, test->group, test->story);
	for (char **word = arguments; *word; word++)
		if (strchr(*word, '='))
			printf(" [%s]", *word);
	if (passed && outcome->skipped[0])
		printf(" # SKIP %s", outcome->skipped);
	putchar('\n');
}

int main(int argc, char **argv)
{
	size_t planned = 0, number = 0;
	bool failed = false;

	if (argc < 2)
		errx(2, "usage: %s GROUP... [key=value...]", argv[0]);

	arguments = argv + 1;
	check_groups_exist();
	setvbuf(stdout, NULL, _IOLBF, 0);
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	outcome = mmap(NULL, sizeof(*outcome), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
		       -1, 0);
	if (outcome == MAP_FAILED)
		err(1, "cannot share memory");

	qsort(tests, test_count, sizeof(const struct test *), by_place);
	for (size_t i = 0; i < test_count; i++)
		planned += is_chosen(tests[i]);
	printf("KTAP version 1\n1..%zu\n", planned);

	for (size_t i = 0; i < test_count; i++) {
		bool passed;

		if (!is_chosen(tests[i]))
			continue;

		passed = run(tests[i]);
		print_result(++number, tests[i], passed);
		failed |= !passed;
	}

	return failed;
}
