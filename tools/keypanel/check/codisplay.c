// SPDX-License-Identifier: GPL-2.0
/* The steps for the Codisplay. */

#include <string.h>

#include "check/check.h"

#define SETTLE_MS	200
#define QUICK_MESSAGES	50
#define BANNER_MS	2500
#define TIMED_MESSAGES	4
/* A block is up to 10 ms longer on the wire, and the pause is 20 ms. */
#define GAP_SHOWS_MS	16

/* Writing either of message and segments replaces both, so only the one in use is put back. */
static enum status prepare(struct session *session)
{
	keep(session, session->folder,
	     device_is(&session->device, "message", "") ? "segments" : "message");
	light_up(session);

	return STATUS_OK;
}

static void show(struct session *session, const char *attribute, const char *value)
{
	int error = device_write(&session->device, attribute, value);

	if (error)
		observe(session, "Writing %s: %s.", attribute, strerror(error));
}

static enum verdict four_digits(struct session *session)
{
	if (!device_is(&session->device, "num_chars", "4"))
		return skip(session, "It is set to six digits.");

	show(session, "message", "1234");

	return question(session, "Does it show 1234?");
}

static enum verdict segment_bits(struct session *session)
{
	show(session, "segments", "0x01 0x80");

	return question(session, "Are just the first digit's top and the second's point lit?");
}

static enum verdict worse(enum verdict a, enum verdict b)
{
	return a > b ? a : b;
}

static enum verdict reply_forms(struct session *session)
{
	static const char *const messages[] = { "8.8.8.8.", "-12.5", "-12.6", "" };
	long bad = counter(session, "bad_replies"), stray = counter(session, "stray_bytes");
	enum verdict verdict;

	for (size_t i = 0; i < COUNT(messages); i++) {
		show(session, "message", messages[i]);
		pause_ms(SETTLE_MS);
	}
	verdict = counter_stands(session, "bad_replies", bad);

	return worse(verdict, counter_stands(session, "stray_bytes", stray));
}

static enum verdict brightness_reply(struct session *session)
{
	static const char *const levels[] = { "5", "50", "67" };
	long retries = counter(session, "retries");
	char backlight[PATH_MAX], before[8];

	if (!device_node(&session->device, NODE_BACKLIGHT, 0, backlight) ||
	    sysfs_read(backlight, "brightness", before, sizeof(before)))
		return skip(session, "It has no backlight.");

	show(session, "message", "8888");
	/* It ends as it began, which is what the next step may save. */
	for (size_t i = 0; i <= COUNT(levels); i++) {
		change_in(session, backlight, "brightness", "%s",
			  i < COUNT(levels) ? levels[i] : before);
		pause_ms(SETTLE_MS);
	}

	return counter_stands(session, "retries", retries);
}

static enum verdict save_reply(struct session *session)
{
	if (!owner_agrees(session, "Save its present brightness? That cannot be undone."))
		return skip(session, "Nothing was saved.");

	return judge(session, change(session, "save_brightness", "1"), "It was asked to save.");
}

static enum verdict incorrect_value(struct session *session)
{
	if (counter(session, "incorrect_values") > 0)
		return observe(session, "incorrect_values is %ld.",
			       counter(session, "incorrect_values"));

	return skip(session, "The driver sends nothing that earns this reply.");
}

/* The least time from writing one of two texts, in turn, to the display's answer. */
static long answer_ms(struct session *session, const char *first, const char *second)
{
	long least = SETTLE_MS;

	show(session, "message", second);
	for (int i = 0; i < TIMED_MESSAGES; i++) {
		long received, ms = 0;
		uint64_t start;

		pause_ms(SETTLE_MS);
		received = counter(session, "rx_bytes");
		start = clock_ms();
		show(session, "message", i % 2 ? second : first);
		while (ms < least && counter(session, "rx_bytes") == received) {
			pause_ms(1);
			ms = (long)(clock_ms() - start);
		}
		/* An answer that is there at once belongs to something else. */
		if (ms && ms < least)
			least = ms;
	}

	return least;
}

static enum verdict block_end(struct session *session)
{
	long all, one;

	if (counter(session, "rx_bytes") < 0)
		return skip(session, "Only root may read the counters.");

	one = answer_ms(session, "1234", "1235");
	all = answer_ms(session, "1234", "5678");

	return observe(session, "One digit is answered after %ld ms, and all after %ld: %s.", one,
		       all, all - one > GAP_SHOWS_MS ? "it waits for a pause" : "it does not wait");
}

/* It follows the restart, after which the driver tries again whether it need wait. */
static enum verdict no_waiting(struct session *session)
{
	long retries = counter(session, "retries");
	char text[32];

	device_read(&session->device, "dip_switches", text, sizeof(text));
	if (!strstr(text, "byte"))
		return skip(session, "That takes single-byte replies: DIP switch 3 off.");

	pause_ms(SETTLE_MS);
	for (int i = 0; i < QUICK_MESSAGES; i++) {
		snprintf(text, sizeof(text), "%04d", i * 137);
		show(session, "message", text);
		pause_ms(2);
	}
	pause_ms(2 * SETTLE_MS);

	return counter_stands(session, "retries", retries);
}

static enum verdict banner(struct session *session)
{
	return restarts_within(session, BANNER_MS);
}

static enum verdict stray_bytes(struct session *session)
{
	char switches[32];

	show(session, "message", "4321");
	if (!owner_acts(session, "Turn it off, flip DIP switch 1, and turn it on.", NULL))
		return VERDICT_SKIPPED;

	pause_ms(BANNER_MS);
	device_read(&session->device, "dip_switches", switches, sizeof(switches));
	observe(session, "dip_switches: %s", switches);

	return question(session, "Is 4321 back? The switch may stay as it is now, or go back.");
}

static const struct step steps[] = {
	{ "Four digits are indicators 0 to 3", four_digits, false },
	{ "Bit 0 is segment a, and bit 7 the point", segment_bits, false },
	{ "Replies may be literal or single bytes in either mode", reply_forms, true },
	{ "The brightness comes back raw, or in decimal", brightness_reply, true },
	{ "A save is answered by", save_reply, true },
	{ "INCORRECT VALUE as a single byte", incorrect_value, false },
	{ "A block of digits ends with its sixth byte, or with a pause", block_end, false },
	{ "The banner follows a restart", banner, true },
	{ "With single-byte replies, the next command may follow at once", no_waiting, false },
	{ "Bytes outside a command are ignored", stray_bytes, false },
};

const struct checklist codisplay_checklist = { "codisplay.md", steps, COUNT(steps), prepare, NULL };
