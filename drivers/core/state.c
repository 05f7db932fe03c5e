// SPDX-License-Identifier: GPL-2.0
/* What the class knows of a device, and how its worker and its users hear of a change. */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/kernel.h>
#include <linux/sysfs.h>

#include "internal.h"

static struct workqueue_struct *keypanel_wq;

/* Starts a timer anew, or stops it if @ms is 0. */
void keypanel_arm(struct keypanel *kp, struct delayed_work *timer, unsigned int ms)
{
	lockdep_assert_held(&kp->lock);

	if (kp->running && ms)
		mod_delayed_work(keypanel_wq, timer, msecs_to_jiffies(ms));
	else
		cancel_delayed_work(timer);
}

/**
 * keypanel_kick() - have the worker call &keypanel_type.update
 * @kp: the device
 */
void keypanel_kick(struct keypanel *kp)
{
	unsigned long flags;

	spin_lock_irqsave(&kp->lock, flags);
	if (kp->running)
		queue_work(keypanel_wq, &kp->work);
	spin_unlock_irqrestore(&kp->lock, flags);
}
EXPORT_SYMBOL_GPL(keypanel_kick);

/**
 * keypanel_reconnect() - the device has lost its state, or has shown a sign of life
 * @kp: the device
 *
 * After the step in hand, the worker takes the device offline and calls
 * &keypanel_type.connect without delay.
 */
void keypanel_reconnect(struct keypanel *kp)
{
	set_bit(KEYPANEL_RECONNECT_DUE, &kp->flags);
	keypanel_kick(kp);
}
EXPORT_SYMBOL_GPL(keypanel_reconnect);

bool keypanel_is_online(struct keypanel *kp)
{
	return test_bit(KEYPANEL_ONLINE, &kp->flags);
}
EXPORT_SYMBOL_GPL(keypanel_is_online);

bool keypanel_is_removed(struct keypanel *kp)
{
	return READ_ONCE(kp->removed);
}
EXPORT_SYMBOL_GPL(keypanel_is_removed);

/**
 * keypanel_set_cause() - say why the device is likely to be offline
 * @kp: the device
 * @cause: a constant text that names what to check, for the log and offline_cause
 */
void keypanel_set_cause(struct keypanel *kp, const char *cause)
{
	WRITE_ONCE(kp->cause, cause);
}
EXPORT_SYMBOL_GPL(keypanel_set_cause);

const char *keypanel_cause(struct keypanel *kp)
{
	return READ_ONCE(kp->cause) ?: "no answer; check the power and the wiring";
}

void keypanel_notify(struct keypanel *kp, const char *attribute)
{
	/* Unlike kobj.sd, this stays valid while the device is being deleted. */
	struct kernfs_node *directory = READ_ONCE(kp->directory);
	struct kernfs_node *file = directory ? sysfs_get_dirent(directory, attribute) : NULL;

	if (file) {
		sysfs_notify_dirent(file);
		sysfs_put(file);
	}
}
EXPORT_SYMBOL_GPL(keypanel_notify);

/**
 * keypanel_set_text() - set model, firmware_version or serial_number
 * @kp: the device
 * @which: the attribute, which gives -ENODATA until it is set
 * @fmt: as for printf(), without a newline
 * @...: its arguments
 */
void keypanel_set_text(struct keypanel *kp, enum keypanel_text which, const char *fmt, ...)
{
	unsigned long flags;
	va_list args;

	va_start(args, fmt);
	spin_lock_irqsave(&kp->lock, flags);
	vsnprintf(kp->texts[which], KEYPANEL_TEXT_SIZE, fmt, args);
	spin_unlock_irqrestore(&kp->lock, flags);
	va_end(args);
}
EXPORT_SYMBOL_GPL(keypanel_set_text);

int keypanel_workers_init(void)
{
	/* Unbound, because a worker may spin on GPIO lines; high, because it reads keys. */
	keypanel_wq = alloc_workqueue("keypanel", WQ_UNBOUND | WQ_HIGHPRI, 0);

	return keypanel_wq ? 0 : -ENOMEM;
}

void keypanel_workers_exit(void)
{
	destroy_workqueue(keypanel_wq);
}
