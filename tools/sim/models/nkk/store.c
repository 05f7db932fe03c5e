// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "store.h"

static void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	/* A store that dropped data would be blamed on the driver. */
	if (!memory)
		abort();
	return memory;
}

static uint8_t *find_slot(const struct nkk_store *store, int bank, uint16_t address)
{
	uint8_t **page = store->pages[bank][address / NKK_PAGE_SLOTS];

	return page ? page[address % NKK_PAGE_SLOTS] : NULL;
}

static uint8_t *new_slot(struct nkk_store *store, int bank, uint16_t address)
{
	uint8_t ***page = &store->pages[bank][address / NKK_PAGE_SLOTS];
	const size_t size = store->banks[bank].size;
	uint8_t *slot = allocate(size, 1);

	if (!*page)
		*page = (uint8_t **)allocate(NKK_PAGE_SLOTS, sizeof(**page));
	memset(slot, store->blank, size);
	(*page)[address % NKK_PAGE_SLOTS] = slot;
	return slot;
}

/* The sum adds up one such term for each cell, so a write can keep it current. */
static uint64_t cell_term(uint64_t cell, uint8_t byte)
{
	const uint64_t golden = 0x9e3779b97f4a7c15;
	uint64_t term = (cell << 8 | byte) * golden;

	term = (term ^ term >> 31) * golden;
	return term ^ term >> 29;
}

void nkk_store_read(const struct nkk_store *store, int bank, uint16_t address, size_t offset,
		    uint8_t *data, size_t len)
{
	const uint8_t *slot = find_slot(store, bank, address);

	if (slot)
		memcpy(data, slot + offset, len);
	else
		memset(data, store->blank, len);
}

uint8_t nkk_store_get(const struct nkk_store *store, int bank, uint16_t address, size_t offset)
{
	const uint8_t *slot = find_slot(store, bank, address);

	return slot ? slot[offset] : store->blank;
}

void nkk_store_set(struct nkk_store *store, int bank, uint16_t address, size_t offset,
		   uint8_t byte)
{
	const uint64_t cell = (uint64_t)bank << 32 | (uint64_t)address << 16 | offset;
	uint8_t *slot = find_slot(store, bank, address);

	if (!slot)
		slot = new_slot(store, bank, address);
	store->sum += cell_term(cell, byte) - cell_term(cell, slot[offset]);
	slot[offset] = byte;
}

void nkk_store_fill(struct nkk_store *store, int bank, uint16_t address, const uint8_t *data,
		    size_t len)
{
	for (size_t i = 0; i < store->banks[bank].size; i++)
		nkk_store_set(store, bank, address, i, data[i % len]);
}

bool nkk_store_used(const struct nkk_store *store, int bank, uint16_t address)
{
	const uint8_t *slot = find_slot(store, bank, address);

	for (size_t i = 0; slot && i < store->banks[bank].size; i++)
		if (slot[i] != store->blank)
			return true;
	return false;
}

void nkk_store_erase(struct nkk_store *store)
{
	for (int bank = 0; bank < store->count; bank++) {
		for (int i = 0; i < NKK_PAGE_SLOTS; i++) {
			uint8_t **page = store->pages[bank][i];

			for (int slot = 0; page && slot < NKK_PAGE_SLOTS; slot++)
				free(page[slot]);
			free((void *)page);
			store->pages[bank][i] = NULL;
		}
	}
	store->sum = 0;
}
