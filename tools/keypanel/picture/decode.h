/* SPDX-License-Identifier: GPL-2.0 */
/* Between load.c and the file for each kind of picture, which drives that kind's library. */
#ifndef KEYPANEL_PICTURE_DECODE_H
#define KEYPANEL_PICTURE_DECODE_H

#include "base/file.h"
#include "picture/picture.h"

#define MAX_PICTURE_BYTES	((size_t)512 << 20)
/* The largest photos of phones have 200. */
#define MAX_MEGAPIXELS		256

#define PNG_MAGIC		"\x89PNG"

struct decoding {
	const uint8_t *data;
	size_t size;
	const struct fitting *fitting;
	bool first_only;
	struct pixel current_colour;	/* an SVG's currentColor */

	const char *kind;		/* "PNG" */
	const char *mime_type;		/* for decode_pixbuf() */
	int width;			/* as in the file */
	int height;
	unsigned int orientation;	/* EXIF's, or 0 */
	unsigned int shortest_delay_ms;	/* of a GIF's frames, as in the file */
	bool left_out;			/* the file has frames or pages that the result lacks */
	bool shaded;			/* like a photo, and unlike flat art */
	struct box area;		/* of each frame, without its margins */
	struct animation animation;
	char problem[256];
};

/*
 * The caller sets the first five members and zeroes the rest. Sends no message.
 * Like all below, it returns false once it has set @problem.
 */
bool decode(struct decoding *job);
/* The same for @file, with an error or a note that names @path. */
enum status decode_file(const char *path, const struct blob *file, struct decoding *job);

/* Whether it begins as a kind that can be read. */
bool file_is_picture(const char *path);
bool has_picture_extension(const char *name);

bool decode_bmp(struct decoding *job);
bool decode_gif(struct decoding *job);
bool decode_heif(struct decoding *job);
bool decode_ico(struct decoding *job);
bool decode_jpeg(struct decoding *job);
bool decode_pixbuf(struct decoding *job);
bool decode_png(struct decoding *job);
bool decode_pnm(struct decoding *job);
bool decode_svg(struct decoding *job);
bool decode_tiff(struct decoding *job);
bool decode_webp(struct decoding *job);
/* Runs @decoder on @file in place of the job's own data, and frees that. */
bool decode_instead(struct decoding *job, struct blob *file, bool (*decoder)(struct decoding *job));

/* Call these with the figures from the headers, before any pixel is decoded. */
bool decode_size(struct decoding *job, int64_t width, int64_t height);
bool decode_frames(struct decoding *job, size_t frames, uint64_t pixels);
/* A number of @size bytes from the file. Past its end they are zero. */
uint32_t decode_number(const struct decoding *job, uint64_t at, unsigned int size, bool high_first);
/* How long a frame shows whose file asks for @ms. */
unsigned int decode_delay(unsigned int ms);
/* @exif begins with its TIFF header. */
void decode_exif(struct decoding *job, const uint8_t *exif, size_t size);
/* A clear picture, or NULL: the file has chosen its size, so memory may well run out. */
struct picture *decode_canvas(struct decoding *job, int width, int height);
/* Adds a fitted copy of @frame to the result. */
bool decode_add(struct decoding *job, const struct picture *frame);

__tool_printf(2, 3) void decode_problem(struct decoding *job, const char *fmt, ...);
#define decode_refuse(...)		(decode_problem(__VA_ARGS__), false)
#define decode_damaged(job, why)	decode_refuse(job, "a damaged picture: %s", why)
#define decode_cut_short(job)		decode_damaged(job, "the file is cut short")

#endif
