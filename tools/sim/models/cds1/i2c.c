// SPDX-License-Identifier: GPL-2.0
/* The CDS1 on I2C (5.5), in each framing that the manual's text allows. */
#include <string.h>

#include "cds1.h"

#define READ_REQUEST_LEN	3

static uint8_t address_crc(const struct cds1 *cds1, bool read)
{
	uint8_t byte = (uint8_t)(sim_option_number(cds1->dev, "address") << 1 | read);

	return cds1_crc(0, &byte, 1);
}

static uint8_t crc_start(const struct cds1 *cds1, bool read)
{
	return sim_option_is(cds1->dev, "i2c-crc", "address") ? address_crc(cds1, read) : 0;
}

/* Whether the host, which asked for @address, may still be looking for the framing. */
static bool may_probe(const struct cds1 *cds1, uint8_t address)
{
	return !cds1->ram.framing_found ||
	       (address == REG_ID && sim_option_is(cds1->dev, "i2c-probing", "always"));
}

static bool is_read_request(const struct cds1 *cds1, const struct sim_transfer *t)
{
	return t->len == READ_REQUEST_LEN && t->in[0] &&
	       !!(t->in[0] & COMMAND_READ) == sim_option_is(cds1->dev, "i2c-read-bit", "set");
}

static bool is_probe(const struct cds1 *cds1, const struct sim_transfer *t)
{
	if (t->len != READ_REQUEST_LEN || !t->in[0] || !may_probe(cds1, t->in[1]))
		return false;
	if (is_read_request(cds1, t) && !cds1_crc(crc_start(cds1, false), t->in, t->len))
		return false;
	return !cds1_crc(0, t->in, t->len) || !cds1_crc(address_crc(cds1, false), t->in, t->len);
}

static void take_request(struct cds1 *cds1, const struct sim_transfer *t)
{
	struct cds1_exchange *x = &cds1->ram.exchange;
	bool read = is_read_request(cds1, t);

	x->reply_due = false;
	cds1->ram.after_probe = is_probe(cds1, t);
	if (cds1->ram.after_probe) {
		cds1->count.probes++;
		cds1_raise(cds1, FLAG_CRC);
		return;
	}

	x->received = t->len;
	memcpy(x->request, t->in, t->len < sizeof(x->request) ? t->len : sizeof(x->request));
	if (!t->i2c_stop) {
		cds1_reject(cds1, "a repeated start follows it, not a stop");
	} else if (!read && ((t->in[0] & COMMAND_READ) || t->len != t->in[0] + 3U)) {
		cds1_reject(cds1, "its length byte does not fit it");
	} else if (cds1_execute(cds1, read, crc_start(cds1, false), t->end) && !read) {
		cds1_reply_sent(cds1);
		cds1->ram.framing_found = cds1->ram.running;
	}
}

static void give_reply(struct cds1 *cds1, const struct sim_transfer *t)
{
	struct cds1_exchange *x = &cds1->ram.exchange;
	uint8_t reply[CDS1_MAX_FRAME];
	size_t len = 0;

	if (!x->reply_due) {
		if (cds1->ram.framing_found && !cds1->ram.after_probe)
			sim_violation(cds1->dev, "read with no request before it");
		return;
	}
	if (!cds1_waited(cds1, t->start))
		return;

	if (sim_option_is(cds1->dev, "i2c-reply", "header"))
		reply[len++] = x->request[0];
	len += cds1_reply_data(cds1, &reply[len]);
	reply[len] = cds1_crc(crc_start(cds1, true), reply, len);
	len++;
	memcpy(t->out, reply, len < t->len ? len : t->len);

	if (t->len == len)
		cds1->ram.framing_found = true;
	else if (may_probe(cds1, x->request[1]))
		cds1->count.probes++;
	else
		sim_violation(cds1->dev, "read %zu bytes of a reply of %zu", t->len, len);
	if (t->len < len)
		x->strokes = 0;
	cds1_reply_sent(cds1);
}

bool cds1_i2c_transfer(struct sim_device *dev, const struct sim_transfer *t)
{
	struct cds1 *cds1 = sim_priv(dev);

	if (!cds1_listens(cds1))
		return false;
	if (t->hz > cds1->config.i2c_hz)
		sim_violation(dev, "I2C clock of %u Hz, above %u", t->hz, cds1->config.i2c_hz);
	if (!t->len)
		return true;
	if (t->in)
		take_request(cds1, t);
	else
		give_reply(cds1, t);
	return true;
}
