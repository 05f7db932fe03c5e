// SPDX-License-Identifier: GPL-2.0
/* The commands of section 7, and the drawing commands of later firmware. */
#include "kit.h"

#define ERASED		0xff
#define CELL_HEIGHT	10
#define CELL_PITCH	8	/* 7 and a gap, so that 12 characters span 96 pixels */

static uint8_t subcode(const struct nkk *nkk)
{
	return (uint8_t)nkk->x.command->code[1];
}

static bool is_picture_address(uint16_t address)
{
	return address >= 1 && address <= KIT_LAST_ADDRESS;
}

static bool is_s02l2(const struct nkk *nkk)
{
	return sim_option_is(nkk->dev, "controller", "s02l2");
}

static bool has_new_firmware(struct nkk *nkk)
{
	if (sim_option_is(nkk->dev, "firmware", "auto"))
		return is_s02l2(nkk);
	return sim_option_is(nkk->dev, "firmware", "new");
}

static bool draws(struct nkk *nkk)
{
	if (sim_option_is(nkk->dev, "draws", "auto"))
		return has_new_firmware(nkk);
	return sim_option_is(nkk->dev, "draws", "yes");
}

static enum nkk_result query(struct nkk *nkk)
{
	const char *name = sim_option(nkk->dev, "name");

	if (!name)
		name = is_s02l2(nkk) ? "S02L2" : "S02L1";
	sim_serial_send(nkk->dev, &to_kit(nkk)->saved_code, 1);
	sim_serial_send(nkk->dev, name, KIT_NAME_LEN);
	sim_serial_send(nkk->dev, has_new_firmware(nkk) ? "1C" : "10", 2);
	return NKK_DONE;
}

static enum nkk_result set_brightness(struct nkk *nkk)
{
	if (nkk->x.args[0] > NKK_BRIGHTEST)
		return nkk_refuse(nkk, "brightness", nkk->x.args[0]);
	to_kit(nkk)->brightness = nkk->x.args[0];
	return NKK_DONE;
}

static enum nkk_result set_kit_code(struct nkk *nkk)
{
	struct kit *kit = to_kit(nkk);
	uint8_t code = nkk->x.args[0];

	if (code >= KIT_CODES) {
		sim_violation(nkk->dev, "there is no kit code %02x", code);
		code = KIT_CODE_FF;
	}
	if (code != kit->fitted_code)
		sim_harm(nkk->dev, "kit code %02x saved for the panels of kit %02x", code,
			 kit->fitted_code);
	kit->saved_code = code;
	kit->code_writes++;
	return NKK_DONE;
}

/* The manual has only 2D, but both public programs for the S02L2 use 2E. */
static bool has_2e(struct nkk *nkk)
{
	if (sim_option_is(nkk->dev, "select-id", "auto"))
		return is_s02l2(nkk);
	return sim_option_is(nkk->dev, "select-id", "2e");
}

static bool has_2d(struct nkk *nkk)
{
	return !sim_option_is(nkk->dev, "select-id", "2e");
}

static enum nkk_result select_addresses(struct nkk *nkk)
{
	const uint16_t addresses[] = { nkk_be16(nkk->x.args), nkk_be16(nkk->x.args + 2) };

	for (int sw = 0; sw < NKK_SWITCHES; sw++)
		if (!is_picture_address(addresses[sw]))
			return nkk_refuse(nkk, "address", addresses[sw]);
	for (int sw = 0; sw < NKK_SWITCHES; sw++)
		if (sw < nkk->switches)
			kit_select(nkk, sw, addresses[sw]);
	return NKK_DONE;
}

static enum nkk_result select_both(struct nkk *nkk)
{
	const struct kit_screen *screens = to_kit(nkk)->screens;
	const int panel = subcode(nkk) - KIT_FIRST_IDENTIFIER;
	const bool first = panel == screens[0].panel;
	const bool second = panel == screens[1].panel;

	if (!first && !second)
		return nkk_refuse(nkk, "identifier", subcode(nkk));
	if (sim_option_is(nkk->dev, "select-id", first ? "switch2" : "switch1") && first != second)
		return NKK_REFUSED;
	return nkk_expect(nkk, 4, NULL, select_addresses);
}

static enum nkk_result select_one(struct nkk *nkk)
{
	const uint16_t address = nkk_be16(nkk->x.args);
	const int sw = subcode(nkk) - 0x31;

	if (sw >= nkk->switches)
		return nkk_refuse(nkk, "switch", subcode(nkk));
	if (!is_picture_address(address))
		return nkk_refuse(nkk, "address", address);
	kit_select(nkk, sw, address);
	return NKK_DONE;
}

static enum nkk_result erased(struct nkk *nkk)
{
	nkk_store_erase(&nkk->store);
	to_kit(nkk)->erases++;
	return NKK_DONE;
}

