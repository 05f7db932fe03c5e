// SPDX-License-Identifier: GPL-2.0
/* Puts a backup back. */

#include <stdlib.h>

#include "base/file.h"
#include "base/user.h"
#include "nkk/install.h"

static enum status check_fit(const struct nkk_store *store, const char *path,
			     const struct nkk_contents *contents)
{
	const char *name = store->device.name;

	if (contents->kind != store->info.kit)
		return fail(STATUS_BAD_INPUT,
			    "%s is from a controller of the kind %s, and %s is %s",
			    path, nkk_kind_names[contents->kind], name,
			    nkk_kind_names[store->info.kit]);

	for (size_t i = 0; i < contents->picture_count; i++) {
		const struct nkk_stored_picture *picture = &contents->pictures[i];

		if (nkk_slot_state(store, picture->format, picture->address) == SLOT_SCRATCH)
			return fail(STATUS_BAD_INPUT,
				    "%s uses slot %u, which %s keeps for its framebuffers",
				    path, picture->address, name);
	}

	return STATUS_OK;
}

static enum status restore(struct nkk_store *store, const struct nkk_contents *contents,
			   struct nkk_options *options)
{
	const char *name = store->device.name;
	enum status status;

	options->erase = nkk_is_kit(contents->kind);
	nkk_tell_time(&store->info, contents, options, 0);
	if (options->dry_run)
		return STATUS_OK;

	if (options->erase)
		status = confirm(options->yes, "everything stored in %s will be erased first",
				 name);
	else
		status = confirm(options->yes, "those slots of %s will be overwritten", name);

	return status ?: nkk_install(store, contents, options);
}

enum status nkk_restore(const char *name, const char *path, struct nkk_options *options)
{
	struct nkk_contents contents;
	struct nkk_store store;
	enum status status;
	struct blob file;

	status = file_load(path, NKK_MAX_BACKUP_BYTES, &file) ?:
		 nkk_backup_decode(path, file.data, file.size, &contents);
	free(file.data);
	if (status)
		return status;

	status = nkk_open(name, &store) ?: check_fit(&store, path, &contents);
	status = status ?: restore(&store, &contents, options);
	nkk_contents_free(&contents);

	return nkk_close(&store, status);
}
