// SPDX-License-Identifier: GPL-2.0
/* The names and sizes that the CDS1 accepts (6.6). A file is opened only when it is needed. */
#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "drive.h"

#define MAX_PNG_KBYTE	20
#define MAX_GIF_KBYTE	128
#define PREFIX_LEN	5	/* a letter and four hexadecimal digits */
#define EXTENSION_LEN	4

static bool parse_kind(const struct cds1_drive *drive, const char *name, enum cds1_kind *kind)
{
	const char *extension = name + strlen(name) - EXTENSION_LEN;
	int letter = toupper((unsigned char)name[0]);

	if (!strcasecmp(extension, ".gif")) {
		*kind = KIND_VIDEO;
		return !strncasecmp(name, sim_option(drive->dev, "video-letter"), 1);
	}
	*kind = (enum cds1_kind)letter;
	return !strcasecmp(extension, ".png") && strchr("BPR", letter);
}

/* The manual's rule has 00 and then the number, and its examples have them the other way. */
static bool number_comes_first(const struct cds1_drive *drive, unsigned long code)
{
	return sim_option_is(drive->dev, "names", "example") ||
	       (sim_option_is(drive->dev, "names", "either") && code > UINT8_MAX);
}

static bool parse_name(const struct cds1_drive *drive, const char *name, struct cds1_file *file)
{
	char digits[PREFIX_LEN] = "";
	unsigned long code;

	if (strlen(name) < PREFIX_LEN + EXTENSION_LEN || !parse_kind(drive, name, &file->kind))
		return false;
	memcpy(digits, name + 1, PREFIX_LEN - 1);
	if (strspn(digits, "0123456789ABCDEFabcdef") != PREFIX_LEN - 1)
		return false;
	code = strtoul(digits, NULL, 16);

	if (file->kind != KIND_ROTATION && number_comes_first(drive, code))
		code = __builtin_bswap16((uint16_t)code);
	file->group = (uint8_t)(code >> 8);
	file->number = (uint8_t)code;
	return (file->kind == KIND_ROTATION || !file->group) &&
	       (file->kind != KIND_BACKGROUND || file->number);
}

static struct cds1_file *look_up(const struct cds1_drive *drive, enum cds1_kind kind, int group,
				 int number)
{
	for (size_t i = 0; i < drive->count; i++) {
		struct cds1_file *file = &drive->files[i];

		if (file->kind == kind && file->group == group && file->number == number)
			return file;
	}
	return NULL;
}

static void add_file(struct cds1_drive *drive, const char *folder, const char *name)
{
	struct cds1_file file = { 0 };
	char path[PATH_MAX];

	if (drive->count == CDS1_MAX_PICTURES || !parse_name(drive, name, &file) ||
	    look_up(drive, file.kind, file.group, file.number))
		return;
	snprintf(path, sizeof(path), "%s/%s", folder, name);
	file.path = strdup(path);
	if (file.path)
		drive->files[drive->count++] = file;
}

static void scan(struct cds1_drive *drive)
{
	const char *folder = sim_option(drive->dev, "drive");
	struct dirent **entries;
	int count;

	if (drive->files)
		return;
	drive->files = calloc(CDS1_MAX_PICTURES, sizeof(*drive->files));
	if (!drive->files)
		return;
	if (!folder) {
		drive->count = cds1_builtin_files(drive->files);
		return;
	}
	count = scandir(folder, &entries, NULL, alphasort);
	if (count < 0)
		return;
	for (int i = 0; i < count; i++) {
		add_file(drive, folder, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
}

static const char *find_flaw(const struct cds1_drive *drive, struct cds1_file *file)
{
	long kbyte = sim_option_is(drive->dev, "kbyte", "1024") ? 1024 : 1000;
	bool video = file->kind == KIND_VIDEO;
	struct stat status;

	if (stat(file->path, &status) || !S_ISREG(status.st_mode))
		return "not a file";
	if (status.st_size > (video ? MAX_GIF_KBYTE : MAX_PNG_KBYTE) * kbyte)
		return "file too large";
	return video ? cds1_gif_inspect(file) : cds1_png_inspect(file);
}

struct cds1_file *cds1_drive_find(struct cds1_drive *drive, enum cds1_kind kind, int group,
				  int number)
{
	struct cds1_file *file;

	scan(drive);
	file = look_up(drive, kind, group, number);
	if (file && file->path && !file->inspected) {
		file->flaw = find_flaw(drive, file);
		file->inspected = true;
	}
	return file;
}

void cds1_drive_list(struct cds1_drive *drive, FILE *out)
{
	scan(drive);
	for (size_t i = 0; i < drive->count; i++) {
		const struct cds1_file *file = &drive->files[i];

		cds1_drive_find(drive, file->kind, file->group, file->number);
		fprintf(out, "%c%02X%02X %s\n", file->kind, file->group, file->number,
			file->flaw ? file->flaw : "ok");
	}
}

const struct sim_image *cds1_file_image(struct cds1_file *file, uint64_t time)
{
	if (file->flaw)
		return NULL;
	if (file->image && file->kind != KIND_VIDEO)
		return file->image;
	free(file->image);
	if (!file->path)
		file->image = cds1_builtin_draw(file, time);
	else if (file->kind == KIND_VIDEO)
		file->image = cds1_gif_decode(file, time);
	else
		file->image = cds1_png_decode(file);
	return file->image;
}

void cds1_drive_forget(struct cds1_drive *drive)
{
	for (size_t i = 0; i < drive->count; i++) {
		cds1_gif_close(&drive->files[i]);
		free(drive->files[i].image);
		free(drive->files[i].path);
	}
	free(drive->files);
	drive->files = NULL;
	drive->count = 0;
}
