// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "ssd1331.h"

#define SET_COLUMNS	0x15
#define SET_ROWS	0x75
#define MASTER_CURRENT	0x87
#define ALL_ON		0xa5
#define ALL_OFF		0xa6
#define INVERSE		0xa7
#define MAX_CURRENT	0x0f

/* Drawing, scrolling and remapping are parsed, so that what follows stays in step, and no more. */
static const struct {
	uint8_t first;
	uint8_t last;
	uint8_t args;
	bool dangerous;
} commands[] = {
	{ SET_COLUMNS, SET_COLUMNS, 2, false },
	{ 0x21, 0x21, 7, false },	/* line */
	{ 0x22, 0x22, 10, false },	/* rectangle */
	{ 0x23, 0x23, 6, false },	/* copy */
	{ 0x24, 0x25, 4, false },	/* dim or clear a window */
	{ 0x26, 0x26, 1, false },	/* fill */
	{ 0x27, 0x27, 5, false },	/* set up scrolling */
	{ 0x2e, 0x2f, 0, false },	/* stop or start scrolling */
	{ SET_ROWS, SET_ROWS, 2, false },
	{ 0x81, 0x83, 1, true },	/* contrast */
	{ MASTER_CURRENT, MASTER_CURRENT, 1, false },
	{ 0x8a, 0x8c, 1, true },	/* second precharge */
	{ 0xa0, 0xa1, 1, false },	/* remap, start line */
	{ 0xa2, 0xa2, 1, true },	/* offset */
	{ SSD1331_NORMAL, INVERSE, 0, false },
	{ 0xa8, 0xa8, 1, true },	/* multiplex ratio */
	{ 0xab, 0xab, 5, true },	/* contrast and voltage when dim */
	{ SSD1331_DIM, SSD1331_DIM, 0, false },
	{ 0xad, 0xad, 1, true },	/* supply */
	{ SSD1331_OFF, SSD1331_ON, 0, false },
	{ 0xb0, 0xb1, 1, true },	/* power saving, phase periods */
	{ 0xb3, 0xb3, 1, true },	/* clock */
	{ 0xb8, 0xb8, 32, true },	/* pulse widths of the grey scale */
	{ 0xb9, 0xb9, 0, true },	/* linear grey scale */
	{ 0xbb, 0xbb, 1, true },	/* precharge voltage */
	{ 0xbc, 0xbd, 0, false },	/* no operation */
	{ 0xbe, 0xbe, 1, true },	/* deselect voltage */
	{ 0xe3, 0xe3, 0, false },	/* no operation */
	{ 0xfd, 0xfd, 1, false },	/* lock */
};

void ssd1331_reset(struct ssd1331 *oled, const struct ssd1331_window *glass)
{
	memset(oled, 0, sizeof(*oled));
	oled->glass = *glass;
	oled->window = *glass;
	oled->column = glass->left;
	oled->row = glass->top;
	oled->power = SSD1331_ON;
	oled->mode = SSD1331_NORMAL;
	oled->current = MAX_CURRENT;
}

static enum ssd1331_verdict begin(struct ssd1331 *oled, uint8_t byte)
{
	oled->command = byte;
	oled->half = false;
	if (byte >= SSD1331_NORMAL && byte <= INVERSE)
		oled->mode = byte;
	if (byte == SSD1331_DIM || byte == SSD1331_OFF || byte == SSD1331_ON)
		oled->power = byte;

	for (size_t i = 0; i < SIM_COUNT(commands); i++) {
		if (byte < commands[i].first || byte > commands[i].last)
			continue;
		oled->args_left = commands[i].args;
		return commands[i].dangerous ? SSD1331_DANGEROUS : SSD1331_FINE;
	}
	return SSD1331_UNKNOWN;
}

static enum ssd1331_verdict judge(uint8_t from, uint8_t to, uint8_t min, uint8_t max)
{
	return min <= from && from <= to && to <= max ? SSD1331_FINE : SSD1331_OUT_OF_RANGE;
}

enum ssd1331_verdict ssd1331_command(struct ssd1331 *oled, uint8_t byte)
{
	const uint8_t first = oled->previous;

	oled->previous = byte;
	if (!oled->args_left)
		return begin(oled, byte);
	if (--oled->args_left)
		return SSD1331_FINE;

	switch (oled->command) {
	case SET_COLUMNS:
		oled->window.left = first % SSD1331_COLUMNS;
		oled->window.right = byte % SSD1331_COLUMNS;
		oled->column = oled->window.left;
		return judge(first, byte, oled->glass.left, oled->glass.right);
	case SET_ROWS:
		oled->window.top = first % SSD1331_ROWS;
		oled->window.bottom = byte % SSD1331_ROWS;
		oled->row = oled->window.top;
		return judge(first, byte, oled->glass.top, oled->glass.bottom);
	case MASTER_CURRENT:
		oled->current = byte & MAX_CURRENT;
		return judge(byte, byte, 0, MAX_CURRENT);
	default:
		return SSD1331_FINE;
	}
}

void ssd1331_data(struct ssd1331 *oled, const uint8_t *data, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		oled->half = !oled->half;
		if (oled->half) {
			oled->high = data[i];
			continue;
		}
		oled->ram[oled->row][oled->column] = (uint16_t)(oled->high << 8 | data[i]);
		if (oled->column++ < oled->window.right)
			continue;
		oled->column = oled->window.left;
		if (oled->row++ >= oled->window.bottom)
			oled->row = oled->window.top;
	}
}

bool ssd1331_at_home(const struct ssd1331 *oled)
{
	return !memcmp(&oled->window, &oled->glass, sizeof(oled->glass)) && !oled->half &&
	       oled->column == oled->glass.left && oled->row == oled->glass.top;
}

uint16_t ssd1331_pixel(const struct ssd1331 *oled, int x, int y)
{
	const uint16_t pixel = oled->ram[oled->glass.top + y][oled->glass.left + x];

	if (oled->power == SSD1331_OFF || oled->mode == ALL_OFF)
		return 0;
	if (oled->mode == ALL_ON)
		return 0xffff;
	return oled->mode == INVERSE ? (uint16_t)~pixel : pixel;
}
