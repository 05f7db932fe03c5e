/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_CRC8_H
#define SHIM_CRC8_H

#include <linux/types.h>

#define DECLARE_CRC8_TABLE(table)	static u8 table[256]

void crc8_populate_msb(u8 *table, u8 polynomial);
u8 crc8(const u8 *table, const u8 *data, size_t len, u8 crc);

#endif
