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
		if (cds1->ram.running)
			cds1->ram.i2c_busy_until = t->end + CDS1_WAIT;
	}
}

/* A real CDS1 that had no reply to give sent back the last byte that it was written. */
static void echo(struct cds1 *cds1, const struct sim_transfer *t)
{
	memset(t->out, cds1->ram.last_i2c_byte, t->len);
	cds1->count.echoes++;
}

static void give_no_reply(struct cds1 *cds1, const struct sim_transfer *t)
{
	if (t->out && sim_option_is(cds1->dev, "i2c-no-reply", "echo"))
		echo(cds1, t);
}

static void give_reply(struct cds1 *cds1, const struct sim_transfer *t)
{
	struct cds1_exchange *x = &cds1->ram.exchange;
	uint8_t reply[CDS1_MAX_FRAME];
	size_t len = 0;

	if (!x->reply_due) {
		if (cds1->ram.framing_found && !cds1->ram.after_probe)
			sim_violation(cds1->dev, "read with no request before it");
		give_no_reply(cds1, t);
		return;
	}
	if (!cds1_waited(cds1, t->start)) {
		give_no_reply(cds1, t);
		return;
	}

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

/* Like the next two functions, this returns whether the message is acknowledged. */
static bool transfer_unheard(struct cds1 *cds1, const struct sim_transfer *t)
{
	if (cds1->ram.running || cds1->config.deaf || !sim_option_is(cds1->dev, "i2c-boot", "echo"))
		return false;
	if (t->out)
		echo(cds1, t);
	return true;
}

/* A host that is refused can try again, but it never learns of a message that was dropped. */
static bool transfer_too_soon(struct cds1 *cds1, const struct sim_transfer *t)
{
	cds1->count.too_soon++;
	if (sim_option_is(cds1->dev, "i2c-busy", "refuse"))
		return false;
	sim_violation(cds1->dev, "I2C message within 10 ms of a write is lost");
	give_no_reply(cds1, t);
	return true;
}

bool cds1_i2c_transfer(struct sim_device *dev, const struct sim_transfer *t)
{
	struct cds1 *cds1 = sim_priv(dev);

	if (t->in && t->len)
		cds1->ram.last_i2c_byte = t->in[t->len - 1];
	if (!cds1_listens(cds1))
		return transfer_unheard(cds1, t);
	if (t->hz > cds1->config.i2c_hz)
		sim_violation(dev, "I2C clock of %u Hz, above %u", t->hz, cds1->config.i2c_hz);
	if (!t->len)
		return true;
	if (t->start < cds1->ram.i2c_busy_until && !sim_option_is(dev, "i2c-busy", "no"))
		return transfer_too_soon(cds1, t);
	if (t->in)
		take_request(cds1, t);
	else
		give_reply(cds1, t);
	return true;
}
