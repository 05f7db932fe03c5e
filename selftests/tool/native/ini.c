// SPDX-License-Identifier: GPL-2.0
/* The INI file as people save it, and as they get it wrong. */

#include <iconv.h>
#include <stdlib.h>

#include "native.h"

#define PICTURE	"grün 🙂.png"
#define CLEAN	"[panel]\nstart2 = b\n[a]\npicture = " PICTURE "\nframe_ms = 250\npress = b\n" \
		"[b]\npicture = b.png\n"

static struct nkk_pages pages;

SETUP(ini)
{
	catch_messages();
}

static const char *complaint_at(const void *data, size_t size)
{
	nkk_pages_free(&pages);
	if (!nkk_pages_read("p.ini", data, size, &pages))
		return "";

	return last_message();
}

static const char *complaint(const char *ini)
{
	return complaint_at(ini, strlen(ini));
}

static void check_as_clean(const void *data, size_t size)
{
	CHECK_STR(complaint_at(data, size), "");
	CHECK_EQ(pages.count, 2);
	CHECK_EQ(pages.panel.settings[SET_START2].value, 1);
	CHECK_EQ(pages.pages[0].picture_count, 1);
	CHECK_STR(pages.pages[0].pictures[0].text, PICTURE);
	CHECK_EQ(pages.pages[0].settings[SET_FRAME_MS].value, 250);
	CHECK_EQ(pages.pages[0].settings[SET_PRESS].value, 1);
	CHECK_EQ(pages.pages[0].settings[SET_PRESS].line, 6);
}

static void check_encoded(const char *encoding, const char *ini)
{
	iconv_t converter = iconv_open(encoding, "UTF-8");
	char data[1024], *in = (char *)ini, *out = data;
	size_t left = strlen(ini), room = sizeof(data);

	CHECK_EQ(iconv(converter, &in, &left, &out, &room), 0);
	iconv_close(converter);
	check_as_clean(data, out - data);
}

TEST(ini, "UTF-8 and UTF-16 read alike, with a byte-order mark or without")
{
	static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE" };

	for (size_t i = 0; i < COUNT(encodings); i++) {
		check_encoded(encodings[i], CLEAN);
		check_encoded(encodings[i], "\xef\xbb\xbf" CLEAN);
	}
}

TEST(ini, "line ends, letter case, blanks, quotes and comments change nothing")
{
	static const char *const forms[] = {
		"[PANEL]\r\nStart2=B\r\n[A]\r\nPICTURE=" PICTURE "\r\nFrame_MS=250\r\nPRESS=B\r\n"
		"[b]\r\npicture=b.png\r\n\032",
		"[panel]\rstart2: b\r[a]\rpicture: " PICTURE "\rframe_ms: 0xfa\rpress: b\r"
		"[b]\rpicture: b.png",
		" [ panel ] ; x\n\tstart2\t=\tb \r\n[a] # y\n    picture = \"" PICTURE "\" ; z\n"
		"    frame_ms\xc2\xa0= 0250 ; ms\n    press = b # next\n\n; end\n[b]\npicture=b\n",
	};

	for (size_t i = 0; i < COUNT(forms); i++)
		check_as_clean(forms[i], strlen(forms[i]));
}

TEST(ini, "a file's name may hold the marks of comments and keys")
{
	CHECK_STR(complaint("[a]\npicture = \"x ;y # z.png\"\npicture = no #2;=:.png\n"), "");
	CHECK_STR(pages.pages[0].pictures[0].text, "x ;y # z.png");
	CHECK_STR(pages.pages[0].pictures[1].text, "no #2;=:.png");
}

