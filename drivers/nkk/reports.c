// SPDX-License-Identifier: GPL-2.0
/* What a controller says unasked: keys, timers, addresses, and that it has started. */

#include <linux/devm-helpers.h>
#include <linux/jiffies.h>
#include <linux/property.h>

#include <keypanel/keys.h>

#include "nkk.h"

/* While a key is down, the controller is pinged so that a lost link releases it. */
#define NKK_HOLD_CHECK_MS	500
#define NKK_MAX_HOLD_MS		3600000

#define NKK_SWITCHES		2
#define NKK_ROCKER_KEYS		3

static const u16 nkk_keycodes[NKK_SWITCHES + NKK_ROCKER_KEYS] = {
	KEY_F13, KEY_F14, KEY_UP, KEY_ENTER, KEY_DOWN,
};

static void nkk_set_key(struct nkk *nkk, unsigned int key, bool down)
{
	__assign_bit(key, &nkk->keys_down, down);
	keypanel_report_key(nkk->kp, key, down);
}

static void nkk_take_key(struct nkk *nkk, unsigned int key, bool down)
{
	if (nkk->key_count == ARRAY_SIZE(nkk_keycodes) && nkk->parser.rocker)
		key += NKK_SWITCHES;
	if (key >= nkk->key_count)
		return;

	/* Its release was lost, and this press must count all the same. */
	if (down && test_bit(key, &nkk->keys_down)) {
		keypanel_count(nkk->kp, KEYPANEL_LOST_EVENTS);
		nkk_set_key(nkk, key, false);
	}

	/* Its press was lost, or the key has been let go in doubt. */
	if (!down && !test_bit(key, &nkk->keys_down) && !(nkk->cl01_flags & NKK_CL01_NO_PRESSES))
		keypanel_count(nkk->kp, KEYPANEL_LOST_EVENTS);

	if (down && nkk->cl01_flags & NKK_CL01_NO_RELEASES) {
		keypanel_report_stroke(nkk->kp, key);
		return;
	}

	nkk_set_key(nkk, key, down);
	if (down) {
		nkk->pressed_at[key] = jiffies;
		schedule_delayed_work(&nkk->hold_work, msecs_to_jiffies(NKK_HOLD_CHECK_MS));
	} else if (!nkk->keys_down) {
		cancel_delayed_work(&nkk->hold_work);
	}
}

static void nkk_drop_keys(struct nkk *nkk)
{
	nkk->keys_down = 0;
	keypanel_release_keys(nkk->kp);
}

/* No command asks which keys are down. Where a release may be lost, assume that it was. */
void nkk_release_keys(struct nkk *nkk)
{
	mutex_lock(&nkk->lock);
	if (nkk->keys_down)
		keypanel_count(nkk->kp, KEYPANEL_LOST_EVENTS);
	nkk_drop_keys(nkk);
	mutex_unlock(&nkk->lock);
}

static void nkk_hold_work(struct work_struct *work)
{
	struct nkk *nkk = container_of(work, struct nkk, hold_work.work);
	unsigned long limit = msecs_to_jiffies(nkk->max_hold_ms);
	unsigned int key;

	mutex_lock(&nkk->lock);
	for_each_set_bit(key, &nkk->keys_down, nkk->key_count) {
		if (limit && time_after_eq(jiffies, nkk->pressed_at[key] + limit)) {
			keypanel_count(nkk->kp, KEYPANEL_LOST_EVENTS);
			nkk_set_key(nkk, key, false);
		}
	}

	if (nkk->keys_down) {
		nkk_add_job(nkk, NKK_JOB_PING);
		schedule_delayed_work(&nkk->hold_work, msecs_to_jiffies(NKK_HOLD_CHECK_MS));
	}
	mutex_unlock(&nkk->lock);
}

void nkk_set_shown(struct nkk *nkk, unsigned int display, u16 address)
{
	lockdep_assert_held(&nkk->lock);

	if (nkk->shown[display] != address) {
		nkk->shown[display] = address;
		keypanel_notify(nkk->kp, display ? "image2" : "image1");
	}
}

void nkk_set_playback(struct nkk *nkk, enum nkk_playback playback)
{
	bool was_stopped = nkk->playback == NKK_PLAYBACK_STOPPED;
	bool stopped = playback == NKK_PLAYBACK_STOPPED;

	lockdep_assert_held(&nkk->lock);

	if (stopped != was_stopped)
		keypanel_notify(nkk->kp, "playback");
	nkk->playback = playback;
}

