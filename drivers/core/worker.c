// SPDX-License-Identifier: GPL-2.0
/* A device's worker: it connects, keeps the hardware at the wanted state, and retries. */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include <keypanel/keys.h>

#include "internal.h"

#define KEYPANEL_RETRY_FIRST_MS		25
/* Leaves a device that is sound again half of its three seconds to be found and redrawn. */
#define KEYPANEL_RETRY_MAX_MS		1500

/* A loose cable gets one warning, and one line on its return, in this time. */
#define KEYPANEL_LOG_INTERVAL_MS	600000

void keypanel_set_refresh(struct keypanel *kp, unsigned int ms)
{
	spin_lock_irq(&kp->lock);
	kp->refresh_ms = ms;
	keypanel_arm(kp, &kp->refresh_work, ms);
	spin_unlock_irq(&kp->lock);
}

static void keypanel_refresh_work(struct work_struct *work)
{
	struct keypanel *kp = container_of(work, struct keypanel, refresh_work.work);

	set_bit(KEYPANEL_REFRESH_DUE, &kp->flags);
	keypanel_kick(kp);

	spin_lock_irq(&kp->lock);
	keypanel_arm(kp, &kp->refresh_work, kp->refresh_ms);
	spin_unlock_irq(&kp->lock);
}

static void keypanel_go_online(struct keypanel *kp)
{
	cancel_delayed_work(&kp->retry_work);
	set_bit(KEYPANEL_ONLINE, &kp->flags);
	keypanel_notify(kp, "online");
}

static void keypanel_go_offline(struct keypanel *kp)
{
	keypanel_release_keys(kp);

	if (!test_and_clear_bit(KEYPANEL_ONLINE, &kp->flags))
		return;

	keypanel_fail_calls(kp, keypanel_is_removed(kp) ? -ENODEV : -ENOTCONN);
	keypanel_notify(kp, "online");
}

static int keypanel_reset(struct keypanel *kp, void *unused)
{
	int err = kp->type->reset(kp);

	/* Even after an error, the device may have obeyed. */
	keypanel_go_offline(kp);
	keypanel_reconnect(kp);
	return err;
}

/**
 * keypanel_restart() - do what the reset attribute does
 * @kp: the device
 *
 * The caller wakes to find the device offline, or back again.
 *
 * Return: as keypanel_call().
 */
int keypanel_restart(struct keypanel *kp)
{
	return keypanel_call(kp, keypanel_reset, NULL, 0);
}
EXPORT_SYMBOL_GPL(keypanel_restart);

static void keypanel_retry_work(struct work_struct *work)
{
	struct keypanel *kp = container_of(work, struct keypanel, retry_work.work);

	set_bit(KEYPANEL_CONNECT_DUE, &kp->flags);
	keypanel_kick(kp);
}

static void keypanel_retry_later(struct keypanel *kp, int err)
{
	/* Not jiffies, which on 32 bits wrap between two outages. */
	ktime_t now = ktime_get();

	if (!kp->retry_ms) {
		kp->warn_from = max(kp->warn_from, ktime_add_ms(now, kp->type->boot_ms));
	} else if (READ_ONCE(kp->running) && !test_bit(KEYPANEL_WARNED, &kp->flags) &&
		   !ktime_before(now, kp->warn_from)) {
		kp->warn_from = ktime_add_ms(now, KEYPANEL_LOG_INTERVAL_MS);
		set_bit(KEYPANEL_WARNED, &kp->flags);
		dev_warn(&kp->dev, "offline (%pe): %s\n", ERR_PTR(err), keypanel_cause(kp));
	}

	kp->retry_ms = clamp_t(unsigned int, 2 * kp->retry_ms, KEYPANEL_RETRY_FIRST_MS,
			       KEYPANEL_RETRY_MAX_MS);

	spin_lock_irq(&kp->lock);
	keypanel_arm(kp, &kp->retry_work, kp->retry_ms);
	spin_unlock_irq(&kp->lock);
}

/* Only a good update ends the trouble: a device may connect, and then fail each time. */
static void keypanel_works_again(struct keypanel *kp)
{
	kp->retry_ms = 0;
	if (test_and_clear_bit(KEYPANEL_WARNED, &kp->flags))
		dev_info(&kp->dev, "online\n");
}