TEST(ini, "a long line is kept whole up to its limit, and a comment has none")
{
	int fits = INI_MAX_LINE_BYTES - (int)strlen("picture=");

	CHECK_STR(complaint(text(";%09999d\n[a]\npicture=%0*d\n", 0, fits, 0)), "");
	CHECK_EQ(strlen(pages.pages[0].pictures[0].text), fits);
	CHECK_STR(complaint(text(";%09999d\n[a]\npicture=%0*d\n", 0, fits + 1, 0)),
		  "p.ini:3: a line has at most 4200 bytes");
}

TEST(ini, "a name, the pages and the file are refused past their limits")
{
	char *ini = xalloc(INI_MAX_BYTES + 1, 1), *end = ini;

	CHECK_STR(complaint(text("[%048d]\npicture=a", 0)), "");
	CHECK_EQ(strlen(pages.pages[0].name), 48);
	CHECK_STR(complaint(text("[%049d]", 0)), "p.ini:1: a section's name has at most 48 bytes");
	CHECK_STR(complaint_at(ini, INI_MAX_BYTES + 1),
		  "p.ini: an INI file has at most 1048576 bytes");
	for (int i = 0; i <= NKK_MAX_PAGES; i++)
		end += sprintf(end, "[%d]\n", i);
	CHECK_STR(complaint(ini), "p.ini:2001: a file has at most 2000 pages");
	free(ini);
}

TEST(ini, "an error names the file, the line and the cause")
{
	static const char *const cases[][2] = {
		{ "", "p.ini:1: there is no page" },
		{ "picture=a", "p.ini:1: \"picture\" needs a [PAGE] or [panel] above it" },
		{ "\r\n[a\r\n", "p.ini:2: the ] is missing" },
		{ "[ ]", "p.ini:1: a page needs a name" },
		{ "[a] picture=a", "p.ini:1: \"picture=a\" needs a line of its own" },
		{ "[a]\n\npicture a", "p.ini:3: expected [SECTION], KEY = VALUE" },
		{ "[a]\npicture=", "p.ini:2: \"picture\" has no value" },
		{ "[a]\npicture=\"a", "p.ini:2: quotes must enclose the whole value" },
		{ "[a]\npicture=a\n[b]\n", "p.ini:3: [b] has no picture" },
		{ "[a]\npicture=a\n[A]\n", "p.ini:3: [A] is already on line 1" },
		{ "[panel]\n[panel]\n", "p.ini:2: [panel] is already on line 1" },
		{ "[a]\nend=a\nEnd=a", "p.ini:3: End is already on line 2" },
		{ "[a]\npres=a", "p.ini:2: a page has no key \"pres\"; it has picture, press, " },
		{ "[panel]\npicture=a", "p.ini:2: [panel] has no key \"picture\"; it has start1" },
		{ "[a]\npicture=a\npress=c", "p.ini:3: press leads to [c], and there is no such" },
		{ "[a]\nframe_ms=1.5", "p.ini:2: frame_ms is a whole number from 1 to 65025, not" },
		{ "[a]\nframe_ms=0", "p.ini:2: frame_ms is a whole number from 1" },
		{ "[panel]\nbrightness=16", "p.ini:2: brightness is a whole number from 0 to 15" },
		{ "[panel]\nbeep=loud", "p.ini:2: beep is yes or no, not \"loud\"" },
		{ "[a]\n\001=", "p.ini:2: this is not text" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		CHECK_STR(text("%.*s", (int)strlen(cases[i][1]), complaint(cases[i][0])),
			  cases[i][1]);
	CHECK_STR(complaint_at("\xff\xfe\n\0\0\xd8x\0", 8),
		  "p.ini:2: this is not text; save the file as UTF-8");
}

TEST(json, "any text makes a valid JSON string")
{
	size_t size;
	char *json;
	FILE *to = open_memstream(&json, &size);

	put_json("a\"b\\c\n\001\177é🙂\xff\xc3", to);
	fclose(to);
	CHECK_STR(json, "\"a\\\"b\\\\c\\u000a\\u0001\\u007fé🙂\\ufffd\\ufffd\"");
	free(json);
}
