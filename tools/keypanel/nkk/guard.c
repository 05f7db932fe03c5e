// SPDX-License-Identifier: GPL-2.0
/* Sees whether contents would replace anything, and asks before they do. */

#include <string.h>

#include "base/user.h"
#include "nkk/install.h"

/* What the driver knows: whether a slot is in the way, and the time to read the rest. */
static bool known_in_use(const struct nkk_store *store, const struct nkk_contents *contents,
			 uint64_t *reading_us)
{
	*reading_us = 0;
	for (size_t i = 0; i < contents->picture_count; i++) {
		const struct nkk_stored_picture *picture = &contents->pictures[i];
		enum nkk_slot_state state = nkk_slot_state(store, picture->format,
							   picture->address);

		if (state == SLOT_USED) {
			*reading_us = 0;
			return true;
		}
		if (state == SLOT_UNKNOWN)
			*reading_us += nkk_picture_us(&store->info, picture->format, false);
	}

	return false;
}

/* A picture that is the same as @picture->data, if that is given, counts as none. */
static enum status look_at_picture(struct nkk_store *store, struct nkk_stored_picture picture,
				   bool *in_use)
{
	uint8_t data[NKK_MAX_PICTURE_SIZE];
	enum status status = nkk_read_picture(store, picture.format, picture.address, data);

	*in_use = !status && !nkk_picture_is_blank(store->info.kit, picture.format, data) &&
		  (!picture.data || memcmp(data, picture.data, nkk_format_size(picture.format)));

	return status;
}

/* A CL01's set-up may hold mere flags. It is in use if a start that would change shows anything. */
static enum status look_at_setup(struct nkk_store *store, const struct nkk_contents *contents,
				 bool *in_use)
{
	struct nkk_setup old = contents->setup;
	enum status status = nkk_read_setup(store, &old, in_use);

	if (nkk_is_kit(contents->kind))
		return status;

	*in_use = false;
	for (unsigned int sw = 0; sw < NKK_MAX_DISPLAYS && !status && !*in_use; sw++) {
		struct nkk_stored_picture first = { NKK_FORMAT_64X48, old.start[sw], NULL };
		struct nkk_attributes block = { .format = first.format, .address = first.address };

		if (!first.address || first.address == contents->setup.start[sw])
			continue;
		status = nkk_read_block(store, &block, in_use);
		if (!status && !*in_use)
			status = look_at_picture(store, first, in_use);
	}

	return status;
}

static enum status look(struct nkk_store *store, const struct nkk_contents *contents,
			uint64_t reading_us, bool *in_use)
{
	enum status status = contents->has_setup ? look_at_setup(store, contents, in_use) :
						   STATUS_OK;
	size_t blocks = contents->has_setup ? contents->block_count : 0;

	nkk_progress_begin("Checking the slots",
			   reading_us + blocks * nkk_block_us(&store->info, false));
	for (size_t i = 0; i < blocks && !status && !*in_use; i++) {
		struct nkk_attributes block = contents->blocks[i];

		status = nkk_read_block(store, &block, in_use);
	}
	for (size_t i = 0; i < contents->picture_count && !status && !*in_use; i++) {
		struct nkk_stored_picture picture = contents->pictures[i];

		/* A kit's slot cannot take even the same picture again. */
		if (nkk_is_kit(contents->kind))
			picture.data = NULL;
		if (nkk_slot_state(store, picture.format, picture.address) != SLOT_ERASED)
			status = look_at_picture(store, picture, in_use);
	}
	progress_end();

	return status;
}

static void tell_caveat(const struct nkk_store *store, uint64_t reading_us)
{
	char reading[DURATION_SIZE], erasing[DURATION_SIZE];

	if (!reading_us)
		return;

	duration_text(reading_us / 1000, reading);
	if (nkk_is_kit(store->info.kit))
		tell("%s of that are to see that the slots are free; --erase takes %s instead.",
		     reading, duration_text(store->info.erase_ms, erasing));
	else
		tell("%s of that are to see that the slots are free; --yes spares that.", reading);
}

enum status nkk_look_first(struct nkk_store *store, const struct nkk_contents *contents,
			   struct nkk_options *options, bool *in_use)
{
	bool kit = nkk_is_kit(contents->kind);
	uint64_t reading_us = 0;

	/* With leave to overwrite a CL01, it does not matter what is there. */
	options->erase &= kit;
	*in_use = kit ? options->erase : options->yes;
	if (!*in_use && known_in_use(store, contents, &reading_us)) {
		options->erase = true;
		*in_use = true;
	}
	nkk_tell_time(&store->info, contents, options, reading_us);
	tell_caveat(store, reading_us);

	return options->dry_run || *in_use ? STATUS_OK : look(store, contents, reading_us, in_use);
}

enum status nkk_ask_to_replace(const struct nkk_store *store, const struct nkk_contents *contents,
			       struct nkk_options *options, unsigned int first, unsigned int last)
{
	const char *name = store->device.name;
	char text[DURATION_SIZE];

	if (!nkk_is_kit(store->info.kit))
		return confirm(options->yes,
			       "%s is in use; its %sslots %u to %u will be overwritten",
			       name, contents->has_setup ? "set-up and " : "", first, last);

	if (!options->erase)
		tell("The slots are in use. Erasing takes %s more.",
		     duration_text(store->info.erase_ms, text));
	options->erase = true;

	return confirm(options->yes, "everything stored in %s will be erased first", name);
}
