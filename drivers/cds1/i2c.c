// SPDX-License-Identifier: GPL-2.0
/* The SCHURTER CDS1 on I2C (manual, 5.5). */

#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/string.h>

#include <keypanel/compat.h>
#include <keypanel/core.h>

#include "protocol.h"
#include "transport.h"

#define CDS1_I2C_FETCHES	2
#define CDS1_I2C_SEARCHES	3
#define CDS1_I2C_NOISY_SEARCHES	20
/* Searches that meet an echo pause for this share of the time that it has lasted. */
#define CDS1_I2C_ECHO_SHARE	8
#define CDS1_I2C_ECHO_MAX_MS	3600000

struct cds1_i2c {
	struct keypanel *kp;
	struct i2c_client *client;
	struct cds1_framing framing;
	bool framing_known;
	/* Searches in a row that something answered wrongly, and when the latest was. */
	unsigned int refusals;
	unsigned long refusal_time;
	/* A CRC of all that the latest search read, and how often that has differed. */
	u8 answers;
	unsigned int noisy_searches;
	/* Since when each search has met an echo, or 0, and when the next is due. */
	ktime_t echo_since;
	ktime_t echo_next;
};

/* The firmware is given its time after each message: a write, and one that it refused, too. */
static int cds1_i2c_send(struct cds1_i2c *bus, const u8 *packet, size_t len)
{
	int ret = i2c_master_send(bus->client, packet, len);

	if (ret >= 0)
		keypanel_sent(bus->kp, packet, len);
	cds1_await_reply();

	/* Adapters differ in their code for a missing acknowledge. */
	return ret == -EREMOTEIO ? -ENXIO : min(ret, 0);
}

/* Two transfers, so that the bus is free during the wait. */
static int cds1_i2c_read(void *context, u8 reg, u8 *data, size_t len)
{
	struct cds1_i2c *bus = context;
	size_t size = cds1_reply_size(&bus->framing, len);
	u8 packet[CDS1_MAX_PACKET];
	unsigned int fetches = 0;
	size_t request_size;
	u8 last_sent;
	int ret;

	request_size = cds1_encode_read(&bus->framing, packet, reg, len);
	last_sent = packet[request_size - 1];
	ret = cds1_i2c_send(bus, packet, request_size);
	if (ret)
		return ret;

	/* The reply may hold events that a new request would no longer find. */
	while (i2c_master_recv(bus->client, packet, size) < 0) {
		if (++fetches == CDS1_I2C_FETCHES)
			return -ENOMSG;
		keypanel_count(bus->kp, KEYPANEL_RETRIES);
		cds1_await_reply();
	}
	keypanel_received(bus->kp, packet, size);
	bus->answers = cds1_crc(packet, size, bus->answers);

	ret = cds1_decode_reply(&bus->framing, packet, reg, data, len);
	return ret && !memchr_inv(packet, last_sent, size) ? -EINPROGRESS : ret;
}

static int cds1_i2c_write(void *context, u8 reg, const u8 *data, size_t len)
{
	struct cds1_i2c *bus = context;
	u8 packet[CDS1_MAX_PACKET];

	return cds1_i2c_send(bus, packet, cds1_encode_write(&bus->framing, packet, reg, data, len));
}

static u8 cds1_i2c_address_crc(struct cds1_i2c *bus, bool read)
{
	u8 address = bus->client->addr << 1 | read;

	return cds1_crc(&address, 1, 0);
}

/* Returns 0 if the ID comes back with the framing in hand; the reply's CRC may be either kind. */
static int cds1_i2c_try(struct cds1_i2c *bus)
{
	u8 id[2];
	int err;

	err = cds1_i2c_read(bus, CDS1_ID, id, 1);
	if (err == -EBADMSG && !bus->framing_known) {
		bus->framing.reply_seed ^= cds1_i2c_address_crc(bus, true);
		err = cds1_i2c_read(bus, CDS1_ID, id, 1);
	}
	/* Another length, in case that was the reply to an earlier request. */
	if (!err && id[0] == CDS1_ID_VALUE)
		err = cds1_i2c_read(bus, CDS1_ID, id, 2);

	return err ?: id[0] == CDS1_ID_VALUE ? 0 : -EPROTO;
}

/*
 * The manual leaves the framing open, so try each reading on the ID register.
 * These requests are three bytes long: the shortest write has four, and ID is
 * read-only. Those with the read bit, which can be nothing else, go first. So do
 * short replies, so that a good one is never read past its end.
 */
static int cds1_i2c_search(struct cds1_i2c *bus)
{
	unsigned int kind, header;
	bool answered = false;
	int err;

	for (kind = 0; kind < 4; kind++) {
		bool with_address = kind & 1;

		for (header = 0; header < CDS1_HEADERS; header++) {
			bus->framing = (struct cds1_framing) {
				.no_read_bit = kind & 2,
				.header = header,
				.request_seed = with_address ? cds1_i2c_address_crc(bus, false) : 0,
				.reply_seed = with_address ? cds1_i2c_address_crc(bus, true) : 0,
			};

			err = cds1_i2c_try(bus);
			if (!err || keypanel_is_removed(bus->kp))
				return err;
			/* A device may echo a request of the wrong kind, or not acknowledge it. */
			if (err != -EBADMSG && err != -EPROTO && err != -ENOMSG)
				break;
			answered = true;
		}
	}

	return answered ? -EMEDIUMTYPE : err;
}

