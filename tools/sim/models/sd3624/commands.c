// SPDX-License-Identifier: GPL-2.0
/* The SD3624's command set ("Befehle"), one word at a time. */
#include <string.h>

#include "key.h"

#define POWER_UP_PAUSE	(10 * SIM_MS)
#define END_PAUSE	(50 * SIM_US)
#define MODE_PAUSE	(2 * SIM_US)

#define COMMAND_BIT	0x40
#define EXTENSION_NOOP	0x00
#define EXTENSION_MODE	0x01
#define EXTENSION_FRAME	0x7f
#define FRAME_MARK	0xff

static void go_deaf(struct key *key, uint64_t until, const char *after)
{
	key->chip.deaf_until = until;
	key->chip.deaf_after = after;
}

void key_reset(struct key *key, bool junk)
{
	struct key_chip *chip = &key->chip;

	memset(chip, 0, sizeof(*chip));
	chip->mode = KEY_MODE_DISPLAY | KEY_MODE_BACKLIGHT | KEY_MODE_POSITIVE;
	for (size_t i = 0; junk && i < KEY_RAM_SIZE; i++) {
		key->junk = key->junk * 1664525 + 1013904223;
		chip->ram[i] = (uint8_t)(key->junk >> 28);
	}
	memcpy(chip->shown, chip->ram, KEY_RAM_USED);
	go_deaf(key, sim_now() + POWER_UP_PAUSE, "power-up");
}

static void show(struct key *key, uint64_t when)
{
	struct key_record *record = &key->record;
	struct key_chip *chip = &key->chip;

	if (memcmp(chip->shown_light.rgb, chip->light.rgb, sizeof(chip->light.rgb)) != 0)
		record->colour_changes++;
	chip->shown_light = chip->light;

	if (memcmp(chip->shown, chip->ram, KEY_RAM_USED) == 0)
		return;
	memcpy(chip->shown, chip->ram, KEY_RAM_USED);
	for (size_t i = 0; i < KEY_RAM_USED; i++)
		record->ever_set[i] |= chip->shown[i];
	record->updates++;
	record->last_update = when;
}

static void end_sequence(struct key *key, uint64_t when)
{
	struct key_chip *chip = &key->chip;

	show(key, when);
	key->record.sequence_start = chip->sequence_start;
	key->record.sequence_end = when;
	key->record.sequence_bytes = chip->sequence_bytes;
	chip->sequence_bytes = 0;
	go_deaf(key, when + END_PAUSE, "43");
}

static void take_command(struct key *key, uint8_t word, uint64_t when)
{
	struct key_chip *chip = &key->chip;

	chip->expect = EXPECT_COMMAND;
	chip->command = word;
	chip->count = 0;

	switch (word) {
	case KEY_WRITE:
	case KEY_COLOUR:
	case KEY_RGB:
	case KEY_SEGMENTS:
		chip->expect = EXPECT_ARGUMENT;
		break;
	case KEY_EXTENDED:
		chip->expect = EXPECT_EXTENSION;
		break;
	case KEY_END:
		end_sequence(key, when);
		break;
	case KEY_READ_ID:
	case KEY_READ_SERIAL:
		key_begin_answer(key, word, when);
		break;
	default:
		sim_violation(key->dev, "%02x is no command", word);
		return;
	}
	key->record.commands[word - KEY_WRITE]++;
}

static void set_address(struct key *key)
{
	struct key_chip *chip = &key->chip;
	const uint8_t *args = chip->args;

	if (args[0] > 0x1 || args[1] > 0xf || args[2] > 0xf)
		sim_violation(key->dev, "%02x %02x %02x is no address", args[0], args[1], args[2]);
	chip->address = (args[0] & 0x1U) << 8 | (args[1] & 0xfU) << 4 | (args[2] & 0xfU);
	chip->count = 0;
	chip->expect = EXPECT_NIBBLE;
}

/* The datasheet names the four levels and gives no figures: these are even steps. */
static void set_levels(struct key *key, uint8_t levels)
{
	struct key_light *light = &key->chip.light;

	if (levels > 0x3f)
		sim_violation(key->dev, "colour %02x has more than six bits", levels);
	if (!key->settings.levels_known)
		sim_violation(key->dev, "nothing says how bright the levels of 41 are");
	light->levels = levels & 0x3f;
	for (int i = 0; i < 3; i++) {
		light->rgb[0][i] = (uint8_t)((levels >> (4 - 2 * i) & 0x3) * KEY_COLOUR_MAX / 3);
		light->rgb[1][i] = light->rgb[0][i];
	}
}

/* @segment is 0 for the datasheet's segment 1. */
static void set_segment(struct key *key, int segment, const uint8_t *rgb)
{
	bool dim = false;
	int lit = 0;

	for (int i = 0; i < 3; i++) {
		lit += rgb[i] != 0;
		dim |= rgb[i] && rgb[i] < key->settings.dim_below;
	}
	if (dim && lit > 1)
		sim_violation(key->dev, "colour %u %u %u mixes a value meant for single colours",
			      rgb[0], rgb[1], rgb[2]);
	memcpy(key->chip.light.rgb[segment ^ key->settings.lower_first], rgb, 3);
}

