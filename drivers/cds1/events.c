// SPDX-License-Identifier: GPL-2.0
/*
 * The CDS1's events. The IRQ line, an interrupt packet or a poll says when to
 * read the status. That read clears it, so it happens here and nowhere else.
 */

#include <linux/devm-helpers.h>
#include <linux/interrupt.h>
#include <linux/jiffies.h>
#include <linux/pm_wakeup.h>
#include <linux/regmap.h>

#include "cds1.h"

#define CDS1_POLL_MS		20
#define CDS1_POLL_MAX_MS	1000
/* Finds a reset, or an event whose packet was lost, and leaves time to restore the state. */
#define CDS1_WATCH_MS		1500
/* Writes that nothing acknowledges are read back once they have paused for so long. */
#define CDS1_CONFIRM_MS		250
/* After so many interrupts in a row with no event, the line counts as stuck. */
#define CDS1_STUCK_IRQS		5

/* The manual does not say what clears the CRC flag, so that one excuses no interrupt. */
#define CDS1_INT_EVENTS \
	(CDS1_INT_RESET | CDS1_INT_VID | CDS1_INT_SCROLL | CDS1_INT_SK | CDS1_INT_TB)
/* Reading INTERRUPT_FLAGS clears these, and sending it in a packet may do so too. */
#define CDS1_INT_FLEETING	(CDS1_INT_RESET | CDS1_INT_VID | CDS1_INT_SCROLL)

static bool cds1_irq_is_stuck(struct cds1 *cds1)
{
	return cds1->events.empty_irqs >= CDS1_STUCK_IRQS;
}

bool cds1_event_is_waiting(struct cds1 *cds1)
{
	return test_bit(CDS1_STATUS_DUE, &cds1->flags) ||
	       (test_bit(CDS1_IRQ_MASKED, &cds1->flags) && !cds1_irq_is_stuck(cds1));
}

static void cds1_wake(struct cds1 *cds1, enum cds1_flag reason)
{
	set_bit(reason, &cds1->flags);
	wake_up(&cds1->wait);
	keypanel_kick(cds1->kp);
}

static irqreturn_t cds1_irq(int irq, void *data)
{
	struct cds1 *cds1 = data;

	disable_irq_nosync(irq);
	cds1_wake(cds1, CDS1_IRQ_MASKED);
	/* The host is on its way to sleep, and a line that is disabled would not wake it. */
	if (test_bit(CDS1_ASLEEP, &cds1->flags))
		pm_wakeup_hard_event(cds1->kp->dev.parent);
	return IRQ_HANDLED;
}

void cds1_announce(struct keypanel *kp, u8 flags)
{
	struct cds1 *cds1 = kp->priv;

	atomic_or(flags, &cds1->events.announced);
	cds1_wake(cds1, CDS1_STATUS_DUE);
}
EXPORT_SYMBOL_GPL(cds1_announce);

static bool cds1_all_irqs_enabled(struct cds1 *cds1)
{
	return cds1->sent.settings.regs[CDS1_IRQ_CFG] == CDS1_IRQ_ALL;
}

static bool cds1_irq_works(struct cds1 *cds1)
{
	return cds1->events.irq && !cds1->events.irq_dead && !cds1_irq_is_stuck(cds1) &&
	       cds1_all_irqs_enabled(cds1);
}

/* Returns the time from one read of the status to the next, or 0 if none is needed. */
static unsigned long cds1_poll_interval(struct cds1 *cds1)
{
	const u8 *regs = cds1->sent.settings.regs;
	bool listening, showing;

	if (cds1_irq_works(cds1))
		return 0;

	listening = READ_ONCE(cds1->wanted.input_open) || READ_ONCE(cds1->wanted.video_playing) ||
		    cds1_mode(regs[CDS1_SWITCH_MODE]) == CDS1_MODE_MENU ||
		    keypanel_is_idle(cds1->kp);
	if (listening && !(cds1->events.packets && cds1_all_irqs_enabled(cds1)))
		return msecs_to_jiffies(cds1->events.poll_ms);
	if (cds1->sent.unconfirmed)
		return msecs_to_jiffies(CDS1_CONFIRM_MS);

	showing = cds1_mode(regs[CDS1_SWITCH_MODE]) != CDS1_MODE_BLACK ||
		  regs[CDS1_FEATURE_CFG] & CDS1_FEATURE_LED;
	if (listening || showing || cds1_irq_is_stuck(cds1))
		return msecs_to_jiffies(CDS1_WATCH_MS);
	return 0;
}

/* Returns the jiffies until the next poll: 0 if it is due, and negative if there is none. */
static long cds1_time_to_poll(struct cds1 *cds1)
{
	ktime_t deadline = min(cds1_video_deadline(cds1), cds1_blame_deadline(cds1));
	unsigned long passed = jiffies - cds1->events.read_time;
	unsigned long interval = cds1_poll_interval(cds1);
	long left = interval ? (long)(interval - min(passed, interval)) : -1;
	ktime_t now = ktime_get();
	unsigned int ms;

	if (deadline == KTIME_MAX)
		return left;
	if (!ktime_before(now, deadline))
		return 0;

	ms = keypanel_approach_ms(ktime_ms_delta(deadline, now) + 1);
	return min_t(unsigned long, left, msecs_to_jiffies(ms));
}

