// SPDX-License-Identifier: GPL-2.0
/* What tests ask of the kernel itself: the time with interrupts off, and a shutdown. */

#include <linux/hrtimer.h>
#include <linux/minmax.h>

#include "bridge.h"

#define IRQOFF_GAP_NS	2000

static struct hrtimer irqoff_timer;
static ktime_t irqoff_last;
static s64 irqoff_longest;

/*
 * Interrupts were on just before each tick, so no stretch with them off is
 * longer than the time between two ticks.
 */
static enum hrtimer_restart irqoff_tick(struct hrtimer *timer)
{
	ktime_t now = ktime_get();

	if (irqoff_last)
		irqoff_longest = max(irqoff_longest, now - irqoff_last);
	irqoff_last = now;
	hrtimer_set_expires(timer, now + IRQOFF_GAP_NS);
	return HRTIMER_RESTART;
}

/* Children first, as at power-off; but the guest has to live on to report. */
static int bridge_shut_down(struct device *dev, void *unused)
{
	device_for_each_child_reverse(dev, NULL, bridge_shut_down);

	if (dev->class && dev->class->shutdown_pre && !strcmp(dev->class->name, "keypanel"))
		dev->class->shutdown_pre(dev);
	return 0;
}

long bridge_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	switch (cmd) {
	case BRIDGE_IRQOFF_START:
		hrtimer_cancel(&irqoff_timer);
		irqoff_last = 0;
		irqoff_longest = 0;
		hrtimer_start(&irqoff_timer, IRQOFF_GAP_NS, HRTIMER_MODE_REL);
		return 0;
	case BRIDGE_IRQOFF_STOP:
		hrtimer_cancel(&irqoff_timer);
		return min_t(s64, irqoff_longest, INT_MAX);
	case BRIDGE_SHUTDOWN:
		return bridge_shut_down(&platform_bus, NULL);
	default:
		return -ENOTTY;
	}
}

void bridge_control_init(void)
{
	hrtimer_init(&irqoff_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	irqoff_timer.function = irqoff_tick;
}

void bridge_control_exit(void)
{
	hrtimer_cancel(&irqoff_timer);
}
