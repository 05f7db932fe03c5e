// SPDX-License-Identifier: GPL-2.0
/* The steps for the NKK kits. */

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "check/nkk.h"

#define START_MS	2500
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

static enum verdict draw_and_ask(struct session *session, const char *characters, uint16_t colour,
				 const char *asked)
{
	struct nkk_text text = { .length = strlen(characters), .foreground = colour };

	if (!(checked_store.info.features & NKK_FEATURE_DRAW))
		return skip(session, "The driver does not let this kit and firmware draw.");

	memcpy(text.text, characters, text.length);
	device_write(&session->device, "playback", "0");
	if (!nkk_try(session, NKK_IOC_DRAW_TEXT, &text))
		return VERDICT_FAILS;

	return question(session, "%s", asked);
}

static enum verdict drawing(struct session *session)
{
	return draw_and_ask(session, "Hi", WHITE, "Does switch 1 say Hi, at the top left?");
}

static enum verdict drawing_colours(struct session *session)
{
	return draw_and_ask(session, "123456", RED, "Does it now say 123456, whole and in red?");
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
	{ "Pictures are selected by 2D", selecting, true },
	{ "2D cannot leave one display alone", other_display, false },
	{ "Selecting needs no attribute block", no_block, false },
	{ "Firmware 1.12 is the first that draws", drawing, true },
	{ "The drawing commands' colours", drawing_colours, false },
	{ "The set-up block is in the colour table", rocker_setup, false },
	{ "A kit answers within", timing, true },
};

const struct checklist nkk_kit_checklist = {
	"nkk-kits.md", steps, COUNT(steps), nkk_check_prepare, nkk_check_finish
};
