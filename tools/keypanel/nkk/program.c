// SPDX-License-Identifier: GPL-2.0
/* Stores a plan, once it has seen whether its slots are in use. */

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/user.h"
#include "nkk/install.h"
#include "nkk/plan.h"

struct program {
	struct nkk_pages pages;
	struct nkk_plan plan;
};

static void tell_placing(const struct nkk_page *page, unsigned int sw,
			 const struct nkk_placing *placing)
{
	unsigned long ms = 0;

	for (size_t i = 0; i < placing->frame_count; i++)
		ms += placing->frames[i].ms;

	tell("%6u %6u %6u %6zu %8lu  %s", sw + 1, placing->first, placing->last,
	     placing->frame_count, ms, page->name);
}

static enum status read_program(const char *path, const struct nkk_info *info,
				struct program *program)
{
	struct blob text = {};
	enum status status;

	status = file_load(path, INI_MAX_BYTES, &text);
	status = status ?: nkk_pages_read(path, text.data, text.size, &program->pages);
	free(text.data);
	status = status ?: nkk_plan_make(&program->pages, info, &program->plan);
	if (status)
		return status;

	tell("SWITCH  FIRST   LAST FRAMES       MS  PAGE");
	for (size_t i = 0; i < program->pages.count; i++)
		for (unsigned int sw = 0; sw < info->displays; sw++)
			if (program->plan.placings[i][sw].needed)
				tell_placing(&program->pages.pages[i], sw,
					     &program->plan.placings[i][sw]);

	return STATUS_OK;
}

static void free_program(struct program *program)
{
	nkk_plan_free(&program->plan);
	nkk_pages_free(&program->pages);
}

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
	enum status status = look_at_setup(store, contents, in_use);

	nkk_progress_begin("Checking the slots",
			   reading_us + contents->block_count * nkk_block_us(&store->info, false));
	for (size_t i = 0; i < contents->block_count && !status && !*in_use; i++) {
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

static enum status ask_to_replace(const struct nkk_store *store, struct nkk_options *options,
				  const struct nkk_plan *plan)
{
	const char *name = store->device.name;
	char text[DURATION_SIZE];

	if (!nkk_is_kit(store->info.kit))
		return confirm(options->yes,
			       "%s is in use; its set-up and slots 1 to %u will be overwritten",
			       name, plan->next_address - 1);

	if (!options->erase)
		tell("The slots are in use. Erasing takes %s more.",
		     duration_text(store->info.erase_ms, text));
	options->erase = true;

	return confirm(options->yes, "everything stored in %s will be erased first", name);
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

static enum status store_plan(struct nkk_store *store, struct nkk_plan *plan,
			      struct nkk_options *options)
{
	struct nkk_contents *contents = &plan->contents;
	enum status status = STATUS_OK;
	uint64_t reading_us = 0;
	bool in_use, found;

	/* With leave to overwrite a CL01, it does not matter what is there. */
	in_use = nkk_is_kit(contents->kind) ? options->erase : options->yes;
	if (!in_use && known_in_use(store, contents, &reading_us)) {
		options->erase = true;
		in_use = true;
	}
	nkk_tell_time(&store->info, contents, options, reading_us);
	tell_caveat(store, reading_us);
	if (options->dry_run)
		return STATUS_OK;

	if (!in_use)
		status = look(store, contents, reading_us, &in_use);
	/* A CL01 keeps the flags and the two bytes that the file does not speak of. */
	if (!status && !nkk_is_kit(contents->kind)) {
		status = nkk_read_setup(store, &contents->setup, &found);
		nkk_plan_setup(plan, &contents->setup);
	}
	if (!status && in_use)
		status = ask_to_replace(store, options, plan);

	return status ?: nkk_install(store, contents, options);
}

enum status nkk_program(const char *name, const char *path, struct nkk_options *options)
{
	struct program program = {};
	struct nkk_store store;
	enum status status;

	status = nkk_open(name, &store);
	options->erase &= nkk_is_kit(store.info.kit);
	status = status ?: read_program(path, &store.info, &program);
	status = status ?: store_plan(&store, &program.plan, options);
	free_program(&program);

	return nkk_close(&store, status);
}

enum status nkk_tell_plan(enum nkk_kit kind, const char *path)
{
	struct nkk_info info = nkk_info_of_kind(kind);
	struct program program = {};
	enum status status;

	status = read_program(path, &info, &program);
	if (!status)
		nkk_tell_time(&info, &program.plan.contents, &(struct nkk_options) {}, 0);
	free_program(&program);

	return status;
}
