/* SPDX-License-Identifier: GPL-2.0 */
/* The INI file of "keypanel nkk program", as it was written. Nothing here touches a file. */
#ifndef KEYPANEL_NKK_PAGES_H
#define KEYPANEL_NKK_PAGES_H

#include "base/ini.h"
#include "nkk/contents.h"

#define NKK_MAX_PAGES		2000
#define NKK_MAX_FRAME_MS	(255 * 255)

enum nkk_key {
	/* These name a page. */
	SET_START1,
	SET_START2,
	SET_PRESS,
	SET_PRESS_OTHER,
	SET_PRESS_TOP,
	SET_PRESS_MIDDLE,
	SET_PRESS_BOTTOM,
	SET_LOOP_END,
	SET_LOOP_END_OTHER,
	/* These are numbers. */
	SET_BRIGHTNESS,
	SET_BEEP,
	SET_REPORT_ADDRESSES,
	SET_FRAME_MS,
	SET_SWITCH,
	/* These stay text until the page is drawn. */
	SET_TEXT,
	SET_COLOR,
	SET_BACKGROUND,
	SET_FIT,
	NKK_KEYS
};

/* @line is 0 if the key was not given. @value is a number, or the index of the page in @text. */
struct nkk_setting {
	unsigned int line;
	unsigned int value;
	char *text;
};

struct nkk_page {
	char name[INI_MAX_SECTION_BYTES + 1];
	unsigned int line;
	struct nkk_setting settings[NKK_KEYS];
	struct nkk_setting *pictures;
	size_t picture_count;
};

struct nkk_pages {
	const char *path;
	struct nkk_page panel;
	struct nkk_page *pages;
	size_t count;
};

const char *nkk_key_name(enum nkk_key key);
/* @path is for messages, and is kept. Free @pages after a failure too. */
enum status nkk_pages_read(const char *path, const void *data, size_t size,
			   struct nkk_pages *pages);
void nkk_pages_free(struct nkk_pages *pages);

#endif
