// SPDX-License-Identifier: GPL-2.0
/* From the options of convert, show, text and color to the frames for one display. */

#include <stdlib.h>
#include <string.h>

#include "content.h"
#include "decode.h"

#define MAX_KEY		31
#define MAX_FONT_SIZE	1000

static const struct option all_options[] = {
	OPTION("background", 'b'), OPTION("color", 'c'), OPTION("colour", 'c'), OPTION("fit", 'f'),
	OPTION("font", 'F'), OPTION("format", 'O'), OPTION("key", 'k'), OPTION("led", 'L'),
	OPTION("loops", 'l'), FLAG("no-dither", 'd'), FLAG("overwrite", 'o'), FLAG("preview", 'p'),
	OPTION("size", 'S'), OPTION("slot", 's'), OPTION("text", 't'),
};

enum status content_colour(const char *text, struct pixel *colour)
{
	if (parse_colour(text, colour))
		return STATUS_OK;

	return fail(STATUS_USAGE, "\"%s\" is no colour; give a name, #rrggbb or R,G,B%s", text,
		    *text ? "" : ", with # in quotes");
}

static enum status take_format(struct content *content)
{
	const char *names[COUNT(formats) + 1] = {};
	enum status status;
	int index;

	for (size_t i = 0; i < COUNT(formats); i++)
		names[i] = formats[i].name;
	status = option_word("--format", names, &index);
	if (!status)
		content->format = &formats[index];

	return status;
}

static enum status take_option(struct content *content, int letter)
{
	enum status status = STATUS_OK;
	long size = 0;
	int index;

	switch (letter) {
	case 'b':
		return content_colour(optarg, &content->background);
	case 'c':
		return content_colour(optarg, &content->lettering.ink);
	case 'k':
		return option_number("--key", 0, MAX_KEY, &content->key);
	case 'l':
		return option_number("--loops", 0, INT32_MAX, &content->plays);
	case 'O':
		return take_format(content);
	case 's':
		return option_number("--slot", 1, UINT16_MAX, &content->slot);
	case 'f':
		status = option_word("--fit", fit_names, &index);
		content->fit = status ? FIT_CONTAIN : index;
		break;
	case 'S':
		status = option_number("--size", 1, MAX_FONT_SIZE, &size);
		content->lettering.size = size;
		break;
	case 'd':
		content->dither = false;
		break;
	case 'F':
		content->lettering.font = optarg;
		break;
	case 'L':
		content->led = optarg;
		break;
	case 'o':
		content->overwrite = true;
		break;
	case 'p':
		content->preview = true;
		break;
	case 't':
		content->text = optarg;
		break;
	}

	return status;
}

enum status content_parse(int argc, char **argv, const char *letters, int min, int max,
			  struct content *content)
{
	struct option options[COUNT(all_options) + 1] = {}, *next = options;
	enum status status = STATUS_OK;
	int letter;

	for (size_t i = 0; i < COUNT(all_options); i++)
		if (strchr(letters, all_options[i].val))
			*next++ = all_options[i];

	*content = (struct content) { .dither = true, .key = ALL_KEYS, .plays = PLAYS_AS_FILE };
	while (!status && (letter = next_option(argc, argv, options)) != -1)
		status = take_option(content, letter);
	if (!status && content->overwrite && !content->slot)
		return usage("--overwrite goes with --slot");

	return status ?: need_arguments(argc, min, max);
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
