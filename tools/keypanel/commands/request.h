/* SPDX-License-Identifier: GPL-2.0 */
/* What convert, show, text and color put on a display, and where: their shared options. */
#ifndef KEYPANEL_COMMANDS_REQUEST_H
#define KEYPANEL_COMMANDS_REQUEST_H

#include "commands/command.h"
#include "devices/display.h"

#define PLAYS_AS_FILE	(-1)

struct request {
	struct content content;
	struct place place;
	long plays;
	const struct format *format;
	bool preview;
};

/* The letters for request_parse(), by what they are for. */
#define PICTURE_OPTIONS	"fdDb"
#define TEXT_OPTIONS	"cFSb"
#define KEY_OPTION	"k"
#define SLOT_OPTIONS	"so"
#define LOOPS_OPTION	"l"
#define LED_OPTION	"L"
#define CAPTION_OPTION	"t"
#define CONVERT_OPTIONS	"Op"

#define FIT_HELP \
"  --fit HOW            contain (the default), cover, stretch or none\n"
#define PICTURE_HELP FIT_HELP \
"  --dither             on one bit, dither flat art as well as photos\n" \
"  --no-dither          dither nothing\n"
#define TEXT_HELP \
"  --color COLOUR       of the text, and of an icon that has one colour\n" \
"  --font FONT          a file, or the name of an installed font\n" \
"  --size PIXELS        in place of the largest that fits\n"
#define BACKGROUND_HELP \
"  --background COLOUR  behind and around it\n"
#define KEY_HELP \
"  --key N              one key alone: an SD3624's from 0, NKK's switch 1 or 2\n"
#define SLOT_HELP \
"  --slot N             NKK: store it in this free slot, and show that\n" \
"  --overwrite          CL01: also if the slot holds another picture\n"

/* Takes the one option that getopt has found, if it has one of those letters. */
enum status request_option(struct request *request, int letter);
/* Takes the options that have these @letters, and from @min to @max arguments. */
enum status request_parse(int argc, char **argv, const char *letters, int min, int max,
			  struct request *request);
/* play.c: puts it where the device can take it, and returns once its last frame is there. */
enum status request_show(const struct device *device, struct request *request);
/* Rewrites a typed text in place, as text_unescape() does. */
const char *request_text(char *argument);

#endif
