// SPDX-License-Identifier: GPL-2.0
/* PBM, PGM, PPM and PAM, through libnetpbm. */

#include <pthread.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include <netpbm/pam.h>

#include "picture/decode.h"

#define MAX_PLANES	4

/* The library's error handler takes no argument of ours. */
static struct reader {
	struct decoding *job;
	FILE *file;
	struct pam pam;
	tuple *row;
	struct picture *picture;
} reader;

static void on_error(const char *message)
{
	if (feof(reader.file))
		(void)decode_cut_short(reader.job);
	else
		(void)decode_damaged(reader.job, message);
}

static uint8_t scale(sample value)
{
	return (value * 255 + reader.pam.maxval / 2) / reader.pam.maxval;
}

static struct pixel to_pixel(const sample *samples)
{
	unsigned int planes = reader.pam.depth, colour = planes >= 3;

	return (struct pixel) {
		.red = scale(samples[0]),
		.green = scale(samples[colour]),
		.blue = scale(samples[2 * colour]),
		.alpha = planes % 2 ? 255 : scale(samples[planes - 1]),
	};
}

static bool read_pnm(struct decoding *job)
{
	pnm_readpaminit(reader.file, &reader.pam, PAM_STRUCT_SIZE(tuple_type));
	if (!decode_size(job, reader.pam.width, reader.pam.height))
		return false;
	if (reader.pam.depth > MAX_PLANES)
		return decode_refuse(job, "a PAM with more than %d planes", MAX_PLANES);
	/* A row takes 40 bytes a pixel in the library, so a mere header must not get one. */
	if ((size_t)job->width * job->height / 8 > job->size)
		return decode_cut_short(job);

	reader.row = pnm_allocpamrow(&reader.pam);
	reader.picture = decode_canvas(job, job->width, job->height);
	if (!reader.picture)
		return false;

	for (int y = 0; y < job->height; y++) {
		pnm_readpamrow(&reader.pam, reader.row);
		for (int x = 0; x < job->width; x++)
			reader.picture->pixels[y * job->width + x] = to_pixel(reader.row[x]);
	}

	return decode_add(job, reader.picture);
}

static bool run_reader(struct decoding *job)
{
	struct blob copy = {};
	jmp_buf failed;

	/* The library wants a blank after the last number of a plain file. */
	blob_append(&copy, job->data, job->size);
	if (job->data[1] <= '3')
		blob_append(&copy, "\n", 1);

	reader = (struct reader) { .job = job, .file = fmemopen(copy.data, copy.size, "r") };
	if (!reader.file) {
		free(copy.data);
		return decode_refuse(job, "out of memory");
	}

	pm_setusererrormsgfn(on_error);
	if (!setjmp(failed)) {
		pm_setjmpbuf(&failed);
		read_pnm(job);
	}
	pm_setjmpbuf(NULL);

	free(reader.row);
	free(reader.picture);
	fclose(reader.file);
	free(copy.data);

	return job->animation.count || decode_damaged(job, "libnetpbm cannot read it");
}

bool decode_pnm(struct decoding *job)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	bool done;

	pthread_mutex_lock(&lock);
	done = run_reader(job);
	pthread_mutex_unlock(&lock);

	return done;
}
