// SPDX-License-Identifier: GPL-2.0
/* What each file of a user's folder becomes on a CDS1's drive, and under which name. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cds1/pack.h"
#include "picture/decode.h"

#define MAX_DESCRIPTION	24

/* The decimal number that opens "12 oven.png", or UNNUMBERED. Steps over it. */
static int take_number(const char **name)
{
	size_t digits = strspn(*name, "0123456789");
	long number = strtol(*name, NULL, 10);

	if (!digits || number >= CDS1_NUMBERS || isalpha((unsigned char)(*name)[digits]))
		return UNNUMBERED;

	*name += digits;

	return number;
}

/* Steps over a name in the device's own form. */
static bool take_id(const struct cds1_pack *pack, const char *path, const char **name,
		    struct cds1_id *id)
{
	if (!cds1_parse_plain_id(*name, id))
		return false;

	*name += CDS1_ID_LENGTH;
	if (!cds1_is_by_example(id))
		return true;

	*id = (struct cds1_id) { id->kind, 0, id->group };
	if (pack->naming == CDS1_BY_RULE)
		note("%s: becomes %c00%02X, by the manual's rule; --names example keeps its name",
		     path, id->kind, id->number);

	return true;
}

/* ASCII letters and digits with one _ before each run, which any FAT reader takes. */
static char *describe(const char *name)
{
	char *description = xalloc(MAX_DESCRIPTION + 2, 1);
	const char *end = extension_of(name);
	size_t length = 0;

	for (const char *at = name; at < end && length < MAX_DESCRIPTION; at++) {
		if (!isalnum((unsigned char)*at))
			continue;
		if (at == name || !isalnum((unsigned char)at[-1]))
			description[length++] = '_';
		description[length++] = *at;
	}

	return description;
}

/* With no @kind the file is at the top, where its name or its content decides. */
static enum status add_file(struct cds1_pack *pack, const struct entry *entry, enum cds1_kind kind,
			    int group)
{
	struct cds1_item item = { .id = { kind ?: CDS1_BACKGROUND, group }, .kind_is_open = !kind };
	const char *name = entry->name;
	struct cds1_id own;

	if (entry->is_folder || (!has_picture_extension(name) && !file_is_picture(entry->path))) {
		note("%s: left out: %s", entry->path, !entry->is_folder ? "not a picture" :
		     "not backgrounds, parts, videos, menus or a folder in menus");
		return STATUS_OK;
	}
	if (pack->count == CDS1_MAX_FILES)
		return fail(STATUS_BAD_INPUT, "%s: a CDS1 holds no more than %d pictures",
			    entry->path, CDS1_MAX_FILES);

	if (!take_id(pack, entry->path, &name, &own)) {
		item.id.number = take_number(&name);
	} else if (own.kind != CDS1_MENU && own.group) {
		return fail(STATUS_BAD_INPUT, "%s: %c must be followed by 00, and then the number",
			    entry->path, own.kind);
	} else if (!kind) {
		item = (struct cds1_item) { .id = own };
		pack->groups[own.group] |= own.kind == CDS1_MENU;
	} else {
		item.id.number = own.number;
	}

	item.source = xprintf("%s", entry->path);
	item.description = describe(name);
	pack->items[pack->count++] = item;

	return STATUS_OK;
}

static enum status add_folder(struct cds1_pack *pack, const char *path, enum cds1_kind kind,
			      int group)
{
	struct cds1_item *first = pack->items + pack->count;
	struct folder folder;
	enum status status = folder_read(path, &folder);

	for (size_t i = 0; !status && i < folder.count; i++)
		status = add_file(pack, &folder.entries[i], kind, group);
	folder_free(&folder);

	/* In a menu's folder the names give the order alone. */
	for (int i = 0; kind == CDS1_MENU && first + i < pack->items + pack->count; i++)
		first[i].id.number = i ? first->id.number + i : first->id.number != 0;

	return status;
}

static enum status add_menu(struct cds1_pack *pack, const struct entry *entry, int group)
{
	if (!entry->is_folder && has_picture_extension(entry->name))
		return fail(STATUS_BAD_INPUT, "%s: a menu needs a folder, such as menus/1",
			    entry->path);
	if (!entry->is_folder)
		return STATUS_OK;

