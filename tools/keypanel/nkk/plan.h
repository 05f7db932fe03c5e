/* SPDX-License-Identifier: GPL-2.0 */
/* From pages to slots, attribute blocks and set-up. No device is needed. */
#ifndef KEYPANEL_NKK_PLAN_H
#define KEYPANEL_NKK_PLAN_H

#include "nkk/pages.h"

struct nkk_frame {
	unsigned int ms;	/* 0 if neither the page nor the file says */
	uint8_t *data;
};

/* A page as one switch shows it. */
struct nkk_placing {
	bool needed;
	struct nkk_frame *frames;
	size_t frame_count;
	unsigned int first;
	unsigned int last;
};

struct nkk_plan {
	const struct nkk_pages *pages;
	const struct nkk_info *info;
	struct nkk_placing (*placings)[NKK_MAX_DISPLAYS];	/* by page and switch */
	unsigned int next_address;
	struct nkk_contents contents;
};

/* Keeps @pages and @info. Free @plan after a failure too. */
enum status nkk_plan_make(const struct nkk_pages *pages, const struct nkk_info *info,
			  struct nkk_plan *plan);
/* Lays what the file says over @setup, which may be the controller's own. */
void nkk_plan_setup(const struct nkk_plan *plan, struct nkk_setup *setup);
void nkk_plan_free(struct nkk_plan *plan);

/*
 * frames.c, the only part that reads files: adds those of the page's @index'th
 * picture, or the one frame of a page that has none.
 */
enum status nkk_load_frames(const char *ini_path, const struct nkk_page *page, size_t index,
			    const struct nkk_display *display, struct nkk_placing *placing);

#endif
