// SPDX-License-Identifier: GPL-2.0
/* The Codisplay as the simulator sees it: options, power, and what tests can ask. */
#include <string.h>

#include "display.h"

#define MAX_REFUSALS	1000000

static const struct sim_option options[] = {
	{ "baud", "9600", "9600|19200|38400|57600", "SW1-1 and SW1-2, read at power-up" },
	{ "replies", "byte", "literal|byte", "SW1-3, read at power-up" },
	{ "mode", "hex", "hex|ascii", "SW1-4, read at power-up" },
	{ "digits", "6", "4|6", "SW1-5, read at power-up" },
	{ "initial", "blank", "blank|zeros", "SW1-6, read at power-up" },
	{ "boot-ms", "50", "#", "the time from power-up to the banner" },
	{ "delay-us", "0", "#", "the time from a command to its reply" },
	{ "gap-ms", "30", "#", "the gap that ends a command" },
	{ "block-gap-ms", "20", "#", "the gap that ends the block of command 4 or 5" },
	{ "terminator", "none", "none|cr|lf|crlf", "what follows a literal reply" },
	{ "form-by", "replies", "replies|mode", "the switch that picks words or single bytes" },
	{ "value-by", "replies", "replies|mode", "the switch that picks a decimal or raw PWM" },
	{ "pad", "yes", "yes|no", "whether a decimal PWM reply always has two digits" },
	{ "save-reply", "44", "44|4d", "the single byte for DONE" },
	{ "incorrect-reply", "57", "57|49", "the single byte for INCORRECT VALUE" },
	{ "text-end", "full", "full|gap", "whether command 5 waits for a sixth point" },
	{ "block-end", "gap", "gap|full", "whether command 4 goes on after its sixth byte" },
	{ "long-block", "cut", "cut|void", "what a seventh byte makes of such a block" },
	{ "quick", "miss", "miss|take", "a command that begins before the last reply is over" },
	{ "overlap", "byte", "byte|always|never", "the replies that a host need not wait for" },
	{ "endurance", "100000", "#", "the saves that the memory stands; one more is harm" },
	{ 0 }
};

static int refuse(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	static const char *const names[] = {
		[REPLY_ADDRESS] = "address",
		[REPLY_MISSING] = "missing",
		[REPLY_WRONG] = "wrong",
		[REPLY_INCORRECT] = "incorrect",
		[REPLY_NONE] = "silence",
	};
	struct display *display = sim_priv(dev);
	long count = 1;

	if (argc > 1 && !sim_parse_number(argv[1], 0, MAX_REFUSALS, &count))
		return sim_error(out, "COUNT must be from 0 to %d", MAX_REFUSALS);

	for (enum display_reply which = REPLY_ADDRESS; which <= REPLY_NONE; which++) {
		if (strcmp(argv[0], names[which]) == 0) {
			display->refusal = which;
			display->refusals = count;
			return 0;
		}
	}
	return sim_error(out, "%s is not address, missing, wrong, incorrect or silence", argv[0]);
}

static uint64_t oldest_change(const struct display_record *record, uint64_t count)
{
	return record->changes > count ? record->changes - count : 0;
}

static int history(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	const struct display *display = sim_priv(dev);
	const struct display_record *record = &display->record;
	long count = 32;

	if (argc && !sim_parse_number(argv[0], 1, DISPLAY_HISTORY, &count))
		return sim_error(out, "COUNT must be from 1 to %d", DISPLAY_HISTORY);

	for (uint64_t i = oldest_change(record, (uint64_t)count); i < record->changes; i++) {
		const struct display_change *change = &record->history[i % DISPLAY_HISTORY];

		fprintf(out, "%llu ", (unsigned long long)change->when);
		sim_print_hex(out, change->segments, DISPLAY_INDICATORS);
		fputc('\n', out);
	}
	return 0;
}

/* Prints when the display last changed to a pattern that begins so, or 0. */
static int shown(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	const struct display *display = sim_priv(dev);
	const struct display_record *record = &display->record;
	uint8_t wanted[DISPLAY_INDICATORS];
	uint64_t when = 0;
	size_t len = 0;

	for (int i = 0; i < argc; i++) {
		long more = sim_parse_hex(argv[i], wanted + len, sizeof(wanted) - len);

		if (more <= 0)
			return sim_error(out, "a pattern is one to six bytes in hexadecimal");
		len += (size_t)more;
	}

	for (uint64_t i = record->changes; !when && i-- > oldest_change(record, DISPLAY_HISTORY);) {
		const struct display_change *change = &record->history[i % DISPLAY_HISTORY];

		if (memcmp(change->segments, wanted, len) == 0)
			when = change->when;
	}
	fprintf(out, "%llu\n", (unsigned long long)when);
	return 0;
}

