// SPDX-License-Identifier: GPL-2.0
/* The commands of section 5. */
#include "cl01.h"

#define MAX_DIRECT	0x80

static uint8_t last_code(const struct nkk *nkk)
{
	const char *code = nkk->x.command->code;

	return (uint8_t)(code[2] ? code[2] : code[1]);
}

static bool is_old(const struct nkk *nkk)
{
	return sim_option_is(nkk->dev, "firmware", "1.2");
}

static enum nkk_result query(struct nkk *nkk)
{
	nkk_send(nkk, to_cl01(nkk)->display_mode ? 0x34 : 0x33);
	sim_serial_send(nkk->dev, "CL01", 4);
	nkk_send(nkk, is_old(nkk) ? 0x12 : 0x14);
	return NKK_DONE;
}

static enum nkk_result query_version(struct nkk *nkk)
{
	nkk_send(nkk, is_old(nkk) ? 0x12 : 0x14);
	return is_old(nkk) ? NKK_QUIET : NKK_DONE;
}

static enum nkk_result after_card_fault(struct nkk *nkk)
{
	return sim_option_is(nkk->dev, "card-fault", "ends") ? NKK_QUIET : NKK_DONE;
}

static void store_byte(struct nkk *nkk, size_t offset, uint8_t byte)
{
	nkk_store_set(&nkk->store, CL01_PICTURES, nkk->x.address, offset, byte);
}

static void lose_byte(struct nkk *nkk, size_t offset, uint8_t byte)
{
}

static enum nkk_result download_picture(struct nkk *nkk)
{
	nkk->x.address = nkk_be16(nkk->x.args);
	if (!nkk->x.address)
		return nkk_refuse(nkk, "address", 0);
	nkk->counts.downloads++;
	if (!cl01_card_fails(nkk))
		return nkk_expect(nkk, CL01_PICTURE_SIZE, store_byte, nkk_nothing_more);
	if (after_card_fault(nkk) == NKK_DONE)
		return nkk_expect(nkk, CL01_PICTURE_SIZE, lose_byte, nkk_nothing_more);
	nkk->in_tail = true;
	return NKK_QUIET;
}

static enum nkk_result download_block(struct nkk *nkk)
{
	const uint8_t *record = nkk->x.args;
	const uint16_t address = nkk_be16(record);

	if (!address && record[2] == CL01_SETUP_MARK &&
	    (!nkk_be16(record + 4) || !nkk_be16(record + 6)))
		sim_violation(nkk->dev, "set-up with a start address of 0000");
	nkk->counts.downloads++;
	if (cl01_card_fails(nkk))
		return after_card_fault(nkk);
	nkk_store_fill(&nkk->store, CL01_ATTRIBUTES, address, record, CL01_RECORD_SIZE);
	return NKK_DONE;
}

static enum nkk_result upload(struct nkk *nkk)
{
	const int bank = nkk->x.command->code[0] == 0x29 ? CL01_PICTURES : CL01_ATTRIBUTES;
	const uint16_t address = nkk_be16(nkk->x.args);

	if (address < nkk->store.banks[bank].first)
		return nkk_refuse(nkk, "address", address);
	if (cl01_card_fails(nkk) && after_card_fault(nkk) == NKK_QUIET)
		return NKK_QUIET;
	return nkk_upload(nkk, bank, address);
}

static enum nkk_result select_address(struct nkk *nkk)
{
	const uint16_t address = nkk_be16(nkk->x.args);

	if (!address)
		return nkk_refuse(nkk, "address", 0);
	cl01_select(nkk, last_code(nkk) - 0x31, address);
	return NKK_DONE;
}

static enum nkk_result step(struct nkk *nkk)
{
	const int which = last_code(nkk) - 0x33;
	struct nkk_switch *sw = &nkk->sw[which % NKK_SWITCHES];

	sw->current = (uint16_t)(sw->current + (which < NKK_SWITCHES ? 1 : -1));
	sw->update = true;
	return NKK_DONE;
}

static enum nkk_result play(struct nkk *nkk)
{
	nkk->playing = true;
	cl01_restart_timers(nkk);
	return NKK_DONE;
}

static enum nkk_result set_timers(struct nkk *nkk)
{
	for (size_t sw = 0; sw < NKK_SWITCHES; sw++) {
		to_cl01(nkk)->temporary[sw] = true;
		to_cl01(nkk)->temporary_ms[sw] = cl01_period(nkk, &nkk->x.args[2 * sw]);
	}
	return play(nkk);
}

