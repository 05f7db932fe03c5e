// SPDX-License-Identifier: GPL-2.0
/* The wanted state: what each display is to show, and what is sent again when. */

#include "state.h"

/* May be called in any context. */
void nkk_add_job(struct nkk *nkk, enum nkk_job job)
{
	set_bit(job, &nkk->jobs);
	clear_bit(job, &nkk->parked);
	keypanel_kick(nkk->conn.kp);
}

void nkk_set_shown(struct nkk *nkk, unsigned int display, u16 address)
{
	lockdep_assert_held(&nkk->conn.lock);

	if (nkk->shown[display] != address) {
		nkk->shown[display] = address;
		keypanel_notify(nkk->conn.kp, display ? "image2" : "image1");
	}
}

void nkk_set_erased(struct nkk *nkk, bool erased)
{
	if (nkk->erased != erased)
		nkk_add_job(nkk, NKK_JOB_LIGHT);
	nkk->erased = erased;
}

/* If the display was drawn on, all of that is to be sent again. */
void nkk_redraw(struct nkk *nkk, unsigned int display)
{
	if (test_bit(display, &nkk->drawn)) {
		set_bit(display, &nkk->painted_over);
		nkk_add_job(nkk, NKK_JOB_DRAW + display);
	}
}

static void nkk_reselect(struct nkk *nkk, unsigned int display)
{
	if (nkk->wanted[display]) {
		__set_bit(display, &nkk->unsent);
		nkk_add_job(nkk, NKK_JOB_SHOW);
	}
}

void nkk_resend_pictures(struct nkk *nkk)
{
	unsigned int i;

	for (i = 0; i < NKK_MAX_DISPLAYS; i++) {
		nkk_reselect(nkk, i);
		nkk_redraw(nkk, i);
	}
}

/* Marks all that users have asked for as not sent. */
static void nkk_resend(struct nkk *nkk)
{
	if (nkk->want_stopped)
		nkk_add_job(nkk, NKK_JOB_PLAYBACK);
	nkk->brightness_unsent = true;
	nkk_add_job(nkk, NKK_JOB_LIGHT);
	nkk_resend_pictures(nkk);
}

int nkk_start(struct nkk_conn *conn, enum nkk_conn_state was)
{
	struct nkk *nkk = to_nkk(conn);

	nkk->served = 0;

	mutex_lock(&conn->lock);
	nkk_resend(nkk);
	mutex_unlock(&conn->lock);

	return nkk->variant->start(nkk, was);
}

void nkk_refresh(struct keypanel *kp)
{
	struct nkk *nkk = to_nkk(nkk_conn_of(kp));
	unsigned int i;

	mutex_lock(&nkk->conn.lock);
	nkk_add_job(nkk, nkk->want_stopped ? NKK_JOB_PLAYBACK : NKK_JOB_PING);
	nkk_add_job(nkk, NKK_JOB_LIGHT);
	/* Selecting a slot again would set a running loop back, or wipe what is drawn on it. */
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (nkk->conn.playback == NKK_PLAYBACK_STOPPED && !test_bit(i, &nkk->drawn) &&
		    !nkk->stale)
			nkk_reselect(nkk, i);
	nkk->variant->refresh(nkk);
	mutex_unlock(&nkk->conn.lock);
}

/* What playback has moved on from, a reset is not to bring back. */
static void nkk_take_address(struct nkk *nkk, unsigned int display, u16 address)
{
	struct nkk_conn *conn = &nkk->conn;

	if (address != nkk->wanted[display] && !test_bit(display, &nkk->unsent) &&
	    conn->playback != NKK_PLAYBACK_STOPPED && keypanel_is_online(conn->kp)) {
		nkk->wanted[display] = 0;
		/* A CL01's framebuffer is about to stop playback. A kit's drawing does not. */
		if (nkk_family(conn) == NKK_KITS && address != nkk->shown[display] &&
		    !test_bit(NKK_JOB_DRAW + display, &nkk->jobs))
			clear_bit(display, &nkk->drawn);
	}

	nkk_set_shown(nkk, display, address);
}

void nkk_state_take(struct nkk *nkk, const struct nkk_report *report)
{
	struct nkk_conn *conn = &nkk->conn;

	if (report->type == NKK_REPORT_STARTED) {
		nkk_set_playback(conn, NKK_PLAYBACK_RUNNING);
		/* A kit's switch 1 always starts at slot 1; the rest is in the set-up. */
		nkk_set_shown(nkk, 0, nkk_family(conn) == NKK_KITS);
		nkk_set_shown(nkk, 1, 0);
		nkk_resend(nkk);
	} else if (report->type == NKK_REPORT_ADDRESS) {
		nkk_take_address(nkk, report->index, report->address);
	}
}

/* Takes the display from what was drawn. The caller shows the slot, or adds the job. */
void nkk_want_slot(struct nkk *nkk, unsigned int display, u16 address)
{
	lockdep_assert_held(&nkk->conn.lock);

	clear_bit(nkk->mirrored ? 0 : display, &nkk->drawn);
	nkk->wanted[display] = address;
	__clear_bit(display, &nkk->unsent);
}

/* A request has shown this slot. A claim that came after the request is newer, and stands. */
void nkk_keep_slot(struct nkk *nkk, unsigned int display, u16 address)
{
	if (atomic_read(&nkk->claims[display]) == nkk->claims_before[display])
		nkk_want_slot(nkk, display, address);
	else
		nkk_resend_pictures(nkk);
}

/* Leaves both displays to the controller, but for a choice that is still on its way. */
void nkk_let_go(struct nkk *nkk)
{
	unsigned int i;

	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (!test_bit(i, &nkk->unsent))
			nkk_want_slot(nkk, i, 0);
}

int nkk_show_each(struct nkk *nkk, const u16 *addresses)
{
	unsigned int i;
	int err = 0;

	for (i = 0; i < NKK_MAX_DISPLAYS && !err; i++)
		if (addresses[i])
			err = nkk_send(&nkk->conn, nkk_cmd_show_one(i, addresses[i]));

	return err;
}

int nkk_show_slots(struct nkk *nkk, const u16 *addresses)
{
	unsigned int i;
	int err;

	nkk->conn.listening = false;
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (addresses[i])
			set_bit(i, &nkk->painted_over);

	err = nkk->variant->show(nkk, addresses);
	if (err)
		return err;

	mutex_lock(&nkk->conn.lock);
	for (i = 0; i < NKK_MAX_DISPLAYS; i++)
		if (addresses[i])
			nkk_set_shown(nkk, i, addresses[i]);
	mutex_unlock(&nkk->conn.lock);

	return 0;
}

/* The caller has cleared brightness_unsent. */
int nkk_send_brightness(struct nkk *nkk, struct nkk_command command)
{
	int err = nkk_send(&nkk->conn, command);

	if (err) {
		mutex_lock(&nkk->conn.lock);
		nkk->brightness_unsent = true;
		mutex_unlock(&nkk->conn.lock);
	}

	return err;
}
