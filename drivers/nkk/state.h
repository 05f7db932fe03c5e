/* SPDX-License-Identifier: GPL-2.0 */
/* The wanted state, and the jobs that bring the controller to it. */
#ifndef _NKK_STATE_H
#define _NKK_STATE_H

#include "connection.h"

/* A start bit, eight data bits and a stop bit. */
#define NKK_WIRE_BYTE_NS(baud)	(10 * (u32)(NSEC_PER_SEC / 100) / ((baud) / 100))

/* What the worker has yet to send, the most urgent first. */
enum nkk_job {
	NKK_JOB_PING,
	NKK_JOB_WINDOW,
	NKK_JOB_PLAYBACK,
	NKK_JOB_LIGHT,
	NKK_JOB_SHOW,
	NKK_JOB_DRAW,
	NKK_JOB_DRAW_2,
	NKK_JOB_VERIFY,
	NKK_JOBS,
};

enum nkk_light {
	NKK_LIGHT_UNKNOWN,
	NKK_LIGHT_OFF,
	NKK_LIGHT_DIM,
	NKK_LIGHT_ON,
};

struct nkk;

/**
 * struct nkk_variant - how the kits and the CL01 differ
 * @family: which of the two it is
 * @baud: the line's rate
 * @silence: the likely cause, if it does not answer
 * @probe: read the variant's properties, and set &nkk_conn.fetch
 * @describe: fill in what NKK_IOC_GET_INFO says of this variant; with the lock held
 * @refresh: mark what else is safe to repeat as not sent; with the lock held
 * @hide: optional: &nkk.stale has changed; with the lock held
 * @start: as &nkk_conn.start
 * @show: show these slots; 0 leaves a display as it is
 * @play: start playback
 * @run: do a job other than pinging, playback and showing slots
 *
 * The last six run in the worker.
 */
struct nkk_variant {
	enum nkk_family family;
	unsigned int baud;
	const char *silence;
	int (*probe)(struct nkk *nkk, struct device *dev);
	void (*describe)(struct nkk *nkk, struct nkk_info *info);
	void (*refresh)(struct nkk *nkk);
	void (*hide)(struct nkk *nkk);
	int (*start)(struct nkk *nkk, enum nkk_conn_state was);
	int (*show)(struct nkk *nkk, const u16 *addresses);
	int (*play)(struct nkk *nkk);
	int (*run)(struct nkk *nkk, enum nkk_job job);
};

struct nkk {
	struct nkk_conn conn;
	const struct nkk_variant *variant;
	bool mirrored;			/* what is drawn on display 1 is on both */

	/* Atomic, with a bit for each job or display. */
	unsigned long jobs;
	unsigned long parked;
	unsigned long drawn;		/* drawing was the last to claim it, not a slot */
	unsigned long painted_over;	/* it no longer shows what was drawn */
	atomic_t claims[NKK_MAX_DISPLAYS];	/* how often sysfs or a framebuffer has */
	struct delayed_work unpark_work;

	/* The worker's own. */
	unsigned long served;		/* the jobs that have had their turn */
	int claims_before[NKK_MAX_DISPLAYS];	/* when the request in hand was made */
	unsigned int failures;
	bool warned_of_failure;
	bool stale;
	unsigned long owed;		/* the jobs that are to replace stale content */
	bool dark;			/* idle, stale, or such a job is owed */
	enum nkk_light light;

	/* Under the connection's lock. */
	u16 shown[NKK_MAX_DISPLAYS];
	u16 wanted[NKK_MAX_DISPLAYS];
	unsigned long unsent;		/* a bit for each of those that is not shown yet */
	unsigned long in_hand;		/* the bit of the job that the worker has taken */
	bool want_stopped;
	int brightness;			/* negative until a user sets it */
	bool brightness_unsent;
	bool blank;
	bool erased;			/* every picture is white, so it is kept dim */
};

static inline struct nkk *to_nkk(struct nkk_conn *conn)
{
	return container_of(conn, struct nkk, conn);
}

/* state.c: with the lock held */
void nkk_set_shown(struct nkk *nkk, unsigned int display, u16 address);
void nkk_want_slot(struct nkk *nkk, unsigned int display, u16 address);
void nkk_keep_slot(struct nkk *nkk, unsigned int display, u16 address);
void nkk_resend_pictures(struct nkk *nkk);
void nkk_let_go(struct nkk *nkk);
void nkk_set_erased(struct nkk *nkk, bool erased);
void nkk_state_take(struct nkk *nkk, const struct nkk_report *report);

/* state.c: for the worker, but for the first two */
void nkk_add_job(struct nkk *nkk, enum nkk_job job);
void nkk_redraw(struct nkk *nkk, unsigned int display);
int nkk_start(struct nkk_conn *conn, enum nkk_conn_state was);
void nkk_refresh(struct keypanel *kp);
int nkk_show_each(struct nkk *nkk, const u16 *addresses);
int nkk_show_slots(struct nkk *nkk, const u16 *addresses);
int nkk_send_brightness(struct nkk *nkk, struct nkk_command command);

/* update.c */
int nkk_update_init(struct nkk *nkk, struct device *dev);
int nkk_update(struct keypanel *kp);

#endif
