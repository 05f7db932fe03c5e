// SPDX-License-Identifier: GPL-2.0
/* The steps for the CDS1. What is on its drive cannot be listed, so the owner names files. */

#include <string.h>

#include "base/user.h"
#include "check/check.h"

#define BOOT_MS		15000
#define SETTLE_MS	300
#define SEGMENTS	256
#define LAST_FILE	255

static long background = -1;

static enum status prepare(struct session *session)
{
	keep(session, session->folder, "scene");
	change(session, "screen_saver", "0");
	light_up(session);

	return STATUS_OK;
}

static bool is_on(const struct session *session, const char *bus)
{
	return !strcmp(session->bus, bus);
}

static bool is_serial(const struct session *session)
{
	return !is_on(session, "i2c") && !is_on(session, "spi");
}

static enum verdict i2c_framing(struct session *session)
{
	char id[16];

	if (!is_on(session, "i2c"))
		return skip(session, "It is not on I2C.");

	device_read(&session->device, "registers/id", id, sizeof(id));

	return judge(session, !strcmp(id, "0x53"), "Its ID reads as \"%s\".", id);
}

static enum verdict one_stroke(struct session *session)
{
	struct tally tally;

	if (!owner_acts(session, "Tap its centre once.", &tally))
		return VERDICT_SKIPPED;

	return judge(session, tally.presses == 1, "Keys reported: %u.", tally.presses);
}

static enum verdict packet_form(struct session *session)
{
	return is_serial(session) ? one_stroke(session) : skip(session,
							       "It is not on RS232 or USB.");
}

static enum verdict key_clears(struct session *session)
{
	long faults = counter(session, "irq_faults");
	enum verdict verdict = one_stroke(session);

	if (verdict != VERDICT_HOLDS || faults < 0)
		return verdict;

	return counter_stands(session, "irq_faults", faults);
}

static enum verdict crc_flag(struct session *session)
{
	long errors = counter(session, "device_crc_errors");

	if (errors < 0)
		return skip(session, "Only root can read the counters.");
	if (!errors)
		return skip(session, "It has never seen a bad CRC, and this sends it none.");

	observe(session, "device_crc_errors is %ld.", errors);

	return counter_stands(session, "irq_faults", 0);
}

static enum verdict spi_pause(struct session *session)
{
	return skip(session, "Only the speed on SPI depends on it.");
}

static enum verdict scroll_flag(struct session *session)
{
	struct tally tally;

	if (!owner_acts(session, "Draw one slow circle on the wheel, clockwise.", &tally))
		return VERDICT_SKIPPED;

	return judge(session, tally.wheel > SEGMENTS * 3 / 4 && tally.wheel < SEGMENTS * 5 / 4,
		     "The wheel moved by %d of %d.", tally.wheel, SEGMENTS);
}

static enum verdict numbers_act(struct session *session)
{
	long other;

	if (!owner_gives(session, "Which background is on its drive? B000A is 10.", 0, LAST_FILE,
			 &background) ||
	    !owner_gives(session, "And which other one?", 0, LAST_FILE, &other))
		return skip(session, "That takes two backgrounds.");

	change(session, "scene", "image %ld", background);
	pause_ms(2000);
	change(session, "scene", "image %ld", other);

	return question(session, "Did it show one picture, and then another?");
}

static enum verdict mode_restarts(struct session *session)
{
	long video;

	if (!owner_gives(session, "Which video of a second or more is on its drive?", 0, LAST_FILE,
			 &video))
		return skip(session, "That takes a video.");

	for (int i = 0; i < 2; i++) {
		change(session, "scene", "video %ld once", video);
		pause_ms(1000);
	}

	return question(session, "Did the video start twice?");
}

static enum verdict error_lasts(struct session *session)
{
	char error[64], reason[128];
	long missing;

	if (!owner_gives(session, "Which background is NOT on its drive? It may restart.", 0,
			 LAST_FILE, &missing))
		return skip(session, "No missing picture was shown.");

	change(session, "scene", "image %ld", missing);
	for (int ms = 0; ms < BOOT_MS && !stop_asked(); ms += SETTLE_MS) {
		pause_ms(SETTLE_MS);
		if (device_is(&session->device, "scene", "black") &&
		    device_is(&session->device, "online", "1"))
			break;
	}
	device_read(&session->device, "error", error, sizeof(error));
	device_read(&session->device, "reset_reason", reason, sizeof(reason));
	change(session, "scene", "black");

	return judge(session, !strcmp(error, "file error"), "error: %s; reset_reason: %s.", error,
		     reason);
}

static enum verdict file_names(struct session *session)
{
	if (background < 0)
		return skip(session, "That takes a background.");

	change(session, "scene", "image %ld", background);

	return question(session, "Is this the file B%04lX, and not B%02lX00?", background,
			background);
}

static enum verdict boot_time(struct session *session)
{
	return restarts_within(session, BOOT_MS);
}

static enum verdict light_sensor(struct session *session)
{
	char sensor[PATH_MAX], raw[16];
	long lux;

	if (!device_node(&session->device, NODE_IIO, 0, sensor))
		return skip(session, "This kernel has no IIO.");
	if (sysfs_read(sensor, "in_illuminance_raw", raw, sizeof(raw)))
		return judge(session, false, "The sensor cannot be read.");
	if (owner_gives(session, "How many lux does a meter beside it show?", 0, 1000000, &lux))
		return observe(session, "It reads %s at %ld lux.", raw, lux);

	return observe(session, "It reads %s.", raw);
}

static enum verdict serial_order(struct session *session)
{
	char serial[32];

	device_read(&session->device, "serial_number", serial, sizeof(serial));

	return question(session, "Does SCHURTER's Machine Simulator give its serial number as %s?",
			serial);
}

static enum verdict pin_directions(struct session *session)
{
	if (!is_on(session, "serial"))
		return skip(session, "It is not on a UART.");

	return question(session, "It answers. Does the Pi's TXD go to its pin 8?");
}

static const struct step steps[] = {
	{ "I2C: the read bit", i2c_framing, true },
	{ "The form of an interrupt packet", packet_form, true },
	{ "Reading a key's status clears it", key_clears, false },
	{ "What clears the CRC flag", crc_flag, false },
	{ "SPI's 10 ms between a read and a write", spi_pause, false },
	{ "The Scroll flag is raised for each move", scroll_flag, false },
	{ "new picture numbers act before SWITCH_MODE", numbers_act, false },
	{ "Writing SWITCH_MODE starts a menu or video anew", mode_restarts, false },
	{ "Error 0E outlasts the reset", error_lasts, false },
	{ "File names", file_names, false },
	{ "The boot time", boot_time, false },
	{ "The light sensor's unit", light_sensor, false },
	{ "The byte order of the serial number", serial_order, false },
	{ "Pins 8 and 10", pin_directions, false },
};

const struct checklist cds1_checklist = { "cds1.md", steps, COUNT(steps), prepare, NULL };
