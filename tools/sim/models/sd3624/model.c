// SPDX-License-Identifier: GPL-2.0
/* The SD3624 as the simulator sees it: options, power, the contact and what tests can read. */
#include <string.h>

#include "key.h"

#define DEFAULT_REST	SIM_MS
#define MAX_BOUNCES	1000

static const struct sim_option options[] = {
	{ "clock", NULL, "#", "the GPIO line of CLOCK" },
	{ "data", NULL, "#", "the GPIO line of DATA" },
	{ "switch", NULL, "#", "the GPIO line of the contact" },
	{ "switch-active", "low", "low|high", "the level of a pressed key" },
	{ "bounce-us", "300", "#", "the time between the edges of a bounce" },
	{ "min-hz", "128000", "#", "the slowest clock within a word; 0 for no limit" },
	{ "rest-us", NULL, "#", "the rest that drops a partial word: 1000, or none with min-hz=0" },
	{ "hold", "both", "both|falling", "the clock edges across which data must stand" },
	{ "latch", "43", "43|none", "whether pictures and colours wait for 43" },
	{ "chain", "yes", "yes|no", "whether a command other than 43 may end the data of 40" },
	{ "mode-pause", "before-43", "before-43|after-43", "where the pause of SetMode lies" },
	{ "frame", "low-first", "low-first|high-first", "the nibble order of 47 7F FF" },
	{ "dim-below", "10", "#", "colour values under this are for single colours" },
	{ "levels", "unknown", "unknown|even", "the levels of 41; unknown makes it a violation" },
	{ "segment1", "upper", "upper|lower", "where the first colour of 48 shows" },
	{ "after-48", "both", "both|segment1", "what 42 sets once 48 has been sent" },
	{ "junk", "no", "no|yes", "whether the RAM holds junk at power-up" },
	{ "answer", "yes", "yes|no", "whether the key answers 44 and 45" },
	{ "answer-hz", "128000", "#", "the clock of an answer" },
	{ "answer-delay-us", "50", "#", "the time from the command to its answer" },
	{ "resistors", "no", "no|yes", "whether the lines bear a host that lets go of them late" },
	{ "answer-end", "cr", "cr|none", "none makes an answer that is cut short" },
	{ "id", "SD3624", NULL, "the answer to 44" },
	{ "serial", "244400001", "#", "the answer to 45, as YYWW#####" },
	{ "serial-order", "big", "big|little", "its byte order" },
	{ 0 }
};

static void drive_contact(const struct key *key, bool closed)
{
	if (key->switch_line < 0)
		return;
	if (key->settings.active_high)
		sim_gpio_drive((unsigned int)key->switch_line, closed);
	else
		sim_gpio_drive((unsigned int)key->switch_line, closed ? 0 : SIM_GPIO_FLOAT);
}

static void bounce(struct sim_device *dev, struct sim_timer *timer)
{
	struct key *key = sim_priv(dev);

	drive_contact(key, key->pressed != (key->bounces_left & 1));
	if (key->bounces_left-- > 0)
		sim_timer_start(dev, timer, sim_now() + key->settings.bounce, bounce);
}

static int move_contact(struct sim_device *dev, bool pressed, const char *count, FILE *out)
{
	struct key *key = sim_priv(dev);
	long bounces = 0;

	if (key->switch_line < 0)
		return sim_error(out, "the contact is not wired: add the key with switch=LINE");
	if (count && !sim_parse_number(count, 0, MAX_BOUNCES, &bounces))
		return sim_error(out, "BOUNCES must be from 0 to %d", MAX_BOUNCES);

	key->pressed = pressed;
	key->record.last_event = sim_now();
	/* The contact needs no power, but the timer that bounces it does. */
	key->bounces_left = sim_powered(dev) ? 2 * bounces : 0;
	sim_timer_stop(&key->bounce_timer);
	bounce(dev, &key->bounce_timer);
	return 0;
}

static int press(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return move_contact(dev, true, argc ? argv[0] : NULL, out);
}

static int release(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	return move_contact(dev, false, argc ? argv[0] : NULL, out);
}

static int watch(struct sim_device *dev, int argc, char **argv, FILE *out)
{
	struct key *key = sim_priv(dev);

	(void)argc;
	(void)argv;
	(void)out;
	memcpy(key->record.ever_set, key->chip.shown, KEY_RAM_USED);
	return 0;
}

static const struct sim_command commands[] = {
	{ "press", "[BOUNCES]", 0, 1, press },
	{ "release", "[BOUNCES]", 0, 1, release },
	{ "watch", "", 0, 0, watch },
	{ 0 }
};

