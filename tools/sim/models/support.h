/* SPDX-License-Identifier: GPL-2.0 */
/* Small helpers that know nothing of any device. */
#ifndef SIM_MODELS_SUPPORT_H
#define SIM_MODELS_SUPPORT_H

#include "../model.h"

#define SIM_STATE_HEX_MAX	512

/* A value for "sim get" in the form of sim_print_hex(), cut at SIM_STATE_HEX_MAX bytes. */
static inline void sim_state_hex(struct sim_state *state, const char *key, const uint8_t *data,
				 size_t len)
{
	static const char digits[] = "0123456789abcdef";
	char text[3 * SIM_STATE_HEX_MAX];
	char *at = text;

	for (size_t i = 0; i < len && i < SIM_STATE_HEX_MAX; i++) {
		if (i)
			*at++ = ' ';
		*at++ = digits[data[i] >> 4];
		*at++ = digits[data[i] & 0xf];
	}
	*at = '\0';
	sim_state(state, key, "%s", text);
}

static inline void sim_state_number(struct sim_state *state, const char *key, uint64_t value)
{
	sim_state(state, key, "%llu", (unsigned long long)value);
}

/* Returns as a command does. An option that is unset passes. */
static inline int sim_option_within(const struct sim_device *dev, FILE *out, const char *name,
				    long min, long max)
{
	long value = sim_option_number(dev, name);

	if (sim_option(dev, name) && (value < min || value > max))
		return sim_error(out, "%s must be from %ld to %ld", name, min, max);
	return 0;
}

/* The colour @part / @whole of the way from one to the other. */
static inline uint32_t sim_colour_mix(uint32_t from, uint32_t to, int part, int whole)
{
	uint32_t colour = 0;

	for (int shift = 0; shift < 24; shift += 8) {
		int a = (int)(from >> shift & 0xff);
		int b = (int)(to >> shift & 0xff);

		colour |= (uint32_t)(a + (b - a) * part / whole) << shift;
	}
	return colour;
}

/* A box with round corners, @inset within the picture's edges, shaded from top to bottom. */
static inline void sim_image_plate(struct sim_image *image, int inset, int radius, uint32_t top,
				   uint32_t bottom)
{
	int height = image->height - 2 * inset;

	if (!inset)
		sim_image_fill(image, 0, 0, image->width, image->height, SIM_PANEL_COLOUR);

	for (int y = 0; y < height; y++) {
		int rise = radius - (y < height - 1 - y ? y : height - 1 - y);
		int cut = 0;

		while (rise > 0 && rise * rise + (radius - cut) * (radius - cut) > radius * radius)
			cut++;
		sim_image_fill(image, inset + cut, inset + y, image->width - 2 * (inset + cut), 1,
			       sim_colour_mix(top, bottom, y, height));
	}
}

#endif
