// SPDX-License-Identifier: GPL-2.0
/* The few functions of the kernel that the parsers call, and the count of deep inputs. */

#include <linux/crc8.h>
#include <linux/kernel.h>
#include <stdarg.h>

#include "fuzz.h"

unsigned long fuzz_accepted;

static void __attribute__((__destructor__)) report(void)
{
	printf("accepted %lu\n", fuzz_accepted);
}

void crc8_populate_msb(u8 *table, u8 polynomial)
{
	for (int byte = 0; byte < 256; byte++) {
		u8 rest = byte;

		for (int bit = 0; bit < 8; bit++)
			rest = rest << 1 ^ (rest & 0x80 ? polynomial : 0);
		table[byte] = rest;
	}
}

u8 crc8(const u8 *table, const u8 *data, size_t len, u8 crc)
{
	for (size_t i = 0; i < len; i++)
		crc = table[crc ^ data[i]];
	return crc;
}

int scnprintf(char *text, size_t size, const char *format, ...)
{
	va_list args;
	int len;

	va_start(args, format);
	len = vsnprintf(text, size, format, args);
	va_end(args);

	/* No caller means to have its text cut. */
	REQUIRE((size_t)len < size);
	return len;
}
