// SPDX-License-Identifier: GPL-2.0
/* GIF, through giflib. Partial frames are laid on one canvas, as a web browser does it. */

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "picture/decode.h"

#define LOOP_APPLICATION	"NETSCAPE2.0"

struct reader {
	struct decoding *job;
	GifFileType *gif;
	size_t position;
	GraphicsControlBlock control;
	struct picture *canvas;
	struct picture *saved;
	size_t frames;
	uint64_t pixels;
	bool ran_out;
};

static const GraphicsControlBlock no_control = { .TransparentColor = NO_TRANSPARENT_COLOR };

static int on_read(GifFileType *gif, GifByteType *to, int size)
{
	struct reader *reader = gif->UserData;
	size_t count = MIN((size_t)size, reader->job->size - reader->position);

	memcpy(to, reader->job->data + reader->position, count);
	reader->position += count;
	reader->ran_out |= count < (size_t)size;

	return count;
}

static bool failed(struct reader *reader, int error)
{
	if (reader->ran_out)
		return decode_cut_short(reader->job);

	return decode_damaged(reader->job, GifErrorString(error) ?: "giflib cannot read it");
}

static bool read_extension(struct reader *reader)
{
	GifByteType *block;
	bool loops;
	int code;

	if (!DGifGetExtension(reader->gif, &code, &block))
		return false;
	if (block && code == GRAPHICS_EXT_FUNC_CODE)
		DGifExtensionToGCB(block[0], block + 1, &reader->control);

	loops = block && code == APPLICATION_EXT_FUNC_CODE &&
		block[0] == strlen(LOOP_APPLICATION) &&
		!memcmp(block + 1, LOOP_APPLICATION, block[0]);
	while (block) {
		if (!DGifGetExtensionNext(reader->gif, &block))
			return false;
		if (loops && block && block[0] >= 3 && block[1] == 1) {
			unsigned int repeats = block[2] | block[3] << 8;

			reader->job->animation.plays = repeats ? repeats + 1 : 0;
		}
	}

	return true;
}

/* The first pass: checks the limits, and steps over the frame's data without decoding it. */
static bool measure_frame(struct reader *reader)
{
	unsigned int delay_ms = reader->control.DelayTime * 10;
	const GifImageDesc *frame = &reader->gif->Image;
	struct decoding *job = reader->job;
	int width = job->width, height = job->height, code_size;
	GifByteType *block;

	if (!reader->frames) {
		width = MAX(reader->gif->SWidth, frame->Left + frame->Width);
		height = MAX(reader->gif->SHeight, frame->Top + frame->Height);
	}
	if (!decode_size(job, frame->Width, frame->Height) || !decode_size(job, width, height))
		return false;
	if (!frame->ColorMap && !reader->gif->SColorMap)
		return decode_damaged(job, "a frame has no palette");

	if (!reader->frames++ || delay_ms < job->shortest_delay_ms)
		job->shortest_delay_ms = delay_ms;
	reader->pixels += MAX(width * height, frame->Width * frame->Height);
	if (!decode_frames(job, reader->frames, reader->pixels))
		return false;

	if (!DGifGetCode(reader->gif, &code_size, &block))
		return false;
	while (block)
		if (!DGifGetCodeNext(reader->gif, &block))
			return false;

	return true;
}

/* With no @line it clears the frame's part of the row. */
static void draw_row(struct reader *reader, int row, const GifPixelType *line)
{
	const GifImageDesc *frame = &reader->gif->Image;
	const ColorMapObject *palette = frame->ColorMap ?: reader->gif->SColorMap;
	struct picture *canvas = reader->canvas;
	int y = frame->Top + row;

	for (int x = 0; y < canvas->height && x < MIN(frame->Width, canvas->width - frame->Left);
	     x++) {
		struct pixel *pixel = &canvas->pixels[y * canvas->width + frame->Left + x];
		GifColorType colour = {};

		if (!line) {
			*pixel = PIXEL_CLEAR;
		} else if (line[x] != reader->control.TransparentColor) {
			if (line[x] < palette->ColorCount)
				colour = palette->Colors[line[x]];
			*pixel = (struct pixel) { colour.Red, colour.Green, colour.Blue, 255 };
		}
	}
}

static bool draw_rows(struct reader *reader)
{
	static const struct pass {
		int first;
		int step;
	} plain[] = { { 0, 1 }, {} }, interlaced[] = { { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 }, {} };
	const GifImageDesc *frame = &reader->gif->Image;
	GifPixelType *line = xalloc(frame->Width, 1);
	bool good = true;

	for (const struct pass *pass = frame->Interlace ? interlaced : plain; pass->step; pass++) {
		for (int row = pass->first; good && row < frame->Height; row += pass->step) {
			good = DGifGetLine(reader->gif, line, frame->Width);
			draw_row(reader, row, line);
		}
	}
	free(line);

	return good;
}

static bool draw_frame(struct reader *reader)
{
	const GraphicsControlBlock *control = &reader->control;
	struct picture *canvas = reader->canvas;
	size_t size = sizeof(struct pixel) * canvas->width * canvas->height;

	if (control->DisposalMode == DISPOSE_PREVIOUS) {
		if (!reader->saved)
			reader->saved = decode_canvas(reader->job, canvas->width, canvas->height);
		if (!reader->saved)
			return false;
		memcpy(reader->saved->pixels, canvas->pixels, size);
	}
	if (!draw_rows(reader))
		return false;

	if (reader->frames > 1)
		canvas->delay_ms = decode_delay(control->DelayTime * 10);
	if (!decode_add(reader->job, canvas))
		return false;

	if (control->DisposalMode == DISPOSE_PREVIOUS && reader->saved)
		memcpy(canvas->pixels, reader->saved->pixels, size);
	if (control->DisposalMode == DISPOSE_BACKGROUND)
		for (int row = 0; row < reader->gif->Image.Height; row++)
			draw_row(reader, row, NULL);

	return true;
}

static bool walk(struct reader *reader, bool (*take_frame)(struct reader *reader))
{
	GifRecordType type = UNDEFINED_RECORD_TYPE;
	struct decoding *job = reader->job;
	bool good = true;
	int error = 0;

	reader->position = 0;
	reader->control = no_control;
	reader->gif = DGifOpen(reader, on_read, &error);
	if (!reader->gif)
		return failed(reader, error);

	while (good && type != TERMINATE_RECORD_TYPE &&
	       !(job->first_only && job->animation.count)) {
		good = DGifGetRecordType(reader->gif, &type);
		if (good && type == EXTENSION_RECORD_TYPE)
			good = read_extension(reader);
		if (good && type == IMAGE_DESC_RECORD_TYPE) {
			good = DGifGetImageDesc(reader->gif) && take_frame(reader);
			reader->control = no_control;
		}
	}
	error = reader->gif->Error;
	DGifCloseFile(reader->gif, NULL);

	return good || failed(reader, error);
}

bool decode_gif(struct decoding *job)
{
	struct reader reader = { .job = job };
	bool done;

	if (!walk(&reader, measure_frame))
		return false;
	if (!reader.frames)
		return decode_damaged(job, "it has no frames");

	reader.canvas = decode_canvas(job, job->width, job->height);
	done = reader.canvas && walk(&reader, draw_frame);
	free(reader.canvas);
	free(reader.saved);

	return done;
}
