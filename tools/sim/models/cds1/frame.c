// SPDX-License-Identifier: GPL-2.0
/* What the CDS1's three buses share: command, register address, data, CRC (5). */
#include <string.h>

#include "cds1.h"

#define CRC_POLYNOMIAL	0x07

uint8_t cds1_crc(uint8_t crc, const uint8_t *data, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		crc ^= data[i];
		for (int bit = 0; bit < 8; bit++)
			crc = (uint8_t)(crc << 1 ^ (crc & 0x80 ? CRC_POLYNOMIAL : 0));
	}
	return crc;
}

/* Adds a byte to a request whose first byte tells its length. True when it is whole. */
bool cds1_collect(struct cds1 *cds1, uint8_t byte)
{
	struct cds1_exchange *x = &cds1->ram.exchange;

	x->request[x->received++] = byte;
	return x->received == (x->request[0] & COMMAND_READ ? 3U : x->request[0] + 3U);
}

void cds1_reject(struct cds1 *cds1, const char *why)
{
	struct cds1_exchange *x = &cds1->ram.exchange;

	sim_violation(cds1->dev, "request of %zu bytes that opens with %02x: %s", x->received,
		      x->request[0], why);
	x->received = 0;
	x->reply_due = false;
	cds1->count.bad_frames++;
	cds1_raise(cds1, FLAG_CRC);
}

static void sample(struct cds1 *cds1)
{
	struct cds1_exchange *x = &cds1->ram.exchange;

	if (!x->sampled)
		x->strokes = cds1_read(cds1, x->request[1], x->data, COMMAND_LENGTH(x->request[0]));
	x->sampled = true;
}

/* Carries out the whole request that ended at @end, if its CRC, begun with @crc, is right. */
bool cds1_execute(struct cds1 *cds1, bool read, uint8_t crc, uint64_t end)
{
	struct cds1_exchange *x = &cds1->ram.exchange;

	if (cds1_crc(crc, x->request, x->received)) {
		cds1_reject(cds1, "wrong CRC");
		return false;
	}
	x->received = 0;
	x->request_end = end;
	x->reply_due = true;
	x->sampled = false;
	x->strokes = 0;
	if (read) {
		cds1->count.reads++;
		if (sim_bus(cds1->dev) != SIM_BUS_SERIAL &&
		    sim_option_is(cds1->dev, "sample", "request"))
			sample(cds1);
	} else {
		cds1->count.writes++;
		cds1->count.last_write = end;
		cds1_write(cds1, x->request[1], &x->request[2], x->request[0]);
		if (cds1->ram.restarting && sim_option_is(cds1->dev, "reset-ack", "no"))
			cds1_restart(cds1, REASON_SOFTWARE, cds1->ram.restart_error);
	}
	return true;
}

/* The registers that the read in hand asked for; returns how many. */
size_t cds1_reply_data(struct cds1 *cds1, uint8_t *data)
{
	struct cds1_exchange *x = &cds1->ram.exchange;
	size_t len = COMMAND_LENGTH(x->request[0]);

	sample(cds1);
	memcpy(data, x->data, len);
	return len;
}

void cds1_reply_sent(struct cds1 *cds1)
{
	struct cds1_exchange *x = &cds1->ram.exchange;

	x->reply_due = false;
	if (x->strokes) {
		cds1->count.strokes_read += x->strokes;
		cds1->count.last_stroke_read = sim_now();
	}
	x->strokes = 0;
	cds1_finger_resume(cds1);
	cds1_restart_release(cds1);
}

/* Whether a reply that the host starts to clock at @when is ready (5.4, 5.5). */
bool cds1_waited(struct cds1 *cds1, uint64_t when)
{
	uint64_t end = cds1->ram.exchange.request_end;

	if (when >= end + CDS1_WAIT)
		return true;
	sim_violation(cds1->dev, "reply fetched %llu us after the request, not 10 ms",
		      when > end ? (when - end) / SIM_US : 0);
	return false;
}
