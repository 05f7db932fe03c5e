// SPDX-License-Identifier: GPL-2.0
/* The steps for the CDS1. What is on its drive cannot be listed, so the owner names files. */

#include <string.h>

#include "base/user.h"
#include "check/check.h"

#define BOOT_MS		15000
#define SETTLE_MS	300
#define POLL_MS		50
#define VIDEO_MS	121000
#define RESET_MS	1000
#define LAST_FILE	255

static long background = -1, video = -1, missing = -1;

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

/* Returns whether @attribute comes to read @value within @ms. */
static bool comes_to(struct session *session, const char *attribute, const char *value,
		     unsigned int ms)
{
	uint64_t end = clock_ms() + ms;

	while (!device_is(&session->device, attribute, value)) {
		if (clock_ms() >= end || stop_asked())
			return false;
		pause_ms(POLL_MS);
	}

	return true;
}

/* The two lie far apart, so the driver makes two writes of them. */
static enum verdict i2c_pace(struct session *session)
{
	bool both;

	if (!is_on(session, "i2c"))
		return skip(session, "It is not on I2C.");

	change(session, "scene", "black");
	pause_ms(SETTLE_MS);
	if (!change(session, "registers/touch_cfg", "0x05") ||
	    !change(session, "registers/part4_position", "0x1234"))
		return skip(session, "Only root can write the registers.");
	pause_ms(SETTLE_MS);
	both = device_is(&session->device, "registers/touch_cfg", "0x05") &&
	       device_is(&session->device, "registers/part4_position", "0x1234");

	return judge(session, both, "Two writes in a row %s.", both ? "arrived" : "did not arrive");
}

static enum verdict i2c_start(struct session *session)
{
	char cause[160];

	if (!is_on(session, "i2c"))
		return skip(session, "It is not on I2C.");
	if (!change(session, "reset", "1"))
		return VERDICT_FAILS;

	pause_ms(RESET_MS);
	device_read(&session->device, "offline_cause", cause, sizeof(cause));

	return judge(session, comes_to(session, "online", "1", 2 * BOOT_MS),
		     "A second after a reset, offline_cause was \"%s\".", cause);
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

/* After a stroke, whose packet the driver would have seen. */
static enum verdict packet_setting(struct session *session)
{
	long before = counter(session, "transactions"), reads;

	if (!is_serial(session) || has_property(session, "interrupts"))
		return skip(session, "It has no need of packets.");
	if (before < 0)
		return skip(session, "Only root can read the counters.");

	pause_ms(1000);
	reads = counter(session, "transactions") - before;

	return observe(session, "It was read %ld times in a second, so packets are %s.", reads,
		       reads > 2 ? "off; try the other line in Config.ini" : "on");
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
	const int steps = 256;
	struct tally tally;

	change(session, "wheel_steps", "%d", steps);
	if (!owner_acts(session, "Draw one slow circle on the wheel, clockwise.", &tally))
		return VERDICT_SKIPPED;

	return judge(session, tally.wheel > steps * 3 / 4 && tally.wheel < steps * 5 / 4,
		     "The wheel moved by %d of %d.", tally.wheel, steps);
}

static enum verdict long_stroke(struct session *session)
{
	struct tally tally;
	bool acted, woke;

	change(session, "wake_only", "1");
	change(session, "idle", "1");
	acted = owner_acts(session, "Rest a finger on its top key for two seconds.", &tally);
	woke = device_is(&session->device, "idle", "0");
	change(session, "idle", "0");
	if (!acted)
		return VERDICT_SKIPPED;

	return judge(session, woke && !tally.presses, "It %s. Keys reported: %u.",
		     woke ? "woke" : "did not wake", tally.presses);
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

static enum verdict dark_scene(struct session *session)
{
	if (background < 0)
		return skip(session, "That takes a background.");

	change(session, "stale", "1");
	pause_ms(1000);
	change(session, "scene", "image %ld", background);

	return question(session, "Did it go dark, and come back with the first picture?");
}

static void play_twice(struct session *session, const char *style, unsigned int pause)
{
	for (int i = 0; i < 2; i++) {
		change(session, "scene", "video %ld %s", video, style);
		pause_ms(pause);
	}
}

static enum verdict mode_restarts(struct session *session)
{
	if (!owner_gives(session, "Which video of a second or more is on its drive?", 0, LAST_FILE,
			 &video))
		return skip(session, "That takes a video.");

	play_twice(session, "loop", 700);

	return question(session, "Did the video break off and start anew?");
}

static enum verdict late_flag(struct session *session)
{
	bool ended;

	if (video < 0)
		return skip(session, "That takes a video.");

