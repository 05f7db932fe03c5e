// SPDX-License-Identifier: GPL-2.0
/* keypanel cds1 lint: what a CDS1 would ignore in a folder, and why. */

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/ini.h"
#include "cds1/jobs.h"
#include "picture/decode.h"

enum verdict {
	IGNORED,
	WARNING,	/* it may work, or is of no account */
};

struct taken {
	struct cds1_id id;
	const struct entry *entry;
};

struct lint {
	unsigned int verdicts[2];
	struct taken *taken;
	size_t count;
};

/* Returns whether the device may still take the file. */
static __tool_printf(4, 5) bool report(struct lint *lint, enum verdict verdict, const char *path,
				       const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = xvprintf(fmt, args);
	va_end(args);

	tell("%s: %s: %s", path, verdict == IGNORED ? "ignored" : "warning", text);
	free(text);
	lint->verdicts[verdict]++;

	return verdict == WARNING;
}

static bool check_name(struct lint *lint, const struct entry *entry, struct cds1_id *id)
{
	const char *name = entry->name, *extension = extension_of(name);

	if (!cds1_parse_id(name, id)) {
		report(lint, has_picture_extension(name) ? IGNORED : WARNING, entry->path,
		       "the name does not begin with B00NN, P00NN, RGGNN or V00NN, in hex digits%s",
		       name[0] == 'R' && name[1] == 'O' ? "; that O should be a zero" : "");
		return false;
	}
	if (id->kind != CDS1_MENU && id->group && id->number)
		return report(lint, IGNORED, entry->path,
			      "%c must be followed by 00, and then the number", id->kind);
	if (id->kind == CDS1_BACKGROUND && !id->group && !id->number)
		return report(lint, IGNORED, entry->path, "background 00 is always black");
	if (strcasecmp(extension, cds1_extension(id->kind)) != 0)
		return report(lint, IGNORED, entry->path, "a name with %c must end in %s", id->kind,
			      cds1_extension(id->kind));

	if (cds1_is_by_example(id))
		report(lint, WARNING, entry->path,
		       "the manual's examples are named so, but its rule says %c00%02X", id->kind,
		       id->group);
	if (strcspn(name, "abcdefprv") < CDS1_ID_LENGTH ||
	    strcmp(extension, cds1_extension(id->kind)) != 0)
		report(lint, WARNING, entry->path, "the manual would write %c%02X%02X and %s",
		       id->kind, id->group, id->number, cds1_extension(id->kind));

	return true;
}

static bool check_bytes(struct lint *lint, const char *path, enum cds1_kind kind)
{
	off_t kb = cds1_max_kb(kind);
	struct stat info;

	if (stat(path, &info) || !S_ISREG(info.st_mode))
		return report(lint, IGNORED, path, "it is not a plain file");
	if (info.st_size > kb * 1024)
		return report(lint, IGNORED, path, "%jd bytes are over the limit of %jd kB",
			      (intmax_t)info.st_size, (intmax_t)kb);
	if (info.st_size > kb * 1000)
		report(lint, WARNING, path, "%jd bytes are over %jd kB, if that is %jd bytes",
		       (intmax_t)info.st_size, (intmax_t)kb, (intmax_t)kb * 1000);

	return true;
}

static bool check_picture(struct lint *lint, const char *path, enum cds1_kind kind,
			  const struct decoding *job)
{
	bool may_be_smaller = kind == CDS1_PART || kind == CDS1_MENU;
	const struct picture *picture = job->animation.frames[0];
	const char *wanted = kind == CDS1_VIDEO ? "GIF" : "PNG";
	int faint = 0;

	if (strcmp(job->kind, wanted) != 0)
		return report(lint, IGNORED, path, "it is a %s, not a %s", job->kind, wanted);
	if (job->width > CDS1_SIDE || job->height > CDS1_SIDE ||
	    (!may_be_smaller && (job->width != CDS1_SIDE || job->height != CDS1_SIDE)))
		return report(lint, IGNORED, path, "it has %dx%d pixels, not %dx%d%s", job->width,
			      job->height, CDS1_SIDE, CDS1_SIDE, may_be_smaller ? " or less" : "");
	if (kind == CDS1_VIDEO && job->shortest_delay_ms < CDS1_MIN_DELAY_MS)
		return report(lint, IGNORED, path, "a frame lasts %u ms, less than %d",
			      job->shortest_delay_ms, CDS1_MIN_DELAY_MS);

	for (int i = 0; i < picture->width * picture->height; i++)
		faint += picture->pixels[i].alpha && picture->pixels[i].alpha < 255;
	if (faint)
		report(lint, WARNING, path, "%d pixels are partly transparent, and will not show",
		       faint);

	return true;
}

static bool check_content(struct lint *lint, const char *path, enum cds1_kind kind)
{
	static const struct fitting as_it_is = {
		.width = CDS1_SIDE, .height = CDS1_SIDE, .fit = FIT_NONE
	};
	struct decoding job = { .fitting = &as_it_is };
	struct blob file;
	bool taken;

	if (file_load(path, MAX_PICTURE_BYTES, &file))
		return report(lint, IGNORED, path, "it cannot be read");

	job.data = file.data;
	job.size = file.size;
	taken = decode(&job) ? check_picture(lint, path, kind, &job) :
			       report(lint, IGNORED, path, "%s", job.problem);
	animation_free(&job.animation);
	free(file.data);

	return taken;
}

