// SPDX-License-Identifier: GPL-2.0
/* JPEG, through libjpeg-turbo. */

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <jerror.h>
#include <jpeglib.h>

#include "picture/decode.h"

#define EXIF_MARKER	(JPEG_APP0 + 1)
#define EXIF_NAME	"Exif\0"
/* Cameras and editors write a dozen. Each one costs a pass over the whole picture. */
#define MAX_SCANS	100
/* The library shrinks a photo to no less than this many times the wanted size. */
#define OVERSAMPLING	4

struct reader {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	jmp_buf failed;
	struct decoding *job;
	struct picture *picture;
};

static void on_error(j_common_ptr jpeg)
{
	struct reader *reader = jpeg->client_data;
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	if (jpeg->err->msg_code == JWRN_JPEG_EOF)
		(void)decode_cut_short(reader->job);
	else
		(void)decode_damaged(reader->job, message);
	longjmp(reader->failed, 1);
}

/* After a warning the library makes up the missing pixels. These few lose none. */
static void on_message(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
	    code != JWRN_NOT_SEQUENTIAL && code != JWRN_ADOBE_XFORM)
		on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
	struct reader *reader = jpeg->client_data;

	if (reader->jpeg.input_scan_number > MAX_SCANS) {
		decode_problem(reader->job, "over the limit of %d JPEG scans", MAX_SCANS);
		longjmp(reader->failed, 1);
	}
}

static void find_exif(const struct reader *reader)
{
	for (jpeg_saved_marker_ptr at = reader->jpeg.marker_list; at; at = at->next) {
		if (at->data_length > sizeof(EXIF_NAME) &&
		    !memcmp(at->data, EXIF_NAME, sizeof(EXIF_NAME))) {
			decode_exif(reader->job, at->data + sizeof(EXIF_NAME),
				    at->data_length - sizeof(EXIF_NAME));
			return;
		}
	}
}

static unsigned int shrink_factor(const struct decoding *job)
{
	int wanted = OVERSAMPLING * MAX(job->fitting->width, job->fitting->height);
	int factor = job->fitting->fit == FIT_NONE ? 1 : 8;

	while (factor > 1 && MIN(job->width, job->height) / factor < wanted)
		factor /= 2;

	return factor;
}

/* Adobe's programs store how much paper each ink leaves, and others how much it covers. */
static void convert_inks(struct picture *picture, bool adobe)
{
	uint8_t flip = adobe ? 0 : 255;

	for (int i = 0; i < picture->width * picture->height; i++) {
		struct pixel *pixel = &picture->pixels[i];
		int paper = pixel->alpha ^ flip;

		pixel->red = ((pixel->red ^ flip) * paper + 127) / 255;
		pixel->green = ((pixel->green ^ flip) * paper + 127) / 255;
		pixel->blue = ((pixel->blue ^ flip) * paper + 127) / 255;
		pixel->alpha = 255;
	}
}

static bool read_jpeg(struct reader *reader)
{
	struct jpeg_decompress_struct *jpeg = &reader->jpeg;
	struct decoding *job = reader->job;

	if (setjmp(reader->failed))
		return false;

	jpeg_create_decompress(jpeg);
	jpeg->progress = &reader->progress;
	jpeg_mem_src(jpeg, job->data, job->size);
	jpeg_save_markers(jpeg, EXIF_MARKER, 0xffff);
	jpeg_read_header(jpeg, TRUE);
	if (!decode_size(job, jpeg->image_width, jpeg->image_height))
		return false;

	find_exif(reader);
	if (jpeg->out_color_space != JCS_CMYK)
		jpeg->out_color_space = JCS_EXT_RGBA;
	jpeg->scale_num = 1;
	jpeg->scale_denom = shrink_factor(job);
	jpeg_start_decompress(jpeg);

	reader->picture = decode_canvas(job, jpeg->output_width, jpeg->output_height);
	if (!reader->picture)
		return false;

	while (jpeg->output_scanline < jpeg->output_height) {
		JSAMPROW row = (JSAMPROW)&reader->picture->pixels[jpeg->output_scanline *
								  jpeg->output_width];

		jpeg_read_scanlines(jpeg, &row, 1);
	}

	if (jpeg->out_color_space == JCS_CMYK)
		convert_inks(reader->picture, jpeg->saw_Adobe_marker);

	return decode_add(job, reader->picture);
}

bool decode_jpeg(struct decoding *job)
{
	struct reader reader = { .job = job, .progress.progress_monitor = on_progress };
	bool done;

	reader.jpeg.client_data = &reader;
	reader.jpeg.err = jpeg_std_error(&reader.errors);
	reader.errors.error_exit = on_error;
	reader.errors.emit_message = on_message;

	done = read_jpeg(&reader);
	jpeg_destroy_decompress(&reader.jpeg);
	free(reader.picture);

	return done;
}