	play_twice(session, "once", SETTLE_MS);
	ended = comes_to(session, "video_playing", "0", VIDEO_MS);
	change(session, "scene", "black");

	return ended ? question(session, "Did it go black just at the video's end?") :
		       VERDICT_SKIPPED;
}

static enum verdict video_names(struct session *session)
{
	if (video < 0)
		return skip(session, "That takes a video.");

	return question(session, "Does the name of that video begin with V%04lX?", video);
}

static enum verdict missing_video(struct session *session)
{
	char error[64];
	long number;
	bool ended;

	if (!owner_gives(session, "Which video is NOT on its drive? It may restart.", 0, LAST_FILE,
			 &number))
		return skip(session, "No missing video was shown.");

	change(session, "scene", "video %ld once", number);
	ended = comes_to(session, "video_playing", "0", 2 * BOOT_MS);
	comes_to(session, "online", "1", BOOT_MS);
	device_read(&session->device, "error", error, sizeof(error));
	change(session, "scene", "black");

	return observe(session, "It %s; error: %s.", ended ? "ended" : "went unreported", error);
}

static enum verdict falls_soon(struct session *session)
{
	long resets = counter(session, "resets");
	char id[16] = "";
	bool soon, reset;

	if (!owner_gives(session, "Which background is NOT on its drive? It may restart.", 0,
			 LAST_FILE, &missing))
		return skip(session, "No missing picture was shown.");

	change(session, "scene", "image %ld", missing);
	pause_ms(RESET_MS);
	device_read(&session->device, "registers/id", id, sizeof(id));
	soon = strcmp(id, "0x53") != 0 || counter(session, "resets") != resets ||
	       device_is(&session->device, "scene", "black");

	/* The driver gives a scene up after as many as three resets. */
	reset = comes_to(session, "scene", "black", (soon ? 3 : 1) * BOOT_MS);
	comes_to(session, "online", "1", BOOT_MS);
	change(session, "scene", "black");
	if (!soon && !reset)
		return observe(session, "It was not reset.");

	return judge(session, soon, "It was reset %s a second.",
		     soon ? "within" : "after more than");
}

static enum verdict error_lasts(struct session *session)
{
	char error[64], reason[128];

	if (missing < 0)
		return skip(session, "No missing picture was shown.");

	device_read(&session->device, "error", error, sizeof(error));
	device_read(&session->device, "reset_reason", reason, sizeof(reason));

	return judge(session, !strcmp(error, "file error"), "error: %s; reset_reason: %s.", error,
		     reason);
}

static enum verdict new_files(struct session *session)
{
	long number;

	if (!owner_gives(session, "Copy a new background to its drive now. What is its number?", 1,
			 LAST_FILE, &number))
		return skip(session, "No file was added.");

	if (restarts_within(session, 2 * BOOT_MS) != VERDICT_HOLDS)
		return VERDICT_FAILS;
	change(session, "scene", "image %ld", number);

	return question(session, "Does the new picture show?");
}

static enum verdict file_names(struct session *session)
{
	if (background < 0)
		return skip(session, "That takes a background.");

	change(session, "scene", "image %ld", background);
	/* Soon after a missing picture, the driver sends one scene a second. */
	pause_ms(RESET_MS);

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
	{ "I2C: how a read is marked", i2c_framing, true },
	{ "I2C: how long the device is busy", i2c_pace, false },
	{ "I2C: what it answers while it starts", i2c_start, false },
	{ "The form of an interrupt packet", packet_form, true },
	{ "IRQ_Packet=ON or IRQ_Type=IRQ_PACKET", packet_setting, false },
	{ "Reading which key was struck clears it", key_clears, false },
	{ "What clears the CRC flag", crc_flag, false },
	{ "SPI's 10 ms between a read and a write", spi_pause, false },
	{ "The Scroll flag is raised for each move", scroll_flag, false },
	{ "How long a long stroke takes", long_stroke, false },
	{ "new picture numbers act before the mode", numbers_act, false },
	{ "A scene that is sent to a dark display", dark_scene, false },
	{ "Writing the mode starts a menu or video anew", mode_restarts, false },
	{ "How late the flag of a video", late_flag, false },
	{ "The names of videos", video_names, false },
	{ "What a missing video does", missing_video, false },
	{ "How soon a missing picture resets the device", falls_soon, false },
	{ "The error outlasts the reset", error_lasts, false },
	{ "A restart is enough for new files", new_files, false },
	{ "File names", file_names, false },
	{ "The boot time", boot_time, false },
	{ "The light sensor's unit", light_sensor, false },
	{ "The byte order of the serial number", serial_order, false },
	{ "Pins 8 and 10", pin_directions, false },
};

const struct checklist cds1_checklist = { "cds1.md", steps, COUNT(steps), prepare, NULL };
