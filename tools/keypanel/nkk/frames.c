// SPDX-License-Identifier: GPL-2.0
/* Draws a page's frames from its pictures, its text and its colours. */

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "nkk/plan.h"
#include "picture/content.h"

#define NEEDS_UTF8	"save the INI file as UTF-8"

/* Why a name that is not ASCII may fit no file though it seems to; NULL for ASCII. */
static const char *encoding_advice(const char *name)
{
	const char *advice = NULL;

	while (*name) {
		uint32_t code = utf8_next(&name);

		if (code == NOT_UTF8)
			return NEEDS_UTF8;
		if (code >= 0x80)
			advice = "if one looks alike, copy its name, as accents have two forms";
	}

	return advice;
}

static bool is_utf8(const char *text)
{
	while (*text)
		if (utf8_next(&text) == NOT_UTF8)
			return false;

	return true;
}

static enum status take_colour(const char *ini_path, const struct nkk_setting *setting,
			       struct pixel *colour)
{
	if (!setting->line || parse_colour(setting->text, colour))
		return STATUS_OK;

	return ini_fail((struct ini_place) { ini_path, setting->line },
			"\"%s\" is no colour; give a name, #rrggbb or R,G,B", setting->text);
}

static enum status take_look(const char *ini_path, const struct nkk_page *page,
			     struct content *content)
{
	const struct nkk_setting *fit = &page->settings[SET_FIT], *text = &page->settings[SET_TEXT];
	int index = fit->line ? parse_word(fit->text, fit_names) : FIT_CONTAIN;

	if (index < 0)
		return ini_fail((struct ini_place) { ini_path, fit->line },
				"fit is contain, cover, stretch or none, not \"%s\"", fit->text);
	if (text->line && !is_utf8(text->text))
		return ini_fail((struct ini_place) { ini_path, text->line }, NEEDS_UTF8);

	content->fit = index;

	return take_colour(ini_path, &page->settings[SET_COLOR], &content->lettering.ink) ?:
	       take_colour(ini_path, &page->settings[SET_BACKGROUND], &content->background);
}

/* Its messages name the line of the @picture, or with none that of the text. */
static enum status render(const char *ini_path, const struct nkk_page *page,
			  const struct nkk_setting *picture, const struct nkk_display *display,
			  struct content *content, struct animation *animation)
{
	const struct nkk_setting *label = &page->settings[SET_TEXT];
	char *context = xprintf("%s:%u", ini_path, picture ? picture->line : label->line);
	char *path = picture ? path_named_in(ini_path, picture->text) : NULL;
	const char *advice = picture ? encoding_advice(picture->text) : NULL;
	char *text = label->line ? text_unescape(label->text) : NULL;
	enum status status;

	content->path = path;
	content->text = text;
	message_context(context);
	if (advice && access(path, F_OK) && errno == ENOENT)
		status = fail(STATUS_BAD_INPUT, "no file \"%s\"; %s", path, advice);
	else
		status = content_render(content, &formats[display->format],
					format_fitting_nkk(display), false, animation);
	message_context(NULL);
	free(context);
	free(path);
	free(text);

	return content_free(content, status);
}

enum status nkk_load_frames(const char *ini_path, const struct nkk_page *page, size_t index,
			    const struct nkk_display *display, struct nkk_placing *placing)
{
	const struct nkk_setting *picture = page->picture_count ? &page->pictures[index] : NULL;
	struct animation animation = {};
	struct content content = {};
	enum status status;

	status = take_look(ini_path, page, &content) ?:
		 render(ini_path, page, picture, display, &content, &animation);
	if (status)
		return status;

	for (size_t i = 0; i < animation.count; i++) {
		struct nkk_frame frame = {
			.ms = animation.count > 1 ? animation.frames[i]->delay_ms : 0,
			.data = xalloc(display->picture_size, 1),
		};

		format_encode(&formats[display->format], animation.frames[i], frame.data);
		placing->frames = xgrow(placing->frames, placing->frame_count, sizeof(frame));
		placing->frames[placing->frame_count++] = frame;
	}
	animation_free(&animation);

	return STATUS_OK;
}
