// SPDX-License-Identifier: GPL-2.0
/* The wanted state, and the steps that bring the controller to it. */

#include <linux/devm-helpers.h>

#include <keypanel/backlight.h>

#include "nkk.h"

/* A job that keeps failing on a controller that answers is put aside for a while. */
#define NKK_TRIES		3
#define NKK_PARK_MS		1000

/* May be called in any context. */
void nkk_add_job(struct nkk *nkk, enum nkk_job job)
{
	set_bit(job, &nkk->jobs);
	clear_bit(job, &nkk->parked);
	keypanel_kick(nkk->kp);
}

static void nkk_resend_pictures(struct nkk *nkk, bool slots_too)
{
	unsigned int i;

	for (i = 0; i < NKK_MAX_DISPLAYS; i++) {
		if (test_bit(NKK_DRAWN + i, &nkk->flags)) {
			set_bit(NKK_PAINTED_OVER + i, &nkk->flags);
			nkk_add_job(nkk, NKK_JOB_DRAW + i);
			nkk_add_job(nkk, NKK_JOB_VERIFY);
		} else if (nkk->wanted[i] && slots_too) {
			__set_bit(i, &nkk->unsent);
			nkk_add_job(nkk, NKK_JOB_SHOW);
		}
	}
}

/* Marks all that users have asked for as not sent. */
void nkk_resend(struct nkk *nkk)
{
	lockdep_assert_held(&nkk->lock);

	if (nkk->want_stopped)
		nkk_add_job(nkk, NKK_JOB_PLAYBACK);
	nkk->brightness_unsent = true;
	nkk_add_job(nkk, NKK_JOB_LIGHT);
	nkk_resend_pictures(nkk, true);
}

/* The CL01's brightness and dimming are each one flipped bit from harm, so they stay out. */
void nkk_refresh(struct keypanel *kp)
{
	struct nkk *nkk = to_nkk(kp);

	if (nkk->light != NKK_LIGHT_DIM)
		nkk->light = NKK_LIGHT_UNKNOWN;

	mutex_lock(&nkk->lock);
	nkk_add_job(nkk, nkk->want_stopped ? NKK_JOB_PLAYBACK : NKK_JOB_PING);
	if (nkk_family(nkk) == NKK_KITS)
		nkk->brightness_unsent = true;
	nkk_add_job(nkk, NKK_JOB_LIGHT);
	/* Selecting a slot again would set a running loop back. */
	nkk_resend_pictures(nkk, nkk->playback == NKK_PLAYBACK_STOPPED);
	mutex_unlock(&nkk->lock);
}

/* Takes the display from its framebuffer. The caller shows the slot, or adds the job. */
void nkk_want_slot(struct nkk *nkk, unsigned int display, u16 address)
{
	lockdep_assert_held(&nkk->lock);

	clear_bit(NKK_DRAWN + (nkk_is_mirror(nkk) ? 0 : display), &nkk->flags);
	nkk->wanted[display] = address;
	__clear_bit(display, &nkk->unsent);
}

/* A request has shown this slot. A claim that came after the request is newer, and stands. */
void nkk_keep_slot(struct nkk *nkk, unsigned int display, u16 address)
{
	if (atomic_read(&nkk->claims[display]) == nkk->claims_before[display])
		nkk_want_slot(nkk, display, address);
	else
		nkk_resend_pictures(nkk, true);
}

/* Leaves both displays to the controller, but for a choice that is still on its way. */
void nkk_let_go(struct nkk *nkk)
{
	unsigned int i;

	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (!test_bit(i, &nkk->unsent))
			nkk_want_slot(nkk, i, 0);
}

void nkk_want_playback(struct nkk *nkk, bool running)
{
	mutex_lock(&nkk->lock);
	nkk->want_stopped = !running;
	if (running)
		nkk_let_go(nkk);
	nkk_add_job(nkk, NKK_JOB_PLAYBACK);
	mutex_unlock(&nkk->lock);
}

/*
 * Storing would stop playback by itself. But this command is short, and its
 * answer shows that the controller has done drawing, so that a long one behind
 * it will not pile up in a buffer of unknown size.
 */
