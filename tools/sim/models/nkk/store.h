/* SPDX-License-Identifier: GPL-2.0 */
/* A controller's flash or microSD card. Only slots that were written take memory. */
#ifndef SIM_NKK_STORE_H
#define SIM_NKK_STORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NKK_MAX_BANKS	6
#define NKK_MAX_SLOT	12288
#define NKK_PAGE_SLOTS	256

/* The slots of one kind. */
struct nkk_bank {
	const char *name;
	size_t size;
	uint16_t first;
	uint16_t last;
};

struct nkk_store {
	const struct nkk_bank *banks;
	int count;
	uint8_t blank;
	uint64_t sum;	/* of the contents alone, whatever their history; 0 when blank */
	uint8_t **pages[NKK_MAX_BANKS][NKK_PAGE_SLOTS];
};

void nkk_store_read(const struct nkk_store *store, int bank, uint16_t address, size_t offset,
		    uint8_t *data, size_t len);
uint8_t nkk_store_get(const struct nkk_store *store, int bank, uint16_t address, size_t offset);
void nkk_store_set(struct nkk_store *store, int bank, uint16_t address, size_t offset,
		   uint8_t byte);
/* Fills a slot with @data, repeated as often as it takes. */
void nkk_store_fill(struct nkk_store *store, int bank, uint16_t address, const uint8_t *data,
		    size_t len);
bool nkk_store_used(const struct nkk_store *store, int bank, uint16_t address);
void nkk_store_erase(struct nkk_store *store);

#endif
