// SPDX-License-Identifier: GPL-2.0
/* PNG, through libpng. Gamma and colour profiles are ignored, so samples stay as they are. */

#include <ctype.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "picture/decode.h"

struct reader {
	struct decoding *job;
	size_t position;
	struct picture *picture;
};

static void on_error(png_struct *png, const char *message)
{
	struct reader *reader = png_get_error_ptr(png);

	(void)decode_damaged(reader->job, message);
	png_longjmp(png, 1);
}

static void on_warning(png_struct *png, const char *message)
{
}

static void on_read(png_struct *png, png_byte *to, size_t size)
{
	struct reader *reader = png_get_io_ptr(png);

	if (size > reader->job->size - reader->position) {
		(void)decode_cut_short(reader->job);
		png_longjmp(png, 1);
	}
	memcpy(to, reader->job->data + reader->position, size);
	reader->position += size;
}

/* An APNG announces its frames in a chunk that libpng does not know. */
static int on_chunk(png_struct *png, png_unknown_chunk *chunk)
{
	struct reader *reader = png_get_user_chunk_ptr(png);

	if (!memcmp(chunk->name, "acTL", 4) && chunk->size >= 4)
		reader->job->left_out = png_get_uint_32(chunk->data) > 1;

	/* A capital marks a chunk without which the picture would be wrong. */
	return islower(chunk->name[0]) ? 1 : -1;
}

static bool read_png(png_struct *png, png_info *info, struct reader *reader)
{
	struct decoding *job = reader->job;
	png_uint_32 exif_size;
	png_byte *exif;
	int passes;

	if (setjmp(png_jmpbuf(png)))
		return false;

	png_set_read_fn(png, reader, on_read);
	png_set_read_user_chunk_fn(png, reader, on_chunk);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);
	if (!decode_size(job, png_get_image_width(png, info), png_get_image_height(png, info)))
		return false;

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	reader->picture = decode_canvas(job, job->width, job->height);
	if (!reader->picture)
		return false;

	while (passes--)
		for (int y = 0; y < job->height; y++)
			png_read_row(png, (png_byte *)&reader->picture->pixels[y * job->width],
				     NULL);
	png_read_end(png, info);

	if (png_get_eXIf_1(png, info, &exif_size, &exif))
		decode_exif(job, exif, exif_size);

	return decode_add(job, reader->picture);
}

bool decode_png(struct decoding *job)
{
	struct reader reader = { .job = job };
	png_struct *png;
	png_info *info;
	bool done;

	png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &reader, on_error, on_warning);
	info = png_create_info_struct(png);
	done = info ? read_png(png, info, &reader) : decode_refuse(job, "libpng cannot start");
	png_destroy_read_struct(&png, &info, NULL);
	free(reader.picture);

	return done;
}
