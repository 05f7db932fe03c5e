// SPDX-License-Identifier: GPL-2.0
/* Tells a picture's kind by its content, keeps the limits, and turns it upright. */

#include <fcntl.h>
#include <libexif/exif-data.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "picture/decode.h"

#define KINDS_READ	"PNG, JPEG, GIF, BMP or PNM"
#define UTF8_BOM	"\xef\xbb\xbf"

/* Those with no decoder are here to be named in the refusal. */
static const struct kind {
	const char *name;
	size_t offset;
	const char *magic;
	const char *next;	/* if not NULL, the bytes that may follow */
	bool (*decode)(struct decoding *job);
} kinds[] = {
	{ "PNG", 0, "\x89PNG", NULL, decode_png },
	{ "JPEG", 0, "\xff\xd8\xff", NULL, decode_jpeg },
	{ "GIF", 0, "GIF8", NULL, decode_gif },
	{ "BMP", 0, "BM", NULL, decode_bmp },
	{ "PNM", 0, "P", "1234567", decode_pnm },
	{ "WebP", 8, "WEBP", NULL, NULL },
	{ "HEIF, AVIF or MP4", 4, "ftyp", NULL, NULL },
	{ "TIFF", 0, "II*", NULL, NULL },
	{ "TIFF", 0, "MM", NULL, NULL },
	{ "PDF", 0, "%PDF", NULL, NULL },
	{ "SVG or HTML", 0, "<", NULL, NULL },
	{ "UTF-16 text", 0, "\xff\xfe", NULL, NULL },
};

void decode_problem(struct decoding *job, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	if (!job->problem[0])
		vsnprintf(job->problem, sizeof(job->problem), fmt, args);
	va_end(args);
}

bool decode_size(struct decoding *job, int64_t width, int64_t height)
{
	if (width <= 0 || height <= 0)
		return decode_damaged(job, "it has no pixels");
	if (width > MAX_MEGAPIXELS * 1000000 / height)
		return decode_refuse(job, "%jdx%jd is over the limit of %d megapixels",
				     (intmax_t)width, (intmax_t)height, MAX_MEGAPIXELS);

	job->width = width;
	job->height = height;

	return true;
}

void decode_exif(struct decoding *job, const uint8_t *exif, size_t size)
{
	struct blob marked = {};
	ExifEntry *entry;
	ExifData *data;

	blob_append(&marked, "Exif\0", 6);
	blob_append(&marked, exif, size);
	data = exif_data_new_from_data(marked.data, marked.size);
	free(marked.data);
	if (!data)
		return;

	entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
	if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
		job->orientation = exif_get_short(entry->data, exif_data_get_byte_order(data));
	exif_data_unref(data);
}

/* EXIF names the sides at which the stored first row and first column belong. */
static struct picture *turn_upright(const struct picture *stored, unsigned int orientation)
{
	bool from_right = orientation % 4 == 2 || orientation % 4 == 3;
	bool from_bottom = orientation % 4 == 3 || orientation % 4 == 0;
	bool sideways = orientation >= 5;
	int width = sideways ? stored->height : stored->width;
	int height = sideways ? stored->width : stored->height;
	struct picture *upright = picture_new(width, height, PIXEL_CLEAR);
	struct pixel *pixel = upright->pixels;

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			int across = from_right ? width - 1 - x : x;
			int down = from_bottom ? height - 1 - y : y;

			*pixel++ = stored->pixels[sideways ? across * stored->width + down :
							     down * stored->width + across];
		}
	}

	return upright;
}

void decode_add(struct decoding *job, const struct picture *frame)
{
	struct animation *animation = &job->animation;
	struct picture *upright = NULL;

	if (job->orientation >= 2 && job->orientation <= 8)
		upright = turn_upright(frame, job->orientation);
	animation_add(animation, picture_fit(upright ?: frame, job->fitting));
	free(upright);
}

static const struct kind *find_kind(const uint8_t *data, size_t size)
{
	for (const struct kind *kind = kinds; kind < kinds + COUNT(kinds); kind++) {
		size_t length = strlen(kind->magic), end = kind->offset + length;

		if (size > end && !memcmp(data + kind->offset, kind->magic, length) &&
		    (!kind->next || memchr(kind->next, data[end], strlen(kind->next))))
			return kind;
	}

	return NULL;
}

bool file_is_picture(const char *path)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	const struct kind *kind;
	uint8_t start[16];
	ssize_t size;

	if (fd < 0)
		return false;

	size = read(fd, start, sizeof(start));
	close(fd);
	kind = find_kind(start, size > 0 ? size : 0);

	return kind && kind->decode;
}

bool decode(struct decoding *job)
{
	const struct kind *kind;

	if (!job->size)
		return decode_refuse(job, "the file is empty");

	/* PNM has plain forms, which people type. */
	if (job->size > strlen(UTF8_BOM) && !memcmp(job->data, UTF8_BOM, strlen(UTF8_BOM))) {
		job->data += strlen(UTF8_BOM);
		job->size -= strlen(UTF8_BOM);
	}

	kind = find_kind(job->data, job->size);
	if (!kind)
		return decode_refuse(job, "not a " KINDS_READ " picture");
	if (!kind->decode)
		return decode_refuse(job, "this looks like %s; save it as " KINDS_READ, kind->name);

	job->kind = kind->name;
	job->animation.plays = 1;
	if (kind->decode(job))
		return true;

	animation_free(&job->animation);

	return false;
}

enum status decode_file(const char *path, const struct blob *file, const struct fitting *fitting,
			bool first_only, struct animation *animation)
{
	struct decoding job = {
		.data = file->data,
		.size = file->size,
		.fitting = fitting,
		.first_only = first_only,
	};
	bool done = decode(&job);

	*animation = job.animation;

	return done ? STATUS_OK : fail(STATUS_BAD_INPUT, "%s: %s", path, job.problem);
}

enum status animation_load(const char *path, const struct fitting *fitting,
			   struct animation *animation)
{
	enum status status;
	struct blob file;

	*animation = (struct animation) {};
	status = file_load(path, MAX_PICTURE_BYTES, &file) ?:
		 decode_file(path, &file, fitting, false, animation);
	free(file.data);

	return status;
}
