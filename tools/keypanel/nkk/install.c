// SPDX-License-Identifier: GPL-2.0
/* Writes contents to a controller, and says how long that takes. */

#include <string.h>

#include "base/user.h"
#include "nkk/install.h"

static uint64_t contents_us(const struct nkk_info *info, const struct nkk_contents *contents,
			    bool write)
{
	uint64_t us = (contents->block_count + contents->has_setup) * nkk_block_us(info, write);

	for (size_t i = 0; i < contents->picture_count; i++)
		us += nkk_picture_us(info, contents->pictures[i].format, write);

	return us;
}

/* The set-up comes last, so that it never starts a switch on what is not there yet. */
static enum status write_contents(struct nkk_store *store, const struct nkk_contents *contents)
{
	struct nkk_setup setup = contents->setup;
	enum status status = STATUS_OK;

	nkk_progress_begin("Writing", contents_us(&store->info, contents, true));
	for (size_t i = 0; i < contents->picture_count && !status; i++)
		status = nkk_write_picture(store, contents->pictures[i].format,
					   contents->pictures[i].address,
					   contents->pictures[i].data);
	for (size_t i = 0; i < contents->block_count && !status; i++) {
		struct nkk_attributes block = contents->blocks[i];

		/* A backup's timer bytes go back as they were read, whatever they mean. */
		if (!nkk_is_kit(contents->kind) && !block.timer1 && block.timer2)
			block.reserved[0] = NKK_CL01_VERBATIM;
		status = nkk_request(store, NKK_IOC_WRITE_ATTRIBUTES, &block, NULL,
				     "write attribute block", block.address);
		progress_advance(nkk_block_us(&store->info, true));
	}
	if (contents->has_setup && !status)
		status = nkk_request(store, NKK_IOC_WRITE_SETUP, &setup, NULL, "write the set-up",
				     0);
	progress_end();

	return status;
}

static enum status differs(const struct nkk_store *store, const char *what, unsigned int address)
{
	return fail(STATUS_FAILED, "%s: %s %u reads back wrong; check the cable",
		    store->device.name, what, address);
}

static enum status verify_contents(struct nkk_store *store, const struct nkk_contents *contents)
{
	uint8_t data[NKK_MAX_PICTURE_SIZE];
	enum status status = STATUS_OK;
	struct nkk_setup setup;
	bool found;

	nkk_progress_begin("Verifying", contents_us(&store->info, contents, false));
	for (size_t i = 0; i < contents->picture_count && !status; i++) {
		const struct nkk_stored_picture *picture = &contents->pictures[i];

		status = nkk_read_picture(store, picture->format, picture->address, data);
		if (!status && memcmp(data, picture->data, nkk_format_size(picture->format)))
			status = differs(store, "picture", picture->address);
	}
	for (size_t i = 0; i < contents->block_count && !status; i++) {
		struct nkk_attributes block = {
			.format = contents->blocks[i].format,
			.address = contents->blocks[i].address,
		};

		status = nkk_read_block(store, &block, &found);
		if (!status && (!found || memcmp(&block, &contents->blocks[i], sizeof(block))))
			status = differs(store, "attribute block", block.address);
	}
	if (contents->has_setup && !status) {
		status = nkk_read_setup(store, &setup, &found);
		if (!status && (!found || memcmp(&setup, &contents->setup, sizeof(setup))))
			status = differs(store, "the set-up in block", 0);
	}
	progress_end();

	return status;
}

void nkk_tell_contents(const struct nkk_contents *contents, const char *more)
{
	tell("%zu picture%s, %zu attribute block%s and %s set-up%s.", contents->picture_count,
	     contents->picture_count == 1 ? "" : "s", contents->block_count,
	     contents->block_count == 1 ? "" : "s", contents->has_setup ? "the" : "no", more);
}

void nkk_tell_time(const struct nkk_info *info, const struct nkk_contents *contents,
		   const struct nkk_options *options, uint64_t extra_us)
{
	uint64_t us = extra_us + contents_us(info, contents, true);
	char text[DURATION_SIZE], more[2 * DURATION_SIZE];

	if (options->erase)
		us += info->erase_ms * 1000ULL;
	if (options->verify)
		us += contents_us(info, contents, false);

	snprintf(more, sizeof(more), ": about %s%s", duration_text(us / 1000, text),
		 options->erase ? ", with the erase" : "");
	nkk_tell_contents(contents, more);
}

enum status nkk_install(struct nkk_store *store, const struct nkk_contents *contents,
			const struct nkk_options *options)
{
	enum status status;

	if (stop_asked())
		return fail(STATUS_FAILED, "%s: interrupted, and nothing was changed",
			    store->device.name);

	status = options->erase ? nkk_erase(store) : STATUS_OK;
	status = status ?: write_contents(store, contents);
	if (!status && options->verify)
		status = verify_contents(store, contents);
	if (status) {
		store->was_playing = false;
		return fail(status, "%s may be half written, and is stopped; run the command again",
			    store->device.name);
	}

	status = nkk_restart(store);
	if (!status)
		tell("%s: written%s, and playing.", store->device.name,
		     options->verify ? ", verified" : "");

	return status;
}