/* The manual gives videos no names, so any may be right. */
static bool is_other_video(const char *name)
{
	struct cds1_id id;

	return !strcasecmp(extension_of(name), cds1_extension(CDS1_VIDEO)) &&
	       !(cds1_parse_id(name, &id) && id.kind == CDS1_VIDEO && !id.group);
}

static void check_file(struct lint *lint, const struct entry *entry)
{
	struct cds1_id id = { .kind = CDS1_VIDEO };
	bool other = is_other_video(entry->name);

	if (!(other || check_name(lint, entry, &id)) || !check_bytes(lint, entry->path, id.kind) ||
	    !check_content(lint, entry->path, id.kind))
		return;

	if (other)
		report(lint, WARNING, entry->path,
		       "the manual gives videos no names; V00NN is the likeliest form");
	else
		lint->taken[lint->count++] = (struct taken) { id, entry };
}

static int compare_taken(const void *a, const void *b)
{
	const struct taken *first = a, *second = b;

	return cds1_compare_ids(&first->id, &second->id) ?: first->entry - second->entry;
}

/* Leaves in @lint->count how many files the device can show. */
static void check_numbers(struct lint *lint, const char *path)
{
	const struct taken *last = NULL;
	size_t count = lint->count;

	if (count > CDS1_MAX_FILES)
		report(lint, IGNORED, path, "%zu of its %zu pictures, since the limit is %d",
		       count - CDS1_MAX_FILES, count, CDS1_MAX_FILES);

	qsort(lint->taken, count, sizeof(*lint->taken), compare_taken);
	for (const struct taken *at = lint->taken; at < lint->taken + count; at++) {
		bool same_menu = last && last->id.kind == CDS1_MENU && at->id.kind == CDS1_MENU &&
				 last->id.group == at->id.group;

		if (last && !cds1_compare_ids(&last->id, &at->id))
			report(lint, IGNORED, at->entry->path, "this or %s, which has its number",
			       last->entry->name);
		else if (same_menu && at->id.number != last->id.number + 1)
			report(lint, IGNORED, at->entry->path, "its menu ends at the gap R%02X%02X",
			       at->id.group, last->id.number + 1);
		else
			last = at;
		lint->count -= last != at;
	}
	if (lint->count > CDS1_MAX_FILES)
		lint->count = CDS1_MAX_FILES;
}

/* How much the device's own reader forgives is not known. */
static void check_spelling(struct lint *lint, const char *path, const struct blob *file,
			   const char *proper)
{
	const char *line = (const char *)file->data;

	for (unsigned int number = 1; *line || line < (const char *)file->data + file->size;
	     number++) {
		size_t length = strcspn(line, "\r\n");
		const char *same = memmem(proper, strlen(proper), line, length);

		if (!*line || (length && (!same || same[length] != '\r'))) {
			report(lint, WARNING, path,
			       "line %u is not spelt as in the manual, in ASCII; cds1 pack mends that",
			       number);
			return;
		}
		line += length + (line[length] == '\r');
		line += *line == '\n';
	}
}

static void check_config(struct lint *lint, const char *folder, const char *path)
{
	struct cds1_config config;
	struct blob file;
	char *proper;

	if (!path) {
		report(lint, WARNING, folder, "with no " CDS1_CONFIG " the device uses RS232");
		return;
	}
	if (cds1_config_read(path, &config) || file_load(path, INI_MAX_BYTES, &file)) {
		report(lint, IGNORED, path, "it has a fault");
		return;
	}

	proper = cds1_config_text(&config);
	check_spelling(lint, path, &file, proper);
	for (size_t i = 0; i < config.other_count; i++)
		report(lint, WARNING, path, CDS1_OTHER_SETTING, config.others[i]);
	if (!config.values[CDS1_INTERFACE][0])
		report(lint, WARNING, path, "it chooses no interface with IF=");
	free(proper);
	free(file.data);
}

enum status cds1_lint(const char *path)
{
	struct lint lint = {};
	struct folder folder;
	enum status status;

	status = folder_read(path, &folder);
	if (status)
		return status;

	check_config(&lint, path, folder_config(&folder));
	lint.taken = xalloc(folder.count, sizeof(*lint.taken));
	for (size_t i = 0; i < folder.count; i++) {
		const struct entry *entry = &folder.entries[i];

		if (!entry->is_folder && strcasecmp(entry->name, CDS1_CONFIG) != 0)
			check_file(&lint, entry);
		/* The drive comes with that one. */
		else if (entry->is_folder && strcasecmp(entry->name, "Machine_Simulator") != 0)
			report(&lint, WARNING, entry->path, "pictures belong in no folder");
	}
	check_numbers(&lint, path);

	tell("Pictures and videos that show: %zu. Faults: %u. Warnings: %u.", lint.count,
	     lint.verdicts[IGNORED], lint.verdicts[WARNING]);
	free(lint.taken);
	folder_free(&folder);

	return lint.verdicts[IGNORED] ? STATUS_FAILED : STATUS_OK;
}
