// SPDX-License-Identifier: GPL-2.0
/* The keys. No command asks which are down, so one whose release may be lost is let go. */

#include <linux/devm-helpers.h>
#include <linux/jiffies.h>
#include <linux/property.h>

#include <keypanel/keys.h>

#include "frontends.h"

/* While a key is down, the controller is pinged so that a lost link releases it. */
#define NKK_HOLD_CHECK_MS	500
#define NKK_MAX_HOLD_MS		3600000

#define NKK_SWITCHES		2
#define NKK_ROCKER_KEYS		3

static const u16 nkk_keycodes[NKK_SWITCHES + NKK_ROCKER_KEYS] = {
	KEY_F13, KEY_F14, KEY_UP, KEY_ENTER, KEY_DOWN,
};

static void nkk_set_key(struct nkk_keys *keys, unsigned int key, bool down)
{
	__assign_bit(key, &keys->down, down);
	keypanel_report_key(keys->nkk->conn.kp, key, down);
}

static void nkk_take_key(struct nkk_keys *keys, unsigned int key, bool down)
{
	struct nkk_conn *conn = &keys->nkk->conn;

	if (keys->count == ARRAY_SIZE(nkk_keycodes) && conn->parser.rocker)
		key += NKK_SWITCHES;
	if (key >= keys->count)
		return;

	/* Its release was lost, and this press must count all the same. */
	if (down && test_bit(key, &keys->down)) {
		keypanel_count(conn->kp, KEYPANEL_LOST_EVENTS);
		nkk_set_key(keys, key, false);
	}

	/* Its press was lost, or the key has been let go in doubt. */
	if (!down && !test_bit(key, &keys->down) && !(conn->flags & NKK_CL01_NO_PRESSES))
		keypanel_count(conn->kp, KEYPANEL_LOST_EVENTS);

	if (down && conn->flags & NKK_CL01_NO_RELEASES) {
		keypanel_report_stroke(conn->kp, key);
		return;
	}

	nkk_set_key(keys, key, down);
	if (down) {
		keys->pressed_at[key] = jiffies;
		schedule_delayed_work(&keys->hold_work, msecs_to_jiffies(NKK_HOLD_CHECK_MS));
	} else if (!keys->down) {
		cancel_delayed_work(&keys->hold_work);
	}
}

void nkk_keys_take(struct nkk_keys *keys, const struct nkk_report *report)
{
	switch (report->type) {
	case NKK_REPORT_PRESS:
	case NKK_REPORT_RELEASE:
		nkk_take_key(keys, report->index, report->type == NKK_REPORT_PRESS);
		break;
	case NKK_REPORT_KEYS_UNKNOWN:
		if (keys->down)
			keypanel_count(keys->nkk->conn.kp, KEYPANEL_LOST_EVENTS);
		fallthrough;
	case NKK_REPORT_STARTED:
	case NKK_REPORT_GARBLED:
		keys->down = 0;
		keypanel_release_keys(keys->nkk->conn.kp);
		break;
	default:
		break;
	}
}

static void nkk_hold_work(struct work_struct *work)
{
	struct nkk_keys *keys = container_of(work, struct nkk_keys, hold_work.work);
	struct nkk_conn *conn = &keys->nkk->conn;
	unsigned long limit = msecs_to_jiffies(keys->max_hold_ms);
	unsigned int key;

	mutex_lock(&conn->lock);
	for_each_set_bit(key, &keys->down, keys->count) {
		if (limit && time_after_eq(jiffies, keys->pressed_at[key] + limit)) {
			keypanel_count(conn->kp, KEYPANEL_LOST_EVENTS);
			nkk_set_key(keys, key, false);
		}
	}

	if (keys->down) {
		nkk_add_job(keys->nkk, NKK_JOB_PING);
		schedule_delayed_work(&keys->hold_work, msecs_to_jiffies(NKK_HOLD_CHECK_MS));
	}
	mutex_unlock(&conn->lock);
}

/* The input device comes before the kit is known. With no hint, it has the keys of either. */
static unsigned int nkk_count_keys(struct nkk_conn *conn, struct device *dev)
{
	int codes = device_property_count_u32(dev, "linux,keycodes");

	if (conn->named_kit == NKK_KIT_ROCKER)
		return NKK_ROCKER_KEYS;
	if (conn->named_kit != NKK_KIT_UNNAMED || nkk_family(conn) == NKK_CL01)
		return NKK_SWITCHES;
	if (codes == NKK_SWITCHES || codes == NKK_ROCKER_KEYS)
		return codes;
	return ARRAY_SIZE(nkk_keycodes);
}

int nkk_keys_init(struct nkk_keys *keys, struct nkk *nkk, struct device *dev)
{
	const u16 *codes = nkk_keycodes;
	struct input_dev *input;
	int err;

	err = keypanel_property_u32(dev, "nkk,max-hold-ms", 0, NKK_MAX_HOLD_MS, &keys->max_hold_ms);
	if (err)
		return err;

	keys->nkk = nkk;
	keys->count = nkk_count_keys(&nkk->conn, dev);
	if (keys->count == NKK_ROCKER_KEYS)
		codes += NKK_SWITCHES;

	input = devm_keypanel_keys_alloc(nkk->conn.kp, codes, keys->count);
	if (IS_ERR(input))
		return PTR_ERR(input);

	input->id.bustype = BUS_RS232;

	return input_register_device(input) ?:
	       devm_delayed_work_autocancel(dev, &keys->hold_work, nkk_hold_work);
}
