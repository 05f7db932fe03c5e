// SPDX-License-Identifier: GPL-2.0
/* Brings the CDS1's registers to the wanted state, one transaction at a time. */

#include <linux/bitops.h>
#include <linux/jiffies.h>
#include <linux/regmap.h>
#include <linux/sched.h>

#include "cds1.h"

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
int cds1_write_now(struct cds1 *cds1, u8 reg, const u8 *values, size_t len)
{
	cds1_wait_until(cds1, cds1_bus_ready(cds1), false);
	return regmap_raw_write(cds1->regmap, reg, values, len);
}

/* Writes from the first register in @set to the last. */
static int cds1_write_span(struct cds1 *cds1, const struct cds1_settings *target, u64 set)
{
	unsigned int first = __ffs64(set);
	size_t len = fls64(set) - first;
	ktime_t start = ktime_get();
	int err;

	cds1_video_note_write(cds1, set);

	/* Beforehand, since a device that falls over what it was sent does not acknowledge. */
	memcpy(&cds1->sent.settings.regs[first], &target->regs[first], len);
	cds1->sent.unconfirmed = cds1->transport->unacknowledged;
	cds1->sent.write_time = jiffies;
	cds1->sent.any_write_due = false;

	err = regmap_raw_write(cds1->regmap, first, &target->regs[first], len);
	/* An acknowledgment tells of no reset, but IRQ_n would have. */
	if (!err && !cds1->transport->unacknowledged && cds1->events.irq &&
	    !cds1_event_is_waiting(cds1))
		cds1_blame_note_answer(cds1, start);
	return err;
}

static int cds1_write_config(struct cds1 *cds1)
{
	u8 features = cds1->sent.settings.regs[CDS1_FEATURE_CFG];
	struct cds1_settings target;
	u64 due;

	spin_lock_irq(&cds1->lock);
	due = cds1_compose(cds1, &target) & CDS1_CONFIG_SET;
	cds1->wanted.led_due = 0;
	spin_unlock_irq(&cds1->lock);
	if (!due)
		return 0;

	if (!(features & CDS1_FEATURE_ALS))
		cds1->sent.als_since = ktime_get();
	if (target.regs[CDS1_FEATURE_CFG] & ~features & CDS1_FEATURE_DISPLAY)
		cds1_blame_note_light(cds1);
	return cds1_write_span(cds1, &target, due);
}

static int cds1_write_mode(struct cds1 *cds1)
{
	struct cds1_sent *sent = &cds1->sent;
	struct cds1_settings target;
	bool muddled;
	int err;

	sent->mode_unconfirmed = cds1->transport->unacknowledged &&
				 sent->settings.regs[CDS1_SWITCH_MODE] == sent->mode;
	target.regs[CDS1_SWITCH_MODE] = sent->mode;
	err = cds1_write_span(cds1, &target, BIT_ULL(CDS1_SWITCH_MODE));
	sent->mode_time = jiffies;
	/* After a fault this write, or a repeat of it, may have cut a video short. */
	muddled = test_bit(CDS1_AUDIT_DUE, &cds1->flags) || cds1->video.owed_until;

	spin_lock_irq(&cds1->lock);
	if (err || (cds1_plays_once(sent->mode) && muddled &&
		    sent->mode_repeats++ < CDS1_MODE_REPEATS))
		cds1->wanted.restart = true;
	if (sent->scene_serial == cds1->wanted.scene_serial)
		cds1->wanted.video_playing = cds1_plays_video(sent->mode);
	spin_unlock_irq(&cds1->lock);
	cds1_notify_scene(cds1);

	sent->mode_due = false;
	return err;
}

/* The registers whose new values may show only once the mode is written. */
static u64 cds1_mode_depends_on(u8 mode)
{
	return BIT_ULL(CDS1_SWITCH_MODE) | cds1_scene_registers(mode) |
	       (cds1_mode(mode) == CDS1_MODE_MENU ? BIT_ULL(CDS1_BACKGROUND) : 0);
}

