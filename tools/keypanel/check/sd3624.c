// SPDX-License-Identifier: GPL-2.0
/* The steps for the SD3624. A key does not answer, so most are questions. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "check/check.h"

#define KEY_WIDTH	36
#define KEY_HEIGHT	24
#define BUSY_FRAMES	20

#define WHITE		"127 127 127"
#define RED		"127 0 0"
#define GREEN		"0 127 0"
#define BLUE		"0 0 127"

static bool corner(const struct format *format, int x, int y)
{
	return (x < 18 && y < 2) || (x < 2 && y < 8);
}

static bool squares(const struct format *format, int x, int y)
{
	return (x / 4 + y / 4) % 2;
}

static bool other_squares(const struct format *format, int x, int y)
{
	return !squares(format, x, y);
}

static bool first_key_black(const struct format *format, int x, int y)
{
	return (x < KEY_WIDTH && y < KEY_HEIGHT) || squares(format, x, y);
}

static bool clear(const struct format *format, int x, int y)
{
	return false;
}

static bool two_pixels(const struct format *format, int x, int y)
{
	return (!x && !y) || (x == KEY_WIDTH - 1 && y == KEY_HEIGHT - 1);
}

static void set_leds(struct session *session, const char *upper, const char *lower)
{
	/* In this order, so that a trigger is put back before its settings. */
	static const char *const kept[] = {
		"delay_on", "delay_off", "repeat", "pattern", "trigger"
	};
	char led[PATH_MAX];

	for (unsigned int i = 0; device_node(&session->device, NODE_LED, i, led); i++) {
		for (size_t k = 0; k < COUNT(kept); k++)
			keep(session, led, kept[k]);
		keep(session, led, "brightness");
		change_in(session, led, "trigger", "none");
		change_in(session, led, "multi_intensity", "%s",
			  strstr(led, ":rgb:lower") ? lower : upper);
		change_in(session, led, "brightness", "127");
	}
}

static enum status prepare(struct session *session)
{
	enum status status = screen_keep(session);

	if (status)
		return status;

	/* A refresh would mend what the steps are to show. */
	change(session, "refresh_ms", "0");
	change(session, "invert", "0");
	light_up(session);
	set_leds(session, WHITE, WHITE);

	return STATUS_OK;
}

static enum verdict mapping(struct session *session)
{
	screen_draw(session, corner);

	return question(session,
			"Is there one black angle, in the top left corner, with its long arm along the top?");
}

static enum verdict words(struct session *session)
{
	screen_draw(session, squares);

	return question(session, "Does it show a clean chessboard, on white light?");
}

static enum verdict resting_clock(struct session *session)
{
	for (int i = 0; i < BUSY_FRAMES; i++)
		screen_draw(session, i % 2 ? squares : other_squares);
	if (counter(session, "slow_clocks") >= 0)
		observe(session, "slow_clocks is %ld.", counter(session, "slow_clocks"));

	return question(session, "After many quick frames, is the chessboard still clean?");
}

static enum verdict shared_clock(struct session *session)
{
	if (session->screen.format.width * session->screen.format.height == KEY_WIDTH * KEY_HEIGHT)
		return skip(session, "That takes two keys on one clock.");

	screen_draw(session, first_key_black);

	return question(session, "Is the first key black, and the chessboard on the others clean?");
}

static enum verdict chained_runs(struct session *session)
{
	screen_draw(session, clear);
	screen_draw(session, two_pixels);

	return question(session,
			"Are just two pixels black, the first key's top left and bottom right?");
}

static enum verdict power_up(struct session *session)
{
	observe(session, "Unless the overlay has refresh_ms=0, a refresh lights a slower key.");

	return question(session,
			"When the Pi last started, did the key light up at once, in white?");
}

static enum verdict segment_order(struct session *session)
{
	screen_draw(session, corner);
	set_leds(session, RED, BLUE);

	return question(session, "Is the half with the black corner red, and the other blue?");
}

static enum verdict one_colour_again(struct session *session)
{
	enum verdict verdict;

	/* The lower half changes last, so that nothing but command 42 tells it. */
	set_leds(session, GREEN, BLUE);
	pause_ms(500);
	set_leds(session, GREEN, GREEN);
	verdict = question(session, "Are both halves green?");
	set_leds(session, WHITE, WHITE);

	return verdict;
}

/* Switching a group is a SetMode, as blanking is, and unlike that it can be read back. */
static enum verdict positive_mode(struct session *session)
{
	char line[32], *off;

	screen_draw(session, corner);
	device_read(&session->device, "group_mode", line, sizeof(line));
	line[strcspn(line, "\n")] = '\0';
	off = xprintf("%.*s 0 0", (int)strcspn(line, " "), line);
	if (!device_write(&session->device, "group_mode", off)) {
		pause_ms(500);
		device_write(&session->device, "group_mode", line);
	}
	free(off);

	return question(session, "It went dark and came back. Is the angle black on a lit ground?");
}

static enum verdict whole_frames(struct session *session)
{
	enum verdict verdict;

	if (!has_property(session, "e3,frame-command"))
		return skip(session, "It is not used without the parameter frame_command.");

	screen_draw(session, corner);
	change(session, "refresh_ms", "500");
	pause_ms(1200);
	verdict = question(session, "Is the angle still whole, in the top left corner?");
	change(session, "refresh_ms", "0");

	return verdict;
}

/* Holds if the keys answer. */
static enum verdict ask_keys(struct session *session, const char *attribute, char *value,
			     size_t size)
{
	int error = device_read(&session->device, attribute, value, size);

	if (error == ENOENT)
		return skip(session, "That takes the parameter readable, and wiring for it.");
	if (error == EACCES)
		return skip(session, "Only root may ask the keys.");

	return judge(session, !error, "%s: %s", attribute, error ? strerror(error) : value);
}

static enum verdict answers(struct session *session)
{
	char value[512];
	enum verdict verdict = ask_keys(session, "key_id", value, sizeof(value));

	return verdict == VERDICT_HOLDS && !strstr(value, "SD3624") ? VERDICT_FAILS : verdict;
}

static enum verdict serial_number(struct session *session)
{
	char value[512];
	enum verdict verdict = ask_keys(session, "serial_number", value, sizeof(value));

	if (verdict != VERDICT_HOLDS)
		return verdict;

	return question(session, "Could the first key be from week %.2s of the year 20%.2s?",
			value + strlen("SNYY"), value + strlen("SN"));
}

static const struct step steps[] = {
	{ "The datasheet lists the rows of pixels in their physical order", mapping, false },
	{ "Words are 8 bits, high bit first", words, false },
	{ "The clock may rest between bytes", resting_clock, false },
	{ "A key ignores the clock while its data line is high", shared_clock, false },
	{ "Any command ends a run of pixels", chained_runs, false },
	{ "The key is ready 10 ms after power-up", power_up, false },
	{ "Of two colours, the first is for the upper half", segment_order, false },
	{ "One colour, sent after two, lights both halves", one_colour_again, false },
	{ "Switching the display on or off also sets its polarity", positive_mode, false },
	{ "The command for whole frames fills the same memory", whole_frames, false },
	{ "The key answers as it listens", answers, false },
	{ "The serial number is one integer", serial_number, true },
};

const struct checklist sd3624_checklist = {
	"sd3624.md", steps, COUNT(steps), prepare, screen_put_back
};
