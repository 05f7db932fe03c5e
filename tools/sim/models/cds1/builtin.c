// SPDX-License-Identifier: GPL-2.0
/*
 * What a CDS1 without drive= holds. Each picture carries its name in white, and its colour
 * tells a test which it is: NN is the number, GG the group and FF the frame.
 *
 *	backgrounds 1-32	0x20NN80
 *	parts 0-31		0xe0NN20, 32x32
 *	groups 0-11 of 0-9	0xGGNNa0
 *	videos 0-8		0x80NNFF, ten frames of 60 ms
 *	video 238		one that the device rejects
 */
#include "drive.h"

#define PART_SIDE	32
#define FRAMES		10
#define FRAME_TIME	(60 * SIM_MS)
#define BAD_VIDEO	238
#define WHITE		0xffffff

static const struct {
	enum cds1_kind kind;
	uint8_t groups;
	uint8_t first;
	uint8_t last;
} sets[] = {
	{ KIND_BACKGROUND, 1, 1, 32 },
	{ KIND_PART, 1, 0, 31 },
	{ KIND_ROTATION, 12, 0, 9 },
	{ KIND_VIDEO, 1, 0, 8 },
};

size_t cds1_builtin_files(struct cds1_file files[CDS1_MAX_PICTURES])
{
	size_t count = 0;

	for (size_t i = 0; i < SIM_COUNT(sets); i++)
		for (uint8_t group = 0; group < sets[i].groups; group++)
			for (uint8_t number = sets[i].first; number <= sets[i].last; number++)
				files[count++] = (struct cds1_file){
					.kind = sets[i].kind,
					.group = group,
					.number = number,
					.duration = FRAMES * FRAME_TIME,
				};
	files[count++] = (struct cds1_file){
		.kind = KIND_VIDEO,
		.number = BAD_VIDEO,
		.flaw = "frame under 60 ms",
	};
	return count;
}

static uint32_t colour_of(const struct cds1_file *file, uint64_t time)
{
	uint32_t number = (uint32_t)file->number << 8;

	switch (file->kind) {
	case KIND_BACKGROUND:
		return 0x200080 | number;
	case KIND_PART:
		return 0xe00020 | number;
	case KIND_ROTATION:
		return (uint32_t)file->group << 16 | number | 0xa0;
	default:
		return 0x800000 | number | (uint32_t)(time / FRAME_TIME);
	}
}

struct sim_image *cds1_builtin_draw(const struct cds1_file *file, uint64_t time)
{
	int side = file->kind == KIND_PART ? PART_SIDE : CDS1_SIDE;
	struct sim_image *image = sim_image_new(side, side);
	int scale = side / PART_SIDE > 1 ? 3 : 1;
	char name[8];

	sim_image_fill(image, 0, 0, side, side, colour_of(file, time));
	snprintf(name, sizeof(name), "%c%02X%02X", file->kind, file->group, file->number);
	cds1_print(image, (side - 7 * scale) / 2, scale, WHITE, name);
	return image;
}
