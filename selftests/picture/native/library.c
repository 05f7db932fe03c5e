// SPDX-License-Identifier: GPL-2.0
/* picture/ as a program that runs for years uses it. It runs among its sample files. */

#include <dlfcn.h>
#include <glob.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "harness.h"
#include "picture/content.h"

#define THREADS		4
#define KEY_BYTES	120

static const char *const samples[] = {
	"a.bmp", "a.gif", "a.ico", "a.jpg", "a.png", "a.ppm", "a.tiff", "a.webp", "a.heic"
};

struct key {
	uint8_t bytes[KEY_BYTES];
};

static enum status draw(struct content content, struct key *key)
{
	const struct format *format = &formats[FORMAT_SD3624];
	enum status status;
	uint8_t *bytes;

	status = content_encode(&content, format, format_fitting(format), &bytes);
	if (!status)
		memcpy(key->bytes, bytes, sizeof(key->bytes));
	free(bytes);

	return content_free(&content, status);
}

static struct key label(const char *words, int size)
{
	struct content content = { .text = words, .lettering = { .size = size, .lenient = true } };
	struct key key = {};

	CHECK_EQ(draw(content, &key), STATUS_OK);

	return key;
}

static bool alike(struct key a, struct key b)
{
	return !memcmp(&a, &b, sizeof(a));
}

TEST(library, "a lenient text shrinks, then ends in an ellipsis, and is never refused")
{
	char *flood = calloc(100000, 1);

	CHECK(alike(label("Stop", 40), label("Stop", 0)));
	CHECK(alike(label("12345678901234", 0), label("12345678…", 0)));
	CHECK(alike(label("A\xff", 0), label("A\xef\xbf\xbd", 0)));
	CHECK(!alike(label("\x1b", 0), label("", 0)));
	memset(flood, '8', 99999);
	CHECK(alike(label(flood, 0), label("88888888…", 0)));
	free(flood);
}

TEST(library, "any characters at all make a lenient label")
{
	static const char *const pieces[] = {
		"a", "W", "schaft", "1", " ", "\n", "-", "\xc2\xad", "\xcc\x81", "\xe2\x80\x8d",
		"\xe2\x80\xae", "\xef\xb8\x8f", "\xff", "\r", "\t", "(",
		"ש", "ب", "止", "🔥", "ก",
	};

	for (unsigned int round = test_scale(150, 5000); round; round--) {
		char words[200] = "";

		for (int i = test_random(24); i; i--)
			strcat(words, pieces[test_random(COUNT(pieces))]);
		label(words, test_random(2) ? 0 : test_random(30));
	}
}

static void *draw_all(void *keys)
{
	struct key *key = keys;

	for (size_t i = 0; i < COUNT(samples); i++)
		CHECK_EQ(draw((struct content) { .path = samples[i], .text = "Go 止" }, key++), 0);
	CHECK_EQ(draw((struct content) { .path = "a.svg", .text = "שלום" }, key), 0);

	return NULL;
}

TEST(library, "threads that draw at once get what one alone gets")
{
	static struct key keys[THREADS + 1][COUNT(samples) + 1];
	pthread_t threads[THREADS];

	for (int i = 0; i < THREADS; i++)
		CHECK_EQ(pthread_create(&threads[i], NULL, draw_all, keys[i]), 0);
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);

	draw_all(keys[THREADS]);
	for (int i = 0; i < THREADS; i++)
		CHECK_MEM(keys[i], keys[THREADS], sizeof(keys[i]));
}

/* GCC has no header for this part of ASan. */
static size_t allocated(void)
{
	typeof(allocated) *count = dlsym(RTLD_DEFAULT, "__sanitizer_get_current_allocated_bytes");

	return count();
}

static int lowest_free_fd(void)
{
	int fd = dup(STDIN_FILENO);

	close(fd);

	return fd;
}

static void one_round(unsigned int round)
{
	struct key keys[COUNT(samples) + 1];

	draw_all(keys);
	for (unsigned int i = 0; i < 20; i++)
		label(text("%u.%u °C 🔥", round % 10, i), 0);
	CHECK_EQ(draw((struct content) { .text = "12345678901" }, keys), STATUS_BAD_INPUT);
}

TEST(library, "drawing again and again keeps no memory and no file")
{
	size_t before;
	int fd;

	for (unsigned int round = 0; round < 10; round++)
		one_round(round);
	before = allocated();
	fd = lowest_free_fd();
	for (unsigned int round = test_scale(10, 300); round; round--)
		one_round(round);

	CHECK_IN(allocated(), 0, before + 200);
	CHECK_EQ(lowest_free_fd(), fd);
}

TEST(library, "only so many fonts stay open")
{
	struct content content = { .text = "A" };
	size_t before = allocated();
	struct key first, key;
	glob_t fonts;

	CHECK_EQ(draw(content, &first), STATUS_OK);
	CHECK_EQ(glob("/usr/share/fonts/X11/75dpi/*1[024]-ISO8859-1.pcf.gz", 0, NULL, &fonts), 0);
	CHECK(fonts.gl_pathc > 70);
	for (size_t i = 0; i < fonts.gl_pathc; i++) {
		content.lettering.font = fonts.gl_pathv[i];
		CHECK_EQ(draw(content, &key), STATUS_OK);
	}
	CHECK_IN(allocated(), 0, before + 1500000);
	CHECK(alike(label("A", 0), first));
}

TEST(library, "a damaged file is drawn or refused, and no library prints")
{
	int printed = memfd_create("stderr", 0), real = dup(STDERR_FILENO);
	char complaint[200] = "";
	struct key key;

	dup2(printed, STDERR_FILENO);
	for (unsigned int round = test_scale(900, 50000); round; round--) {
		struct content content = { .path = samples[round % COUNT(samples)] };
		struct blob *file = &content.file;
		enum status status;
		size_t at;

		CHECK_EQ(file_load(content.path, 1 << 20, file), STATUS_OK);
		at = test_random(test_random(2) ? 60 : file->size);
		/* A HEIC is only cut: libde265 itself prints about some damage to its pixels. */
		if (test_random(4) && !strstr(content.path, "heic"))
			file->data[at] = test_random(256);
		else
			file->size = at;

		status = draw(content, &key);
		CHECK(status == STATUS_OK || status == STATUS_BAD_INPUT);
	}
	dup2(real, STDERR_FILENO);
	CHECK(pread(printed, complaint, sizeof(complaint) - 1, 0) >= 0);
	CHECK_STR(complaint, "");
}
