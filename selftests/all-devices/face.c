// SPDX-License-Identifier: GPL-2.0

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "face.h"

/* A framebuffer has the number's bits as its first pixels, white for 1. */
#define BITS		5
/* Recovery takes 3 s at most, and a CL01 takes 3.3 s to check a picture and store it again. */
#define PATIENCE_MS	6300

/**
 * struct way - how a number gets onto a kind of device
 * @kind: that kind
 * @attribute: NULL for the first framebuffer
 * @before: what is written ahead of the number
 * @after: and behind it
 * @base: in which the model prints it
 * @mapped: by mmap() rather than write()
 */
static const struct way {
	const struct kind *kind;
	const char *attribute;
	const char *before;
	const char *after;
	int base;
	bool mapped;
} ways[] = {
	{ .kind = &sd3624_kind },
	{ .kind = &sd3624_kind, .mapped = true },
	{ &codisplay_kind, "segments", "", " 0 0 0 0 0", .base = 16 },
	{ &cds1_kind, "scene", "image ", "", .base = 10 },
	{ &kit_kind, "image1", "", "", .base = 10 },
	{ &cl01_kind, "image1", "", "", .base = 10 },
	{ .kind = &cl01_kind },
	{ .kind = &cl01_kind, .mapped = true },
};

static const char *framebuffer_path(const struct subject *subject)
{
	const char *folder = file_find(attr_path(subject->name, "device/graphics/fb*"));

	if (!folder)
		FAIL("%s has no framebuffer", subject->name);

	file_write(text("%s/bits_per_pixel", folder), "16");
	return text("/dev%s", strrchr(folder, '/'));
}

bool face_find(struct face *face, struct subject *subject, unsigned int index)
{
	for (const struct way *way = ways; way < ways + COUNT(ways); way++) {
		if (way->kind != subject->kind || index--)
			continue;

		*face = (struct face){ .subject = subject, .way = way };
		snprintf(face->path, sizeof(face->path), "%s",
			 way->attribute ? attr_path(subject->name, way->attribute) :
					  framebuffer_path(subject));
		return true;
	}

	return false;
}

bool face_is_framebuffer(const struct face *face)
{
	return !face->way->attribute;
}

bool face_is_mapped(const struct face *face)
{
	return face->way->mapped;
}

void face_choose(struct face *face)
{
	unsigned int shown = face_shown(face), last = face->number;

	do {
		face->number = FACE_FIRST + test_random(FACE_LAST - FACE_FIRST + 1);
	} while (face->number == shown || face->number == last);
}

static void draw(const struct face *face)
{
	int fb = open(face->path, O_RDWR);
	uint16_t pixels[BITS];

	for (int i = 0; i < BITS; i++)
		pixels[i] = face->number >> i & 1 ? 0xffff : 0;

	if (face->way->mapped) {
		void *map = mmap(NULL, sizeof(pixels), PROT_WRITE, MAP_SHARED, fb, 0);

		CHECK(map != MAP_FAILED);
		munmap(memcpy(map, pixels, sizeof(pixels)), sizeof(pixels));
	} else {
		CHECK_EQ(write(fb, pixels, sizeof(pixels)), sizeof(pixels));
	}
	close(fb);
}

void face_set(const struct face *face)
{
	const struct way *way = face->way;

	if (way->attribute)
		file_write(face->path, text("%s%u%s", way->before, face->number, way->after));
	else
		draw(face);
}

static unsigned int number_drawn(const struct subject *subject)
{
	struct picture *picture = sim_picture(subject->name, 0);
	unsigned int number = 0;

	for (int i = 0; i < BITS; i++)
		number |= picture->pixels[i] ? 1U << i : 0;
	free(picture);

	return number;
}

unsigned int face_shown(const struct face *face)
{
	const struct way *way = face->way;
	const char *shown;

	if (!way->attribute)
		return number_drawn(face->subject);

	shown = sim_get(face->subject->name, way->attribute);
	if (strncmp(shown, way->before, strlen(way->before)))
		return 0;
	return (unsigned int)strtoul(shown + strlen(way->before), NULL, way->base);
}

void face_wait(const struct face *face)
{
	struct wait wait = wait_begin(PATIENCE_MS);
	unsigned int shown;

	while ((shown = face_shown(face)) != face->number) {
		wait_step(&wait, __FILE__, __LINE__,
			  text("%s: %u == %u, set by %s", face->subject->name, shown, face->number,
			       face->path));
		/* Fetching a picture is dear, and a CL01 takes seconds over one. */
		if (face_is_framebuffer(face))
			sleep_ms(200);
	}
	test_checked();
}

void face_change(struct face *face)
{
	face_choose(face);
	face_set(face);
	face_wait(face);
}
