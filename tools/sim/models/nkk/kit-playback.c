// SPDX-License-Identifier: GPL-2.0
/* How a kit follows its attribute blocks: sections 4 and 5. */
#include <string.h>

#include "kit.h"

/* Offsets in an attribute block */
#define BLOCK_END		2
#define BLOCK_TIMER1		4
#define BLOCK_TIMER2		5
#define BLOCK_PRESS		6	/* for each switch, or for each of the rocker's keys */
#define BLOCK_JUMP		10	/* for each switch */
#define BLOCK_ROCKER_JUMP	12
#define SETUP_START2		2
#define SETUP_BRIGHTNESS	4

#define ROCKER_ROW_BYTES	12

static bool read_block(struct nkk *nkk, int bank, uint16_t address, uint8_t *block)
{
	nkk_store_read(&nkk->store, bank, address, 0, block, KIT_BLOCK_SIZE);
	return address <= KIT_LAST_ADDRESS && nkk_be16(block) == address;
}

static void go_to(struct nkk *nkk, int sw, uint16_t address)
{
	nkk_timer_stop(nkk, sw);
	nkk->sw[sw].current = address;
	nkk->sw[sw].update = true;
}

/* An address without a block of its own is not assigned. */
static bool assign(struct nkk *nkk, int sw, uint16_t address)
{
	const int bank = nkk->rocker ? KIT_ROCKER_ATTRIBUTES : KIT_ATTRIBUTES;
	uint8_t block[KIT_BLOCK_SIZE];

	if (!address || !read_block(nkk, bank, address, block))
		return false;
	memcpy(to_kit(nkk)->screens[sw].block, block, sizeof(block));
	nkk->sw[sw].start = address;
	go_to(nkk, sw, address);
	return true;
}

static void assign_or_rest(struct nkk *nkk, int sw, uint16_t address)
{
	if (assign(nkk, sw, address))
		return;
	memset(to_kit(nkk)->screens[sw].block, 0, KIT_BLOCK_SIZE);
	go_to(nkk, sw, address);
}

/* Both addresses are read first, since assigning one replaces the block that holds them. */
static void assign_both(struct nkk *nkk, const uint8_t *addresses)
{
	const uint16_t first = nkk_be16(addresses);
	const uint16_t second = nkk_be16(addresses + 2);

	assign(nkk, 0, first);
	assign(nkk, 1, second);
}

void kit_select(struct nkk *nkk, int sw, uint16_t address)
{
	if (sim_option_is(nkk->dev, "select", "keep"))
		go_to(nkk, sw, address);
	else if (sim_option_is(nkk->dev, "select", "strict"))
		assign(nkk, sw, address);
	else
		assign_or_rest(nkk, sw, address);
}

void kit_start(struct nkk *nkk)
{
	uint8_t setup[KIT_BLOCK_SIZE];
	uint16_t second = 0x0002;

	if (read_block(nkk, KIT_ATTRIBUTES, 0, setup)) {
		second = nkk_be16(setup + SETUP_START2);
		to_kit(nkk)->brightness = setup[SETUP_BRIGHTNESS] & NKK_BRIGHTEST;
	}
	assign_or_rest(nkk, 0, 0x0001);
	if (!nkk->rocker)
		assign_or_rest(nkk, 1, second);
}

void kit_key(struct nkk *nkk, int key, bool down)
{
	const struct kit_screen *screens = to_kit(nkk)->screens;

	if (!down || !nkk->playing)
		return;
	if (nkk->rocker)
		assign(nkk, 0, nkk_be16(&screens[0].block[BLOCK_PRESS + 2 * key]));
	else
		assign_both(nkk, &screens[key].block[BLOCK_PRESS]);
}

void kit_expire(struct nkk *nkk, int sw)
{
	const uint8_t *block = to_kit(nkk)->screens[sw].block;
	const int own = nkk->rocker ? BLOCK_ROCKER_JUMP : BLOCK_JUMP + 2 * sw;
	const uint16_t jump = nkk_be16(&block[own]);

	if (nkk->sw[sw].current != nkk_be16(block + BLOCK_END)) {
		go_to(nkk, sw, (uint16_t)(nkk->sw[sw].current + 1));
		return;
	}
	if (!jump)
		go_to(nkk, sw, nkk->sw[sw].start);
	if (nkk->rocker)
		assign(nkk, 0, jump);
	else
		assign_both(nkk, block + BLOCK_JUMP);
}

static uint16_t stored_pixel(const struct kit_screen *screen, const uint8_t *data, int x, int y)
{
	if (screen->panel == KIT_ROCKER)
		return data[y * ROCKER_ROW_BYTES + x / 8] & 0x80 >> x % 8 ? 0xffff : 0;
	return nkk_be16(&data[(size_t)(y * screen->width + x) * 2]);
}

uint64_t kit_show(struct nkk *nkk, int sw)
{
	struct kit_screen *screen = &to_kit(nkk)->screens[sw];
	const size_t size = nkk->store.banks[screen->panel].size;
	const uint64_t largest = (uint64_t)sim_option_number(nkk->dev, "picture-ms") * SIM_MS;
	const uint64_t duration = largest * size / NKK_MAX_SLOT;
	const uint64_t period = SIM_MS * screen->block[BLOCK_TIMER1] * screen->block[BLOCK_TIMER2];
	uint8_t data[NKK_MAX_SLOT];

	nkk_store_read(&nkk->store, screen->panel, nkk->sw[sw].current, 0, data, size);
	for (int y = 0; y < screen->height; y++)
		for (int x = 0; x < screen->width; x++)
			screen->pixels[y][x] = stored_pixel(screen, data, x, y);

	/* The timer starts once the picture is out, and cannot expire before it next counts. */
	if (screen->block[BLOCK_TIMER1])
		nkk_timer_start(nkk, sw, duration + (period ? period : SIM_MS));
	return duration;
}