	if (group == UNNUMBERED)
		for (group = 1; group < CDS1_NUMBERS - 1 && pack->groups[group];)
			group++;
	if (pack->groups[group])
		return fail(STATUS_BAD_INPUT, "%s: another menu has the number %d", entry->path,
			    group);
	pack->groups[group] = true;

	return add_folder(pack, entry->path, CDS1_MENU, group);
}

static enum status add_menus(struct cds1_pack *pack, const char *path)
{
	struct folder folder;
	enum status status = folder_read(path, &folder);

	/* Those that have a number go first, so that the others take what is left. */
	for (int numbered = 1; numbered >= 0; numbered--) {
		for (size_t i = 0; !status && i < folder.count; i++) {
			const char *name = folder.entries[i].name;
			int group = take_number(&name);

			if (numbered ? group != UNNUMBERED : group == UNNUMBERED)
				status = add_menu(pack, &folder.entries[i], group);
		}
	}
	folder_free(&folder);

	return status;
}

enum status cds1_find_sources(struct cds1_pack *pack, const struct folder *top)
{
	static const char *const folders[] = { "backgrounds", "parts", "videos", "menus", NULL };
	static const enum cds1_kind kinds[] = { CDS1_BACKGROUND, CDS1_PART, CDS1_VIDEO, CDS1_MENU };
	enum status status = STATUS_OK;
	const char *menus = NULL;

	for (size_t i = 0; !status && i < top->count; i++) {
		const struct entry *entry = &top->entries[i];
		int which = entry->is_folder ? parse_word(entry->name, folders) : -1;

		if (which >= 0 && kinds[which] != CDS1_MENU)
			status = add_folder(pack, entry->path, kinds[which], 0);
		else if (which >= 0 && !menus)
			menus = entry->path;
		else if (strcasecmp(entry->name, CDS1_CONFIG) != 0)
			status = add_file(pack, entry, 0, 0);
	}

	return status ?: menus ? add_menus(pack, menus) : STATUS_OK;
}

static bool is_used(const struct cds1_pack *pack, const struct cds1_id *id)
{
	for (size_t i = 0; i < pack->count; i++)
		if (!cds1_compare_ids(&pack->items[i].id, id))
			return true;

	return false;
}

static int compare_items(const void *a, const void *b)
{
	const struct cds1_item *first = a, *second = b;

	return cds1_compare_ids(&first->id, &second->id) ?: strcmp(first->source, second->source);
}

enum status cds1_name_items(struct cds1_pack *pack)
{
	struct cds1_item *item, *end = pack->items + pack->count;

	for (item = pack->items; item < end; item++) {
		struct cds1_id id = item->id;

		if (id.kind == CDS1_BACKGROUND && !id.number)
			return fail(STATUS_BAD_INPUT, "%s: background 0 is always black",
				    item->source);
		if (id.number != UNNUMBERED)
			continue;
		for (id.number = 1; is_used(pack, &id);)
			id.number++;
		item->id = id;
	}

	qsort(pack->items, pack->count, sizeof(*item), compare_items);
	for (item = pack->items + 1; item < end; item++)
		if (!cds1_compare_ids(&item[-1].id, &item->id))
			return fail(STATUS_BAD_INPUT, "%s and %s both have the number %d",
				    item[-1].source, item->source, item->id.number);

	for (item = pack->items; item < end; item++) {
		struct cds1_id *id = &item->id;
		bool swap = pack->naming == CDS1_BY_EXAMPLE && id->kind != CDS1_MENU;

		if (item > pack->items && id->kind == CDS1_MENU && item[-1].id.kind == CDS1_MENU &&
		    item[-1].id.group == id->group)
			id->number = item[-1].id.number + 1;
		item->name = xprintf("%c%02X%02X%s%s", id->kind, swap ? id->number : id->group,
				     swap ? 0 : id->number, item->description,
				     cds1_extension(id->kind));
	}

	return STATUS_OK;
}
