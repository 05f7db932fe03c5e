// SPDX-License-Identifier: GPL-2.0
/* keypanel cds1 pack: converts everything in memory, and only then touches the drive. */

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/user.h"
#include "cds1/jobs.h"
#include "cds1/pack.h"

struct request {
	const char *from;
	const char *to;
	bool replace;
	bool dry_run;
	struct cds1_config config;
	struct folder old;		/* what @to holds */
	char *config_text;		/* NULL to leave the drive's as it is */
	struct cds1_pack pack;
};

/* Settings come from the options, else from DIR, else from the drive. */
static enum status plan_config(struct request *request, const char *given)
{
	static const struct cds1_config unset;
	const char *old = folder_config(&request->old);
	struct cds1_config more = {};
	enum status status = given ? cds1_config_read(given, &more) : STATUS_OK;

	cds1_config_fill(&request->config, &more);
	if (status || (old && !memcmp(&request->config, &unset, sizeof(unset))))
		return status;

	if (old) {
		cds1_config_salvage(old, &more);
		cds1_config_fill(&request->config, &more);
	}
	if (!request->config.values[CDS1_INTERFACE][0])
		note("%s will choose RS232; --interface chooses another", CDS1_CONFIG);
	for (size_t i = 0; i < request->config.other_count; i++)
		note(CDS1_CONFIG ": " CDS1_OTHER_SETTING ", and is kept",
		     request->config.others[i]);
	request->config_text = cds1_config_text(&request->config);

	return STATUS_OK;
}

/* A name that runs on into its description, as B0001logo does, needs a digit to be no word. */
static bool has_device_name(const char *name, struct cds1_id *id)
{
	if (cds1_parse_plain_id(name, id))
		return true;
	if (!cds1_parse_id(name, id))
		return false;

	return id->kind == CDS1_MENU ? strcspn(name, "0123456789") < CDS1_ID_LENGTH : !id->group;
}

/* A picture or video on the drive that is not, byte for byte, one of the new ones. */
static bool is_stale(const struct cds1_pack *pack, const struct entry *entry)
{
	struct cds1_id id;

	if (entry->is_folder || !has_device_name(entry->name, &id) ||
	    strcasecmp(extension_of(entry->name), cds1_extension(id.kind)) != 0)
		return false;

	for (const struct cds1_item *item = pack->items; item < pack->items + pack->count; item++)
		if (!strcmp(item->name, entry->name))
			return !file_holds(entry->path, item->file.data, item->file.size);

	return true;
}

static enum status check_drive(const struct request *request)
{
	const char *config = folder_config(&request->old), *text = request->config_text;
	const char *example = NULL;
	size_t count = 0;

	for (size_t i = 0; i < request->old.count; i++) {
		const struct entry *entry = &request->old.entries[i];

		if (is_stale(&request->pack, entry) ||
		    (entry->path == config && text && !file_holds(config, text, strlen(text)))) {
			example = example ?: entry->name;
			count++;
		}
	}
	if (!count || request->replace)
		return STATUS_OK;

	return fail(STATUS_FAILED,
		    "%s: %zu of its files, such as %s, would be changed or removed; add --replace",
		    request->to, count, example);
}

static enum status check_apart(const struct request *request)
{
	for (size_t i = 0; i < request->pack.count; i++) {
		char *copy = xprintf("%s", request->pack.items[i].source);
		char *real = realpath(copy, NULL);
		bool same = file_is_same(dirname(copy), request->to) ||
			    (real && file_is_same(dirname(real), request->to));

		free(copy);
		free(real);
		if (same)
			return usage("%s is in %s; OUT must be a folder of its own",
				     request->pack.items[i].source, request->to);
	}

	return STATUS_OK;
}

static enum status plan(struct request *request)
{
	struct cds1_pack *pack = &request->pack;
	enum status status;
	struct folder top;

	status = folder_read(request->from, &top) ?: cds1_find_sources(pack, &top) ?:
		 check_apart(request);
	if (!status && !pack->count)
		status = fail(STATUS_BAD_INPUT, "%s holds no pictures", request->from);
	if (!status && !access(request->to, F_OK))
		status = folder_read(request->to, &request->old);
	status = status ?: plan_config(request, folder_config(&top));
	folder_free(&top);

	progress_begin("Converting", pack->count, 0);
	for (size_t i = 0; !status && i < pack->count; i++) {
		status = cds1_convert(pack, &pack->items[i]);
		progress_advance(1);
	}
	progress_end();

	return status ?: cds1_name_items(pack) ?: check_drive(request);
}

static enum status put(const char *path, const void *data, size_t size)
{
	return file_holds(path, data, size) ? STATUS_OK : file_save(path, data, size);
}

/* The drive is small, so the old files go before the new ones come. */
static enum status remove_stale(const struct request *request)
{
	for (size_t i = 0; i < request->old.count; i++) {
		const struct entry *entry = &request->old.entries[i];

		if (!is_stale(&request->pack, entry))
			continue;
		if (!request->dry_run && unlink(entry->path))
			return fail(STATUS_FAILED, "cannot remove %s: %s", entry->path,
				    strerror(errno));
		tell("%s the old %s", request->dry_run ? "would remove" : "removed", entry->name);
	}

	return STATUS_OK;
}

static enum status write_drive(const struct request *request)
{
	const struct cds1_pack *pack = &request->pack;
	const char *text = request->config_text;
	enum status status = STATUS_OK;
	char *path;

	if (mkdir(request->to, 0777) && errno != EEXIST)
		return fail(STATUS_FAILED, "cannot make %s: %s", request->to, strerror(errno));

	path = xprintf("%s/%s", request->to, CDS1_CONFIG);
	if (text)
		status = put(folder_config(&request->old) ?: path, text, strlen(text));
	free(path);

	progress_begin("Writing", pack->count, 0);
	for (size_t i = 0; !status && i < pack->count; i++) {
		path = xprintf("%s/%s", request->to, pack->items[i].name);
		status = put(path, pack->items[i].file.data, pack->items[i].file.size);
		free(path);
		progress_advance(1);
	}
	progress_end();

	return status;
}

/* The first column says what to write to the attribute "scene". */
static void tell_item(const struct cds1_item *item)
{
	char scene[32];

	if (item->id.kind == CDS1_MENU)
		snprintf(scene, sizeof(scene), "menu %d %d", item->id.group, item->id.number);
	else
		snprintf(scene, sizeof(scene), "%s %d", item->id.kind == CDS1_PART ? "part" :
			 item->id.kind == CDS1_VIDEO ? "video" : "image", item->id.number);

	tell("%-12s %-34s %6zu bytes  %s", scene, item->name, item->file.size, item->source);
}

enum status cds1_pack(const char *from, const char *to, const struct cds1_order *order)
{
	struct request request = {
		.from = from,
		.to = to,
		.replace = order->replace,
		.dry_run = order->dry_run,
		.config = order->config,
		.pack = {
			.naming = order->naming,
			.fit = order->fit,
			.background = order->background,
			.ink = order->ink,
		},
	};
	enum status status;

	status = plan(&request) ?: remove_stale(&request);
	if (!status && !request.dry_run)
		status = write_drive(&request);

	for (size_t i = 0; i < request.pack.count; i++) {
		struct cds1_item *item = &request.pack.items[i];

		if (!status)
			tell_item(item);
		free(item->source);
		free(item->description);
		free(item->name);
		free(item->file.data);
	}
	free(request.config_text);
	folder_free(&request.old);

	return status;
}