static int check_options(struct sim_device *dev, FILE *out)
{
	static const struct {
		const char *name;
		long min;
		long max;
	} ranges[] = {
		{ "clock", 0, SIM_GPIO_LINES - 1 },
		{ "data", 0, SIM_GPIO_LINES - 1 },
		{ "switch", 0, SIM_GPIO_LINES - 1 },
		{ "bounce-us", 1, 1000000 },
		{ "min-hz", 0, 128000 },
		{ "rest-us", 10, 60000000 },
		{ "dim-below", 0, KEY_COLOUR_MAX },
		{ "answer-hz", 100, 4000000 },
		{ "answer-delay-us", 1, 1000000 },
		{ "serial", 0, UINT32_MAX },
	};

	for (size_t i = 0; i < SIM_COUNT(ranges); i++) {
		int err = sim_option_within(dev, out, ranges[i].name, ranges[i].min, ranges[i].max);

		if (err)
			return err;
	}
	if (strlen(sim_option(dev, "id")) >= KEY_ANSWER_MAX)
		return sim_error(out, "id has room for %d characters", KEY_ANSWER_MAX - 1);
	return 0;
}

static int connect_lines(struct sim_device *dev, FILE *out)
{
	long contact = sim_option_number(dev, "switch");
	long clock = sim_option_number(dev, "clock");
	long data = sim_option_number(dev, "data");
	bool on_gpio = sim_bus(dev) == SIM_BUS_NONE && clock >= 0 && data >= 0 && clock != data;
	bool on_spi = sim_bus(dev) == SIM_BUS_SPI && clock < 0 && data < 0;
	struct key *key = sim_priv(dev);

	if (key->dev) {
		if (clock != key->clock_line || data != key->data_line ||
		    contact != key->switch_line)
			return sim_error(out, "to move a key's lines, remove it and add it again");
		return 0;
	}
	if (!on_gpio && !on_spi)
		return sim_error(out, "a key needs two lines as clock= and data=, or spi= and cs=");

	key->dev = dev;
	key->clock_line = clock;
	key->data_line = data;
	key->switch_line = contact;
	key->junk = (uint32_t)data;
	if (on_gpio) {
		sim_gpio_watch(dev, (unsigned int)clock);
		sim_gpio_watch(dev, (unsigned int)data);
	}
	return 0;
}

static void read_answers(struct sim_device *dev, struct key_answer *id, struct key_answer *serial)
{
	uint32_t number = (uint32_t)sim_option_number(dev, "serial");
	bool little = sim_option_is(dev, "serial-order", "little");

	id->len = strlen(sim_option(dev, "id"));
	memcpy(id->bytes, sim_option(dev, "id"), id->len);
	serial->len = sizeof(number);
	for (unsigned int i = 0; i < sizeof(number); i++)
		serial->bytes[little ? i : 3 - i] = (uint8_t)(number >> 8 * i);

	if (sim_option_is(dev, "answer-end", "cr")) {
		id->bytes[id->len++] = '\r';
		serial->bytes[serial->len++] = '\r';
	}
}

static void read_settings(struct sim_device *dev, struct key_settings *settings)
{
	uint64_t min_hz = (uint64_t)sim_option_number(dev, "min-hz");
	long rest = sim_option_number(dev, "rest-us");

	settings->max_period = min_hz ? (SIM_S + min_hz - 1) / min_hz : UINT64_MAX;
	if (rest >= 0)
		settings->rest = (uint64_t)rest * SIM_US;
	else
		settings->rest = min_hz ? DEFAULT_REST : UINT64_MAX;
	if (min_hz && settings->rest < settings->max_period)
		settings->rest = settings->max_period;

	settings->bounce = (uint64_t)sim_option_number(dev, "bounce-us") * SIM_US;
	settings->answer_delay = (uint32_t)sim_option_number(dev, "answer-delay-us") * 1000;
	settings->answer_period = (uint32_t)(SIM_S / (uint64_t)sim_option_number(dev, "answer-hz"));
	settings->dim_below = (uint8_t)sim_option_number(dev, "dim-below");
	settings->answer = sim_option_is(dev, "answer", "yes");
	settings->resistors = sim_option_is(dev, "resistors", "yes");
	settings->hold_both = sim_option_is(dev, "hold", "both");
	settings->latch = sim_option_is(dev, "latch", "43");
	settings->chain = sim_option_is(dev, "chain", "yes");
	settings->mode_pause = sim_option_is(dev, "mode-pause", "before-43");
	settings->frame_high_first = sim_option_is(dev, "frame", "high-first");
	settings->active_high = sim_option_is(dev, "switch-active", "high");
	settings->levels_known = sim_option_is(dev, "levels", "even");
	settings->lower_first = sim_option_is(dev, "segment1", "lower");
	settings->stays_split = sim_option_is(dev, "after-48", "segment1");
	read_answers(dev, &settings->answers[0], &settings->answers[1]);
}