bool cds1_poll_is_due(struct cds1 *cds1)
{
	/* The next write may clear the CRC flag that this one has raised. */
	if (cds1->sent.mode_unconfirmed && !cds1_irq_works(cds1))
		return true;

	return !cds1_time_to_poll(cds1);
}

void cds1_schedule_poll(struct cds1 *cds1)
{
	long left = cds1_time_to_poll(cds1);

	if (left < 0)
		cancel_delayed_work(&cds1->events.poll_work);
	else
		mod_delayed_work(system_highpri_wq, &cds1->events.poll_work, left);
}

static void cds1_poll_work(struct work_struct *work)
{
	struct cds1 *cds1 = container_of(work, struct cds1, events.poll_work.work);

	keypanel_kick(cds1->kp);
}

static void cds1_irq_fault(struct cds1 *cds1, const char *fault)
{
	keypanel_count(cds1->kp, CDS1_IRQ_FAULTS);
	if (!cds1->events.irq_warned)
		dev_warn(&cds1->kp->dev, "IRQ_n %s; polling meanwhile. Check the wire to pin 3\n",
			 fault);
	cds1->events.irq_warned = true;
}

/*
 * Compares the line with the @flags just read, and enables the interrupt again.
 * A stuck line fires again at once, but then has to wait for the next poll.
 */
static void cds1_judge_irq(struct cds1 *cds1, bool fired_before, u8 flags)
{
	struct cds1_events *events = &cds1->events;
	bool fired = test_bit(CDS1_IRQ_MASKED, &cds1->flags);

	if (!fired_before || (flags && !cds1_irq_is_stuck(cds1)))
		events->empty_irqs = 0;
	else if (!cds1_irq_is_stuck(cds1) && ++events->empty_irqs == CDS1_STUCK_IRQS)
		cds1_irq_fault(cds1, "stays low");

	if (flags) {
		if (!fired && !events->irq_dead)
			cds1_irq_fault(cds1, "stayed high after an event");
		events->irq_dead = !fired;
	}

	if (!fired)
		return;

	/* If a packet told of more than was read, the line is still low. */
	if (cds1_irq_works(cds1))
		clear_bit(CDS1_STATUS_DUE, &cds1->flags);
	clear_bit(CDS1_IRQ_MASKED, &cds1->flags);
	enable_irq(events->irq);
}

/* The device moves its menu by itself, so a touch that does not @count is undone. */
static void cds1_take_menu(struct cds1 *cds1, const struct cds1_status *status, bool troubled,
			   bool count)
{
	const u8 *regs = cds1->sent.settings.regs;
	struct cds1_wanted *wanted = &cds1->wanted;
	/* MENU_STATUS is defined only after a scroll, whose flag a fault may have hidden. */
	bool moved = status->menu_picture != cds1->events.latest.menu_picture &&
		     (status->menu_picture || status->menu_group);

	if (!(status->flags & CDS1_INT_SCROLL || (troubled && moved)) ||
	    cds1_mode(regs[CDS1_SWITCH_MODE]) != CDS1_MODE_MENU ||
	    status->menu_group != regs[CDS1_ROTATION_GROUP])
		return;

	spin_lock_irq(&cds1->lock);
	if (cds1_scene_is_sent(cds1) && wanted->menu != status->menu_picture) {
		if (count) {
			wanted->menu = status->menu_picture;
		} else {
			wanted->menu_entry = wanted->menu;
			wanted->restart = true;
		}
	}
	spin_unlock_irq(&cds1->lock);

	cds1_report_menu(cds1);
	cds1_notify_scene(cds1);
}

static void cds1_take_status(struct cds1 *cds1, const struct cds1_status *status, bool troubled,
			     ktime_t time)
{
	struct cds1_events *events = &cds1->events;

	cds1_take_menu(cds1, status, troubled, cds1_report_touch(cds1, status));
	cds1_video_take_flag(cds1, status->flags & CDS1_INT_VID, time);

	if (status->flags & CDS1_INT_RESET) {
		events->reset_flagged = true;
		set_bit(CDS1_AUDIT_DUE, &cds1->flags);
	}
	cds1_blame_note_answer(cds1, time);
}

/*
 * The CRC flag is the only sign of an I2C write that went wrong. The manual
 * does not say what clears it: a read may, or else the next good write.
 */
