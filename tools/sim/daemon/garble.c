// SPDX-License-Identifier: GPL-2.0
/* What a UART makes of bytes that were sent at another rate. */

#include "simd.h"

/* The level during the sender's @bit'th bit; the line rests high after the last byte. */
static bool line_level(const uint8_t *in, size_t len, uint64_t bit)
{
	uint64_t position = bit % 10;

	if (bit / 10 >= len || position == 9)
		return true;
	return position && (in[bit / 10] >> (position - 1) & 1);
}

size_t garble(const uint8_t *in, size_t len, unsigned int from_baud, unsigned int to_baud,
	      uint8_t *out, size_t size)
{
	size_t count = 0;

	for (uint64_t edge = 0; edge < 10 * len && count < size; edge++) {
		unsigned int frame = 0;
		uint64_t sampled = edge;

		if (line_level(in, len, edge) || (edge && !line_level(in, len, edge - 1)))
			continue;

		/* From a falling edge, the receiver samples in the middle of its own ten bits. */
		for (unsigned int i = 0; i < 10; i++) {
			sampled = edge + (2ULL * i + 1) * from_baud / (2ULL * to_baud);
			frame |= (unsigned int)line_level(in, len, sampled) << i;
		}

		if (frame & 1)
			continue;
		out[count++] = (uint8_t)(frame >> 1);
		edge = sampled;
	}

	return count;
}
