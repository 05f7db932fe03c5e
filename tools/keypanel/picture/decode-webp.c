// SPDX-License-Identifier: GPL-2.0
/* WebP, through libwebp, which also puts the frames of a moving one together. */

#include <stdlib.h>
#include <string.h>
#include <webp/demux.h>

#include "picture/decode.h"

#define RIFF_HEADER	8

static bool read_header(struct decoding *job, const WebPData *file, uint32_t *frames)
{
	WebPDemuxer *chunks = WebPDemux(file);
	WebPChunkIterator exif;
	bool good;

	if (!chunks)
		return decode_damaged(job, "its header makes no sense");

	*frames = WebPDemuxGetI(chunks, WEBP_FF_FRAME_COUNT);
	job->animation.plays = WebPDemuxGetI(chunks, WEBP_FF_LOOP_COUNT);
	good = decode_size(job, WebPDemuxGetI(chunks, WEBP_FF_CANVAS_WIDTH),
			   WebPDemuxGetI(chunks, WEBP_FF_CANVAS_HEIGHT)) &&
	       decode_frames(job, *frames, (uint64_t)*frames * job->width * job->height);
	if (WebPDemuxGetChunk(chunks, "EXIF", 1, &exif))
		decode_exif(job, exif.chunk.bytes, exif.chunk.size);
	WebPDemuxDelete(chunks);

	return good;
}

static bool read_frames(struct decoding *job, const WebPData *file, uint32_t frames,
			struct picture *canvas)
{
	WebPAnimDecoder *decoder = WebPAnimDecoderNew(file, NULL);
	bool good = decoder;
	int begin_ms = 0, end_ms;
	uint8_t *pixels;

	for (uint32_t i = 0; good && i < (job->first_only ? 1 : frames); i++) {
		good = WebPAnimDecoderGetNext(decoder, &pixels, &end_ms);
		if (!good)
			break;

		memcpy(canvas->pixels, pixels, sizeof(struct pixel) * job->width * job->height);
		canvas->delay_ms = frames > 1 ? decode_delay((unsigned int)end_ms - begin_ms) : 0;
		begin_ms = end_ms;
		good = decode_add(job, canvas);
	}
	WebPAnimDecoderDelete(decoder);

	return good || decode_damaged(job, "libwebp cannot read it");
}

bool decode_webp(struct decoding *job)
{
	const WebPData file = { job->data, job->size };
	struct picture *canvas;
	uint32_t frames;
	bool done;

	if (decode_number(job, 4, 4, false) > job->size - RIFF_HEADER)
		return decode_cut_short(job);
	if (!read_header(job, &file, &frames))
		return false;

	canvas = decode_canvas(job, job->width, job->height);
	done = canvas && read_frames(job, &file, frames, canvas);
	free(canvas);

	return done;
}