static void cds1_take_crc_flag(struct cds1 *cds1, bool flagged, bool empty_irq)
{
	bool quiet = jiffies - cds1->sent.write_time >= msecs_to_jiffies(CDS1_CONFIRM_MS);
	struct cds1_events *events = &cds1->events;

	events->crc_flags = flagged ? min(events->crc_flags + 1, 3U) : 0;
	if (events->crc_flags == 1)
		keypanel_count(cds1->kp, CDS1_DEVICE_CRC_ERRORS);
	if (events->crc_flags == 2) {
		cds1->sent.any_write_due = true;
		events->in_a_row = CDS1_EVENTS_IN_A_ROW;
	}

	if (!cds1->sent.unconfirmed)
		return;
	if (flagged || (cds1_irq_works(cds1) ? empty_irq : quiet))
		set_bit(CDS1_AUDIT_DUE, &cds1->flags);
}

/* Whether this read of the status tells of the latest write of the mode. Only one does. */
static bool cds1_mode_is_in_question(struct cds1_sent *sent)
{
	bool unconfirmed = sent->mode_unconfirmed;

	sent->mode_unconfirmed = false;
	return unconfirmed && jiffies - sent->mode_time < msecs_to_jiffies(CDS1_CONFIRM_MS);
}

/* New picture numbers may show only once the mode is written, which no read-back can prove. */
static void cds1_repeat_mode(struct cds1 *cds1)
{
	spin_lock_irq(&cds1->lock);
	cds1->wanted.restart = true;
	spin_unlock_irq(&cds1->lock);
}

static void cds1_remember_status(struct cds1_events *events, const struct cds1_status *status)
{
	events->latest = *status;
	if (status->flags)
		WRITE_ONCE(events->shown.flags, status->flags);
	if (status->button)
		WRITE_ONCE(events->shown.button, status->button);
	if (status->softkey)
		WRITE_ONCE(events->shown.softkey, status->softkey);
}

int cds1_read_status(struct cds1 *cds1)
{
	bool prompted = test_and_clear_bit(CDS1_STATUS_DUE, &cds1->flags);
	bool fired = test_bit(CDS1_IRQ_MASKED, &cds1->flags);
	bool in_question = cds1_mode_is_in_question(&cds1->sent);
	struct cds1_events *events = &cds1->events;
	struct cds1_status status, taken;
	u8 announced, enabled, raised;
	ktime_t time = ktime_get();
	bool troubled;
	int err;

	err = regmap_raw_read(cds1->regmap, CDS1_INTERRUPT_FLAGS, &status, sizeof(status));
	if (in_question && (err || events->garbled))
		cds1_repeat_mode(cds1);
	if (events->garbled)
		cds1_video_lose_flag(cds1);
	if (err)
		return err;
	events->read_time = jiffies;

	announced = atomic_xchg(&events->announced, 0);
	troubled = test_bit(CDS1_AUDIT_DUE, &cds1->flags);
	enabled = cds1->sent.settings.regs[CDS1_IRQ_CFG] << 1;
	raised = status.flags & enabled & CDS1_INT_EVENTS;

	/* A flag without its key is left by a garbled reply that passed the CRC. */
	if ((status.flags & CDS1_INT_SK && !status.softkey) ||
	    (status.flags & CDS1_INT_TB && !status.button))
		keypanel_count(cds1->kp, KEYPANEL_LOST_EVENTS);

	/* A device may set no flag for an interrupt that is disabled. */
	taken = status;
	taken.flags |= (announced & CDS1_INT_FLEETING) | (~enabled & (CDS1_INT_SK | CDS1_INT_TB));
	cds1_take_status(cds1, &taken, troubled, time);
	cds1_take_crc_flag(cds1, status.flags & CDS1_INT_CRC, fired && !raised);
	if (in_question && (status.flags & CDS1_INT_CRC || (fired && !raised)) &&
	    cds1->sent.mode_repeats++ < CDS1_MODE_REPEATS)
		cds1_repeat_mode(cds1);
	cds1_remember_status(events, &status);

	/* Noise can look like a packet, so only one that the status bears out is believed. */
	if (raised & announced)
		events->packets = true;
	else if (raised && !prompted)
		events->packets = false;

	if (events->irq)
		cds1_judge_irq(cds1, fired, raised);
	return 0;
}

int cds1_events_init(struct cds1 *cds1, int irq)
{
	struct cds1_events *events = &cds1->events;
	struct device *dev = cds1->kp->dev.parent;
	int err;

	/* The first read of the status comes before that of the settings. */
	cds1->sent.settings.regs[CDS1_IRQ_CFG] = CDS1_IRQ_ALL;

	events->poll_ms = CDS1_POLL_MS;
	err = keypanel_property_u32(dev, "poll-interval", 1, CDS1_POLL_MAX_MS, &events->poll_ms) ?:
	      devm_delayed_work_autocancel(dev, &events->poll_work, cds1_poll_work);
	if (err || irq <= 0)
		return err;

	events->irq = irq;
	err = devm_request_any_context_irq(dev, irq, cds1_irq, IRQF_TRIGGER_LOW, cds1->kp->name,
					   cds1);
	if (err < 0)
		return dev_err_probe(dev, err, "cannot have IRQ_n as a level-low interrupt\n");
	return 0;
}