int nkk_stop_playback(struct nkk *nkk)
{
	int err;

	if (nkk->listening)
		return 0;

	err = nkk_send(nkk, nkk_cmd(NKK_DISABLE_PLAYBACK));

	mutex_lock(&nkk->lock);
	if (!test_bit(NKK_RESTARTED, &nkk->flags) && nkk->playback != NKK_PLAYBACK_STOPPED)
		nkk_set_playback(nkk, err ? NKK_PLAYBACK_UNKNOWN : NKK_PLAYBACK_STOPPED);
	mutex_unlock(&nkk->lock);

	nkk->listening = !err;
	return err;
}

bool nkk_is_stopped(struct nkk *nkk)
{
	bool stopped;

	mutex_lock(&nkk->lock);
	stopped = nkk->playback == NKK_PLAYBACK_STOPPED;
	mutex_unlock(&nkk->lock);

	return stopped;
}

int nkk_show_each(struct nkk *nkk, const u16 *addresses)
{
	unsigned int i;
	int err = 0;

	for (i = 0; i < NKK_MAX_DISPLAYS && !err; i++)
		if (addresses[i])
			err = nkk_send(nkk, nkk_cmd_show_one(i, addresses[i]));

	return err;
}

int nkk_show_slots(struct nkk *nkk, const u16 *addresses)
{
	unsigned int i;
	int err;

	nkk->listening = false;
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (addresses[i])
			set_bit(NKK_PAINTED_OVER + i, &nkk->flags);

	err = nkk->variant->show(nkk, addresses);
	if (err)
		return err;

	mutex_lock(&nkk->lock);
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (addresses[i])
			nkk_set_shown(nkk, i, addresses[i]);
	mutex_unlock(&nkk->lock);

	return 0;
}

static int nkk_send_slots(struct nkk *nkk)
{
	u16 addresses[NKK_MAX_DISPLAYS] = { };
	unsigned int i;
	int err;

	mutex_lock(&nkk->lock);
	if (nkk_display_count(nkk->identity.kit) == 1)
		nkk_want_slot(nkk, 1, 0);
	for_each_set_bit(i, &nkk->unsent, NKK_MAX_DISPLAYS)
		addresses[i] = nkk->wanted[i];
	mutex_unlock(&nkk->lock);

	if (!addresses[0] && !addresses[1])
		return 0;

	err = nkk_show_slots(nkk, addresses);
	if (err)
		return err;

	mutex_lock(&nkk->lock);
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (addresses[i] == nkk->wanted[i] && !test_bit(NKK_RESTARTED, &nkk->flags))
			__clear_bit(i, &nkk->unsent);
	mutex_unlock(&nkk->lock);

	return 0;
}

static int nkk_send_playback(struct nkk *nkk)
{
	bool stop, running;

	mutex_lock(&nkk->lock);
	stop = nkk->want_stopped;
	running = nkk->playback == NKK_PLAYBACK_RUNNING;
	/* The attribute is not to fall back while the command is on its way. */
	if (stop)
		nkk_set_playback(nkk, NKK_PLAYBACK_STOPPED);
	else if (!running)
		nkk_set_playback(nkk, NKK_PLAYBACK_UNKNOWN);
	mutex_unlock(&nkk->lock);

	nkk->listening = false;
	if (stop)
		return nkk_stop_playback(nkk);

	return running ? 0 : nkk->variant->play(nkk);
}

static int nkk_run_job(struct nkk *nkk, enum nkk_job job)
{
	switch (job) {
	case NKK_JOB_PING:
		return nkk_ping(nkk);
	case NKK_JOB_WINDOW:
		return nkk_cl01_restore_window(nkk);
	case NKK_JOB_PLAYBACK:
		return nkk_send_playback(nkk);
	case NKK_JOB_LIGHT:
		return nkk->variant->light(nkk);
	case NKK_JOB_SHOW:
		return nkk_send_slots(nkk);
	case NKK_JOB_VERIFY:
		return nkk_fb_verify(nkk);
	default:
		return nkk_fb_draw(nkk, job - NKK_JOB_DRAW);
	}
}