/*
 * To another kind of chip even a request for the ID is data. So where no CDS1
 * has been seen, a few searches must do, and a last one after the boot time.
 * From then on the address is only read, until whatever has it goes away.
 */
static bool cds1_i2c_has_stranger(struct cds1_i2c *bus)
{
	unsigned long booted = bus->refusal_time + msecs_to_jiffies(CDS1_BOOT_MS);
	u8 byte;

	if (bus->refusals < CDS1_I2C_SEARCHES ||
	    (bus->refusals == CDS1_I2C_SEARCHES && time_after(jiffies, booted)))
		return false;
	if (i2c_master_recv(bus->client, &byte, 1) >= 0)
		return true;

	bus->refusals = 0;
	return false;
}

/* Another chip gives the same wrong answers each time. A CDS1 behind a noisy bus does not. */
static void cds1_i2c_judge_search(struct cds1_i2c *bus, int err, bool same_answers)
{
	if (err != -EMEDIUMTYPE) {
		bus->refusals = 0;
		bus->noisy_searches = 0;
	} else if (bus->refusals && !same_answers &&
		   bus->noisy_searches < CDS1_I2C_NOISY_SEARCHES) {
		bus->noisy_searches++;
	} else {
		bus->refusals++;
	}
	bus->refusal_time = jiffies;
}

/*
 * A CDS1 that is starting, or that got a request of the wrong kind, gives back
 * the last byte written. So does a port expander, and only asking tells the two
 * apart. The asking never ends, but becomes ever rarer.
 */
static void cds1_i2c_judge_echo(struct cds1_i2c *bus, int err)
{
	ktime_t now = ktime_get();
	u64 pause_ms;

	bus->echo_since = err == -EINPROGRESS ? bus->echo_since ?: now : 0;
	if (!bus->echo_since)
		return;

	pause_ms = div_u64(ktime_ms_delta(now, bus->echo_since), CDS1_I2C_ECHO_SHARE);
	bus->echo_next = ktime_add_ms(now, min_t(u64, pause_ms, CDS1_I2C_ECHO_MAX_MS));
}

static int cds1_i2c_find(void *context)
{
	struct cds1_i2c *bus = context;
	struct cds1_framing known = bus->framing;
	bool was_known = bus->framing_known;
	u8 last_answers = bus->answers;
	int err;

	if (was_known) {
		err = cds1_i2c_try(bus);
		if (!err || err == -ENXIO)
			return err;
	} else if (cds1_i2c_has_stranger(bus)) {
		return -EMEDIUMTYPE;
	} else if (bus->echo_since && ktime_before(ktime_get(), bus->echo_next)) {
		return -EINPROGRESS;
	}

	/* The device may have been swapped for one with other firmware. */
	bus->framing_known = false;
	bus->answers = 0;
	err = cds1_i2c_search(bus);
	bus->framing_known = was_known || !err;
	cds1_i2c_judge_search(bus, err, bus->answers == last_answers);
	cds1_i2c_judge_echo(bus, err);
	if (err) {
		bus->framing = known;
		return err;
	}

	dev_dbg(&bus->client->dev, "framing: read bit %d, header %d, CRC seeds %02x %02x\n",
		!bus->framing.no_read_bit, bus->framing.header, bus->framing.request_seed,
		bus->framing.reply_seed);
	return 0;
}

static const struct cds1_transport cds1_i2c_transport = {
	.bustype = BUS_I2C,
	.silent = "no answer; check the power, the pull-ups, and IF and I2C_Address in Config.ini",
	.unacknowledged = true,
	.find = cds1_i2c_find,
	.read = cds1_i2c_read,
	.write = cds1_i2c_write,
};

static int cds1_i2c_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct cds1_i2c *bus;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -EOPNOTSUPP, "the adapter can do only SMBus\n");

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->client = client;
	bus->kp = devm_cds1_alloc(dev, &cds1_i2c_transport, bus, client->irq);

	return PTR_ERR_OR_ZERO(bus->kp) ?: devm_keypanel_register(bus->kp);
}

static const struct of_device_id cds1_i2c_of_match[] = {
	{ .compatible = "schurter,cds1" },
	{ }
};
MODULE_DEVICE_TABLE(of, cds1_i2c_of_match);

static const struct i2c_device_id cds1_i2c_ids[] = {
	{ .name = "cds1" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, cds1_i2c_ids);

static struct i2c_driver cds1_i2c_driver = {
	.driver = {
		.name = "cds1-i2c",
		.of_match_table = cds1_i2c_of_match,
	},
	.KEYPANEL_I2C_PROBE = cds1_i2c_probe,
	.id_table = cds1_i2c_ids,
};
module_i2c_driver(cds1_i2c_driver);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("SCHURTER CDS1 display switch on I2C");
MODULE_LICENSE("GPL");
