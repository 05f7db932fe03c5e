// SPDX-License-Identifier: GPL-2.0
/* The steps for the NKK kits. */

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "check/nkk.h"

#define START_MS	2500
#define BLACK		0x0000
#define WHITE		0xffff
#define RED		0xf800
#define PLAINLY_DIM	7

static long other_slot;

static bool is_rocker(void)
{
	return checked_store.info.kit == NKK_KIT_ROCKER;
}

/* In Braille, which has two by four dots a character. */
static void guide_picture(const struct picture *picture)
{
	static const uint8_t dots[] = { 0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80 };

	for (int y = 0; y < picture->height; y += 4) {
		char *line = xalloc(picture->width / 2 * 3 + 1, 1), *end = line;

		for (int x = 0; x < picture->width; x += 2) {
			unsigned int cell = 0;

			for (int i = 0; i < (int)COUNT(dots); i++)
				if (picture->pixels[(y + i / 2) * picture->width + x + i % 2].green)
					cell |= dots[i];
			end += sprintf(end, "\xe2%c%c", 0xa0 | cell >> 6, 0x80 | (cell & 0x3f));
		}
		guide("%s", line);
		free(line);
	}
}

static enum verdict rocker_bits(struct session *session)
{
	struct picture *picture = is_rocker() ? nkk_look(session, 0) : NULL;

	if (!picture)
		return skip(session, "That takes a rocker with a picture.");

	guide_picture(picture);
	free(picture);

	return question(session, "Does it show this picture, with the dots lit?");
}

static enum verdict releases(struct session *session)
{
	struct tally tally;

	if (!owner_acts(session, "Press and release each key.", &tally))
		return VERDICT_SKIPPED;

	return judge(session, tally.presses && tally.presses == tally.releases,
		     "Presses: %u. Releases: %u.", tally.presses, tally.releases);
}

static enum verdict selecting(struct session *session)
{
	if (!owner_gives(session, "Which other slot has a picture for switch 1?", 1,
			 checked_store.info.last_address, &other_slot))
		return skip(session, "That takes a second picture.");
	if (!nkk_select(session, other_slot))
		return VERDICT_FAILS;

	return question(session, "Does switch 1 show that picture?");
}

static enum verdict other_display(struct session *session)
{
	if (is_rocker() || !other_slot)
		return skip(session, "That takes two switches, and a second picture.");
	if (nkk_restart(&checked_store))
		return judge(session, false, "It did not restart.");

	device_write(&session->device, "playback", "0");
	if (!owner_acts(session, "Look at switch 2.", NULL))
		return VERDICT_SKIPPED;
	if (!nkk_select(session, other_slot))
		return VERDICT_FAILS;

	return question(session, "Has switch 2 kept its picture?");
}

static enum verdict no_block(struct session *session)
{
	struct nkk_attributes block = { .format = checked_store.info.display[0].format };
	long address;

	if (!owner_gives(session, "Which slot of switch 1 is the second frame of a loop?", 1,
			 checked_store.info.last_address, &address))
		return skip(session, "That takes a picture with no block.");

	block.address = address;
	if (!ioctl(checked_store.fd, NKK_IOC_READ_ATTRIBUTES, &block))
		return skip(session, "Slot %ld has a block.", address);
	if (!nkk_select(session, address))
		return VERDICT_FAILS;

	return question(session, "Does switch 1 show that frame?");
}

static bool can_draw(struct session *session)
{
	if (!(checked_store.info.features & NKK_FEATURE_DRAW)) {
		observe(session, "It is a rocker, or has refused a drawing command.");
		return false;
	}

	device_write(&session->device, "playback", "0");

	return true;
}

static bool write_at(struct session *session, int row, int column, const char *characters,
		     uint16_t colour)
{
	struct nkk_text text = {
		.row = row, .column = column, .length = strlen(characters), .foreground = colour,
	};

	memcpy(text.text, characters, text.length);

	return nkk_try(session, NKK_IOC_DRAW_TEXT, &text);
}