static void nkk_job_failed(struct nkk *nkk, enum nkk_job job, int err)
{
	set_bit(job, &nkk->jobs);
	keypanel_count(nkk->kp, KEYPANEL_RETRIES);
	if (++nkk->failures < NKK_TRIES)
		return;

	nkk->failures = 0;
	set_bit(job, &nkk->parked);
	schedule_delayed_work(&nkk->unpark_work, msecs_to_jiffies(NKK_PARK_MS));

	if (!nkk->warned_of_failure)
		dev_warn(&nkk->kp->dev, "commands keep failing (%pe); check the %s\n", ERR_PTR(err),
			 err == -EIO ? "microSD card" : "wiring");
	nkk->warned_of_failure = true;
}

static void nkk_unpark_work(struct work_struct *work)
{
	struct nkk *nkk = container_of(work, struct nkk, unpark_work.work);
	unsigned int job;

	for (job = 0; job < NKK_JOBS; job++)
		clear_bit(job, &nkk->parked);
	keypanel_kick(nkk->kp);
}

int nkk_update(struct keypanel *kp)
{
	struct nkk *nkk = to_nkk(kp);
	unsigned long due;
	enum nkk_job job;
	int err;

	err = nkk_prepare(nkk);
	if (err)
		return err;

	if (nkk->idle != keypanel_is_idle(kp)) {
		nkk->idle = !nkk->idle;
		nkk_add_job(nkk, NKK_JOB_LIGHT);
	}

	/* A job that has had its turn waits for all others, so that no flood starves one. */
	due = READ_ONCE(nkk->jobs) & ~READ_ONCE(nkk->parked);
	if (!(due & ~nkk->served))
		nkk->served = 0;
	if (!due)
		return 0;

	job = __ffs(due & ~nkk->served);
	clear_bit(job, &nkk->jobs);
	/* A change made from here on adds the job again. */
	smp_mb__after_atomic();

	err = nkk_run_job(nkk, job);
	if (err == -ENODEV)
		return err;

	if (err) {
		nkk_job_failed(nkk, job, err);
	} else {
		nkk->failures = 0;
		/* Pictures take seconds, so the quick jobs get another turn after each. */
		if (job >= NKK_JOB_DRAW)
			nkk->served &= ~(BIT(NKK_JOB_DRAW) - 1);
		nkk->served |= BIT(job);
	}
	return 1;
}

void nkk_brightness_failed(struct nkk *nkk)
{
	mutex_lock(&nkk->lock);
	nkk->brightness_unsent = true;
	mutex_unlock(&nkk->lock);
}

static void nkk_set_backlight(struct keypanel *kp, unsigned int level, bool blank)
{
	struct nkk *nkk = to_nkk(kp);

	mutex_lock(&nkk->lock);
	/* Blanking alone is not to replace a level that was set at the controller. */
	if (nkk->brightness < 0 ? blank == nkk->blank || level != NKK_MAX_BRIGHTNESS :
				  level != nkk->brightness) {
		nkk->brightness = level;
		nkk->brightness_unsent = true;
	}
	nkk->blank = blank;
	mutex_unlock(&nkk->lock);

	nkk_add_job(nkk, NKK_JOB_LIGHT);
}

int nkk_state_init(struct nkk *nkk)
{
	struct device *dev = nkk->kp->dev.parent;
	u32 level = U32_MAX;
	int err;

	err = keypanel_property_u32(dev, "default-brightness", 0, NKK_MAX_BRIGHTNESS, &level) ?:
	      devm_delayed_work_autocancel(dev, &nkk->unpark_work, nkk_unpark_work);
	if (err)
		return err;

	nkk->brightness = level == U32_MAX ? -1 : (int)level;
	level = min_t(u32, level, NKK_MAX_BRIGHTNESS);

	return PTR_ERR_OR_ZERO(devm_keypanel_backlight_register(nkk->kp, NKK_MAX_BRIGHTNESS, level,
								nkk_set_backlight));
}
