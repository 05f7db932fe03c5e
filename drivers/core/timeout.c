// SPDX-License-Identifier: GPL-2.0
/* The two time-outs: idle, when nobody touches a device, and stale, when no program draws on it. */

#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/sysfs.h>

#include "internal.h"

/* Returns whether that was a change. */
static bool keypanel_timeout_mark(struct keypanel_timeout *timeout, bool expired)
{
	lockdep_assert_held(&timeout->kp->lock);

	if (timeout->expired == expired)
		return false;

	WRITE_ONCE(timeout->expired, expired);
	if (timeout->attribute)
		sysfs_notify_dirent(timeout->attribute);
	return true;
}

/* Starts a time of @ms, or with 0 stops it. The caller holds the device's lock. */
void keypanel_timeout_arm(struct keypanel_timeout *timeout, unsigned int ms)
{
	timeout->deadline = jiffies + msecs_to_jiffies(ms);
	keypanel_arm(timeout->kp, &timeout->work, keypanel_approach_ms(ms));
}

/* Starts the time anew, or ends it now. Returns whether the state changed. Any context. */
bool keypanel_timeout_set(struct keypanel_timeout *timeout, bool expired)
{
	struct keypanel *kp = timeout->kp;
	unsigned long flags;
	bool changed;

	spin_lock_irqsave(&kp->lock, flags);
	keypanel_timeout_arm(timeout, expired ? 0 : timeout->ms);
	changed = keypanel_timeout_mark(timeout, expired);
	spin_unlock_irqrestore(&kp->lock, flags);

	if (changed)
		keypanel_kick(kp);
	return changed;
}

/* Starts a time of another length. One that has expired stays so. */
void keypanel_timeout_set_length(struct keypanel_timeout *timeout, unsigned int ms)
{
	struct keypanel *kp = timeout->kp;

	spin_lock_irq(&kp->lock);
	WRITE_ONCE(timeout->ms, ms);
	keypanel_timeout_arm(timeout, ms);
	spin_unlock_irq(&kp->lock);
}

static void keypanel_timeout_work(struct work_struct *work)
{
	struct keypanel_timeout *timeout = container_of(work, struct keypanel_timeout, work.work);
	struct keypanel *kp = timeout->kp;
	bool changed = false;
	long left;

	spin_lock_irq(&kp->lock);
	left = timeout->deadline - jiffies;
	if (left > 0)
		keypanel_arm(kp, &timeout->work, keypanel_approach_ms(jiffies_to_msecs(left)));
	else if (timeout->ms)
		changed = keypanel_timeout_mark(timeout, true);
	spin_unlock_irq(&kp->lock);

	if (changed)
		keypanel_kick(kp);
}

void keypanel_timeout_init(struct keypanel *kp, struct keypanel_timeout *timeout)
{
	timeout->kp = kp;
	INIT_DELAYED_WORK(&timeout->work, keypanel_timeout_work);
}

/* Finds the attribute beforehand, since that sleeps and a change may come in any context. */
void keypanel_timeout_publish(struct keypanel_timeout *timeout, const char *name)
{
	struct kernfs_node *attribute = sysfs_get_dirent(timeout->kp->directory, name);

	spin_lock_irq(&timeout->kp->lock);
	timeout->attribute = attribute;
	spin_unlock_irq(&timeout->kp->lock);
}

/**
 * keypanel_is_idle() - whether idle_timeout has passed without activity
 * @kp: the device
 *
 * The worker is kicked whenever this changes.
 *
 * Return: true if the display should be dark.
 */
bool keypanel_is_idle(struct keypanel *kp)
{
	return READ_ONCE(kp->idle.expired);
}
EXPORT_SYMBOL_GPL(keypanel_is_idle);

/**
 * keypanel_activity() - somebody touched the device: start idle_timeout anew
 * @kp: the device
 *
 * Reporting a key does this by itself.
 *
 * Return: false if this touch is only to wake the display, and not to be reported.
 */
bool keypanel_activity(struct keypanel *kp)
{
	bool woke = kp->type->has_idle_timeout && keypanel_timeout_set(&kp->idle, false);

	return !(woke && keypanel_wakes_only(kp));
}
EXPORT_SYMBOL_GPL(keypanel_activity);

/**
 * keypanel_is_stale() - whether stale_timeout_ms has passed with no content written
 * @kp: the device
 *
 * The worker is kicked whenever this changes. It asks before it reads the
 * content, so that what has gone stale does not show again for an instant.
 *
 * Return: true if the display should hide its content.
 */
bool keypanel_is_stale(struct keypanel *kp)
{
	unsigned long flags;
	bool stale;

	/* The lock makes visible the content whose writing ended it. */
	spin_lock_irqsave(&kp->lock, flags);
	stale = kp->stale.expired;
	spin_unlock_irqrestore(&kp->lock, flags);

	return stale;
}
EXPORT_SYMBOL_GPL(keypanel_is_stale);

/**
 * keypanel_content_written() - a program has drawn: start stale_timeout_ms anew
 * @kp: the device
 *
 * A front end calls this once it has stored the content, even if that is the same as before.
 */
void keypanel_content_written(struct keypanel *kp)
{
	keypanel_timeout_set(&kp->stale, false);
}
EXPORT_SYMBOL_GPL(keypanel_content_written);
