// SPDX-License-Identifier: GPL-2.0
/*
 * The Codisplay's receiver (sections 2 and 3): bytes to commands.
 *
 * A host that looks for the DIP settings must send what the display cannot
 * read. So bytes outside a command are counted, and are no violation.
 */
#include "display.h"

#define START_HEX	0x1b
#define START_ASCII	'*'
#define HALF_BYTE_BITS	5

static const size_t parameters[DISPLAY_COMMANDS] = {
	[DISPLAY_PWM] = 1,
	[DISPLAY_FILL] = 1,
	[DISPLAY_BYTE] = 2,
	[DISPLAY_BLOCK] = DISPLAY_INDICATORS,
	[DISPLAY_TEXT] = DISPLAY_INDICATORS,
	[DISPLAY_SET_POINT] = 1,
};

static bool is_block(const struct display_parser *parser)
{
	return parser->command == DISPLAY_BLOCK || parser->command == DISPLAY_TEXT;
}

static bool is_whole(const struct display_parser *parser)
{
	return parser->count == parameters[parser->command];
}

static bool is_code(uint8_t byte)
{
	return byte >= '0' && byte < '0' + DISPLAY_COMMANDS;
}

static void finish(struct display *display)
{
	struct display_parser *parser = &display->parser;
	bool whole = is_whole(parser);

	parser->phase = PHASE_IDLE;
	sim_timer_stop(&display->timer);
	if (parser->missed) {
		display->record.missed++;
		return;
	}
	display->record.commands[parser->command]++;

	if (parser->incorrect)
		display_reject(display, REPLY_INCORRECT, "has a character that is no digit");
	else if (parser->partial_len && parser->command != DISPLAY_FILL)
		display_reject(display, REPLY_MISSING, "stopped within a value");
	else if (whole || (is_block(parser) ? parser->count : parser->command == DISPLAY_PWM))
		display_run(display);
	else
		display_reject(display, parser->command == DISPLAY_FILL ? REPLY_NONE :
			       REPLY_MISSING, "stopped before its last parameter");
}

static void gap_passed(struct sim_device *dev, struct sim_timer *timer)
{
	struct display *display = sim_priv(dev);
	struct display_parser *parser = &display->parser;

	(void)timer;
	if (parser->phase == PHASE_CODE || (is_block(parser) && !is_whole(parser)))
		parser->expired = parser->phase;
	if (parser->phase == PHASE_PARAMETERS)
		finish(display);
	parser->phase = PHASE_IDLE;
}

/* Whether the middle of the byte in hand came before the end of the last reply. */
static bool is_quick(const struct display *display)
{
	return sim_now() <
	       display->parser.reply_end + HALF_BYTE_BITS * SIM_S / display->switches.baud;
}

static void take_start(struct display *display, uint8_t byte)
{
	struct display_parser *parser = &display->parser;
	enum display_phase expired = parser->expired;

	parser->expired = PHASE_IDLE;
	if (byte == (display->switches.hex ? START_HEX : START_ASCII)) {
		parser->phase = PHASE_CODE;
		parser->missed = display->readings.misses_quick && is_quick(display);
		return;
	}

	parser->phase = PHASE_IDLE;
	display->record.ignored++;
	if (expired == PHASE_CODE && is_code(byte))
		sim_violation(display->dev, "a gap parted command %c from its start byte", byte);
	else if (expired == PHASE_PARAMETERS)
		sim_violation(display->dev, "%02x came after a gap had ended its block", byte);
}

static void take_code(struct display *display, uint8_t byte)
{
	struct display_parser *parser = &display->parser;

	if (!is_code(byte)) {
		display->record.ignored++;
		take_start(display, byte);
		return;
	}
	if (sim_now() < parser->busy_until)
		sim_violation(display->dev, "command %c came before the last reply was over", byte);

	parser->phase = PHASE_PARAMETERS;
	parser->command = (enum display_command)(byte - '0');
	parser->count = 0;
	parser->partial = 0;
	parser->partial_len = 0;
	parser->incorrect = false;
	if (!parameters[parser->command])
		finish(display);
}

/* PWM values have two decimal digits, indicators one, and patterns two in hexadecimal. */
static void take_digit(struct display_parser *parser, uint8_t byte)
{
	bool indicator = parser->command == DISPLAY_SET_POINT ||
			 (parser->command == DISPLAY_BYTE && !parser->count);
	unsigned int base = parser->command == DISPLAY_PWM ? 10 : 16;
	unsigned int digit = base;

	if (byte >= '0' && byte <= '9')
		digit = byte - (unsigned int)'0';
	else if (byte >= 'A' && byte <= 'F')
		digit = byte - (unsigned int)'A' + 10;
	if (digit >= base) {
		parser->incorrect = true;
		return;
	}

	parser->partial = parser->partial * base + digit;
	if (++parser->partial_len < (indicator ? 1U : 2U))
		return;
	parser->values[parser->count++] = (uint8_t)parser->partial;
	parser->partial = 0;
	parser->partial_len = 0;
}

static void take_character(struct display *display, uint8_t byte)
{
	struct display_parser *parser = &display->parser;
	bool full = parser->count == DISPLAY_INDICATORS;

	if (byte != '.' && !full)
		parser->values[parser->count++] = display_glyph(byte);
	else if (byte == '.' && parser->count)
		parser->values[parser->count - 1] |= DISPLAY_POINT;

	if (full || (parser->count == DISPLAY_INDICATORS && !display->readings.text_waits))
		finish(display);
	if (full && byte != '.')
		take_start(display, byte);
}

/* The manual cancels a block that is too long. The byte that shows it to be so is lost. */
static void cancel_block(struct display *display)
{
	display->record.long_blocks++;
	display->parser.missed |= display->readings.long_block_void;
	finish(display);
}

static void take_parameter(struct display *display, uint8_t byte)
{
	struct display_parser *parser = &display->parser;
	bool waits = parser->command == DISPLAY_BLOCK && display->readings.block_waits;

	if (parser->command == DISPLAY_TEXT) {
		take_character(display, byte);
		return;
	}
	if (is_whole(parser)) {
		cancel_block(display);
		return;
	}

	if (display->switches.hex)
		parser->values[parser->count++] = byte;
	else
		take_digit(parser, byte);
	if (parser->incorrect || (is_whole(parser) && !waits))
		finish(display);
}

static bool in_command(const struct display_parser *parser)
{
	return parser->phase == PHASE_CODE || parser->phase == PHASE_PARAMETERS;
}

void display_receive(struct sim_device *dev, uint8_t byte)
{
	struct display *display = sim_priv(dev);
	struct display_parser *parser = &display->parser;
	uint64_t gap = display->readings.gap;

	if (in_command(parser) && sim_now() > parser->deadline)
		gap_passed(dev, &display->timer);

	switch (parser->phase) {
	case PHASE_BOOTING:
		display->record.ignored++;
		if (parser->restarted)
			sim_violation(dev, "%02x came after command 8, before the banner", byte);
		parser->restarted = false;
		break;
	case PHASE_IDLE:
		take_start(display, byte);
		break;
	case PHASE_CODE:
		take_code(display, byte);
		break;
	case PHASE_PARAMETERS:
		take_parameter(display, byte);
		break;
	}

	if (parser->phase == PHASE_BOOTING)
		return;
	sim_timer_stop(&display->timer);
	if (!in_command(parser))
		return;
	if (parser->phase == PHASE_PARAMETERS && is_block(parser))
		gap = display->readings.block_gap;
	parser->deadline = sim_now() + gap;
	sim_timer_start(dev, &display->timer, parser->deadline, gap_passed);
}