static bool cds1_mode_must_wait(struct cds1 *cds1)
{
	return cds1_plays_once(cds1->sent.mode) && cds1->video.owed_until;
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
	u64 due, first;

	if (sent->mode_due)
		return cds1_write_mode(cds1);

	spin_lock_irq(&cds1->lock);
	due = cds1_compose(cds1, &target);
	cds1->wanted.restart = false;
	if (sent->scene_serial != cds1->wanted.scene_serial)
		sent->mode_repeats = 0;
	sent->scene_serial = cds1->wanted.scene_serial;
	spin_unlock_irq(&cds1->lock);

	cds1_blame_note_scene(cds1, &target);
	sent->mode = target.regs[CDS1_SWITCH_MODE];
	sent->mode_due = due & cds1_mode_depends_on(sent->mode);
	first = due & CDS1_PICTURE_SET;

	/* The same write stops the video before, so that the next flag can only be its own. */
	if (sent->mode_due && cds1_plays_once(sent->mode) &&
	    cds1_mode(sent->settings.regs[CDS1_SWITCH_MODE]) == CDS1_MODE_VIDEO) {
		target.regs[CDS1_SWITCH_MODE] = CDS1_MODE_BLACK;
		first |= BIT_ULL(CDS1_SWITCH_MODE);
	}
	if (first)
		return cds1_write_span(cds1, &target, first);

	return sent->mode_due && !cds1_mode_must_wait(cds1) ? cds1_write_mode(cds1) : 0;
}

/* Returns the registers that are due, less those of a scene that has to wait. */
static u64 cds1_find_due(struct cds1 *cds1)
{
	struct cds1_sent *sent = &cds1->sent;
	bool stale = keypanel_is_stale(cds1->kp);
	struct cds1_settings target;
	u64 scene, config;

	lockdep_assert_held(&cds1->lock);

	/* A video that is still waiting to start gives way to a newer scene. */
	if (sent->scene_serial != cds1->wanted.scene_serial && cds1_mode_must_wait(cds1))
		sent->mode_due = false;

	scene = sent->mode_due ? BIT_ULL(CDS1_SWITCH_MODE) :
				 cds1_compose(cds1, &target) & CDS1_SCENE_SET;
	if (!scene)
		sent->scene_serial = cds1->wanted.scene_serial;
	/* The display lights up again once the device has a newer scene, or needs none. */
	if (stale) {
		sent->stale = true;
		sent->stale_serial = sent->scene_serial;
	} else if (!scene || (!sent->mode_due && sent->scene_serial != sent->stale_serial)) {
		sent->stale = false;
	}
	if (sent->mode_due ? cds1_mode_must_wait(cds1) : cds1->blame.on_trial)
		scene = 0;

	config = cds1_compose(cds1, &target) & CDS1_CONFIG_SET;
	/* A scene invites a touch, so it does not go ahead of the write that turns touch on. */
	if (target.regs[CDS1_FEATURE_CFG] & ~sent->settings.regs[CDS1_FEATURE_CFG] &
	    CDS1_FEATURE_TOUCH)
		sent->scene_turn = false;

	return scene | config;
}

/**
 * cds1_write_settings() - write what is most overdue
 * @cds1: the device
 * @yield: give way to an event that arrives before the write can begin
 *
 * Return: 0 if there is nothing to write for now, 1 if there may be more,
 * %CDS1_GAVE_WAY, or an error.
 */
int cds1_write_settings(struct cds1 *cds1, bool yield)
{
	struct cds1_sent *sent = &cds1->sent;
	ktime_t start;
	bool scene;
	u64 due;

	spin_lock_irq(&cds1->lock);
	due = cds1_find_due(cds1);
	start = cds1->wanted.led_due;
	if (!(due & CDS1_CONFIG_SET))
		cds1->wanted.led_due = 0;
	spin_unlock_irq(&cds1->lock);

	scene = due & CDS1_SCENE_SET;
	if (!due) {
		sent->scene_turn = false;
		return 0;
	}
	if (due & CDS1_CONFIG_SET)
		scene = scene && (sent->scene_turn || sent->mode_due);

	if (!cds1_wait_until(cds1, max(scene ? 0 : start, cds1_bus_ready(cds1)), yield))
		return CDS1_GAVE_WAY;

	sent->scene_turn = !scene;
	return (scene ? cds1_write_scene(cds1) : cds1_write_config(cds1)) ?: 1;
}