static void nkk_take_address(struct nkk *nkk, unsigned int display, u16 address)
{
	/* Playback has moved on from the user's choice, which a reset is not to bring back. */
	if (address != nkk->wanted[display] && !test_bit(display, &nkk->unsent) &&
	    nkk->playback != NKK_PLAYBACK_STOPPED && keypanel_is_online(nkk->kp))
		nkk->wanted[display] = 0;

	nkk_set_shown(nkk, display, address);
	nkk_post_event(nkk, NKK_EVENT_ADDRESS, display, address);
}

static void nkk_take_start(struct nkk *nkk, bool asked_for)
{
	keypanel_count(nkk->kp, KEYPANEL_RESETS);
	nkk_drop_keys(nkk);
	if (!asked_for)
		nkk_forget_slots(nkk);

	nkk_set_playback(nkk, NKK_PLAYBACK_RUNNING);
	nkk_set_shown(nkk, 0, nkk_family(nkk) == NKK_KITS);
	nkk_set_shown(nkk, 1, 0);
	nkk_post_event(nkk, NKK_EVENT_RESET, 0, 0);

	set_bit(NKK_RESTARTED, &nkk->flags);
	nkk_resend(nkk);
	if (!keypanel_is_online(nkk->kp))
		keypanel_reconnect(nkk->kp);
}

/* @asked_for: a reboot command is waiting for the controller to start. */
void nkk_take_report(struct nkk *nkk, const struct nkk_report *report, bool asked_for)
{
	lockdep_assert_held(&nkk->lock);

	switch (report->type) {
	case NKK_REPORT_NONE:
		break;
	case NKK_REPORT_PRESS:
	case NKK_REPORT_RELEASE:
		nkk_take_key(nkk, report->index, report->type == NKK_REPORT_PRESS);
		break;
	case NKK_REPORT_TIMER:
		nkk_post_event(nkk, NKK_EVENT_TIMER, report->index, 0);
		break;
	case NKK_REPORT_ADDRESS:
		nkk_take_address(nkk, report->index, report->address);
		break;
	case NKK_REPORT_STARTED:
		nkk_take_start(nkk, asked_for);
		break;
	case NKK_REPORT_CARD_FAULT:
		keypanel_count(nkk->kp, NKK_CARD_FAULTS);
		nkk_post_event(nkk, NKK_EVENT_CARD_FAULT, 0, 0);
		break;
	case NKK_REPORT_GARBLED:
		keypanel_count(nkk->kp, KEYPANEL_LOST_EVENTS);
		nkk_drop_keys(nkk);
		set_bit(NKK_IN_DOUBT, &nkk->flags);
		keypanel_kick(nkk->kp);
		break;
	}
}

/* The input device comes before the kit is known. With no hint, it has the keys of either. */
static unsigned int nkk_count_keys(struct nkk *nkk)
{
	int codes = device_property_count_u32(nkk->kp->dev.parent, "linux,keycodes");

	if (nkk->named_kit == NKK_KIT_ROCKER)
		return NKK_ROCKER_KEYS;
	if (nkk->named_kit != NKK_KIT_UNNAMED || nkk_family(nkk) == NKK_CL01)
		return NKK_SWITCHES;
	if (codes == NKK_SWITCHES || codes == NKK_ROCKER_KEYS)
		return codes;
	return ARRAY_SIZE(nkk_keycodes);
}

int nkk_keys_init(struct nkk *nkk)
{
	struct device *dev = nkk->kp->dev.parent;
	const u16 *codes = nkk_keycodes;
	struct input_dev *input;
	int err;

	err = keypanel_property_u32(dev, "nkk,max-hold-ms", 0, NKK_MAX_HOLD_MS, &nkk->max_hold_ms);
	if (err)
		return err;

	nkk->key_count = nkk_count_keys(nkk);
	if (nkk->key_count == NKK_ROCKER_KEYS)
		codes += NKK_SWITCHES;

	input = devm_keypanel_keys_alloc(nkk->kp, codes, nkk->key_count);
	if (IS_ERR(input))
		return PTR_ERR(input);

	input->id.bustype = BUS_RS232;

	return input_register_device(input) ?:
	       devm_delayed_work_autocancel(dev, &nkk->hold_work, nkk_hold_work);
}
