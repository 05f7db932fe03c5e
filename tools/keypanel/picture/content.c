// SPDX-License-Identifier: GPL-2.0
/* From a file, a text or a colour to the frames for one display. */

#include <stdlib.h>
#include <string.h>

#include "picture/content.h"
#include "picture/decode.h"

enum status content_colour(const char *text, struct pixel *colour)
{
	if (parse_colour(text, colour))
		return STATUS_OK;

	return fail(STATUS_USAGE, "\"%s\" is no colour; give a name, #rrggbb or R,G,B%s", text,
		    *text ? "" : ", with # in quotes");
}

static struct pixel contrast_to(struct pixel colour)
{
	return pixel_luma(colour) < 128 ? PIXEL_WHITE : PIXEL_BLACK;
}

void content_colours(const struct content *content, struct pixel *ink, struct pixel *background)
{
	*ink = content->lettering.ink;
	if (content->background.alpha)
		*background = content->background;
	else if (ink->alpha && pixel_luma(*ink) == pixel_luma(*background))
		*background = contrast_to(*ink);
	if (!ink->alpha)
		*ink = contrast_to(*background);
}

/* On one bit, shades would dither the letters away: any two colours become black and white. */
static enum status render_text(const struct content *content, const struct format *format,
			       struct fitting *fitting, struct picture **picture)
{
	struct lettering lettering = content->lettering;

	content_colours(content, &lettering.ink, &fitting->background);
	lettering.mono = format_is_mono(format);
	if (lettering.mono) {
		bool dark = pixel_luma(lettering.ink) < pixel_luma(fitting->background);

		lettering.ink = dark ? PIXEL_BLACK : PIXEL_WHITE;
		fitting->background = contrast_to(lettering.ink);
	}

	return font_draw(content->text, &lettering, fitting, picture);
}

enum status content_render(struct content *content, const struct format *format,
			   struct fitting fitting, bool first_only, struct animation *animation)
{
	enum status status = STATUS_OK;
	struct picture *picture;

	*animation = (struct animation) { .plays = 1 };
	fitting.fit = content->fit;
	if (content->background.alpha)
		fitting.background = content->background;

	/* The file is kept, since a second display cannot read standard input again. */
	if (content->path && !content->file.data)
		status = file_load(content->path, MAX_PICTURE_BYTES, &content->file);
	if (content->path)
		return status ?: decode_file(content->path, &content->file, &fitting, first_only,
					     animation);

	if (content->text)
		status = render_text(content, format, &fitting, &picture);
	else
		picture = picture_new(fitting.width, fitting.height, fitting.background);
	if (!status)
		animation_add(animation, picture);
	content->dither = false;

	return status;
}

enum status content_encode(struct content *content, const struct format *format,
			   struct fitting fitting, uint8_t **bytes)
{
	struct animation animation;
	enum status status = content_render(content, format, fitting, true, &animation);

	*bytes = NULL;
	if (status)
		return status;

	if (animation.frames[0]->delay_ms)
		note("%s: only its first frame is taken", content->path);
	*bytes = xalloc(format_size(format), 1);
	format_encode(format, animation.frames[0], content->dither, *bytes);
	animation_free(&animation);

	return STATUS_OK;
}

enum status content_free(struct content *content, enum status status)
{
	free(content->file.data);

	return status;
}