static void command_oleds(struct nkk *nkk, uint8_t byte)
{
	struct cl01 *cl01 = to_cl01(nkk);
	const struct ssd1331 *oled = &cl01->oled[0];
	const bool was_off = oled->power == SSD1331_OFF;

	ssd1331_command(&cl01->oled[1], byte);
	switch (ssd1331_command(&cl01->oled[0], byte)) {
	case SSD1331_DANGEROUS:
		sim_harm(nkk->dev, "OLED command %02x changes how the panel is driven", byte);
		break;
	case SSD1331_OUT_OF_RANGE:
		sim_violation(nkk->dev, "OLED command %02x: argument out of range", oled->command);
		break;
	case SSD1331_UNKNOWN:
		sim_violation(nkk->dev, "there is no OLED command %02x", byte);
		break;
	case SSD1331_FINE:
		break;
	}
	if (was_off && oled->power != SSD1331_OFF && !cl01->supply)
		sim_violation(nkk->dev, "displays turned on without their 16 V supply");
}

static enum nkk_result set_display(struct nkk *nkk)
{
	if (last_code(nkk) == 0x69)
		command_oleds(nkk, SSD1331_OFF);
	else
		command_oleds(nkk, last_code(nkk) == 0x71 ? SSD1331_DIM : SSD1331_ON);
	return NKK_DONE;
}

static enum nkk_result set_supply(struct nkk *nkk)
{
	struct cl01 *cl01 = to_cl01(nkk);
	const bool lit = cl01->oled[0].power != SSD1331_OFF;
	const bool on = last_code(nkk) == 0x75;

	if (lit && on != cl01->supply)
		sim_harm(nkk->dev, "16 V supply turned %s while the displays are on",
			 on ? "on" : "off");
	else if (lit && on)
		sim_violation(nkk->dev, "26 51 75 sent while the displays are on");
	cl01->supply = on;
	return NKK_DONE;
}

static enum nkk_result send_direct(struct nkk *nkk)
{
	struct cl01 *cl01 = to_cl01(nkk);
	const uint8_t *data = nkk->x.args + 1;
	const size_t len = nkk->x.args[0];
	const bool blanked = last_code(nkk) == 0x49;

	if (last_code(nkk) == 0x53) {
		for (int sw = 0; sw < NKK_SWITCHES; sw++)
			ssd1331_data(&cl01->oled[sw], data, len);
		cl01->direct_bytes += len;
		nkk->last_picture = sim_now();
		return NKK_DONE;
	}

	if (blanked)
		command_oleds(nkk, SSD1331_OFF);
	for (size_t i = 0; i < len; i++)
		command_oleds(nkk, data[i]);
	if (cl01->oled[0].args_left)
		sim_violation(nkk->dev, "OLED command %02x is cut off by the end of its packet",
			      cl01->oled[0].command);
	if (blanked)
		command_oleds(nkk, SSD1331_ON);
	return NKK_DONE;
}

static enum nkk_result direct(struct nkk *nkk)
{
	if (!nkk->x.args[0] || nkk->x.args[0] > MAX_DIRECT)
		return nkk_refuse(nkk, "count", nkk->x.args[0]);
	return nkk_expect(nkk, nkk->x.args[0], NULL, send_direct);
}

const struct nkk_command cl01_commands[] = {
	{ "\x26\x15", 0, query_version, NKK_RAW_REPLY, NULL },
	{ "\x26\x51\x55", 4, set_timers, NKK_RAW_ARGS, NULL },
	{ "\x26\x51\x5a", 0, nkk_nothing_more, NKK_STOPS, NULL },
	{ "\x26\x51\x65", 0, play, 0, NULL },
	{ "\x26\x51\x66", 0, set_display, 0, NULL },
	{ "\x26\x51\x69", 0, set_display, 0, NULL },
	{ "\x26\x51\x71", 0, set_display, 0, NULL },
	{ "\x26\x51\x74", 0, set_supply, 0, NULL },
	{ "\x26\x51\x75", 0, set_supply, 0, NULL },
	{ "\x26\x52\x58", 0, query, NKK_RAW_REPLY, NULL },
	{ "\x28", 2, download_picture, NKK_STOPS, NULL },
	{ "\x29", 2, upload, NKK_STOPS | NKK_RAW_REPLY, NULL },
	{ "\x2a", CL01_RECORD_SIZE, download_block, NKK_STOPS, NULL },
	{ "\x2b", 2, upload, NKK_STOPS | NKK_RAW_REPLY, NULL },
	{ "\x2e\x31", 2, select_address, 0, NULL },
	{ "\x2e\x32", 2, select_address, 0, NULL },
	{ "\x2e\x33", 0, step, 0, NULL },
	{ "\x2e\x34", 0, step, 0, NULL },
	{ "\x2e\x35", 0, step, 0, NULL },
	{ "\x2e\x36", 0, step, 0, NULL },
	{ "\x2f\x47", 1, direct, 0, NULL },
	{ "\x2f\x49", 1, direct, 0, NULL },
	{ "\x2f\x53", 1, direct, 0, NULL },
	{ 0 }
};
