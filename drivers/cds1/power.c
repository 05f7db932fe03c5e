// SPDX-License-Identifier: GPL-2.0
/* The CDS1 while its host sleeps or is off. */

#include <linux/device.h>
#include <linux/pm_wakeirq.h>
#include <linux/property.h>

#include "cds1.h"

/* A picture that nobody looks after must not burn into the OLED. */
void cds1_power_down(struct keypanel *kp)
{
	struct device *dev = kp->dev.parent;
	bool wakes = device_may_wakeup(dev) && !keypanel_is_removed(kp);
	struct cds1 *cds1 = kp->priv;
	u8 *regs = cds1->sent.settings.regs;

	regs[CDS1_FEATURE_CFG] = wakes ? CDS1_FEATURE_TOUCH : 0;
	if (!wakes) {
		cds1_write_now(cds1, CDS1_FEATURE_CFG, &regs[CDS1_FEATURE_CFG], 1);
		return;
	}

	/* Sleep mode (manual, 6.2.3). Only a touch may pull IRQ_n low, and no earlier one. */
	regs[CDS1_IRQ_CFG] = CDS1_IRQ_TOUCH;
	if (cds1_write_now(cds1, CDS1_FEATURE_CFG, &regs[CDS1_FEATURE_CFG], 2) ||
	    cds1_read_status(cds1))
		return;

	set_bit(CDS1_ASLEEP, &cds1->flags);
	smp_mb__after_atomic();	/* Either the handler sees that bit, or this sees its own. */
	if (cds1_event_is_waiting(cds1))
		pm_wakeup_hard_event(dev);
}

static void cds1_wakeup_remove(void *dev)
{
	dev_pm_clear_wake_irq(dev);
	device_init_wakeup(dev, false);
}

int cds1_wakeup_init(struct cds1 *cds1)
{
	struct device *dev = cds1->kp->dev.parent;

	if (!device_property_present(dev, "wakeup-source"))
		return 0;
	if (!cds1->events.irq)
		return dev_err_probe(dev, -EINVAL, "wakeup-source needs IRQ_n; give irq_pin\n");
	/* The I2C core has seen to it. */
	if (device_can_wakeup(dev))
		return 0;

	return device_init_wakeup(dev, true) ?:
	       devm_add_action_or_reset(dev, cds1_wakeup_remove, dev) ?:
	       dev_pm_set_wake_irq(dev, cds1->events.irq);
}
