// SPDX-License-Identifier: GPL-2.0
/* Brings the CDS1's registers to the wanted state, one transaction at a time. */

#include <linux/bitops.h>
#include <linux/jiffies.h>
#include <linux/regmap.h>
#include <linux/sched.h>

#include "cds1.h"
#include "scene.h"

/* How long the device may take to fall over a missing picture. */
#define CDS1_SCENE_SETTLES_MS	1000

/* Sleeps until @time. With @yield an event ends that early, and the result is false. */
static bool cds1_wait_until(struct cds1 *cds1, ktime_t time, bool yield)
{
	ktime_t left = ktime_sub(time, ktime_get());

	return left <= 0 ||
	       wait_event_hrtimeout(cds1->wait, yield && cds1_event_is_waiting(cds1), left);
}

static ktime_t cds1_bus_ready(struct cds1 *cds1)
{
	return ktime_add_us(cds1->sent.read_end, cds1->transport->read_to_write_us);
}

/* For a command, which is no part of the wanted state. */
int cds1_write_now(struct cds1 *cds1, u8 reg, u8 value)
{
	cds1_wait_until(cds1, cds1_bus_ready(cds1), false);
	return regmap_write(cds1->regmap, reg, value);
}

/* Writes from the first register in @set to the last. */
static int cds1_write_span(struct cds1 *cds1, const struct cds1_settings *target, u64 set)
{
	unsigned int first = __ffs64(set);
	size_t len = fls64(set) - first;

	/* Beforehand, since a device that falls over what it was sent does not acknowledge. */
	memcpy(&cds1->sent.settings.regs[first], &target->regs[first], len);
	cds1->sent.unconfirmed = cds1->transport->unacknowledged;
	cds1->sent.write_time = jiffies;
	cds1->sent.any_write_due = false;

	return regmap_raw_write(cds1->regmap, first, &target->regs[first], len);
}

static int cds1_write_config(struct cds1 *cds1)
{
	struct cds1_settings target;
	u64 due;

	spin_lock_irq(&cds1->lock);
	due = cds1_compose(cds1, &target) & CDS1_CONFIG_SET;
	cds1->wanted.led_due = 0;
	spin_unlock_irq(&cds1->lock);
	if (!due)
		return 0;

	if (!(cds1->sent.settings.regs[CDS1_FEATURE_CFG] & CDS1_FEATURE_ALS))
		cds1->sent.als_since = ktime_get();
	return cds1_write_span(cds1, &target, due);
}

static void cds1_note_scene(struct cds1 *cds1)
{
	unsigned long settled = cds1->sent.scene_time + msecs_to_jiffies(CDS1_SCENE_SETTLES_MS);
	struct cds1_sent *sent = &cds1->sent;

	sent->scene_crowded = false;
	if (sent->scene_serial != cds1->wanted.scene_serial) {
		sent->scene_crowded = time_in_range(jiffies, sent->scene_time, settled);
		sent->scene_serial = cds1->wanted.scene_serial;
		sent->strikes = 0;
		sent->mode_repeats = 0;
	}
	sent->scene_time = jiffies;
}

static int cds1_write_mode(struct cds1 *cds1)
{
	struct cds1_sent *sent = &cds1->sent;
	struct cds1_settings target;
	int err;

	sent->mode_unconfirmed = cds1->transport->unacknowledged &&
				 sent->settings.regs[CDS1_SWITCH_MODE] == sent->mode;
	target.regs[CDS1_SWITCH_MODE] = sent->mode;
	err = cds1_write_span(cds1, &target, BIT_ULL(CDS1_SWITCH_MODE));
	sent->mode_time = jiffies;

	spin_lock_irq(&cds1->lock);
	if (err)
		cds1->wanted.restart = true;
	if (sent->scene_serial == cds1->wanted.scene_serial)
		cds1->wanted.video_playing = cds1_plays_video(sent->mode);
	spin_unlock_irq(&cds1->lock);
	cds1_notify_scene(cds1);

	/*
	 * One flag tells of a video that ended and of one that was cut short,
	 * by this write or by a repeat of it. Get the latter out of the way.
	 */
	if (cds1_plays_video(sent->mode) && cds1_mode_parameter(sent->mode) == CDS1_VIDEO_ONCE &&
	    (sent->video_running || test_bit(CDS1_AUDIT_DUE, &cds1->flags))) {
		sent->video_aborted = true;
		set_bit(CDS1_STATUS_DUE, &cds1->flags);
	}
	sent->video_running |= cds1_plays_video(sent->mode);
	sent->mode_due = false;

	return err;
}

/*
 * The picture numbers go first, so that the new mode never meets old numbers
 * that have no file. The mode that belongs to them follows, whatever has been
 * asked for since: otherwise a flood of scenes would show none.
 */
static int cds1_write_scene(struct cds1 *cds1)
{
	struct cds1_sent *sent = &cds1->sent;
	struct cds1_settings target;
	u64 due;

	if (sent->mode_due)
		return cds1_write_mode(cds1);

	spin_lock_irq(&cds1->lock);
	due = cds1_compose(cds1, &target);
	cds1->wanted.restart = false;
	cds1_note_scene(cds1);
	spin_unlock_irq(&cds1->lock);

	sent->mode = target.regs[CDS1_SWITCH_MODE];
	sent->mode_due = due & (BIT_ULL(CDS1_SWITCH_MODE) | cds1_scene_registers(sent->mode));
	if (due & CDS1_PICTURE_SET)
		return cds1_write_span(cds1, &target, due & CDS1_PICTURE_SET);

	return sent->mode_due ? cds1_write_mode(cds1) : 0;
}

/* Whether what the device says of a menu or a video is about the wanted one. */
bool cds1_scene_is_sent(struct cds1 *cds1)
{
	lockdep_assert_held(&cds1->lock);

	return !cds1->sent.mode_due && cds1->sent.scene_serial == cds1->wanted.scene_serial;
}

/**
 * cds1_write_settings() - write what is most overdue
 * @cds1: the device
 * @yield: give way to an event that arrives before the write can begin
 *
 * Return: 0 if the device has all that is wanted, 1 if it may not, or an error.
 */
int cds1_write_settings(struct cds1 *cds1, bool yield)
{
	struct cds1_sent *sent = &cds1->sent;
	struct cds1_settings target;
	ktime_t start;
	bool scene;
	u64 due;

	spin_lock_irq(&cds1->lock);
	due = cds1_compose(cds1, &target);
	start = cds1->wanted.led_due;
	if (!(due & CDS1_CONFIG_SET))
		cds1->wanted.led_due = 0;
	if (!(due & CDS1_SCENE_SET) && !sent->mode_due)
		sent->scene_serial = cds1->wanted.scene_serial;
	spin_unlock_irq(&cds1->lock);

	scene = (due & CDS1_SCENE_SET) || sent->mode_due;
	if (!scene && !due) {
		sent->scene_turn = false;
		return 0;
	}
	if (due & CDS1_CONFIG_SET)
		scene = scene && (sent->scene_turn || sent->mode_due);

	if (!cds1_wait_until(cds1, max(scene ? 0 : start, cds1_bus_ready(cds1)), yield))
		return 1;

	sent->scene_turn = !scene;
	return (scene ? cds1_write_scene(cds1) : cds1_write_config(cds1)) ?: 1;
}
