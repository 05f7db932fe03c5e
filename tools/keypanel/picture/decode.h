/* SPDX-License-Identifier: GPL-2.0 */
/* Between load.c and the file for each kind of picture, which drives that kind's library. */
#ifndef KEYPANEL_PICTURE_DECODE_H
#define KEYPANEL_PICTURE_DECODE_H

#include "base/file.h"
#include "picture/picture.h"

#define MAX_PICTURE_BYTES	((size_t)512 << 20)
#define MAX_MEGAPIXELS		64

struct decoding {
	const uint8_t *data;
	size_t size;
	const struct fitting *fitting;
	bool first_only;

	const char *kind;		/* "PNG" */
	int width;			/* as in the file */
	int height;
	unsigned int orientation;	/* EXIF's, or 0 */
	unsigned int shortest_delay_ms;	/* of a GIF's frames, as in the file */
	struct animation animation;
	char problem[256];
};

/*
 * The caller sets the first four members and zeroes the rest. Prints nothing.
 * Like all below, it returns false once it has set @problem.
 */
bool decode(struct decoding *job);
/* The same, with a message that names @path. */
enum status decode_file(const char *path, const struct blob *file, const struct fitting *fitting,
			bool first_only, struct animation *animation);

/* Whether it begins as a kind that can be read. */
bool file_is_picture(const char *path);

bool decode_bmp(struct decoding *job);
bool decode_gif(struct decoding *job);
bool decode_jpeg(struct decoding *job);
bool decode_png(struct decoding *job);
bool decode_pnm(struct decoding *job);

/* Call it with the size from the header, before any pixel is decoded. */
bool decode_size(struct decoding *job, int64_t width, int64_t height);
/* @exif begins with its TIFF header. */
void decode_exif(struct decoding *job, const uint8_t *exif, size_t size);
/* Adds a fitted copy of @frame to the result. */
void decode_add(struct decoding *job, const struct picture *frame);

__tool_printf(2, 3) void decode_problem(struct decoding *job, const char *fmt, ...);
#define decode_refuse(...)		(decode_problem(__VA_ARGS__), false)
#define decode_damaged(job, why)	decode_refuse(job, "a damaged picture: %s", why)
#define decode_cut_short(job)		decode_damaged(job, "the file is cut short")

#endif
