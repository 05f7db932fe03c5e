// SPDX-License-Identifier: GPL-2.0
/* Finds the file that a "picture =" line means, and makes its frames. */

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "nkk/plan.h"
#include "picture/content.h"

/* Gives the last part of @path, from @name on, the letter case of the one file that fits. */
static void mend_case(char *path, char *name)
{
	char *folder = xprintf("%.*s.", (int)(name - path), path), *match = NULL;
	DIR *files = access(path, F_OK) ? opendir(folder) : NULL;
	unsigned int matches = 0;

	for (struct dirent *file = files ? readdir(files) : NULL; file; file = readdir(files))
		if (!strcasecmp(file->d_name, name) && !matches++)
			match = xprintf("%s", file->d_name);
	if (matches == 1)
		strcpy(name, match);

	if (files)
		closedir(files);
	free(match);
	free(folder);
}

/* A name that fits no file as it stands is read as Windows would: any case, and either slash. */
static char *find_file(const char *ini_path, const char *name)
{
	const char *slash = strrchr(ini_path, '/');
	int kept = *name == '/' || !slash ? 0 : (int)(slash + 1 - ini_path);
	/* A picture named "-" is a file too. */
	char *path = xprintf("%.*s%s%s", kept, ini_path, strcmp(name, "-") ? "" : "./", name);
	char *mended;

	if (!access(path, F_OK))
		return path;

	mended = xprintf("%s", path);
	for (char *part = mended + kept; *part;) {
		char *end = part + strcspn(part, "/\\");
		bool more = *end;

		*end = '\0';
		mend_case(mended, part);
		*end = more ? '/' : '\0';
		part = end + more;
	}
	if (access(mended, F_OK)) {
		free(mended);
		return path;
	}
	free(path);

	return mended;
}

/* Why a name that is not ASCII may fit no file though it seems to; NULL for ASCII. */
static const char *encoding_advice(const char *name)
{
	const char *advice = NULL;

	while (*name) {
		uint32_t code = utf8_next(&name);

		if (code == NOT_UTF8)
			return "save the INI file as UTF-8";
		if (code >= 0x80)
			advice = "if one looks alike, copy its name, as accents have two forms";
	}

	return advice;
}

enum status nkk_load_frames(const char *ini_path, const struct nkk_setting *picture,
			    const struct nkk_display *display, struct nkk_placing *placing)
{
	char *path = find_file(ini_path, picture->text);
	char *context = xprintf("%s:%u", ini_path, picture->line);
	const char *advice = encoding_advice(picture->text);
	struct content content = { .path = path };
	struct animation animation = {};
	enum status status;

	message_context(context);
	if (advice && access(path, F_OK) && errno == ENOENT)
		status = fail(STATUS_BAD_INPUT, "no file \"%s\"; %s", path, advice);
	else
		status = content_render(&content, &formats[display->format],
					format_fitting_nkk(display), false, &animation);
	message_context(NULL);
	free(context);
	free(path);
	if (content_free(&content, status))
		return status;

	for (size_t i = 0; i < animation.count; i++) {
		struct nkk_frame frame = {
			.ms = animation.count > 1 ? animation.frames[i]->delay_ms : 0,
			.data = xalloc(display->picture_size, 1),
		};

		format_encode(&formats[display->format], animation.frames[i], true, frame.data);
		placing->frames = xgrow(placing->frames, placing->frame_count, sizeof(frame));
		placing->frames[placing->frame_count++] = frame;
	}
	animation_free(&animation);

	return STATUS_OK;
}
