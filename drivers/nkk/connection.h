/* SPDX-License-Identifier: GPL-2.0 */
/* The line to a controller, and what is known of the controller. It knows no wanted state. */
#ifndef _NKK_CONNECTION_H
#define _NKK_CONNECTION_H

#include <linux/mutex.h>

#include <keypanel/core.h>
#include <keypanel/link.h>

#include "parser.h"

/* Past the 100 ms after which a kit drops half a command; the CL01 takes 64. */
#define NKK_REST_MS		120
#define NKK_KIT_UNNAMED		(-1)
#define NKK_CAUSE_SIZE		80

enum nkk_counter {
	NKK_REFUSALS = KEYPANEL_OWN_COUNTERS,
	NKK_CARD_FAULTS,
	NKK_CARD_WRITES,
};

/* Events move the state down this list. Only an identity brings it back to the top. */
enum nkk_conn_state {
	NKK_IN_STEP,
	NKK_IN_DOUBT,		/* an exchange went wrong */
	NKK_WAS_AWAY,		/* it may have restarted unheard, or be another one */
	NKK_JUST_OPENED,	/* and the port's last user may have left half a command */
	NKK_REBOOTED,		/* it has started at this driver's request */
	NKK_RESTARTED,		/* it has started unasked */
};

enum nkk_playback {
	NKK_PLAYBACK_UNKNOWN,
	NKK_PLAYBACK_RUNNING,
	NKK_PLAYBACK_STOPPED,
};

struct nkk_conn;

/* Takes each byte in place of the parser, and returns as nkk_parse() does. */
struct nkk_tap {
	int (*take)(struct nkk_conn *conn, bool awaited, u8 byte, bool after_pause);
};

struct nkk_conn {
	struct keypanel *kp;
	struct keypanel_link *link;
	unsigned int boot_ms;
	const char *silence;	/* the likely cause, if it does not answer */
	int named_kit;		/* what the properties say is fitted */
	/* Hands a report up, with the lock held. */
	void (*report)(struct nkk_conn *conn, const struct nkk_report *report);
	/* In the worker: the controller is identified, and may have lost its state. */
	int (*start)(struct nkk_conn *conn, enum nkk_conn_state was);
	/* In the worker: runs an upload command, and fills @data with its @size bytes. */
	int (*fetch)(struct nkk_conn *conn, const struct nkk_command *command, u8 *data,
		     size_t size);

	/* The worker's own. */
	bool listening;		/* the controller has nothing to draw before it reads a command */
	char stranger[NKK_CAUSE_SIZE];

	/*
	 * Guards the rest, and all that a report changes in the layers above.
	 * Taken inside the link's lock, so never held over an exchange.
	 */
	struct mutex lock;
	enum nkk_conn_state state;
	struct nkk_parser parser;
	struct nkk_tap *tap;
	ktime_t last_byte;
	enum nkk_playback playback;
	/* The worker alone writes these. */
	bool identified;
	struct nkk_identity identity;
	u8 flags;		/* the NKK_CL01_NO_* that are in force; a kit has none */
};

/* The driver's data begins with it. */
static inline struct nkk_conn *nkk_conn_of(struct keypanel *kp)
{
	return kp->priv;
}

static inline enum nkk_family nkk_family(const struct nkk_conn *conn)
{
	return conn->parser.family;
}

/* exchange.c; the first wants the lock held */
void nkk_take_report(struct nkk_conn *conn, const struct nkk_report *report, bool asked_for);
int nkk_receive(struct keypanel *kp, struct keypanel_exchange *exchange, u8 byte);
void nkk_doubt(struct nkk_conn *conn, enum nkk_conn_state state);
int nkk_exchange(struct nkk_conn *conn, const struct nkk_command *command,
		 const struct nkk_command *behind, struct nkk_reply *reply, unsigned int busy_ms);
int nkk_send_slow(struct nkk_conn *conn, struct nkk_command command, unsigned int busy_ms);
int nkk_send(struct nkk_conn *conn, struct nkk_command command);

/* connection.c; the first wants the lock held */
void nkk_set_playback(struct nkk_conn *conn, enum nkk_playback playback);
int nkk_stop_playback(struct nkk_conn *conn);
int nkk_identify(struct nkk_conn *conn, struct nkk_identity *identity);
int nkk_ping(struct nkk_conn *conn);
int nkk_connect(struct keypanel *kp);
int nkk_prepare(struct nkk_conn *conn);
int nkk_reset(struct keypanel *kp);
ssize_t nkk_emit_kit(struct device *dev, char *buf);
extern const char *const nkk_kit_names[NKK_KIT_CL01_DISPLAY + 1];

#endif
