// SPDX-License-Identifier: GPL-2.0
/* What a test can ask of a device: its traffic, its violations and its state. */

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "simd.h"

/* Bytes past this are counted, but not kept. */
#define LOG_SIZE	(1UL << 17)

struct sim_state {
	const char *key;
	FILE *out;
	bool found;
};

void traffic_log(struct sim_device *dev, enum direction direction, uint8_t byte, uint64_t start,
		 uint64_t end)
{
	struct traffic *traffic = &dev->traffic[direction];

	if (!traffic->bytes++)
		traffic->first = start;
	traffic->last = end;

	if (!traffic->log)
		traffic->log = malloc(LOG_SIZE);
	if (traffic->log && traffic->logged < LOG_SIZE)
		traffic->log[traffic->logged++] = byte;
}

void sim_log_byte(struct sim_device *dev, uint8_t byte, uint64_t start)
{
	if (dev->bus != SIM_BUS_NONE)
		return;

	traffic_log(dev, TO_DEVICE, byte, start, sim_now());
	faults_count_byte(dev, TO_DEVICE);
}

void traffic_mark(struct sim_device *dev)
{
	for (int i = 0; i < DIRECTIONS; i++) {
		free(dev->traffic[i].log);
		dev->traffic[i] = (struct traffic){ };
	}
	dev->transfers = 0;
	dev->faults_made = 0;
}

__sim_printf(2, 0) static void complain(struct complaints *complaints, const char *fmt,
					va_list args)
{
	unsigned long index = complaints->count++;
	char what[256];

	if (index >= SIM_KEPT_COMPLAINTS)
		return;

	vsnprintf(what, sizeof(what), fmt, args);
	if (asprintf(&complaints->first[index], "at %.6f s: %s", (double)sim_now() / SIM_S,
		     what) < 0)
		complaints->first[index] = NULL;
}

void sim_violation(struct sim_device *dev, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	complain(&dev->violations, fmt, args);
	va_end(args);
}

void sim_harm(struct sim_device *dev, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	complain(&dev->harms, fmt, args);
	va_end(args);
}

unsigned long complaints_clear(struct complaints *complaints)
{
	unsigned long count = complaints->count;

	for (size_t i = 0; i < SIM_KEPT_COMPLAINTS; i++)
		free(complaints->first[i]);
	*complaints = (struct complaints){ };
	return count;
}

static bool print_kind(const struct sim_device *dev, const char *kind,
		       const struct complaints *complaints, FILE *out)
{
	for (size_t i = 0; i < SIM_KEPT_COMPLAINTS && complaints->first[i]; i++)
		fprintf(out, "%s: %s %zu of %lu %s\n", dev->name, kind, i + 1, complaints->count,
			complaints->first[i]);
	return complaints->count;
}

int complaints_print(FILE *out)
{
	struct sim_device *dev;
	bool any = false;

	for (dev = sim_devices; dev; dev = dev->next) {
		any |= print_kind(dev, "harm", &dev->harms, out);
		any |= print_kind(dev, "violation", &dev->violations, out);
	}

	return any;
}

void sim_state(struct sim_state *state, const char *key, const char *fmt, ...)
{
	va_list args;

	if (state->key && (state->found || strcmp(state->key, key) != 0))
		return;

	state->found = true;
	if (!state->key)
		fprintf(state->out, "%s=", key);
	va_start(args, fmt);
	vfprintf(state->out, fmt, args);
	va_end(args);
	fputc('\n', state->out);
}

int state_print(struct sim_device *dev, const char *key, FILE *out)
{
	struct sim_state state = { key, out, false };

	sim_state(&state, "power", "%s", dev->powered ? "on" : "off");
	sim_state(&state, "cable", "%s", dev->faults.cut ? "out" : "in");
	sim_state(&state, "violations", "%lu", dev->violations.count);
	sim_state(&state, "harms", "%lu", dev->harms.count);
	sim_state(&state, "rx_bytes", "%" PRIu64, dev->traffic[TO_DEVICE].bytes);
	sim_state(&state, "tx_bytes", "%" PRIu64, dev->traffic[TO_HOST].bytes);
	sim_state(&state, "transfers", "%" PRIu64, dev->transfers);
	sim_state(&state, "first_rx_ns", "%" PRIu64, dev->traffic[TO_DEVICE].first);
	sim_state(&state, "last_rx_ns", "%" PRIu64, dev->traffic[TO_DEVICE].last);
	sim_state(&state, "last_tx_ns", "%" PRIu64, dev->traffic[TO_HOST].last);
	sim_state(&state, "faults", "%" PRIu64, dev->faults_made);

	if (dev->model->state && !(key && state.found))
		dev->model->state(dev, &state);

	return state.found ? 0 : sim_error(out, "%s has no value %s", dev->name, key);
}