/* Returns whether there may be more to do. */
static bool keypanel_step(struct keypanel *kp)
{
	bool called;
	int ret;

	if (test_and_clear_bit(KEYPANEL_RECONNECT_DUE, &kp->flags)) {
		keypanel_go_offline(kp);
		set_bit(KEYPANEL_CONNECT_DUE, &kp->flags);
	}

	if (!keypanel_is_online(kp)) {
		if (!test_and_clear_bit(KEYPANEL_CONNECT_DUE, &kp->flags))
			return false;

		ret = kp->type->connect(kp);
		if (ret) {
			keypanel_retry_later(kp, ret);
			return false;
		}
		keypanel_go_online(kp);
	}

	if (test_and_clear_bit(KEYPANEL_REFRESH_DUE, &kp->flags))
		kp->type->refresh(kp);

	ret = kp->type->update(kp);
	if (ret < 0) {
		keypanel_count(kp, KEYPANEL_DISCONNECTS);
		keypanel_go_offline(kp);
		keypanel_retry_later(kp, ret);
		return false;
	}
	if (!ret)
		keypanel_works_again(kp);

	if (test_bit(KEYPANEL_RECONNECT_DUE, &kp->flags))
		return true;

	/* Steps and commands take turns, so that a flood of one cannot starve the other. */
	called = keypanel_run_call(kp);

	return ret || called;
}

static void keypanel_work(struct work_struct *work)
{
	struct keypanel *kp = container_of(work, struct keypanel, work);

	keypanel_count(kp, KEYPANEL_WAKEUPS);

	while (READ_ONCE(kp->running) && keypanel_step(kp))
		cond_resched();
}

void keypanel_worker_init(struct keypanel *kp)
{
	spin_lock_init(&kp->lock);
	INIT_LIST_HEAD(&kp->calls);
	INIT_WORK(&kp->work, keypanel_work);
	INIT_DELAYED_WORK(&kp->retry_work, keypanel_retry_work);
	INIT_DELAYED_WORK(&kp->refresh_work, keypanel_refresh_work);
	keypanel_timeout_init(kp, &kp->idle);
	keypanel_timeout_init(kp, &kp->stale);
}

void keypanel_worker_start(struct keypanel *kp)
{
	kp->retry_ms = 0;

	spin_lock_irq(&kp->lock);
	kp->running = !kp->removed;
	keypanel_arm(kp, &kp->refresh_work, kp->refresh_ms);
	keypanel_timeout_arm(&kp->stale, kp->stale.ms);
	spin_unlock_irq(&kp->lock);

	keypanel_timeout_set(&kp->idle, false);
	keypanel_reconnect(kp);
}

/* With kp->running clear, nothing queues these again. */
static void keypanel_worker_drain(struct keypanel *kp)
{
	cancel_work_sync(&kp->work);
	cancel_delayed_work_sync(&kp->retry_work);
	cancel_delayed_work_sync(&kp->refresh_work);
	cancel_delayed_work_sync(&kp->idle.work);
	cancel_delayed_work_sync(&kp->stale.work);
}

void keypanel_worker_power_down(struct keypanel *kp)
{
	spin_lock_irq(&kp->lock);
	kp->running = false;
	spin_unlock_irq(&kp->lock);

	keypanel_worker_drain(kp);

	/* Nothing will be running when the time is up. */
	if (READ_ONCE(kp->stale.ms))
		keypanel_timeout_set(&kp->stale, true);

	if (keypanel_is_online(kp) && kp->type->power_down)
		kp->type->power_down(kp);
	keypanel_go_offline(kp);
}

void keypanel_worker_remove(struct keypanel *kp)
{
	spin_lock_irq(&kp->lock);
	kp->running = false;
	kp->removed = true;
	spin_unlock_irq(&kp->lock);

	/* A device on a tty is detached as its program is stopped, and sees no shutdown. */
	if (kp->type->power_down && keypanel_is_online(kp) &&
	    (!kp->type->power_down_only_hides || READ_ONCE(kp->stale.ms)))
		keypanel_worker_power_down(kp);

	if (kp->type->abort)
		kp->type->abort(kp);
	keypanel_worker_drain(kp);
	keypanel_go_offline(kp);
}
