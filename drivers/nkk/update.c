// SPDX-License-Identifier: GPL-2.0
/* The worker's steps: each job in its turn, and again if it fails. */

#include <linux/devm-helpers.h>

#include "state.h"

/* A job that keeps failing on a controller that answers is put aside for a while. */
#define NKK_TRIES		3
#define NKK_PARK_MS		1000

static int nkk_send_slots(struct nkk *nkk)
{
	u16 addresses[NKK_MAX_DISPLAYS] = { };
	unsigned int i;
	int err;

	mutex_lock(&nkk->conn.lock);
	if (nkk_display_count(nkk->conn.identity.kit) == 1)
		nkk_want_slot(nkk, 1, 0);
	for_each_set_bit(i, &nkk->unsent, NKK_MAX_DISPLAYS)
		addresses[i] = nkk->wanted[i];
	mutex_unlock(&nkk->conn.lock);

	if (!addresses[0] && !addresses[1])
		return 0;

	err = nkk_show_slots(nkk, addresses);
	if (err)
		return err;

	mutex_lock(&nkk->conn.lock);
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (addresses[i] == nkk->wanted[i] && nkk->conn.state < NKK_REBOOTED)
			__clear_bit(i, &nkk->unsent);
	mutex_unlock(&nkk->conn.lock);

	return 0;
}

static int nkk_send_playback(struct nkk *nkk)
{
	bool stop, running;

	mutex_lock(&nkk->conn.lock);
	stop = nkk->want_stopped;
	running = nkk->conn.playback == NKK_PLAYBACK_RUNNING;
	/* The attribute is not to fall back while the command is on its way. */
	if (stop)
		nkk_set_playback(&nkk->conn, NKK_PLAYBACK_STOPPED);
	else if (!running)
		nkk_set_playback(&nkk->conn, NKK_PLAYBACK_UNKNOWN);
	mutex_unlock(&nkk->conn.lock);

	nkk->conn.listening = false;
	if (stop)
		return nkk_stop_playback(&nkk->conn);

	return running ? 0 : nkk->variant->play(nkk);
}

static int nkk_run_job(struct nkk *nkk, enum nkk_job job)
{
	switch (job) {
	case NKK_JOB_PING:
		return nkk_ping(&nkk->conn);
	case NKK_JOB_PLAYBACK:
		return nkk_send_playback(nkk);
	case NKK_JOB_SHOW:
		return nkk_send_slots(nkk);
	default:
		return nkk->variant->run(nkk, job);
	}
}

static void nkk_job_failed(struct nkk *nkk, enum nkk_job job, int err)
{
	set_bit(job, &nkk->jobs);
	keypanel_count(nkk->conn.kp, KEYPANEL_RETRIES);
	if (++nkk->failures < NKK_TRIES)
		return;

	nkk->failures = 0;
	set_bit(job, &nkk->parked);
	schedule_delayed_work(&nkk->unpark_work, msecs_to_jiffies(NKK_PARK_MS));

	if (!nkk->warned_of_failure)
		dev_warn(&nkk->conn.kp->dev, "commands keep failing (%pe); check the %s\n",
			 ERR_PTR(err), err == -EIO ? "microSD card" : "wiring");
	nkk->warned_of_failure = true;
}

static void nkk_unpark_work(struct work_struct *work)
{
	struct nkk *nkk = container_of(work, struct nkk, unpark_work.work);
	unsigned int job;

	for (job = 0; job < NKK_JOBS; job++)
		clear_bit(job, &nkk->parked);
	keypanel_kick(nkk->conn.kp);
}

/* Stale content is not to light up again while its successor is on the wire. */
static void nkk_follow_timeouts(struct nkk *nkk, struct keypanel *kp)
{
	unsigned long content = BIT(NKK_JOB_SHOW) | BIT(NKK_JOB_DRAW) | BIT(NKK_JOB_DRAW_2);

	if (nkk->stale != keypanel_is_stale(kp)) {
		mutex_lock(&nkk->conn.lock);
		nkk->stale = !nkk->stale;
		if (nkk->variant->hide)
			nkk->variant->hide(nkk);
		nkk->owed = READ_ONCE(nkk->jobs) & content;
		mutex_unlock(&nkk->conn.lock);
	}

	if (nkk->dark != (nkk->stale || nkk->owed || keypanel_is_idle(kp))) {
		nkk->dark = !nkk->dark;
		nkk_add_job(nkk, NKK_JOB_LIGHT);
	}
}

int nkk_update(struct keypanel *kp)
{
	struct nkk *nkk = to_nkk(nkk_conn_of(kp));
	unsigned long due;
	enum nkk_job job;
	int err;

	err = nkk_prepare(&nkk->conn);
	if (err)
		return err;

	nkk_follow_timeouts(nkk, kp);

	/* A job that has had its turn waits for all others, so that no flood starves one. */
	due = READ_ONCE(nkk->jobs) & ~READ_ONCE(nkk->parked);
	if (!(due & ~nkk->served))
		nkk->served = 0;
	if (!due)
		return 0;

	job = __ffs(due & ~nkk->served);
	mutex_lock(&nkk->conn.lock);
	nkk->in_hand = BIT(job);
	clear_bit(job, &nkk->jobs);
	mutex_unlock(&nkk->conn.lock);
	/* A change made from here on adds the job again. */
	smp_mb__after_atomic();

	err = nkk_run_job(nkk, job);
	WRITE_ONCE(nkk->in_hand, 0);
	if (err == -ENODEV)
		return err;

	if (err) {
		nkk_job_failed(nkk, job, err);
	} else {
		nkk->failures = 0;
		nkk->owed &= ~BIT(job);
		/* Pictures take seconds, so the quick jobs get another turn after each. */
		if (job >= NKK_JOB_DRAW)
			nkk->served &= ~(BIT(NKK_JOB_DRAW) - 1);
		nkk->served |= BIT(job);
	}
	return 1;
}

int nkk_update_init(struct nkk *nkk, struct device *dev)
{
	return devm_delayed_work_autocancel(dev, &nkk->unpark_work, nkk_unpark_work);
}
