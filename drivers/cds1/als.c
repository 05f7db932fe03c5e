// SPDX-License-Identifier: GPL-2.0
/* The CDS1's ambient light sensor, through IIO. The manual gives it no unit. */

#include <linux/delay.h>
#include <linux/iio/iio.h>

#include "cds1.h"

/* Nor does it say how long the first measurement takes. */
#define CDS1_ALS_SETTLES_MS	500
#define CDS1_ALS_STEP_MS	100
#define CDS1_ALS_STEPS		20

static int cds1_als_measure(struct keypanel *kp, void *value)
{
	struct cds1 *cds1 = kp->priv;

	if (!(cds1->sent.settings.regs[CDS1_FEATURE_CFG] & CDS1_FEATURE_ALS) ||
	    ktime_ms_delta(ktime_get(), cds1->sent.als_since) < CDS1_ALS_SETTLES_MS)
		return -EBUSY;

	return cds1_read_now(cds1, CDS1_ALS_STATUS, value, sizeof(__le16));
}

/* The first read switches the sensor on, and it stays on. */
static int cds1_als_read_raw(struct iio_dev *iio, const struct iio_chan_spec *channel, int *val,
			     int *val2, long mask)
{
	struct cds1 *cds1 = iio_device_get_drvdata(iio);
	unsigned int steps = CDS1_ALS_STEPS;
	__le16 value = 0;
	int err;

	cds1_want(cds1, CDS1_FEATURE_CFG, CDS1_FEATURE_ALS, CDS1_FEATURE_ALS);
	for (;;) {
		err = keypanel_call(cds1->kp, cds1_als_measure, &value, sizeof(value));
		if (err != -EBUSY || !steps--)
			break;
		msleep(CDS1_ALS_STEP_MS);
	}
	if (err)
		return err;

	*val = le16_to_cpu(value);
	return IIO_VAL_INT;
}

static const struct iio_info cds1_als_info = {
	.read_raw = cds1_als_read_raw,
};

static const struct iio_chan_spec cds1_als_channel = {
	.type = IIO_LIGHT,
	.info_mask_separate = BIT(IIO_CHAN_INFO_RAW),
};

int cds1_als_init(struct cds1 *cds1)
{
	struct device *dev = cds1->kp->dev.parent;
	struct iio_dev *iio = devm_iio_device_alloc(dev, 0);

	if (!iio)
		return -ENOMEM;

	iio->name = "cds1";
	iio->label = cds1->kp->name;
	iio->info = &cds1_als_info;
	iio->modes = INDIO_DIRECT_MODE;
	iio->channels = &cds1_als_channel;
	iio->num_channels = 1;
	iio_device_set_drvdata(iio, cds1);

	return devm_iio_device_register(dev, iio);
}