static int configure(struct sim_device *dev, FILE *out)
{
	struct key *key = sim_priv(dev);
	int err = check_options(dev, out);

	if (!err)
		err = connect_lines(dev, out);
	if (err)
		return err;

	read_settings(dev, &key->settings);
	key_lay_answers(key, sim_powered(dev));
	drive_contact(key, key->pressed);
	return 0;
}

static void destroy(struct sim_device *dev)
{
	struct key *key = sim_priv(dev);

	if (!key->dev)
		return;
	key_lay_answers(key, false);
	if (key->switch_line >= 0)
		sim_gpio_drive((unsigned int)key->switch_line, SIM_GPIO_FLOAT);
}

static void power(struct sim_device *dev, bool on)
{
	struct key *key = sim_priv(dev);

	key_wire_reset(key);
	key_reset(key, on && sim_option_is(dev, "junk", "yes"));
	if (!on)
		key->chip.mode = 0;
	key_lay_answers(key, on);
	drive_contact(key, key->pressed);
}

static void light_state(const struct key_light *light, struct sim_state *state)
{
	static const char *const names[] = { "upper", "lower" };

	for (size_t i = 0; i < SIM_COUNT(names); i++)
		sim_state(state, names[i], "%u %u %u", light->rgb[i][0], light->rgb[i][1],
			  light->rgb[i][2]);
	sim_state(state, "colour_command", "%x", light->command);
	sim_state(state, "levels", "%d %d %d", light->levels >> 4, light->levels >> 2 & 0x3,
		  light->levels & 0x3);
}

static void record_state(const struct key_record *record, struct sim_state *state)
{
	static const char *const names[SIM_COUNT(record->commands)] = {
		"count_40", "count_41", "count_42", "count_43", "count_44", "count_45", NULL,
		"count_47", "count_48",
	};

	for (size_t i = 0; i < SIM_COUNT(names); i++)
		if (names[i])
			sim_state_number(state, names[i], record->commands[i]);
	sim_state_number(state, "modes", record->modes);
	sim_state_number(state, "frames", record->frames);
	sim_state_number(state, "updates", record->updates);
	sim_state_number(state, "colour_changes", record->colour_changes);
	sim_state_number(state, "last_update_ns", record->last_update);
	sim_state_number(state, "last_event_ns", record->last_event);
	sim_state_number(state, "sequence_start_ns", record->sequence_start);
	sim_state_number(state, "sequence_end_ns", record->sequence_end);
	sim_state_number(state, "sequence_bytes", record->sequence_bytes);
	sim_state_hex(state, "ever_set", record->ever_set, KEY_RAM_USED);
}

static void report(struct sim_device *dev, struct sim_state *state)
{
	const struct key *key = sim_priv(dev);
	const struct key_chip *chip = &key->chip;
	const struct key_wire *wire = &key->wire;

	sim_state_hex(state, "ram", chip->shown, KEY_RAM_USED);
	light_state(&chip->shown_light, state);
	sim_state_number(state, "positive", !!(chip->mode & KEY_MODE_POSITIVE));
	sim_state_number(state, "display", !!(chip->mode & KEY_MODE_DISPLAY));
	sim_state_number(state, "backlight", !!(chip->mode & KEY_MODE_BACKLIGHT));
	sim_state_number(state, "group", chip->mode & KEY_MODE_GROUP);
	sim_state_number(state, "pressed", key->pressed);
	sim_state_number(state, "idle", wire->clock && wire->data && !wire->bits &&
			 chip->expect == EXPECT_COMMAND);
	sim_state_number(state, "clock_hz", wire->word_time ? 7 * SIM_S / wire->word_time : 0);
	record_state(&key->record, state);
}

static const struct sim_model sd3624 = {
	.type = "sd3624",
	.size = sizeof(struct key),
	.options = options,
	.commands = commands,
	.configure = configure,
	.destroy = destroy,
	.power = power,
	.state = report,
	.draw = key_draw,
	.portrait = key_portrait,
	.spi_transfer = key_spi_transfer,
	.gpio_change = key_gpio_change,
};

SIM_MODEL(sd3624)