static enum nkk_result erase_flash(struct nkk *nkk)
{
	return nkk_work(nkk, (uint64_t)sim_option_number(nkk->dev, "erase-ms") * SIM_MS, erased);
}

/* NOR flash can only clear bits. Writing what a cell holds already changes nothing. */
static void program(struct nkk *nkk, size_t offset, uint8_t byte)
{
	struct nkk_exchange *x = &nkk->x;
	const uint8_t old = nkk_store_get(&nkk->store, x->bank, x->address, offset);

	if (old != ERASED && old != byte && !x->complained) {
		x->complained = true;
		sim_harm(nkk->dev, "%s slot %04x written over without an erase",
			 nkk->store.banks[x->bank].name, x->address);
	}
	nkk_store_set(&nkk->store, x->bank, x->address, offset, old & byte);
}

/* Finds the slot that the identifier and the address name. */
static bool find_slot(struct nkk *nkk)
{
	const bool picture = nkk->x.command->code[0] <= 0x29;
	struct nkk_exchange *x = &nkk->x;

	x->address = nkk_be16(x->args);
	x->bank = subcode(nkk) - KIT_FIRST_IDENTIFIER;
	if (!picture)
		x->bank = x->bank == KIT_ROCKER ? KIT_ROCKER_ATTRIBUTES : KIT_ATTRIBUTES;
	return x->address >= nkk->store.banks[x->bank].first && x->address <= KIT_LAST_ADDRESS;
}

static enum nkk_result download_picture(struct nkk *nkk)
{
	if (!find_slot(nkk))
		return nkk_refuse(nkk, "address", nkk->x.address);
	nkk->counts.downloads++;
	return nkk_expect(nkk, nkk->store.banks[nkk->x.bank].size, program, nkk_nothing_more);
}

static void program_block(struct nkk *nkk, size_t offset, uint8_t byte)
{
	nkk->x.args[offset + 2] = byte;
	program(nkk, offset + 2, byte);
}

/* The firmware stores any block; one outside the manual's ranges would misbehave later. */
static enum nkk_result check_block(struct nkk *nkk)
{
	static const uint8_t address_fields[] = { 2, 6, 8, 10, 12 };
	const uint8_t *block = nkk->x.args;

	if (!nkk->x.address && nkk->x.bank == KIT_ATTRIBUTES) {
		if (!is_picture_address(nkk_be16(block + 2)) || block[4] > NKK_BRIGHTEST)
			sim_violation(nkk->dev, "set-up with address %04x and brightness %02x",
				      nkk_be16(block + 2), block[4]);
		return NKK_DONE;
	}
	for (size_t i = 0; i < SIM_COUNT(address_fields); i++)
		if (nkk_be16(block + address_fields[i]) > KIT_LAST_ADDRESS)
			sim_violation(nkk->dev, "attribute block %04x holds the address %04x",
				      nkk->x.address, nkk_be16(block + address_fields[i]));
	return NKK_DONE;
}

static enum nkk_result download_block(struct nkk *nkk)
{
	if (!find_slot(nkk))
		return nkk_refuse(nkk, "address", nkk->x.address);
	nkk->counts.downloads++;
	program(nkk, 0, nkk->x.args[0]);
	program(nkk, 1, nkk->x.args[1]);
	return nkk_expect(nkk, KIT_BLOCK_SIZE - 2, program_block, check_block);
}

static enum nkk_result upload(struct nkk *nkk)
{
	if (!find_slot(nkk))
		return nkk_refuse(nkk, "address", nkk->x.address);
	return nkk_upload(nkk, nkk->x.bank, nkk->x.address);
}

static void plot(struct kit *kit, struct kit_screen *screen, int x, int y, uint16_t colour)
{
	if (x >= screen->width || y >= screen->height)
		return;
	if (kit->nkk.rocker)
		colour = colour ? 0xffff : 0;
	else if (kit->rgb_colours)
		colour = (uint16_t)(colour << 11 | (colour & 0x07e0) | colour >> 11);
	screen->pixels[y][x] = colour;
}

static enum nkk_result draw_text(struct nkk *nkk)
{
	struct kit *kit = to_kit(nkk);
	struct kit_screen *screen = &kit->screens[subcode(nkk) - 0x51];
	const int count = nkk->x.args[0], row = nkk->x.args[1], column = nkk->x.args[2];

	for (int i = 0; i < count; i++) {
		const char c = (char)nkk->x.args[3 + i];

		screen->text[i] = (char)(c >= ' ' && c <= '~' ? c : '?');
		for (int y = 0; y < CELL_HEIGHT; y++) {
			const int bits = sim_font_row(c, y - 1) << 2;

			for (int x = 0; x < CELL_PITCH; x++)
				plot(kit, screen, column + i * CELL_PITCH + x, row + y,
				     bits & 0x80 >> x ? kit->foreground : kit->background);
		}
	}
	screen->text[count] = '\0';
	return NKK_DONE;
}