static const struct sim_command commands[] = {
	{ "refuse", "address|missing|wrong|incorrect|silence [COUNT]", 1, 2, refuse },
	{ "history", "[COUNT]", 0, 1, history },
	{ "shown", "HEX...", 1, DISPLAY_INDICATORS, shown },
	{ 0 }
};

static const char *terminator(const struct sim_device *dev)
{
	if (sim_option_is(dev, "terminator", "crlf"))
		return "\r\n";
	if (sim_option_is(dev, "terminator", "cr"))
		return "\r";
	return sim_option_is(dev, "terminator", "lf") ? "\n" : "";
}

static int configure(struct sim_device *dev, FILE *out)
{
	static const char *const numbers[] = {
		"boot-ms", "delay-us", "gap-ms", "block-gap-ms", "endurance",
	};
	struct display *display = sim_priv(dev);

	if (sim_bus(dev) != SIM_BUS_SERIAL)
		return sim_error(out, "a Codisplay needs uart=, pty= or tty=");
	for (size_t i = 0; i < SIM_COUNT(numbers); i++) {
		int err = sim_option_within(dev, out, numbers[i], 0, 10000000);

		if (err)
			return err;
	}

	if (!display->dev)
		display->saved_pwm = DISPLAY_PWM_FACTORY;
	display->dev = dev;
	display->readings = (struct display_readings){
		.gap = (uint64_t)sim_option_number(dev, "gap-ms") * SIM_MS,
		.block_gap = (uint64_t)sim_option_number(dev, "block-gap-ms") * SIM_MS,
		.delay = (uint64_t)sim_option_number(dev, "delay-us") * SIM_US,
		.endurance = (uint64_t)sim_option_number(dev, "endurance"),
		.terminator = terminator(dev),
		.save_reply = sim_option_is(dev, "save-reply", "44") ? 0x44 : 0x4d,
		.incorrect_reply = sim_option_is(dev, "incorrect-reply", "57") ? 0x57 : 0x49,
		.form_by_mode = sim_option_is(dev, "form-by", "mode"),
		.value_by_mode = sim_option_is(dev, "value-by", "mode"),
		.pad = sim_option_is(dev, "pad", "yes"),
		.text_waits = sim_option_is(dev, "text-end", "gap"),
		.block_waits = sim_option_is(dev, "block-end", "gap"),
		.long_block_void = sim_option_is(dev, "long-block", "void"),
		.misses_quick = sim_option_is(dev, "quick", "miss"),
		.overlap = {
			!sim_option_is(dev, "overlap", "never"),
			sim_option_is(dev, "overlap", "always"),
		},
	};
	return 0;
}

static void power(struct sim_device *dev, bool on)
{
	struct display *display = sim_priv(dev);

	if (on) {
		display_boot(display, false);
		return;
	}
	display->parser.phase = PHASE_BOOTING;
	display->pwm = 0;
	memset(display->segments, 0, DISPLAY_INDICATORS);
	display_note_change(display);
}

static void report(struct sim_device *dev, struct sim_state *state)
{
	const struct display *display = sim_priv(dev);
	const struct display_record *record = &display->record;
	const struct display_switches *switches = &display->switches;
	uint64_t total = 0;

	sim_state_hex(state, "segments", display->segments, DISPLAY_INDICATORS);
	sim_state_number(state, "pwm", display->pwm);
	sim_state_number(state, "saved_pwm", display->saved_pwm);
	sim_state_number(state, "saves", record->saves);
	sim_state_number(state, "ready", display->parser.phase != PHASE_BOOTING);
	sim_state(state, "switches", "%u %s %s %d", switches->baud, switches->hex ? "hex" : "ascii",
		  switches->literal ? "literal" : "byte", switches->digits);

	for (int i = 0; i < DISPLAY_COMMANDS; i++) {
		char name[] = "count_0";

		name[strlen(name) - 1] = (char)('0' + i);
		sim_state_number(state, name, record->commands[i]);
		total += record->commands[i];
	}
	sim_state_number(state, "commands", total);
	sim_state_number(state, "ignored", record->ignored);
	sim_state_number(state, "missed", record->missed);
	sim_state_number(state, "long_blocks", record->long_blocks);
	sim_state_number(state, "errors", record->errors);
	sim_state_number(state, "banners", record->banners);
	sim_state_number(state, "updates", record->updates);
	sim_state_number(state, "changes", record->changes);
	sim_state_number(state, "last_update_ns", record->last_update);
}

static const struct sim_model codisplay = {
	.type = "codisplay",
	.size = sizeof(struct display),
	.options = options,
	.commands = commands,
	.configure = configure,
	.power = power,
	.state = report,
	.draw = display_draw,
	.portrait = display_portrait,
	.serial_receive = display_receive,
};

SIM_MODEL(codisplay)
