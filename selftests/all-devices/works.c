// SPDX-License-Identifier: GPL-2.0
/* What "it works" means for each kind of device: seen at the model, and on evdev. */

#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "works.h"

/* A framebuffer has the number's bits as its first pixels, white for 1. */
#define BITS			5
/* Recovery takes 3 s at most, and a CL01 takes 3.3 s to check a picture and store it again. */
#define FACE_PATIENCE_MS	6300

const struct kind sd3624_kind = {
	.driver = "sd3624", .model = "sd3624",
	.plain = (const char *const[]){ "invert=0", "group=0", "group_mode=0 1 1", NULL },
	.press = "press", .release = "release", .key = "",
};

const struct kind codisplay_kind = {
	.driver = "codisplay", .model = "codisplay",
	.plain = (const char *const[]){ NULL },
};

const struct kind cds1_kind = {
	.driver = "cds1", .model = "cds1",
	.plain = (const char *const[]){ "screen_saver=0", NULL },
	.press = "stroke", .key = "top short",
};

const struct kind kit_kind = {
	.driver = "nkk", .model = "nkk-kit",
	.plain = (const char *const[]){ "playback=0", NULL },
	.press = "press", .release = "release", .key = "1",
};

const struct kind cl01_kind = {
	.driver = "nkk", .model = "nkk-cl01",
	.plain = (const char *const[]){ "playback=0", NULL },
	.press = "press", .release = "release", .key = "1",
};

/**
 * struct way - how a number gets onto a kind of device
 * @kind: that kind
 * @last: the highest number to choose
 * @attribute: NULL for the first framebuffer
 * @written: the format in which the attribute takes the number
 * @shown: and in which the model prints it
 * @mapped: by mmap() rather than write()
 */
static const struct way {
	const struct kind *kind;
	unsigned int last;
	const char *attribute;
	const char *written;
	const char *shown;
	bool mapped;
} ways[] = {
	{ &sd3624_kind, FACE_LAST, .mapped = false },
	{ &sd3624_kind, FACE_LAST, .mapped = true },
	{ &codisplay_kind, 127, "segments", "%u 1 2 3 4 5", .shown = "%02x 01 02 03 04 05" },
	{ &cds1_kind, FACE_LAST, "scene", "image %u", .shown = "image %u" },
	{ &kit_kind, 500, "image1", "%u", .shown = "%u" },
	{ &cl01_kind, 500, "image1", "%u", .shown = "%u" },
	{ &cl01_kind, FACE_LAST, .mapped = false },
	{ &cl01_kind, FACE_LAST, .mapped = true },
};

/*
 * Recovery takes 3 s at most, and the two pictures of a CL01 take 2.2 s on the
 * wire. A kit may still be storing a picture for a program that was killed:
 * 6.2 s to read the slot, and 1.1 s to write it.
 */
static unsigned int patience_ms(const struct subject *subject)
{
	if (clock_is_real())
		return 60000;
	return 3000 + (subject->kind == &kit_kind ? 7300 : 2200);
}

/* Unblanks the first framebuffer, gives it 16 bits a pixel, and returns its path. */
static const char *prepare_framebuffer(const struct subject *subject)
{
	int fb = fb_open(subject->name, 0);
	struct fb_var_screeninfo mode;
	char path[32] = "";

	CHECK_ERRNO(ioctl(fb, FBIOGET_VSCREENINFO, &mode), 0);
	mode.bits_per_pixel = 16;
	mode.activate = FB_ACTIVATE_NOW;
	CHECK_ERRNO(ioctl(fb, FBIOPUT_VSCREENINFO, &mode), 0);
	CHECK_ERRNO(ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK), 0);
	CHECK(readlink(text("/proc/self/fd/%d", fb), path, sizeof(path) - 1) > 0);
	close(fb);

	return text("%s", path);
}

