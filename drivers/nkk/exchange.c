// SPDX-License-Identifier: GPL-2.0
/* One command at a time on the line, and every byte that comes back. */

#include <linux/slab.h>

#include "connection.h"

/* A kit that is drawing both its displays reads no command for 200 ms. */
#define NKK_REPLY_MS		450
/* No report and no picture has such a gap in it. */
#define NKK_PAUSE_MS		100

/* The longest reply is a kit's picture in ASCII hex. */
#define NKK_REPLY_MAX		(2 * NKK_MAX_PICTURE_SIZE + 256)

struct nkk_exchange {
	struct keypanel_exchange link;
	struct nkk_reply *reply;
	unsigned int busy_ms;
};

static void nkk_enter(struct nkk_conn *conn, enum nkk_conn_state state)
{
	WRITE_ONCE(conn->state, max(conn->state, state));
}

/* No command asks which keys are down, so where a release may be lost, all are let go. */
void nkk_doubt(struct nkk_conn *conn, enum nkk_conn_state state)
{
	mutex_lock(&conn->lock);
	nkk_enter(conn, state);
	conn->report(conn, &(struct nkk_report) { .type = NKK_REPORT_KEYS_UNKNOWN });
	mutex_unlock(&conn->lock);
}

/* @asked_for: a reboot command is waiting for the controller to start. */
void nkk_take_report(struct nkk_conn *conn, const struct nkk_report *report, bool asked_for)
{
	lockdep_assert_held(&conn->lock);

	switch (report->type) {
	case NKK_REPORT_NONE:
		return;
	case NKK_REPORT_STARTED:
		keypanel_count(conn->kp, KEYPANEL_RESETS);
		nkk_enter(conn, asked_for ? NKK_REBOOTED : NKK_RESTARTED);
		if (!keypanel_is_online(conn->kp))
			keypanel_reconnect(conn->kp);
		break;
	case NKK_REPORT_CARD_FAULT:
		keypanel_count(conn->kp, NKK_CARD_FAULTS);
		break;
	case NKK_REPORT_GARBLED:
		keypanel_count(conn->kp, KEYPANEL_LOST_EVENTS);
		nkk_enter(conn, NKK_IN_DOUBT);
		keypanel_kick(conn->kp);
		break;
	default:
		break;
	}

	conn->report(conn, report);
}

static int nkk_parse_byte(struct nkk_conn *conn, struct nkk_exchange *exchange, u8 byte,
			  bool after_pause)
{
	struct nkk_reply *reply = exchange ? exchange->reply : NULL;
	struct nkk_report report;
	int ret;

	ret = nkk_parse(&conn->parser, reply, byte, after_pause, &report);
	/* It may be a damaged 11, or the glitch of a transmitter that is just coming up. */
	if (report.type == NKK_REPORT_GARBLED && after_pause)
		nkk_enter(conn, NKK_WAS_AWAY);
	nkk_take_report(conn, &report, reply && reply->type == NKK_REPLY_STARTED);

	/* Only a controller that has the command is given long to carry it out. */
	if (ret == NKK_MORE && exchange->busy_ms)
		WRITE_ONCE(exchange->link.timeout_ms, exchange->busy_ms);

	return ret;
}

int nkk_receive(struct keypanel *kp, struct keypanel_exchange *link_exchange, u8 byte)
{
	struct nkk_exchange *exchange = NULL;
	struct nkk_conn *conn = nkk_conn_of(kp);
	ktime_t now = ktime_get();
	bool after_pause;
	int ret;

	if (link_exchange)
		exchange = container_of(link_exchange, struct nkk_exchange, link);

	mutex_lock(&conn->lock);
	after_pause = ktime_after(now, ktime_add_ms(conn->last_byte, NKK_PAUSE_MS));
	conn->last_byte = now;
	if (conn->tap)
		ret = conn->tap->take(conn, exchange, byte, after_pause);
	else
		ret = nkk_parse_byte(conn, exchange, byte, after_pause);
	mutex_unlock(&conn->lock);

	switch (ret) {
	case NKK_UNASKED:
		return KEYPANEL_RX_UNASKED;
	case NKK_MORE:
		return KEYPANEL_RX_MORE;
	case NKK_COMPLETE:
		return KEYPANEL_RX_DONE;
	default:
		return ret;
	}
}

/**
 * nkk_exchange() - send a command and wait for its reply
 * @conn: the connection
 * @command: the command
 * @behind: a second one to send straight after it, or NULL
 * @reply: what to wait for; NULL while a tap takes the bytes
 * @busy_ms: how long the controller may be silent once it has begun, or 0
 *
 * Return: 0, or one of the errors that the user interface lists.
 */
int nkk_exchange(struct nkk_conn *conn, const struct nkk_command *command,
		 const struct nkk_command *behind, struct nkk_reply *reply, unsigned int busy_ms)
{
	size_t len = nkk_encoded_size(command) + (behind ? nkk_encoded_size(behind) : 0);
	struct nkk_exchange exchange = {
		.link.tx_len = len,
		/* A controller may restart before its acknowledgment has left. */
		.link.timeout_ms = reply && reply->type == NKK_REPLY_STARTED ? busy_ms :
									       NKK_REPLY_MS,
		.link.reply_max = NKK_REPLY_MAX,
		.link.rest_ms = NKK_REST_MS,
		.reply = reply,
		.busy_ms = busy_ms,
	};
	u8 *tx;
	int err;

	tx = kvmalloc(len, GFP_KERNEL);
	if (!tx)
		return -ENOMEM;

	len = nkk_encode(command, tx);
	if (behind)
		nkk_encode(behind, tx + len);
	exchange.link.tx = tx;
	err = keypanel_link_exchange(conn->link, &exchange.link);
	kvfree(tx);

	if (err == -EREMOTEIO)
		keypanel_count(conn->kp, NKK_REFUSALS);
	/* It hears nothing while it starts, and its 11 may have been lost. */
	if (err == -ETIMEDOUT)
		nkk_doubt(conn, NKK_WAS_AWAY);
	/* A refusal ends its command, but a second command may yet be answered. */
	else if (err && (err != -EREMOTEIO || behind))
		nkk_doubt(conn, NKK_IN_DOUBT);

	return err == -EMSGSIZE || err == -EBADMSG ? -EPROTO : err;
}

int nkk_send_slow(struct nkk_conn *conn, struct nkk_command command, unsigned int busy_ms)
{
	struct nkk_command query = nkk_cmd(NKK_CL01_QUERY_VERSION);
	struct nkk_reply reply = { .type = NKK_REPLY_FIXED };
	bool needs_query = nkk_expect_completion(&reply, &conn->identity);

	return nkk_exchange(conn, &command, needs_query ? &query : NULL, &reply, busy_ms);
}

/* Returns once the controller has carried the command out, whatever its flags. */
int nkk_send(struct nkk_conn *conn, struct nkk_command command)
{
	return nkk_send_slow(conn, command, 0);
}
