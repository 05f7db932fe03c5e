// SPDX-License-Identifier: GPL-2.0
/* keypanel convert: a picture or a text as a device's raw bytes. */

#include <stdlib.h>
#include <string.h>

#include "commands/request.h"
#include "picture/encode.h"

static enum status save(const struct request *request, const uint8_t *bytes, const char *path)
{
	struct picture *picture;
	enum status status;

	if (!request->preview)
		return file_save(path, bytes, format_size(request->format));

	picture = format_decode(request->format, bytes);
	status = save_png(path, picture);
	free(picture);

	return status;
}

static enum status convert(int argc, char **argv)
{
	struct request request;
	struct content *content = &request.content;
	enum status status;
	const char *out;
	uint8_t *bytes;

	status = request_parse(argc, argv, CONVERT_OPTIONS PICTURE_OPTIONS CAPTION_OPTION
			       TEXT_OPTIONS, 1, 2, &request) ?:
		 need_arguments(argc, content->text ? 1 : 2, 2);
	if (status)
		return status;
	if (!request.format)
		return usage("--format is missing");

	out = argv[argc - 1];
	content->path = optind < argc - 1 ? argv[optind] : NULL;
	if (content->path && strcmp(out, "-") != 0 && file_is_same(content->path, out))
		return usage("%s would be written over itself", out);

	status = content_encode(content, request.format, format_fitting(request.format), &bytes) ?:
		 save(&request, bytes, out);
	free(bytes);

	return content_free(content, status);
}

const struct command convert_command = {
	.name = "convert",
	.arguments = "--format FORMAT IN OUT [OPTION...]",
	.summary = "write a picture as a device's raw bytes",
	.help =
"IN is a picture of any kind that show takes; - is standard input or output. No\n"
"device is needed.\n"
"\n"
"  --format FORMAT      sd3624, nkk-52x36, nkk-64x48, nkk-96x64 or nkk-rocker\n"
"  --preview            write a PNG of what the device would show\n"
PICTURE_HELP BACKGROUND_HELP
"  --text TEXT          a caption for IN, or in its place; \\n breaks a line\n"
TEXT_HELP
"\n"
"Examples:\n"
"  keypanel convert --format sd3624 logo.png /dev/fb1\n"
"  keypanel convert --format nkk-96x64 --fit cover photo.jpg photo.raw\n"
"  keypanel convert --format nkk-64x48 --text Start --preview start.png\n",
	.run = convert,
};
