// SPDX-License-Identifier: GPL-2.0
/* TIFF, HEIC and AVIF, and the pixels of BMP and ICO, through gdk-pixbuf and its loaders. */

#include <dlfcn.h>
#include <gdk-pixbuf/gdk-pixbuf.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "picture/decode.h"

/* Linking it would make every command start later, so it is loaded for the files that need it. */
#define LIBRARY		"libgdk_pixbuf-2.0.so.0"
#define CALL(name)	((typeof(name) *)dlsym(reader->library, #name))

#define TIFF		"image/tiff"
#define HEIC		"image/heif"
#define AVIF		"image/avif"
#define TIFF_TAG_SIZE	12

struct reader {
	struct decoding *job;
	void *library;
};

static __thread struct decoding *listener;

/* The loader for HEIC gives its reasons as warnings, which would go to standard error. */
static void on_warning(const char *domain, GLogLevelFlags level, const char *message, void *unused)
{
	if (listener)
		(void)decode_damaged(listener, message);
	else
		g_log_default_handler(domain, level, message, NULL);
}

static void catch_warnings(void)
{
	g_log_set_handler(NULL, G_LOG_LEVEL_WARNING, on_warning, NULL);
}

static bool lacks_loader(struct decoding *job)
{
	return decode_refuse(job, "to read %s, install %s", job->kind,
			     !strcmp(job->mime_type, HEIC) ? "heif-gdk-pixbuf" :
			     !strcmp(job->mime_type, AVIF) ? "libavif-gdk-pixbuf" :
							     "libgdk-pixbuf-2.0-0");
}

/* A size of nothing makes the loader stop. */
static void on_size(GdkPixbufLoader *loader, int width, int height, struct reader *reader)
{
	if (!decode_size(reader->job, width, height))
		CALL(gdk_pixbuf_loader_set_size)(loader, 0, 0);
}

static uint8_t without_alpha(uint8_t value, uint8_t alpha)
{
	return alpha > value ? (value * 255 + alpha / 2) / alpha : 255;
}

static bool add_pixbuf(struct reader *reader, GdkPixbuf *pixbuf)
{
	struct decoding *job = reader->job;
	struct picture *picture = decode_canvas(job, CALL(gdk_pixbuf_get_width)(pixbuf),
						CALL(gdk_pixbuf_get_height)(pixbuf));
	const char *orientation = CALL(gdk_pixbuf_get_option)(pixbuf, "orientation");
	const uint8_t *rows = CALL(gdk_pixbuf_read_pixels)(pixbuf);
	size_t pitch = CALL(gdk_pixbuf_get_rowstride)(pixbuf);
	size_t channels = CALL(gdk_pixbuf_get_n_channels)(pixbuf);
	/* The loader passes on what libtiff gives it. */
	bool premultiplied = !strcmp(job->mime_type, TIFF), done;

	if (!picture)
		return false;

	for (int i = 0; i < picture->width * picture->height; i++) {
		const uint8_t *from = rows + i / picture->width * pitch +
				      i % picture->width * channels;
		uint8_t alpha = channels == 4 ? from[3] : 255, by = premultiplied ? alpha : 255;

		picture->pixels[i] = (struct pixel) {
			without_alpha(from[0], by), without_alpha(from[1], by),
			without_alpha(from[2], by), alpha
		};
	}
	job->orientation = orientation ? atoi(orientation) : 0;
	done = decode_add(job, picture);
	free(picture);

	return done;
}

bool decode_pixbuf(struct decoding *job)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	struct reader *reader = &(struct reader) { job, dlopen(LIBRARY, RTLD_LAZY) };
	GdkPixbufLoader *loader = NULL;
	GError *error = NULL;
	GdkPixbuf *pixbuf;
	bool done;

	if (reader->library)
		loader = CALL(gdk_pixbuf_loader_new_with_mime_type)(job->mime_type, &error);
	g_clear_error(&error);
	if (!loader)
		return lacks_loader(job);

	pthread_once(&once, catch_warnings);
	listener = job;
	CALL(g_signal_connect_data)(loader, "size-prepared", G_CALLBACK(on_size), reader, NULL, 0);
	done = CALL(gdk_pixbuf_loader_write)(loader, job->data, job->size, &error) &&
	       CALL(gdk_pixbuf_loader_close)(loader, &error);
	listener = NULL;
	pixbuf = CALL(gdk_pixbuf_loader_get_pixbuf)(loader);
	if (done && pixbuf && !job->problem[0])
		done = add_pixbuf(reader, pixbuf);
	else
		done = decode_damaged(job, error ? error->message : "gdk-pixbuf cannot read it");
	g_clear_error(&error);
	CALL(g_object_unref)(loader);

	return done;
}

/* The first page's list of tags ends with the place of the next page's. */
bool decode_tiff(struct decoding *job)
{
	bool high_first = job->data[0] == 'M';
	uint64_t tags = decode_number(job, 4, 4, high_first);
	uint64_t end = tags + 2 + decode_number(job, tags, 2, high_first) * TIFF_TAG_SIZE;

	if (end + 4 > job->size)
		return decode_cut_short(job);

	job->left_out = decode_number(job, end, 4, high_first);
	job->mime_type = TIFF;

	return decode_pixbuf(job);
}

/* These loaders tell the size only when all is decoded, so it is taken from the ispe boxes. */
bool decode_heif(struct decoding *job)
{
	static const char box[] = "\0\0\0\x14ispe\0\0\0";
	const uint8_t *at = job->data, *end = at + job->size;

	while ((at = memmem(at, end - at, box, sizeof(box)))) {
		at += sizeof(box);
		if (!decode_size(job, decode_number(job, at - job->data, 4, true),
				 decode_number(job, at - job->data + 4, 4, true)))
			return false;
	}

	job->left_out = job->size >= 12 && (!memcmp(job->data + 8, "avis", 4) ||
					    !memcmp(job->data + 8, "msf1", 4));
	job->mime_type = strcmp(job->kind, "AVIF") ? HEIC : AVIF;

	return decode_pixbuf(job);
}
