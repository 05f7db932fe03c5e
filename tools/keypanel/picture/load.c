// SPDX-License-Identifier: GPL-2.0
/* Tells a picture's kind by its content, keeps the limits, and turns it upright. */

#include <fcntl.h>
#include <libexif/exif-data.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/folder.h"
#include "picture/decode.h"
#include "picture/look.h"

#define KINDS_READ	"PNG, JPEG, SVG, GIF, WebP, BMP, ICO, TIFF or PNM"
#define UTF8_BOM	"\xef\xbb\xbf"
/* An SVG's first tag comes within so many bytes. */
#define OPENING_SIZE	16384
#define MAX_FRAMES	2000
#define MAX_TOTAL_MEGAPIXELS	1000

#define KIND(name, offset, magic, ...)	{ name, offset, sizeof(magic) - 1, magic, __VA_ARGS__ }

/* Those with no decoder are here to be named in the refusal. */
static const struct kind {
	const char *name;
	size_t offset;
	size_t length;
	const char *magic;
	bool (*decode)(struct decoding *job);
	const char *next;	/* if not NULL, the bytes that may follow */
} svg = { .name = "SVG", .decode = decode_svg }, kinds[] = {
	KIND("PNG", 0, PNG_MAGIC, decode_png, NULL),
	KIND("JPEG", 0, "\xff\xd8\xff", decode_jpeg, NULL),
	KIND("GIF", 0, "GIF8", decode_gif, NULL),
	KIND("BMP", 0, "BM", decode_bmp, NULL),
	KIND("PNM", 0, "P", decode_pnm, "1234567"),
	KIND("WebP", 8, "WEBP", decode_webp, NULL),
	KIND("AVIF", 4, "ftypavi", decode_heif, NULL),
	KIND("HEIC", 4, "ftyphe", decode_heif, NULL),
	KIND("HEIC", 4, "ftypmif", decode_heif, NULL),
	KIND("HEIC", 4, "ftypmsf", decode_heif, NULL),
	KIND("a video", 4, "ftyp", NULL, NULL),
	KIND("ICO", 0, "\0\0\1\0", decode_ico, NULL),
	KIND("TIFF", 0, "II*\0", decode_tiff, NULL),
	KIND("TIFF", 0, "MM\0*", decode_tiff, NULL),
	KIND("PDF", 0, "%PDF", NULL, NULL),
	KIND("HTML or XML", 0, "<", NULL, NULL),
	KIND("UTF-16 text", 0, "\xff\xfe", NULL, NULL),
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

bool decode_frames(struct decoding *job, size_t frames, uint64_t pixels)
{
	if (job->first_only)
		job->left_out = frames > 1;
	else if (frames > MAX_FRAMES || pixels > MAX_TOTAL_MEGAPIXELS * 1000000)
		return decode_refuse(job, "over the limit of %d frames, or %d megapixels in all",
				     MAX_FRAMES, MAX_TOTAL_MEGAPIXELS);

	return true;
}

/* Browsers show frames of up to 10 ms for longer, and files are made to look right there. */
unsigned int decode_delay(unsigned int ms)
{
	return ms > 10 ? ms : 100;
}

uint32_t decode_number(const struct decoding *job, uint64_t at, unsigned int size, bool high_first)
{
	uint32_t value = 0;

	for (unsigned int i = 0; i < size && at + i < job->size; i++)
		value |= (uint32_t)job->data[at + i] << 8 * (high_first ? size - 1 - i : i);

	return value;
}

/* Pages that stay untouched cost nothing, should a large file turn out to be broken. */
struct picture *decode_canvas(struct decoding *job, int width, int height)
{
	size_t size = sizeof(struct pixel) * width * height;
	struct picture *picture = calloc(1, sizeof(*picture) + size);

	if (!picture) {
		decode_problem(job, "not enough memory for %dx%d pixels", width, height);
		return NULL;
	}

	picture->width = width;
	picture->height = height;

	return picture;
}

bool decode_instead(struct decoding *job, struct blob *file, bool (*decoder)(struct decoding *job))
{
	const uint8_t *data = job->data;
	size_t size = job->size;
	bool done;

	job->data = file->data;
	job->size = file->size;
	done = decoder(job);
	job->data = data;
	job->size = size;
	free(file->data);

	return done;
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
static struct picture *turn_upright(struct decoding *job, const struct picture *stored)
{
	unsigned int orientation = job->orientation;
	bool from_right = orientation % 4 == 2 || orientation % 4 == 3;
	bool from_bottom = orientation % 4 == 3 || orientation % 4 == 0;
	bool sideways = orientation >= 5;
	int width = sideways ? stored->height : stored->width;
	int height = sideways ? stored->width : stored->height;
	struct picture *upright = decode_canvas(job, width, height);
	struct pixel *pixel;

	if (!upright)
		return NULL;

	upright->delay_ms = stored->delay_ms;
	pixel = upright->pixels;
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

bool decode_add(struct decoding *job, const struct picture *frame)
{
	struct picture *upright = NULL;

	if (job->orientation >= 2 && job->orientation <= 8) {
		upright = turn_upright(job, frame);
		if (!upright)
			return false;
		frame = upright;
	}

	job->area = fitting_area(job->fitting, frame->width, frame->height);
	job->shaded = job->shaded || look_is_shaded(frame);
	animation_add(&job->animation, picture_fit(frame, job->fitting));
	free(upright);

	return true;
}

/* A web page may hold an SVG, but is none. */
static bool is_svg(const uint8_t *data, size_t size)
{
	char *text = xprintf("%.*s", (int)MIN(size, OPENING_SIZE), (const char *)data);
	const char *tag = strstr(text, "<svg"), *page = strcasestr(text, "<html");
	bool found = text[strspn(text, UTF8_BOM " \t\r\n")] == '<' && tag && (!page || page > tag);

	free(text);

	return found;
}

static const struct kind *find_kind(const uint8_t *data, size_t size)
{
	if (is_svg(data, size))
		return &svg;

	for (const struct kind *kind = kinds; kind < kinds + COUNT(kinds); kind++) {
		size_t end = kind->offset + kind->length;

		if (size > end && !memcmp(data + kind->offset, kind->magic, kind->length) &&
		    (!kind->next || memchr(kind->next, data[end], strlen(kind->next))))
			return kind;
	}

	return NULL;
}

bool has_picture_extension(const char *name)
{
	static const char *const extensions[] = {
		".apng", ".avif", ".bmp", ".gif", ".heic", ".ico", ".jpeg", ".jpg", ".pbm", ".pgm",
		".png", ".ppm", ".svg", ".tif", ".tiff", ".webp", NULL
	};

	return parse_word(extension_of(name), extensions) >= 0;
}

bool file_is_picture(const char *path)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	uint8_t start[OPENING_SIZE];
	const struct kind *kind;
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
		return decode_refuse(job, "this looks like %s; save it as PNG", kind->name);

	job->kind = kind->name;
	job->animation.plays = 1;
	if (kind->decode(job))
		return true;

	animation_free(&job->animation);

	return false;
}

enum status decode_file(const char *path, const struct blob *file, struct decoding *job)
{
	job->data = file->data;
	job->size = file->size;
	if (!decode(job))
		return fail(STATUS_BAD_INPUT, "%s: %s", path, job->problem);

	if (job->left_out)
		note("%s: only its first frame is taken", path);

	return STATUS_OK;
}