static void take_argument(struct key *key, uint8_t word)
{
	struct key_chip *chip = &key->chip;
	const uint8_t *args = chip->args;

	chip->args[chip->count++] = word;

	if (chip->command == KEY_WRITE) {
		if (chip->count == 3)
			set_address(key);
		return;
	}

	if (chip->command == KEY_COLOUR) {
		set_levels(key, word);
	} else if (chip->command == KEY_RGB && chip->count == 3) {
		set_segment(key, 0, args);
		if (!chip->light.split || !key->settings.stays_split)
			memcpy(chip->light.rgb[!key->settings.lower_first], args, 3);
	} else if (chip->count == sizeof(chip->args)) {
		set_segment(key, 0, args);
		set_segment(key, 1, args + 3);
		chip->light.split = true;
		if (args[6] || args[7] || args[8])
			sim_violation(key->dev, "the third segment of 48 is not 00 00 00");
	} else {
		return;
	}
	chip->light.command = chip->command;
	chip->expect = EXPECT_COMMAND;
}

/* A write has no count, so here alone bit 6 tells a command from data. */
static void take_nibble(struct key *key, uint8_t word, uint64_t when)
{
	struct key_chip *chip = &key->chip;

	if (word & COMMAND_BIT) {
		if (!chip->count)
			sim_violation(key->dev, "40 has an address but no data");
		else if (word != KEY_END && !key->settings.chain)
			sim_violation(key->dev, "%02x follows the data of 40 without 43", word);
		take_command(key, word, when);
		return;
	}

	if (word > 0xf)
		sim_violation(key->dev, "display data %02x has more than four bits", word);
	else if (chip->address == KEY_RAM_USED || (chip->address > KEY_RAM_USED && !chip->count))
		sim_violation(key->dev, "address %03x is past the display", chip->address);
	chip->ram[chip->address] = word & 0xf;
	chip->address = (chip->address + 1) % KEY_RAM_SIZE;
	chip->count++;
}

static void take_extension(struct key *key, uint8_t word)
{
	key->chip.expect = EXPECT_COMMAND;
	if (word == EXTENSION_MODE)
		key->chip.expect = EXPECT_MODE;
	else if (word == EXTENSION_FRAME)
		key->chip.expect = EXPECT_FRAME_MARK;
	else if (word != EXTENSION_NOOP)
		sim_violation(key->dev, "47 %02x is no command", word);
}

static void take_mode(struct key *key, uint8_t word, uint64_t when)
{
	struct key_chip *chip = &key->chip;

	if ((word & KEY_MODE_SET_GROUP) || !((word ^ chip->mode) & KEY_MODE_GROUP))
		chip->mode = word;
	chip->expect = EXPECT_COMMAND;
	key->record.modes++;
	if (key->settings.mode_pause)
		go_deaf(key, when + MODE_PAUSE, "SetMode");
}

static void take_frame_mark(struct key *key, uint8_t word)
{
	key->chip.expect = word == FRAME_MARK ? EXPECT_FRAME : EXPECT_COMMAND;
	if (word != FRAME_MARK)
		sim_violation(key->dev, "47 7f %02x is no command", word);
}

static void take_frame(struct key *key, uint8_t word)
{
	struct key_chip *chip = &key->chip;
	unsigned int swap = key->settings.frame_high_first;

	chip->ram[chip->count ^ swap] = word & 0xf;
	chip->ram[(chip->count + 1) ^ swap] = word >> 4;
	chip->count += 2;
	if (chip->count == KEY_RAM_SIZE) {
		chip->expect = EXPECT_COMMAND;
		key->record.frames++;
	}
}

void key_take_word(struct key *key, uint8_t word, uint64_t start, uint64_t end)
{
	struct key_chip *chip = &key->chip;

	if (start < chip->deaf_until) {
		sim_violation(key->dev, "%02x came %llu ns too soon after %s, and is lost", word,
			      (unsigned long long)(chip->deaf_until - start), chip->deaf_after);
		return;
	}
	if (!chip->sequence_bytes++)
		chip->sequence_start = start;

	switch (chip->expect) {
	case EXPECT_COMMAND:
		take_command(key, word, end);
		break;
	case EXPECT_ARGUMENT:
		take_argument(key, word);
		break;
	case EXPECT_NIBBLE:
		take_nibble(key, word, end);
		break;
	case EXPECT_EXTENSION:
		take_extension(key, word);
		break;
	case EXPECT_MODE:
		take_mode(key, word, end);
		break;
	case EXPECT_FRAME_MARK:
		take_frame_mark(key, word);
		break;
	case EXPECT_FRAME:
		take_frame(key, word);
		break;
	}

	if (!key->settings.latch)
		show(key, end);
}
