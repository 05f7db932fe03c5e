// SPDX-License-Identifier: GPL-2.0
/* The CDS1's videos (6.6.2). */
#include <gif_lib.h>

#include "drive.h"

#define TICK		(10 * SIM_MS)
#define SHORTEST_FRAME	(60 * SIM_MS)

static GraphicsControlBlock control_of(GifFileType *gif, int frame)
{
	GraphicsControlBlock control = { .TransparentColor = NO_TRANSPARENT_COLOR };

	DGifSavedExtensionToGCB(gif, frame, &control);
	return control;
}

static uint64_t frame_time(GifFileType *gif, int frame)
{
	return (uint64_t)control_of(gif, frame).DelayTime * TICK;
}

const char *cds1_gif_inspect(struct cds1_file *file)
{
	GifFileType *gif = DGifOpenFileName(file->path, NULL);

	file->gif = gif;
	if (!gif)
		return "not a GIF";
	if (gif->SWidth != CDS1_SIDE || gif->SHeight != CDS1_SIDE)
		return "not 128x128";
	if (DGifSlurp(gif) != GIF_OK || gif->ImageCount < 1)
		return "damaged GIF";
	for (int i = 0; i < gif->ImageCount; i++) {
		if (frame_time(gif, i) < SHORTEST_FRAME)
			return "frame under 60 ms";
		file->duration += frame_time(gif, i);
	}
	return NULL;
}

static void paint(struct sim_image *image, GifFileType *gif, int frame)
{
	const GifImageDesc *area = &gif->SavedImages[frame].ImageDesc;
	const ColorMapObject *map = area->ColorMap ? area->ColorMap : gif->SColorMap;
	const GifByteType *next = gif->SavedImages[frame].RasterBits;
	int clear = control_of(gif, frame).TransparentColor;

	for (int y = 0; map && y < area->Height; y++) {
		for (int x = 0; x < area->Width; x++, next++) {
			const GifColorType *c;

			if (*next == clear || *next >= map->ColorCount)
				continue;
			c = &map->Colors[*next];
			sim_image_set(image, area->Left + x, area->Top + y,
				      (uint32_t)(c->Red << 16 | c->Green << 8 | c->Blue));
		}
	}
}

struct sim_image *cds1_gif_decode(const struct cds1_file *file, uint64_t time)
{
	struct sim_image *image = sim_image_new(CDS1_SIDE, CDS1_SIDE);
	GifFileType *gif = file->gif;
	int frame;

	for (frame = 0; frame < gif->ImageCount - 1 && time >= frame_time(gif, frame); frame++) {
		const GifImageDesc *area = &gif->SavedImages[frame].ImageDesc;
		int disposal = control_of(gif, frame).DisposalMode;

		time -= frame_time(gif, frame);
		if (disposal == DISPOSE_BACKGROUND)
			sim_image_fill(image, area->Left, area->Top, area->Width, area->Height, 0);
		else if (disposal != DISPOSE_PREVIOUS)
			paint(image, gif, frame);
	}
	paint(image, gif, frame);
	return image;
}

void cds1_gif_close(struct cds1_file *file)
{
	if (file->gif)
		DGifCloseFile(file->gif, NULL);
	file->gif = NULL;
}