static bool fill_rows(struct session *session, int row, int count, uint16_t colour)
{
	struct nkk_fill fill = { .row = row, .count = count, .color = colour };

	return nkk_try(session, NKK_IOC_FILL_ROWS, &fill);
}

static bool clear(struct session *session)
{
	return fill_rows(session, 0, checked_store.info.display[0].height, BLACK);
}

static enum verdict drawing(struct session *session)
{
	if (!can_draw(session))
		return VERDICT_SKIPPED;
	if (!write_at(session, 0, 0, "Hi", WHITE))
		return VERDICT_FAILS;

	return question(session, "Does switch 1 say Hi, at the top left?");
}

static enum verdict drawing_colours(struct session *session)
{
	if (!can_draw(session))
		return VERDICT_SKIPPED;
	if (!write_at(session, 0, 0, "Red", RED))
		return VERDICT_FAILS;

	return question(session, "Is the word Red in red? If it is blue, change draw_rgb.");
}

static enum verdict whole_fill(struct session *session)
{
	if (!can_draw(session))
		return VERDICT_SKIPPED;

	return clear(session) ? question(session, "Is switch 1 all black?") : VERDICT_FAILS;
}

static enum verdict pitch(struct session *session)
{
	if (!can_draw(session))
		return VERDICT_SKIPPED;
	if (!write_at(session, 0, 0, "123456", WHITE) ||
	    !write_at(session, NKK_FONT_HEIGHT + 1, 5 * NKK_FONT_PITCH, "6", WHITE))
		return VERDICT_FAILS;

	return question(session, "Is the lower 6 exactly under the upper one?");
}

static enum verdict fill_order(struct session *session)
{
	if (!can_draw(session))
		return VERDICT_SKIPPED;
	if (!clear(session) || !fill_rows(session, 2, 30, WHITE))
		return VERDICT_FAILS;

	return question(session, "Is there a broad white band? If it is thin, change row_first.");
}

static enum verdict rocker_setup(struct session *session)
{
	struct nkk_setup setup;

	if (!is_rocker() || ioctl(checked_store.fd, NKK_IOC_READ_SETUP, &setup) ||
	    setup.brightness > PLAINLY_DIM)
		return skip(session, "That takes a rocker programmed with a brightness under 8.");
	if (nkk_restart(&checked_store))
		return judge(session, false, "It did not restart.");

	return question(session, "Is it dim, as its set-up's brightness of %u says?",
			setup.brightness);
}

static enum verdict timing(struct session *session)
{
	enum verdict verdict = restarts_within(session, START_MS);
	long timeouts = counter(session, "timeouts");
	struct nkk_setup setup;

	if (verdict != VERDICT_HOLDS || timeouts < 0)
		return verdict;

	/* While it plays, it is slowest to answer. */
	ioctl(checked_store.fd, NKK_IOC_READ_SETUP, &setup);

	return counter_stands(session, "timeouts", timeouts);
}

static const struct step steps[] = {
	{ "Pixels are BGR565", nkk_check_colours, false },
	{ "A rocker row has its left pixel in the top bit", rocker_bits, false },
	{ "A colour kit's releases", releases, true },
	{ "A reported address is raw or ASCII hex", nkk_check_addresses, true },
	{ "Pictures are selected by 2E", selecting, true },
	{ "Selecting for one switch leaves the other alone", other_display, false },
	{ "Selecting needs no attribute block", no_block, false },
	{ "A kit that takes a drawing colour can draw", drawing, true },
	{ "Drawing colours are BGR565", drawing_colours, false },
	{ "A whole display can be filled in both orders", whole_fill, true },
	{ "A character takes 8 pixels", pitch, false },
	{ "A fill gives its count of rows before its first row", fill_order, false },
	{ "The set-up block is in the colour table", rocker_setup, false },
	{ "A kit answers within", timing, true },
};

const struct checklist nkk_kit_checklist = {
	"nkk-kits.md", steps, COUNT(steps), nkk_check_prepare, nkk_check_finish
};
