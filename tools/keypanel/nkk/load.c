// SPDX-License-Identifier: GPL-2.0
/* A folder of pictures into consecutive slots. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/folder.h"
#include "base/user.h"
#include "nkk/install.h"
#include "picture/decode.h"

#define DIGITS	"0123456789"

struct load {
	struct nkk_store store;
	struct folder folder;
	struct nkk_contents contents;
	unsigned int first_display;
	unsigned int end_display;
	unsigned int first;
	unsigned int last;
};

/* As Windows lists them: in any letter case, and with numbers by their value. */
static int compare_names(const void *first, const void *second)
{
	const char *a = ((const struct entry *)first)->name;
	const char *b = ((const struct entry *)second)->name;
	int order = 0;

	while (!order && (*a || *b)) {
		size_t length = 1;

		if (isdigit((unsigned char)*a) && isdigit((unsigned char)*b)) {
			a += strspn(a, "0");
			b += strspn(b, "0");
			length = strspn(a, DIGITS);
			order = (int)length - (int)strspn(b, DIGITS);
		}
		order = order ?: strncasecmp(a, b, length);
		a += length;
		b += length;
	}

	return order ?: strcmp(((const struct entry *)first)->name,
			       ((const struct entry *)second)->name);
}

/* A picture that cannot be read stays in, to be refused: left out, it would shift the rest. */
static enum status find_pictures(const char *path, struct folder *folder)
{
	enum status status = folder_read(path, folder);
	size_t kept = 0;

	if (status)
		return status;

	for (size_t i = 0; i < folder->count; i++) {
		struct entry entry = folder->entries[i];

		if (!entry.is_folder &&
		    (has_picture_extension(entry.name) || file_is_picture(entry.path))) {
			folder->entries[kept++] = entry;
		} else {
			note("%s: left out: not a picture", entry.path);
			free(entry.path);
		}
	}
	folder->count = kept;
	qsort(folder->entries, kept, sizeof(*folder->entries), compare_names);

	return kept ? STATUS_OK : fail(STATUS_BAD_INPUT, "%s holds no pictures", path);
}

static enum status choose_slots(struct load *load, const struct place *place)
{
	const struct nkk_info *info = &load->store.info;
	const struct device *device = &load->store.device;

	load->first = place->slot;
	load->last = place->slot + load->folder.count - 1;
	if (load->last > info->last_address)
		return fail(STATUS_BAD_INPUT, "%s has no slot %u for the last picture; it has %u",
			    device->name, load->last, info->last_address);
	for (unsigned int slot = load->first; slot <= load->last; slot++)
		if (nkk_slot_state(&load->store, info->display[0].format, slot) == SLOT_SCRATCH)
			return fail(STATUS_BAD_INPUT,
				    "%s keeps slot %u for its framebuffers; choose another --first",
				    device->name, slot);

	return choose_switches(device, place->key, info->displays, &load->first_display,
			       &load->end_display);
}

/* A controller may refuse to show a slot that has no attribute block. This one stands still. */
static enum status add_slot(struct load *load, unsigned int slot, struct content content)
{
	const struct nkk_display *displays = load->store.info.display;
	enum status status = STATUS_OK;

	for (unsigned int i = load->first_display; !status && i < load->end_display; i++) {
		uint8_t *bytes;

		if (i > load->first_display && displays[i].format == displays[i - 1].format)
			continue;
		status = content_encode(&content, &formats[displays[i].format],
					format_fitting_nkk(&displays[i]), &bytes);
		if (!status)
			nkk_add_picture(&load->contents, displays[i].format, slot, bytes);
		free(bytes);
	}
	nkk_add_block(&load->contents, &(struct nkk_attributes) {
		.format = nkk_block_format(displays[0].format), .address = slot, .end = slot
	});

	return content_free(&content, status);
}

static enum status convert(struct load *load, struct content look)
{
	enum status status = STATUS_OK;

	load->contents.kind = load->store.info.kit;
	progress_begin("Converting", load->folder.count, 0);
	for (size_t i = 0; !status && i < load->folder.count; i++) {
		look.path = load->folder.entries[i].path;
		status = stop_asked() ? fail(STATUS_FAILED, "interrupted") :
					add_slot(load, load->first + i, look);
		progress_advance(1);
	}
	progress_end();
	if (status)
		return status;

	tell("  SLOT  FILE");
	for (size_t i = 0; i < load->folder.count; i++)
		tell("%6zu  %s", load->first + i, load->folder.entries[i].name);

	return STATUS_OK;
}

/* The blocks that the controller has stay, and with them its loops and links. */
static enum status drop_present_blocks(struct load *load)
{
	struct nkk_contents *contents = &load->contents;
	enum status status = STATUS_OK;
	size_t kept = 0;

	for (size_t i = 0; !status && i < contents->block_count; i++) {
		struct nkk_attributes present = contents->blocks[i];
		bool found = false;

		status = nkk_read_block(&load->store, &present, &found);
		if (!found)
			contents->blocks[kept++] = contents->blocks[i];
	}
	contents->block_count = kept;

	return status;
}

/* With no set-up a kit starts its switches on the slots 1 and 2, and an erased slot is white. */
static enum status avoid_white(struct load *load)
{
	const struct nkk_info *info = &load->store.info;
	bool all = load->end_display - load->first_display == info->displays ||
		   info->display[0].format == info->display[1].format;
	struct nkk_show show = {};

	if (all && load->first == 1 && load->last >= info->displays)
		return STATUS_OK;

	note("%s starts on the slots 1 and 2; one that is empty is white, which wears the OLED",
	     load->store.device.name);
	for (unsigned int i = load->first_display; i < load->end_display; i++)
		show.address[i] = load->first;

	return nkk_request(&load->store, NKK_IOC_SHOW, &show, NULL, "show slot", load->first);
}

static enum status store_pictures(struct load *load, struct nkk_options *options)
{
	struct nkk_store *store = &load->store;
	enum status status;
	bool in_use;

	status = nkk_look_first(store, &load->contents, options, &in_use);
	if (status || options->dry_run)
		return status;

	if (in_use)
		status = nkk_ask_to_replace(store, &load->contents, options, load->first,
					    load->last);
	if (!status && !options->erase)
		status = drop_present_blocks(load);
	status = status ?: nkk_install(store, &load->contents, options);

	return status || !options->erase ? status : avoid_white(load);
}

enum status nkk_load(const char *name, const char *path, const struct place *place,
		     const struct content *look, struct nkk_options *options)
{
	struct load load = { .store.fd = -1 };
	enum status status;

	status = find_pictures(path, &load.folder) ?: nkk_open(name, &load.store) ?:
		 choose_slots(&load, place) ?: convert(&load, *look) ?:
		 store_pictures(&load, options);
	nkk_contents_free(&load.contents);
	folder_free(&load.folder);

	return nkk_close(&load.store, status);
}