static enum nkk_result write_text(struct nkk *nkk)
{
	const int sw = subcode(nkk) - 0x51;
	const struct kit_screen *screen = &to_kit(nkk)->screens[sw];
	const uint8_t *args = nkk->x.args;

	if (sw >= nkk->switches)
		return nkk_refuse(nkk, "switch", subcode(nkk));
	if (!args[0] || args[0] > KIT_MAX_TEXT)
		return nkk_refuse(nkk, "count", args[0]);
	if (args[1] >= screen->height)
		return nkk_refuse(nkk, "row", args[1]);
	if (args[2] >= screen->width)
		return nkk_refuse(nkk, "column", args[2]);
	return nkk_expect(nkk, args[0], NULL, draw_text);
}

static enum nkk_result fill_rows(struct nkk *nkk)
{
	struct kit *kit = to_kit(nkk);
	const int sw = subcode(nkk) - 0x59;
	struct kit_screen *screen = &kit->screens[sw];
	const bool count_first = sim_option_is(nkk->dev, "fill-order", "count-row");
	const int row = nkk->x.args[count_first], count = nkk->x.args[!count_first];

	if (sw >= nkk->switches)
		return nkk_refuse(nkk, "switch", subcode(nkk));
	if (row + count > screen->height)
		return nkk_refuse(nkk, "last row", (unsigned int)(row + count - 1));
	/* No violation: a host that fills the display in both orders cannot avoid this. */
	if (!count && sim_option_is(nkk->dev, "empty-fill", "refuse"))
		return NKK_REFUSED;
	for (int y = row; y < row + count; y++)
		for (int x = 0; x < screen->width; x++)
			plot(kit, screen, x, y, kit->line_colour);
	return NKK_DONE;
}

static enum nkk_result set_text_colours(struct nkk *nkk)
{
	to_kit(nkk)->background = nkk_be16(nkk->x.args);
	to_kit(nkk)->foreground = nkk_be16(nkk->x.args + 2);
	return NKK_DONE;
}

static enum nkk_result set_line_colour(struct nkk *nkk)
{
	to_kit(nkk)->line_colour = nkk_be16(nkk->x.args);
	return NKK_DONE;
}

const struct nkk_command kit_commands[] = {
	{ "\x21\x55\xaa\x52\x52", 0, erase_flash, NKK_STOPS, NULL },
	{ "\x26\x44", 1, set_kit_code, 0, NULL },
	{ "\x26\x51\x5a", 0, nkk_nothing_more, NKK_STOPS, NULL },
	{ "\x26\x52\x58", 0, query, NKK_RAW_REPLY, NULL },
	{ "\x27\x4e", 1, set_brightness, 0, NULL },
	{ "\x27\x47", 2, set_line_colour, 0, draws },
	{ "\x27\x49", 4, set_text_colours, 0, draws },
	{ "\x27\x51", 3, write_text, 0, draws },
	{ "\x27\x52", 3, write_text, 0, draws },
	{ "\x27\x59", 2, fill_rows, 0, draws },
	{ "\x27\x5a", 2, fill_rows, 0, draws },
	{ "\x28\x53", 2, download_picture, NKK_STOPS, NULL },
	{ "\x28\x54", 2, download_picture, NKK_STOPS, NULL },
	{ "\x28\x55", 2, download_picture, NKK_STOPS, NULL },
	{ "\x28\x56", 2, download_picture, NKK_STOPS, NULL },
	{ "\x29\x53", 2, upload, NKK_STOPS, NULL },
	{ "\x29\x54", 2, upload, NKK_STOPS, NULL },
	{ "\x29\x55", 2, upload, NKK_STOPS, NULL },
	{ "\x29\x56", 2, upload, NKK_STOPS, NULL },
	{ "\x2a\x55", 2, download_block, NKK_STOPS, NULL },
	{ "\x2a\x56", 2, download_block, NKK_STOPS, NULL },
	{ "\x2b\x55", 2, upload, NKK_STOPS, NULL },
	{ "\x2b\x56", 2, upload, NKK_STOPS, NULL },
	{ "\x2d\x53", 0, select_both, 0, has_2d },
	{ "\x2d\x54", 0, select_both, 0, has_2d },
	{ "\x2d\x55", 0, select_both, 0, has_2d },
	{ "\x2d\x56", 0, select_both, 0, has_2d },
	{ "\x2e\x31", 2, select_one, 0, has_2e },
	{ "\x2e\x32", 2, select_one, 0, has_2e },
	{ 0 }
};
