// SPDX-License-Identifier: GPL-2.0
/* From an INI file to a controller. */

#include <stdlib.h>

#include "base/file.h"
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

static enum status store_plan(struct nkk_store *store, struct nkk_plan *plan,
			      struct nkk_options *options)
{
	struct nkk_contents *contents = &plan->contents;
	enum status status;
	bool in_use, found;

	status = nkk_look_first(store, contents, options, &in_use);
	if (status || options->dry_run)
		return status;

	/* A CL01 keeps the flags and the two bytes that the file does not speak of. */
	if (!nkk_is_kit(contents->kind)) {
		status = nkk_read_setup(store, &contents->setup, &found);
		nkk_plan_setup(plan, &contents->setup);
	}
	if (!status && in_use)
		status = nkk_ask_to_replace(store, contents, options, 1, plan->next_address - 1);

	return status ?: nkk_install(store, contents, options);
}

enum status nkk_program(const char *name, const char *path, struct nkk_options *options)
{
	struct program program = {};
	struct nkk_store store;
	enum status status;

	status = nkk_open(name, &store);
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
