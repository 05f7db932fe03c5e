/* SPDX-License-Identifier: GPL-2.0 */
/* Between the core of the CDS1 driver and its buses. */
#ifndef _CDS1_TRANSPORT_H
#define _CDS1_TRANSPORT_H

#include <linux/delay.h>
#include <linux/types.h>

/* From a request to its reply, on I2C and SPI (manual, 5.4 and 5.5). */
#define CDS1_REPLY_DELAY_US	10000
/* The manual gives no boot time; it grows with the number of stored files. */
#define CDS1_BOOT_MS		15000

struct device;
struct keypanel;

/**
 * struct cds1_transport - one bus
 * @bustype: for the input device
 * @silent: what to check when the device does not answer
 * @read_to_write_us: the least time from the end of a read to a write
 * @unacknowledged: a write that succeeds may still have been refused
 * @find: optional: prepare to talk to a device that has been away. Returns
 *	-EMEDIUMTYPE for another kind of chip.
 * @read: one transaction, of at most CDS1_MAX_DATA bytes
 * @write: the same
 * @abort: optional: as &keypanel_type.abort
 *
 * Only the worker calls @find, @read and @write. They return -ENXIO if the
 * device cannot have seen the request, -EBADMSG or -EPROTO for a garbled reply,
 * and -EINPROGRESS for an echo of the request. The core does the retrying.
 */
struct cds1_transport {
	u16 bustype;
	const char *silent;
	unsigned int read_to_write_us;
	bool unacknowledged;
	int (*find)(void *bus);
	int (*read)(void *bus, u8 reg, u8 *data, size_t len);
	int (*write)(void *bus, u8 reg, const u8 *data, size_t len);
	void (*abort)(void *bus);
};

struct keypanel *devm_cds1_alloc(struct device *dev, const struct cds1_transport *transport,
				 void *bus, int irq);
void *cds1_bus(struct keypanel *kp);

/* An interrupt packet gave @flags; or, with 0, bytes came that may be the remains of one. */
void cds1_announce(struct keypanel *kp, u8 flags);

static inline void cds1_await_reply(void)
{
	usleep_range(CDS1_REPLY_DELAY_US, CDS1_REPLY_DELAY_US + 100);
}

#endif
