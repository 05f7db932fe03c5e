/* SPDX-License-Identifier: GPL-2.0 */
/* What convert, show, text and color put on a display, and where: their shared options. */
#ifndef KEYPANEL_CONTENT_H
#define KEYPANEL_CONTENT_H

#include "file.h"
#include "font.h"
#include "format.h"

#define ALL_KEYS	(-1)
#define PLAYS_AS_FILE	(-1)

/* A file, a text, or with neither the background alone. A colour not given is PIXEL_CLEAR. */
struct content {
	const char *path;
	struct blob file;
	const char *text;
	struct lettering lettering;
	struct pixel background;
	enum fit fit;
	bool dither;

	long key;
	long slot;		/* 0 for none */
	bool overwrite;
	long plays;
	const struct format *format;
	bool preview;
	const char *led;
};

#define OPTION(name, letter)	{ name, required_argument, NULL, letter }
#define FLAG(name, letter)	{ name, no_argument, NULL, letter }

/* The letters for content_parse(), by what they are for. */
#define PICTURE_OPTIONS	"fdb"
#define TEXT_OPTIONS	"cFSb"
#define KEY_OPTION	"k"
#define SLOT_OPTIONS	"so"
#define LOOPS_OPTION	"l"
#define LED_OPTION	"L"
#define CONVERT_OPTIONS	"Otp"

#define FIT_HELP \
"  --fit HOW            contain (the default), cover, stretch or none\n"
#define PICTURE_HELP FIT_HELP \
"  --no-dither          take the nearest colour for each pixel\n"
#define TEXT_HELP \
"  --color COLOUR       of the text\n" \
"  --font FILE          in place of DejaVu Sans\n" \
"  --size PIXELS        in place of the largest that fits\n"
#define BACKGROUND_HELP \
"  --background COLOUR  behind and around it\n"
#define KEY_HELP \
"  --key N              one key alone: an SD3624's from 0, NKK's switch 1 or 2\n"
#define SLOT_HELP \
"  --slot N             NKK: store it in this free slot, and show that\n" \
"  --overwrite          CL01: also if the slot holds another picture\n"

/* Takes the options that have these @letters, and from @min to @max arguments. */
enum status content_parse(int argc, char **argv, const char *letters, int min, int max,
			  struct content *content);
/* parse_colour() with a message. */
enum status content_colour(const char *text, struct pixel *colour);
/* Makes up the colours of a text that were not given. @background comes as the usual one. */
void content_colours(const struct content *content, struct pixel *ink, struct pixel *background);
/* @fitting is the display's own, from format_fitting(). */
enum status content_render(struct content *content, const struct format *format,
			   struct fitting fitting, bool first_only, struct animation *animation);
/* The first frame as the device's bytes, with a note if there are more; free() them. */
enum status content_encode(struct content *content, const struct format *format,
			   struct fitting fitting, uint8_t **bytes);
/* Returns @status. */
enum status content_free(struct content *content, enum status status);

#endif
