// SPDX-License-Identifier: GPL-2.0
/* What the Codisplay does with a command, and what it says (section 4). */
#include <string.h>

#include "display.h"

static const struct {
	const char *literal;
	uint8_t byte;		/* 0 where a reading gives it */
} replies[] = {
	[REPLY_OK] = { "OK", 0x4f },
	[REPLY_RESPOND] = { "Codisplay Respond", 0x74 },
	[REPLY_DONE] = { "DONE", 0 },
	[REPLY_ADDRESS] = { "ADDRESS IS OUT OF RANGE", 0x41 },
	[REPLY_MISSING] = { "PARAMETER MISSING", 0x50 },
	[REPLY_WRONG] = { "WRONG VALUE", 0x57 },
	[REPLY_INCORRECT] = { "INCORRECT VALUE", 0 },
};

/* Returns when the text is over. A host cannot know to wait for a terminator. */
static uint64_t transmit(struct display *display, const char *text, size_t len, bool literal)
{
	const char *terminator = display->readings.terminator;
	uint64_t end = sim_serial_send(display->dev, text, len);

	if (literal && *terminator)
		sim_serial_send(display->dev, terminator, strlen(terminator));
	return end;
}

static void send_reply(struct sim_device *dev, struct sim_timer *timer)
{
	struct display *display = sim_priv(dev);
	uint64_t end = transmit(display, display->reply, display->reply_len,
				display->reply_literal);

	sim_timer_stop(timer);
	display->reply_len = 0;
	display->parser.reply_end = end;
	if (!display->readings.overlap[display->switches.literal])
		display->parser.busy_until = end;
}

static void say(struct display *display, const void *text, size_t len, bool literal)
{
	uint64_t due = sim_now() + display->readings.delay;

	if (display->reply_len)
		send_reply(display->dev, &display->reply_timer);

	memcpy(display->reply, text, len);
	display->reply_len = len;
	display->reply_literal = literal;
	if (!display->readings.delay) {
		send_reply(display->dev, &display->reply_timer);
		return;
	}
	if (!display->readings.overlap[display->switches.literal])
		display->parser.busy_until = due;
	display->parser.reply_end = due;
	sim_timer_start(display->dev, &display->reply_timer, due, send_reply);
}

static bool in_words(const struct display *display, bool by_mode)
{
	return by_mode ? !display->switches.hex : display->switches.literal;
}

static void reply(struct display *display, enum display_reply which)
{
	const struct display_readings *readings = &display->readings;
	uint8_t byte;

	if (which == REPLY_NONE)
		return;
	if (which >= REPLY_ADDRESS)
		display->record.errors++;

	/* Only the communication test is described with SW1-3 throughout. */
	if (in_words(display, readings->form_by_mode && which != REPLY_RESPOND)) {
		say(display, replies[which].literal, strlen(replies[which].literal), true);
		return;
	}
	byte = replies[which].byte;
	if (!byte)
		byte = which == REPLY_DONE ? readings->save_reply : readings->incorrect_reply;
	say(display, &byte, 1, false);
}

static void reply_pwm(struct display *display)
{
	char text[4];

	if (!in_words(display, display->readings.value_by_mode)) {
		say(display, &display->pwm, 1, false);
		return;
	}
	snprintf(text, sizeof(text), display->readings.pad ? "%02u" : "%u", display->pwm);
	say(display, text, strlen(text), true);
}

void display_reject(struct display *display, enum display_reply which, const char *why)
{
	sim_violation(display->dev, "command %d %s", (int)display->parser.command, why);
	reply(display, which);
}

void display_note_change(struct display *display)
{
	struct display_record *record = &display->record;
	struct display_change *change = &record->history[(record->changes - 1) % DISPLAY_HISTORY];

	if (record->changes && memcmp(change->segments, display->segments, DISPLAY_INDICATORS) == 0)
		return;
	change = &record->history[record->changes++ % DISPLAY_HISTORY];
	change->when = sim_now();
	memcpy(change->segments, display->segments, DISPLAY_INDICATORS);
}

