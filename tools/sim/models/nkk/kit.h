/* SPDX-License-Identifier: GPL-2.0 */
/* The OLED Engineering Kits. Section numbers are those of their manual, revision F. */
#ifndef SIM_NKK_KIT_H
#define SIM_NKK_KIT_H

#include "nkk.h"

#define KIT_LAST_ADDRESS	0x01ff
#define KIT_BLOCK_SIZE		16
#define KIT_MAX_WIDTH		96
#define KIT_MAX_HEIGHT		64
#define KIT_MAX_TEXT		12
#define KIT_NAME_LEN		5

/* A panel's pictures are in the bank of its number, and its identifier is 53 more. */
enum kit_bank {
	KIT_STANDARD,
	KIT_DISPLAY,
	KIT_ROCKER,
	KIT_FRAMELESS,
	KIT_ROCKER_ATTRIBUTES,
	KIT_ATTRIBUTES,
	KIT_BANKS,
};

#define KIT_FIRST_IDENTIFIER	0x53

enum kit_code {
	KIT_CODE_FF,
	KIT_CODE_FS,
	KIT_CODE_DS,
	KIT_CODE_ROCKER,
	KIT_CODES,
};

struct kit_screen {
	int panel;
	int width;
	int height;
	uint16_t pixels[KIT_MAX_HEIGHT][KIT_MAX_WIDTH];	/* BGR565 */
	uint8_t block[KIT_BLOCK_SIZE];			/* the active attributes */
	char text[KIT_MAX_TEXT + 1];			/* the last that was drawn */
};

struct kit {
	struct nkk nkk;
	struct kit_screen screens[NKK_SWITCHES];
	uint8_t configured;	/* the kit option, to tell when it changes */
	uint8_t saved_code;
	uint8_t running_code;
	uint8_t fitted_code;
	uint8_t brightness;
	bool rgb_colours;
	uint16_t background;
	uint16_t foreground;
	uint16_t line_colour;
	size_t erases;
	size_t code_writes;
};

static inline struct kit *to_kit(struct nkk *nkk)
{
	return (struct kit *)nkk;
}

extern const struct nkk_command kit_commands[];

/* kit-playback.c */
void kit_start(struct nkk *nkk);
void kit_key(struct nkk *nkk, int key, bool down);
void kit_expire(struct nkk *nkk, int sw);
uint64_t kit_show(struct nkk *nkk, int sw);
void kit_select(struct nkk *nkk, int sw, uint16_t address);

#endif
