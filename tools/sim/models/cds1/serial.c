// SPDX-License-Identifier: GPL-2.0
/*
 * The CDS1 on RS232 and USB (5.6). The manual does not say how the device finds the start
 * of a request again after a lost byte: here a pause of resync-ms does it.
 */
#include "cds1.h"

/* Bytes may be handed over late, so a pause is certain only well after it has passed. */
#define PAUSE_MARGIN	(50 * SIM_MS)

static uint64_t option_ms(const struct cds1 *cds1, const char *name)
{
	return (uint64_t)sim_option_number(cds1->dev, name) * SIM_MS;
}

void cds1_send_packet(struct cds1 *cds1)
{
	uint8_t packet[4] = { 1, REG_INTERRUPT_FLAGS, cds1_peek(cds1, REG_INTERRUPT_FLAGS) };

	if (sim_bus(cds1->dev) != SIM_BUS_SERIAL || !cds1->config.irq_packet ||
	    cds1->config.deaf || !cds1_interrupting(cds1))
		return;
	if (sim_option_is(cds1->dev, "packet-head", "81"))
		packet[0] |= COMMAND_READ;
	packet[3] = cds1_crc(0, packet, 3);
	sim_serial_send(cds1->dev, packet, sim_option_is(cds1->dev, "packet-crc", "on") ? 4 : 3);
	cds1->count.packets++;
}

static void send_reply(struct sim_device *dev, struct sim_timer *timer)
{
	struct cds1 *cds1 = sim_priv(dev);
	const uint8_t *request = cds1->ram.exchange.request;
	uint8_t reply[CDS1_MAX_FRAME] = { request[0], request[1] };
	size_t len = 1;

	if (sim_option_is(dev, "packet-ahead", "on"))
		cds1_send_packet(cds1);
	if (request[0] & COMMAND_READ)
		len = 2 + cds1_reply_data(cds1, &reply[2]);
	reply[len] = cds1_crc(0, reply, len);
	sim_serial_send(dev, reply, len + 1);
	cds1_reply_sent(cds1);
}

static void give_up(struct sim_device *dev, struct sim_timer *timer)
{
	cds1_reject(sim_priv(dev), "the rest never came");
}

static void take_request(struct cds1 *cds1)
{
	const uint8_t *request = cds1->ram.exchange.request;
	uint64_t delay = option_ms(cds1, "reply-ms");

	if (!cds1_execute(cds1, request[0] & COMMAND_READ, 0, sim_now()) ||
	    !cds1->ram.exchange.reply_due)
		return;
	if (request[0] == (COMMAND_READ | 1) && request[1] == REG_INTERRUPT_FLAGS)
		sim_violation(cds1->dev, "register 02 read alone: the reply looks like a packet");
	if (delay)
		sim_timer_start(cds1->dev, &cds1->serial_timer, sim_now() + delay, send_reply);
	else
		send_reply(cds1->dev, NULL);
}

void cds1_serial_receive(struct sim_device *dev, uint8_t byte)
{
	struct cds1 *cds1 = sim_priv(dev);
	uint64_t pause = option_ms(cds1, "resync-ms");
	bool paused = sim_now() >= cds1->last_serial_byte + pause;

	/* The tail of a request that began during start-up is as lost as its head. */
	cds1->last_serial_byte = sim_now();
	cds1->serial_skipping = !cds1_listens(cds1) || (cds1->serial_skipping && !paused);
	if (cds1->serial_skipping)
		return;

	sim_timer_stop(&cds1->serial_timer);
	if (cds1->ram.exchange.reply_due)
		send_reply(dev, NULL);
	if (paused && cds1->ram.exchange.received)
		give_up(dev, NULL);
	if (cds1_collect(cds1, byte))
		take_request(cds1);
	else
		sim_timer_start(dev, &cds1->serial_timer, sim_now() + pause + PAUSE_MARGIN,
				give_up);
}