static void booted(struct sim_device *dev, struct sim_timer *timer)
{
	static const char banner[] = "Codisplay-RS232C";
	struct display *display = sim_priv(dev);

	(void)timer;
	display->parser.phase = PHASE_IDLE;
	display->record.banners++;
	transmit(display, banner, strlen(banner), true);
}

void display_boot(struct display *display, bool restarted)
{
	struct sim_device *dev = display->dev;
	uint64_t boot_time = (uint64_t)sim_option_number(dev, "boot-ms") * SIM_MS;
	bool zeros = sim_option_is(dev, "initial", "zeros");

	display->switches = (struct display_switches){
		.baud = (unsigned int)sim_option_number(dev, "baud"),
		.digits = sim_option_is(dev, "digits", "4") ? 4 : DISPLAY_INDICATORS,
		.hex = sim_option_is(dev, "mode", "hex"),
		.literal = sim_option_is(dev, "replies", "literal"),
	};
	display->parser = (struct display_parser){ .phase = PHASE_BOOTING, .restarted = restarted };
	display->pwm = display->saved_pwm;
	display->reply_len = 0;
	memset(display->segments, zeros ? display_glyph('0') : 0, DISPLAY_INDICATORS);
	display_note_change(display);

	sim_timer_stop(&display->reply_timer);
	sim_serial_flush(dev);
	sim_serial_setup(dev, display->switches.baud, 0);
	sim_timer_start(dev, &display->timer, sim_now() + boot_time, booted);
}

static void set_pwm(struct display *display)
{
	const struct display_parser *parser = &display->parser;

	if (parser->count && parser->values[0] > DISPLAY_PWM_MAX) {
		display_reject(display, REPLY_WRONG, "has a PWM value over 98");
		return;
	}
	if (parser->count)
		display->pwm = parser->values[0];
	reply_pwm(display);
}

static void save_pwm(struct display *display)
{
	if (++display->record.saves > display->readings.endurance)
		sim_harm(display->dev, "save number %llu finds the non-volatile memory worn out",
			 (unsigned long long)display->record.saves);
	else
		display->saved_pwm = display->pwm;
	reply(display, REPLY_DONE);
}

static void draw(struct display *display)
{
	const struct display_parser *parser = &display->parser;
	uint8_t *segments = display->segments;
	uint8_t first = parser->values[0];

	switch (parser->command) {
	case DISPLAY_FILL:
		memset(segments, first, DISPLAY_INDICATORS);
		break;
	case DISPLAY_BYTE:
		if (first >= DISPLAY_INDICATORS) {
			display_reject(display, REPLY_ADDRESS, "has an address over 5");
			return;
		}
		segments[first] = parser->values[1];
		break;
	case DISPLAY_SET_POINT:
		if (first > DISPLAY_INDICATORS) {
			display_reject(display, REPLY_WRONG, "has a position over 6");
			return;
		}
		for (size_t i = 0; i < DISPLAY_INDICATORS; i++)
			segments[i] &= (uint8_t)~DISPLAY_POINT;
		if (first < DISPLAY_INDICATORS && first != display->switches.digits)
			segments[first] |= DISPLAY_POINT;
		break;
	default:
		memcpy(segments, parser->values, parser->count);
		break;
	}

	display->record.updates++;
	display->record.last_update = sim_now();
	display_note_change(display);
	reply(display, REPLY_OK);
}

void display_run(struct display *display)
{
	enum display_command command = display->parser.command;
	bool can_fail = command != DISPLAY_TEST && command != DISPLAY_RESTART;

	if (display->refusals && (can_fail || display->refusal == REPLY_NONE)) {
		display->refusals--;
		reply(display, display->refusal);
		return;
	}

	switch (command) {
	case DISPLAY_TEST:
		reply(display, REPLY_RESPOND);
		break;
	case DISPLAY_PWM:
		set_pwm(display);
		break;
	case DISPLAY_SAVE:
		save_pwm(display);
		break;
	case DISPLAY_RESTART:
		display_boot(display, true);
		break;
	default:
		draw(display);
		break;
	}
}
