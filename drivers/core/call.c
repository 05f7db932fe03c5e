// SPDX-License-Identifier: GPL-2.0
/* Commands that a process hands to a device's worker, and waits for. */

#include <linux/completion.h>
#include <linux/export.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "internal.h"

/* The device's lock guards all but @arg, which belongs to whoever holds the call. */
struct keypanel_call {
	struct list_head node;
	keypanel_call_fn fn;
	struct completion done;
	int result;
	bool abandoned;
	u64 arg[];
};

bool keypanel_run_call(struct keypanel *kp)
{
	struct keypanel_call *call;
	bool abandoned;
	int result;

	spin_lock_irq(&kp->lock);
	call = list_first_entry_or_null(&kp->calls, struct keypanel_call, node);
	if (call)
		list_del_init(&call->node);
	spin_unlock_irq(&kp->lock);
	if (!call)
		return false;

	result = call->fn(kp, call->arg);

	spin_lock_irq(&kp->lock);
	abandoned = call->abandoned;
	call->result = result;
	complete_all(&call->done);
	spin_unlock_irq(&kp->lock);

	if (abandoned)
		kvfree(call);
	return true;
}

void keypanel_fail_calls(struct keypanel *kp, int err)
{
	struct keypanel_call *call, *next;

	spin_lock_irq(&kp->lock);
	list_for_each_entry_safe(call, next, &kp->calls, node) {
		list_del_init(&call->node);
		call->result = err;
		complete_all(&call->done);
	}
	spin_unlock_irq(&kp->lock);
}

static int keypanel_queue_call(struct keypanel *kp, struct keypanel_call *call)
{
	int err = 0;

	spin_lock_irq(&kp->lock);
	if (kp->removed)
		err = -ENODEV;
	else if (!keypanel_is_online(kp))
		err = -ENOTCONN;
	else
		list_add_tail(&call->node, &kp->calls);
	spin_unlock_irq(&kp->lock);

	if (!err)
		keypanel_kick(kp);
	return err;
}

/**
 * keypanel_call() - run a command in the device's worker
 * @kp: the device
 * @fn: the command. Its error goes to the caller and leaves the device online;
 *	it calls keypanel_reconnect() if the device may be gone.
 * @arg: copied for @fn, and copied back afterwards; may be NULL if @size is 0
 * @size: of @arg
 *
 * Only a fatal signal ends the wait. A command that has begun then still runs
 * to its end, which is why @arg must not point to anything of the caller's.
 *
 * Return: the result of @fn; -ENOTCONN while the device is offline, -ENODEV
 * once it is removed, or -EINTR.
 */
int keypanel_call(struct keypanel *kp, keypanel_call_fn fn, void *arg, size_t size)
{
	struct keypanel_call *call;
	bool done, abandoned;
	int ret;

	call = kvzalloc(size_add(sizeof(*call), size), GFP_KERNEL);
	if (!call)
		return -ENOMEM;

	call->fn = fn;
	init_completion(&call->done);
	if (size)
		memcpy(call->arg, arg, size);

	ret = keypanel_queue_call(kp, call);
	if (ret)
		goto free;

	wait_for_completion_killable(&call->done);

	spin_lock_irq(&kp->lock);
	done = completion_done(&call->done);
	abandoned = !done && list_empty(&call->node);
	call->abandoned = abandoned;
	list_del_init(&call->node);
	spin_unlock_irq(&kp->lock);

	if (abandoned)
		return -EINTR;

	ret = done ? call->result : -EINTR;
	if (done && size)
		memcpy(arg, call->arg, size);
free:
	kvfree(call);
	return ret;
}
EXPORT_SYMBOL_GPL(keypanel_call);
