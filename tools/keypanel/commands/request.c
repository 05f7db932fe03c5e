// SPDX-License-Identifier: GPL-2.0
/* The options that convert, show, text, color and screenshot share. */

#include <stdlib.h>
#include <string.h>

#include "commands/request.h"

#define MAX_KEY		31
#define MAX_FONT_SIZE	1000

static const struct option all_options[] = {
	OPTION("background", 'b'), OPTION("color", 'c'), OPTION("colour", 'c'), FLAG("dither", 'D'),
	OPTION("fit", 'f'), OPTION("font", 'F'), OPTION("format", 'O'), OPTION("key", 'k'),
	OPTION("led", 'L'), OPTION("loops", 'l'), FLAG("no-dither", 'd'), FLAG("overwrite", 'o'),
	FLAG("preview", 'p'), OPTION("size", 'S'), OPTION("slot", 's'), OPTION("text", 't'),
};

const char *request_text(char *argument)
{
	char *text = text_unescape(argument);

	strcpy(argument, text);
	free(text);

	return argument;
}

static enum status take_format(struct request *request)
{
	const char *names[COUNT(formats) + 1] = {};
	enum status status;
	int index;

	for (size_t i = 0; i < COUNT(formats); i++)
		names[i] = formats[i].name;
	status = option_word("--format", names, &index);
	if (!status)
		request->format = &formats[index];

	return status;
}

enum status request_option(struct request *request, int letter)
{
	struct content *content = &request->content;
	enum status status = STATUS_OK;
	long size = 0;
	int index;

	switch (letter) {
	case 'b':
		return content_colour(optarg, &content->background);
	case 'c':
		return content_colour(optarg, &content->lettering.ink);
	case 'k':
		return option_number("--key", 0, MAX_KEY, &request->place.key);
	case 'l':
		return option_number("--loops", 0, INT32_MAX, &request->plays);
	case 'O':
		return take_format(request);
	case 's':
		return option_number("--slot", 1, UINT16_MAX, &request->place.slot);
	case 'f':
		status = option_word("--fit", fit_names, &index);
		content->fit = status ? FIT_CONTAIN : index;
		break;
	case 'S':
		status = option_number("--size", 1, MAX_FONT_SIZE, &size);
		content->lettering.size = size;
		break;
	case 'd':
		content->dither = DITHER_OFF;
		break;
	case 'D':
		content->dither = DITHER_ON;
		break;
	case 'F':
		content->lettering.font = optarg;
		break;
	case 'L':
		request->place.led = optarg;
		break;
	case 'o':
		request->place.overwrite = true;
		break;
	case 'p':
		request->preview = true;
		break;
	case 't':
		content->text = request_text(optarg);
		break;
	}

	return status;
}

enum status request_parse(int argc, char **argv, const char *letters, int min, int max,
			  struct request *request)
{
	struct option options[COUNT(all_options) + 1] = {}, *next = options;
	enum status status = STATUS_OK;
	int letter;

	for (size_t i = 0; i < COUNT(all_options); i++)
		if (strchr(letters, all_options[i].val))
			*next++ = all_options[i];

	*request = (struct request) {
		.content = CONTENT_DEFAULTS, .place.key = ALL_KEYS, .plays = PLAYS_AS_FILE
	};
	while (!status && (letter = next_option(argc, argv, options)) != -1)
		status = request_option(request, letter);
	if (!status && request->place.overwrite && !request->place.slot)
		return usage("--overwrite goes with --slot");

	return status ?: need_arguments(argc, min, max);
}
