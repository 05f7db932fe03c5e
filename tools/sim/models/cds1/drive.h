/* SPDX-License-Identifier: GPL-2.0 */
/* The CDS1's mass storage, and the pictures and videos on it (6.6). */
#ifndef SIM_CDS1_DRIVE_H
#define SIM_CDS1_DRIVE_H

#include "../../model.h"

#define CDS1_SIDE		128
#define CDS1_MAX_PICTURES	200
/* In a decoded picture, the pixel through which the one below shows. */
#define CDS1_CLEAR		0xff000000U

/* The letter that opens a file's name. The manual gives none for videos: V is assumed. */
enum cds1_kind {
	KIND_BACKGROUND	= 'B',
	KIND_PART	= 'P',
	KIND_ROTATION	= 'R',
	KIND_VIDEO	= 'V',
};

struct GifFileType;

struct cds1_file {
	char *path;		/* NULL for a built-in one */
	enum cds1_kind kind;
	uint8_t group;
	uint8_t number;
	bool inspected;
	const char *flaw;	/* why the device ignores it, or NULL */
	uint64_t duration;
	struct sim_image *image;
	struct GifFileType *gif;
};

struct cds1_drive {
	struct sim_device *dev;
	struct cds1_file *files;	/* NULL until the folder is first needed */
	size_t count;
};

/* drive.c */
void cds1_drive_forget(struct cds1_drive *drive);
/* NULL if no file has that name; else look at its flaw. */
struct cds1_file *cds1_drive_find(struct cds1_drive *drive, enum cds1_kind kind, int group,
				  int number);
void cds1_drive_list(struct cds1_drive *drive, FILE *out);
/* The picture, or a video's frame at @time. The file owns it. NULL if it cannot be decoded. */
const struct sim_image *cds1_file_image(struct cds1_file *file, uint64_t time);

/* png.c, gif.c: inspecting returns the flaw. */
const char *cds1_png_inspect(const struct cds1_file *file);
struct sim_image *cds1_png_decode(const struct cds1_file *file);
const char *cds1_gif_inspect(struct cds1_file *file);
struct sim_image *cds1_gif_decode(const struct cds1_file *file, uint64_t time);
void cds1_gif_close(struct cds1_file *file);

/* builtin.c */
size_t cds1_builtin_files(struct cds1_file files[CDS1_MAX_PICTURES]);
struct sim_image *cds1_builtin_draw(const struct cds1_file *file, uint64_t time);

/* screen.c */
void cds1_print(struct sim_image *image, int y, int scale, uint32_t colour, const char *text);

#endif
