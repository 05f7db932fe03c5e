/* SPDX-License-Identifier: GPL-2.0 */
/* The steps of cds1 pack: find the sources, convert each, and name them. */
#ifndef KEYPANEL_CDS1_PACK_H
#define KEYPANEL_CDS1_PACK_H

#include "cds1/drive.h"
#include "picture/picture.h"

#define UNNUMBERED	(-1)

struct cds1_item {
	char *source;
	struct cds1_id id;	/* its number may be UNNUMBERED until it is named */
	bool kind_is_open;	/* a video if it moves, and else a background */
	char *description;
	char *name;		/* on the drive */
	struct blob file;
};

struct cds1_pack {
	size_t count;
	struct cds1_item items[CDS1_MAX_FILES];
	bool groups[CDS1_NUMBERS];
	enum cds1_naming naming;
	enum fit fit;
	struct pixel background;	/* PIXEL_CLEAR if none was asked for */
	struct pixel ink;		/* of icons; likewise */
};

enum status cds1_find_sources(struct cds1_pack *pack, const struct folder *top);
enum status cds1_convert(const struct cds1_pack *pack, struct cds1_item *item);
/* Gives each item its number and its name, and sorts them. */
enum status cds1_name_items(struct cds1_pack *pack);

#endif