bool face_find(struct face *face, const struct subject *subject, unsigned int index)
{
	for (const struct way *way = ways; way < ways + COUNT(ways); way++) {
		if (way->kind != subject->kind || index--)
			continue;

		*face = (struct face){ .subject = subject, .way = way };
		snprintf(face->path, sizeof(face->path), "%s",
			 way->attribute ? attr_path(subject->name, way->attribute) :
					  prepare_framebuffer(subject));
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
		face->number = FACE_FIRST + test_random(face->way->last - FACE_FIRST + 1);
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
		file_write(face->path, text(way->written, face->number));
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
	unsigned int number;
	const char *shown;

	if (!way->attribute)
		return number_drawn(face->subject);

	shown = sim_get(face->subject->name, way->attribute);
	if (sscanf(shown, way->shown, &number) != 1 || strcmp(shown, text(way->shown, number)))
		return 0;
	return number;
}

static void wait_shown(const struct face *face, unsigned int limit_ms, unsigned int pause_ms)
{
	struct wait wait = wait_begin(limit_ms);
	const char *name = face->subject->name;
	unsigned int shown;

	while ((shown = face_shown(face)) != face->number) {
		wait_step(&wait, __FILE__, __LINE__,
			  text("%s: %u == %u, set by %s", name, shown, face->number, face->path));
		if (pause_ms)
			sleep_ms(pause_ms);
	}
	test_checked();
}

void face_wait(const struct face *face)
{
	/* Fetching a picture is dear, and a CL01 takes seconds over one. */
	wait_shown(face, FACE_PATIENCE_MS, face_is_framebuffer(face) ? 200 : 0);
}

void face_change(struct face *face)
{
	face_choose(face);
	face_set(face);
	face_wait(face);
}

static void check_shows(const struct subject *subject, unsigned int index)
{
	struct face face;

	CHECK(face_find(&face, subject, index));
	face_choose(&face);
	face_set(&face);
	wait_shown(&face, patience_ms(subject), 0);

	/* Each pixel is seen both white and black. */
	if (face_is_framebuffer(&face)) {
		face.number ^= (1U << BITS) - 1;
		face_set(&face);
		wait_shown(&face, patience_ms(subject), 0);
	}
}

static void make_plain(const struct subject *subject)
{
	const char *power = text("/sys/class/backlight/%s/bl_power", subject->name);

	if (file_exists(power))
		file_write(power, "0");
	attr_write(subject->name, "stale_timeout_ms", "0");
	if (file_exists(attr_path(subject->name, "idle_timeout")))
		attr_write(subject->name, "idle_timeout", "0");
	/* A host that stalls in the middle of a command is noise that nothing can detect. */
	if (clock_is_real())
		attr_write(subject->name, "refresh_ms", "5000");

	for (const char *const *setting = subject->kind->plain; *setting; setting++) {
		int name_len = (int)strcspn(*setting, "=");

		attr_write(subject->name, text("%.*s", name_len, *setting), "%s",
			   *setting + name_len + 1);
	}
}

static void expect_key(const struct subject *subject, int input, int value)
{
	struct input_event event;

	do {
		if (!input_next(input, &event, patience_ms(subject)))
			FAIL("%s reports no %s; the model has\n%s", subject->name,
			     value ? "press" : "release", sim("get %s", subject->name));
	} while (event.type != EV_KEY);

	CHECK_EQ(event.code, KEY_A);
	CHECK_EQ(event.value, value);
}

static void check_key(const struct subject *subject, int input)
{
	unsigned int first_key[] = { 0, KEY_A };
	const struct kind *kind = subject->kind;

	CHECK_EQ(input_keys_down(input), 0);
	CHECK_ERRNO(ioctl(input, EVIOCSKEYCODE, first_key), 0);

	sim("%s %s %s", kind->press, subject->name, kind->key);
	expect_key(subject, input, 1);
	if (kind->release)
		sim("%s %s %s", kind->release, subject->name, kind->key);
	expect_key(subject, input, 0);
}

void subject_wait_online(const struct subject *subject)
{
	device_wait_online(subject->name, patience_ms(subject));
}

/* A CDS1 with no IRQ line may be polled for ever. */
void subject_wait_quiet(const struct subject *subject, unsigned int ms)
{
	sim_wait_steady(subject->name, subject->kind == &cds1_kind ? "writes" : "rx_bytes", ms);
}

void subject_check_works(const struct subject *subject)
{
	/* Opening it turns a CDS1's touch on, which has happened once the scene shows. */
	int input = subject->kind->press ? input_open(subject->name) : -1;

	make_plain(subject);
	subject_wait_online(subject);
	check_shows(subject, 0);

	if (input >= 0) {
		check_key(subject, input);
		close(input);
	}
}

void subject_check_draws(const struct subject *subject)
{
	if (subject->kind == &cl01_kind)
		check_shows(subject, 1);
}
