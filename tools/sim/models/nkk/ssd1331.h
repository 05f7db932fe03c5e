/* SPDX-License-Identifier: GPL-2.0 */
/* The SSD1331 in an OLED module, as far as a host can reach it through the CL01. */
#ifndef SIM_NKK_SSD1331_H
#define SIM_NKK_SSD1331_H

#include "../../model.h"

#define SSD1331_COLUMNS	96
#define SSD1331_ROWS	64

#define SSD1331_NORMAL	0xa4
#define SSD1331_DIM	0xac
#define SSD1331_OFF	0xae
#define SSD1331_ON	0xaf

struct ssd1331_window {
	uint8_t left;
	uint8_t right;
	uint8_t top;
	uint8_t bottom;
};

struct ssd1331 {
	uint16_t ram[SSD1331_ROWS][SSD1331_COLUMNS];
	struct ssd1331_window glass;	/* the part of the RAM that has pixels */
	struct ssd1331_window window;
	uint8_t column;
	uint8_t row;
	bool half;			/* of a pixel */
	uint8_t high;
	uint8_t power;			/* SSD1331_ON, _DIM or _OFF */
	uint8_t mode;
	uint8_t current;
	uint8_t command;
	uint8_t args_left;
	uint8_t previous;
};

enum ssd1331_verdict {
	SSD1331_FINE,
	SSD1331_UNKNOWN,
	SSD1331_OUT_OF_RANGE,
	SSD1331_DANGEROUS,
};

void ssd1331_reset(struct ssd1331 *oled, const struct ssd1331_window *glass);
enum ssd1331_verdict ssd1331_command(struct ssd1331 *oled, uint8_t byte);
void ssd1331_data(struct ssd1331 *oled, const uint8_t *data, size_t len);
/* Whether a whole picture, sent now, would land on the glass. */
bool ssd1331_at_home(const struct ssd1331 *oled);
/* BGR565, counted from the top left of the glass. */
uint16_t ssd1331_pixel(const struct ssd1331 *oled, int x, int y);

#endif
