// SPDX-License-Identifier: GPL-2.0
/* What "it works" means for each kind of device: seen at the model, and on evdev. */

#include <linux/fb.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "subject.h"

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

static void wait_shown(const struct subject *subject, const char *key, const char *value)
{
	struct wait wait = wait_begin(patience_ms(subject));
	char *wanted = strdup(value);
	const char *shown;

	while (strcmp(shown = sim_get(subject->name, key), wanted))
		wait_step(&wait, __FILE__, __LINE__,
			  text("%s: %s \"%s\" == \"%s\"", subject->name, key, shown, wanted));
	test_checked();
	free(wanted);
}

/* From 1 to @most, and never the same twice in a row. */
static unsigned int next_number(unsigned int most)
{
	static unsigned int last;

	last = (last + 1 + test_random(most - 1)) % most;
	return last + 1;
}

/* Sets the first two pixels, at 16 bits each. */
static void draw_corner(const struct subject *subject, const uint16_t pixels[2])
{
	int fb = fb_open(subject->name, 0);
	struct fb_var_screeninfo mode;

	CHECK_ERRNO(ioctl(fb, FBIOGET_VSCREENINFO, &mode), 0);
	mode.bits_per_pixel = 16;
	mode.activate = FB_ACTIVATE_NOW;
	CHECK_ERRNO(ioctl(fb, FBIOPUT_VSCREENINFO, &mode), 0);
	CHECK_ERRNO(ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK), 0);
	CHECK_EQ(write(fb, pixels, 2 * sizeof(*pixels)), 2 * sizeof(*pixels));
	close(fb);
}

static bool is_white_at(const struct subject *subject, int white)
{
	struct picture *picture = sim_picture(subject->name, 0);
	bool shown = picture->pixels[white] && !picture->pixels[!white];

	free(picture);
	return shown;
}

/* One pixel is white and its neighbour black, and then the other way round. */
static void show_picture(const struct subject *subject)
{
	for (int white = 0; white < 2; white++) {
		uint16_t pixels[2] = { };

		pixels[white] = 0xffff;
		draw_corner(subject, pixels);
		WAIT_FOR(is_white_at(subject, white), patience_ms(subject));
	}
}

static void show_segments(const struct subject *subject)
{
	unsigned int pattern = next_number(127);

	attr_write(subject->name, "segments", "%u 1 2 3 4 5", pattern);
	wait_shown(subject, "segments", text("%02x 01 02 03 04 05", pattern));
}

static void show_scene(const struct subject *subject)
{
	/* A removal in the middle of the users' own scene can leave "image 2" behind. */
	const char *scene = text("image %u", 2 + next_number(30));

	attr_write(subject->name, "scene", "%s", scene);
	wait_shown(subject, "scene", scene);
}

static void show_slot(const struct subject *subject)
{
	const char *slot = text("%u", next_number(500));

	attr_write(subject->name, "image1", "%s", slot);
	wait_shown(subject, "image1", slot);
}

const struct kind sd3624_kind = {
	.driver = "sd3624", .model = "sd3624", .show = show_picture,
	.plain = (const char *const[]){ "invert=0", "group=0", "group_mode=0 1 1", NULL },
	.press = "press", .release = "release", .key = "",
};

const struct kind codisplay_kind = {
	.driver = "codisplay", .model = "codisplay", .show = show_segments,
	.plain = (const char *const[]){ NULL },
};

const struct kind cds1_kind = {
	.driver = "cds1", .model = "cds1", .show = show_scene,
	.plain = (const char *const[]){ "screen_saver=0", "idle_timeout=0", NULL },
	.press = "stroke", .key = "top short",
};

const struct kind kit_kind = {
	.driver = "nkk", .model = "nkk-kit", .show = show_slot,
	.plain = (const char *const[]){ "playback=0", NULL },
	.press = "press", .release = "release", .key = "1",
};

const struct kind cl01_kind = {
	.driver = "nkk", .model = "nkk-cl01", .show = show_slot,
	.plain = (const char *const[]){ "playback=0", "idle_timeout=0", NULL },
	.press = "press", .release = "release", .key = "1",
};

static void make_plain(const struct subject *subject)
{
	const char *power = text("/sys/class/backlight/%s/bl_power", subject->name);

	if (file_exists(power))
		file_write(power, "0");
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
	subject->kind->show(subject);

	if (input >= 0) {
		check_key(subject, input);
		close(input);
	}
}

void subject_check_draws(const struct subject *subject)
{
	if (subject->kind == &cl01_kind)
		show_picture(subject);
}
