// SPDX-License-Identifier: GPL-2.0
/* From a file, a text or a colour to the frames for one display. */

#include <stdlib.h>
#include <string.h>

#include "picture/content.h"
#include "picture/look.h"

enum status content_colour(const char *text, struct pixel *colour)
{
	if (parse_colour(text, colour))
		return STATUS_OK;

	return fail(STATUS_USAGE, "\"%s\" is no colour; give a name, #rrggbb or R,G,B%s", text,
		    *text ? "" : ", with # in quotes");
}

void content_colours(const struct content *content, struct pixel *ink, struct pixel *background)
{
	*ink = content->lettering.ink;
	if (content->background.alpha)
		*background = content->background;
	else if (ink->alpha && pixel_luma(*ink) == pixel_luma(*background))
		*background = look_contrast(*ink);
	if (!ink->alpha)
		*ink = look_contrast(*background);
}

/* On one bit, shades would dither the ink away: any two colours become black and white. */
static void choose_colours(const struct content *content, const struct format *format,
			   struct pixel *ink, struct pixel *background)
{
	content_colours(content, ink, background);
	if (format_is_mono(format)) {
		*ink = pixel_luma(*ink) < pixel_luma(*background) ? PIXEL_BLACK : PIXEL_WHITE;
		*background = look_contrast(*ink);
	}
}

/* With @rest, as a caption. */
static enum status render_text(const struct content *content, const struct format *format,
			       struct fitting fitting, struct picture **picture, struct box *rest)
{
	struct lettering lettering = content->lettering;
	const char *text = content->text;
	enum status status;

	choose_colours(content, format, &lettering.ink, &fitting.background);
	lettering.mono = format_is_mono(format);
	status = rest ? font_draw_caption(text, &lettering, &fitting, picture, rest) :
			font_draw(text, &lettering, &fitting, picture);
	if (status)
		return status;

	if (!lettering.lenient && text[strspn(text, " \t\r\n")] &&
	    look_is_blank(&(struct animation) { 1, picture, 1 }, fitting.background))
		note("the text comes out blank");
	format_reduce(format, *picture, false);

	return STATUS_OK;
}

static enum status render_file(struct content *content, const struct format *format,
			       struct fitting fitting, bool first_only, struct animation *animation)
{
	struct decoding job = { .fitting = &fitting, .first_only = first_only };
	struct pixel background = fitting.background, behind_ink = background;
	bool mono = format_is_mono(format), dither = content->dither != DITHER_OFF, icon;
	enum status status = STATUS_OK;

	choose_colours(content, format, &job.current_colour, &behind_ink);
	fitting.background = PIXEL_CLEAR;
	fitting.fit = content->fit;

	/* The file is kept, since a second display cannot read standard input again. */
	if (!content->file.data)
		status = file_load(content->path, MAX_PICTURE_BYTES, &content->file);
	status = status ?: decode_file(content->path, &content->file, &job);
	if (status)
		return status;

	icon = look_ink(&job, mono || content->lettering.ink.alpha, behind_ink);
	if (mono && content->dither == DITHER_AUTO)
		dither = job.shaded && !icon;
	if (icon || content->text || !strcmp(job.kind, "SVG"))
		background = behind_ink;
	else if (mono && !dither)
		background = look_contrast(look_contrast(background));

	look_back(&job.animation, background);
	if (mono && !dither && !look_threshold(&job))
		dither = content->dither == DITHER_AUTO;
	for (size_t i = 0; i < job.animation.count; i++)
		format_reduce(format, job.animation.frames[i], dither);

	look_warn_if_blank(content->path, &job.animation, background);
	*animation = job.animation;

	return STATUS_OK;
}

static enum status render_both(struct content *content, const struct format *format,
			       struct fitting fitting, bool first_only, struct animation *animation)
{
	struct picture *caption;
	enum status status;
	struct box rest;

	status = render_text(content, format, fitting, &caption, &rest);
	if (status)
		return status;

	fitting.width = rest.width;
	fitting.height = rest.height;
	fitting.visible = (struct box) {};
	status = render_file(content, format, fitting, first_only, animation);

	for (size_t i = 0; i < animation->count; i++) {
		struct picture *frame = picture_new(caption->width, caption->height, PIXEL_CLEAR);

		picture_paste(frame, caption, 0, 0);
		picture_paste(frame, animation->frames[i], rest.x, rest.y);
		frame->delay_ms = animation->frames[i]->delay_ms;
		free(animation->frames[i]);
		animation->frames[i] = frame;
	}
	free(caption);

	return status;
}

enum status content_render(struct content *content, const struct format *format,
			   struct fitting fitting, bool first_only, struct animation *animation)
{
	enum status status = STATUS_OK;
	struct picture *picture;

	*animation = (struct animation) { .plays = 1 };
	if (content->background.alpha)
		fitting.background = content->background;

	if (content->path && content->text && *content->text)
		return render_both(content, format, fitting, first_only, animation);
	if (content->path)
		return render_file(content, format, fitting, first_only, animation);

	if (content->text) {
		status = render_text(content, format, fitting, &picture, NULL);
	} else {
		picture = picture_new(fitting.width, fitting.height, fitting.background);
		format_reduce(format, picture, false);
	}
	if (!status)
		animation_add(animation, picture);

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

	*bytes = xalloc(format_size(format), 1);
	format_encode(format, animation.frames[0], *bytes);
	animation_free(&animation);

	return STATUS_OK;
}

enum status content_free(struct content *content, enum status status)
{
	free(content->file.data);

	return status;
}
