// SPDX-License-Identifier: GPL-2.0
/* keypanel show, text and screenshot */

#include <stdlib.h>
#include <sys/param.h>

#include "commands/request.h"
#include "picture/encode.h"

static enum status show(int argc, char **argv)
{
	struct request request;
	struct device device;
	enum status status;

	status = request_parse(argc, argv, PICTURE_OPTIONS CAPTION_OPTION TEXT_OPTIONS KEY_OPTION
			       SLOT_OPTIONS LOOPS_OPTION, 1, 2, &request) ?:
		 need_arguments(argc, request.place.slot ? 1 : 2, 2) ?:
		 device_find(argv[optind], &device);
	if (status)
		return status;

	request.content.path = argv[optind + 1];

	return content_free(&request.content, request_show(&device, &request));
}

static enum status text(int argc, char **argv)
{
	struct request request;
	struct device device;
	enum status status;

	status = request_parse(argc, argv, TEXT_OPTIONS KEY_OPTION SLOT_OPTIONS, 2, 2, &request) ?:
		 device_find(argv[optind], &device);
	if (status)
		return status;

	/* Seven-segment digits have no lines to break. */
	request.content.text = device.kind == DEVICE_CODISPLAY ? argv[optind + 1] :
								 request_text(argv[optind + 1]);

	return request_show(&device, &request);
}

static enum status save_side_by_side(const struct animation *pictures, const char *path)
{
	int width = 0, height = 0, x = 0;
	struct picture *all;
	enum status status;

	for (size_t i = 0; i < pictures->count; i++) {
		width += pictures->frames[i]->width;
		height = MAX(height, pictures->frames[i]->height);
	}

	all = picture_new(width, height, PIXEL_BLACK);
	for (size_t i = 0; i < pictures->count; i++) {
		picture_paste(all, pictures->frames[i], x, 0);
		x += pictures->frames[i]->width;
	}
	status = save_png(path, all);
	free(all);

	return status;
}

static enum status screenshot(int argc, char **argv)
{
	struct animation pictures = {};
	struct request request;
	struct device device;
	enum status status;

	status = request_parse(argc, argv, KEY_OPTION, 2, 2, &request) ?:
		 device_find(argv[optind], &device) ?:
		 file_can_save(argv[optind + 1]) ?:
		 device_capture(&device, request.place.key, &pictures) ?:
		 save_side_by_side(&pictures, argv[optind + 1]);
	animation_free(&pictures);

	return status;
}

const struct command show_command = {
	.name = "show",
	.arguments = "NAME FILE [OPTION...]",
	.summary = "show a picture, or play one that moves",
	.help =
"Fits a picture to an SD3624, or to a CL01 that has a framebuffer. It may be a PNG,\n"
"JPEG, SVG, GIF, WebP, BMP, ICO, TIFF, PNM, HEIC or AVIF. Other NKK controllers need\n"
"--slot, which without FILE shows what is stored there. A kit's slot can be written\n"
"only once until the kit is erased.\n"
"\n"
PICTURE_HELP BACKGROUND_HELP
"  --text TEXT          a caption under it; \\n breaks a line\n"
TEXT_HELP KEY_HELP
"  --loops N            play it N times, or 0 for ever, whatever its file says\n"
SLOT_HELP
"\n"
"Examples:\n"
"  keypanel show sd3624-0 logo.png\n"
"  keypanel show sd3624-0 fan.svg --text Fan\n"
"  keypanel show sd3624-0 spinner.gif --loops 3\n"
"  keypanel show nkk-0 photo.jpg --fit cover --key 1 --slot 20\n",
	.run = show,
};

const struct command text_command = {
	.name = "text",
	.arguments = "NAME TEXT [OPTION...]",
	.summary = "show a text",
	.help =
"On a framebuffer or in a slot the text is centred and as large as fits, and \\n\n"
"breaks a line. A Codisplay scrolls what is too long. A kit with newer firmware\n"
"draws ASCII in its own font, and stores nothing.\n"
"\n"
TEXT_HELP BACKGROUND_HELP KEY_HELP SLOT_HELP
"\n"
"Examples:\n"
"  keypanel text sd3624-0 \"Pump on\"\n"
"  keypanel text nkk-0 Stop --key 2 --color white --background red\n"
"  keypanel text codisplay-0 -- -21.5\n",
	.run = text,
};

const struct command screenshot_command = {
	.name = "screenshot",
	.arguments = "NAME FILE [OPTION...]",
	.summary = "save what a device shows as a PNG",
	.help =
"Saves a device's framebuffers, side by side. From an NKK controller with none it\n"
"reads the slots that show, without what the firmware has drawn on them; this takes\n"
"up to 13 s a key, and a kit that was playing restarts.\n"
"\n"
KEY_HELP
"\n"
"Example:\n"
"  keypanel screenshot sd3624-0 key.png\n",
	.run = screenshot,
};
