// SPDX-License-Identifier: GPL-2.0
/* The CDS1's registers as a regmap over any transport, with bounded retries. */

#include <linux/regmap.h>

#include "cds1.h"

#define CDS1_ATTEMPTS	4

/* Accounts for one attempt, and returns whether to make another. */
static bool cds1_try_again(struct cds1 *cds1, int err, unsigned int attempt)
{
	struct keypanel *kp = cds1->kp;

	keypanel_count(kp, CDS1_TRANSACTIONS);
	if (!err)
		return false;

	if (err == -EBADMSG || err == -EPROTO)
		keypanel_count(kp, KEYPANEL_CRC_ERRORS);
	/* The same fault may have hidden a reset, or garbled a write that has no answer. */
	set_bit(CDS1_AUDIT_DUE, &cds1->flags);

	/* While the device is offline, the class does the retrying. */
	if (attempt == CDS1_ATTEMPTS || err == -ENODEV ||
	    (!keypanel_is_online(kp) && !cds1->identified))
		return false;

	keypanel_count(kp, KEYPANEL_RETRIES);
	return true;
}

static int cds1_regmap_read(void *context, const void *reg_buf, size_t reg_size, void *data,
			    size_t len)
{
	u8 reg = *(const u8 *)reg_buf;
	struct cds1 *cds1 = context;
	unsigned int attempt = 0;
	bool lost = false;
	int err;

	do {
		err = cds1->transport->read(cds1->bus, reg, data, len);
		if (reg != CDS1_INTERRUPT_FLAGS)
			continue;

		if (!err && !cds1_status_is_valid(data))
			err = -EPROTO;
		/* The device forgets its events as it sends them. */
		lost |= err && err != -ENXIO;
	} while (cds1_try_again(cds1, err, ++attempt));

	if (reg == CDS1_INTERRUPT_FLAGS)
		cds1->events.garbled = lost;
	if (lost)
		keypanel_count(cds1->kp, KEYPANEL_LOST_EVENTS);
	cds1->sent.read_end = ktime_get();
	return err;
}

static int cds1_regmap_write(void *context, const void *buf, size_t count)
{
	struct cds1 *cds1 = context;
	unsigned int attempt = 0;
	const u8 *bytes = buf;
	int err;

	do {
		err = cds1->transport->write(cds1->bus, bytes[0], bytes + 1, count - 1);
		/* A device that restarts may not stay to acknowledge. */
		if (bytes[0] == CDS1_DEVICE_ACTIONS && (err == -ETIMEDOUT || err == -EPROTO))
			err = 0;
	} while (cds1_try_again(cds1, err, ++attempt));

	return err;
}

static const struct regmap_bus cds1_regmap_bus = {
	.read = cds1_regmap_read,
	.write = cds1_regmap_write,
	.max_raw_read = CDS1_MAX_DATA,
	.max_raw_write = CDS1_MAX_DATA,
};

static const struct regmap_range cds1_writable_ranges[] = {
	regmap_reg_range(CDS1_FEATURE_CFG, CDS1_CONFIG_END - 1),
	regmap_reg_range(CDS1_SWITCH_MODE, CDS1_SETTINGS_END - 1),
	regmap_reg_range(CDS1_DEVICE_ACTIONS, CDS1_DEVICE_ACTIONS),
};

static const struct regmap_access_table cds1_writable = {
	.yes_ranges = cds1_writable_ranges,
	.n_yes_ranges = ARRAY_SIZE(cds1_writable_ranges),
};

/*
 * Only the worker uses the map, so it needs no lock. Without one regmap offers
 * no debugfs files either, whose readers would go to the bus behind the
 * worker's back. A cache would write one register at a time, each with its
 * 10 ms wait, so send.c keeps track of what the device has.
 */
static const struct regmap_config cds1_regmap_config = {
	.reg_bits = 8,
	.val_bits = 8,
	.max_register = 0xff,
	.wr_table = &cds1_writable,
	.disable_locking = true,
};

int cds1_regmap_init(struct cds1 *cds1)
{
	cds1->regmap = devm_regmap_init(cds1->kp->dev.parent, &cds1_regmap_bus, cds1,
					&cds1_regmap_config);

	return PTR_ERR_OR_ZERO(cds1->regmap);
}

/* For a command. Its failure leaves the audit due, which finds out if the device is gone. */
int cds1_read_now(struct cds1 *cds1, u8 reg, void *data, size_t len)
{
	return regmap_raw_read(cds1->regmap, reg, data, len) ? -EIO : 0;
}
