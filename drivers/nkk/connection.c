// SPDX-License-Identifier: GPL-2.0
/* Finding the controller, getting back into step with it, and making it listen. */

#include <linux/delay.h>
#include <linux/string.h>

#include "connection.h"

/* Over a USB adapter's 16 ms of latency, and under the 35 ms between playback's reports. */
#define NKK_QUIET_MS		25
#define NKK_CL01_UPLOAD_MS	1200

const char *const nkk_kit_names[] = {
	[NKK_KIT_FF] = "ff",
	[NKK_KIT_FS] = "fs",
	[NKK_KIT_DS] = "ds",
	[NKK_KIT_ROCKER] = "rocker",
	[NKK_KIT_CL01_SWITCH] = "switch",
	[NKK_KIT_CL01_DISPLAY] = "display",
};

static const char *const nkk_controller_names[] = {
	[NKK_CONTROLLER_S02L1] = "S02L1",
	[NKK_CONTROLLER_S02L2] = "S02L2",
	[NKK_CONTROLLER_CL01] = "CL01",
};

ssize_t nkk_emit_kit(struct device *dev, char *buf)
{
	struct nkk_conn *conn = nkk_conn_of(to_keypanel(dev));
	ssize_t len = -ENODATA;

	mutex_lock(&conn->lock);
	if (conn->identified)
		len = sysfs_emit(buf, "%s\n", nkk_kit_names[conn->identity.kit]);
	mutex_unlock(&conn->lock);

	return len;
}

void nkk_set_playback(struct nkk_conn *conn, enum nkk_playback playback)
{
	bool was_stopped = conn->playback == NKK_PLAYBACK_STOPPED;
	bool stopped = playback == NKK_PLAYBACK_STOPPED;

	lockdep_assert_held(&conn->lock);

	if (stopped != was_stopped)
		keypanel_notify(conn->kp, "playback");
	WRITE_ONCE(conn->playback, playback);
}

/*
 * Storing would stop playback by itself. But this command is short, and its
 * answer shows that the controller has done drawing, so that a long one behind
 * it will not pile up in a buffer of unknown size.
 */
int nkk_stop_playback(struct nkk_conn *conn)
{
	int err;

	if (conn->listening)
		return 0;

	err = nkk_send(conn, nkk_cmd(NKK_DISABLE_PLAYBACK));

	mutex_lock(&conn->lock);
	if (conn->state < NKK_REBOOTED && conn->playback != NKK_PLAYBACK_STOPPED)
		nkk_set_playback(conn, err ? NKK_PLAYBACK_UNKNOWN : NKK_PLAYBACK_STOPPED);
	mutex_unlock(&conn->lock);

	conn->listening = !err;
	return err;
}

/* A CL01's picture may hold any bytes, those of an identity too: let it pass first. */
static void nkk_wait_out_upload(struct nkk_conn *conn)
{
	ktime_t limit = ktime_add_ms(ktime_get(), NKK_CL01_UPLOAD_MS);

	while (ktime_before(ktime_get(), limit) && !keypanel_is_removed(conn->kp)) {
		bool pass;

		mutex_lock(&conn->lock);
		pass = conn->parser.state != NKK_OUT_OF_STEP ||
		       ktime_ms_delta(ktime_get(), conn->last_byte) >= NKK_QUIET_MS;
		mutex_unlock(&conn->lock);
		if (pass)
			break;

		msleep(NKK_QUIET_MS);
	}
}

/* The text stays the same while one stranger answers, so a reader sees no mixture. */
static void nkk_set_cause(struct nkk_conn *conn, const struct nkk_reply *reply)
{
	if (reply->stranger[0])
		snprintf(conn->stranger, sizeof(conn->stranger),
			 "it answers as \"%s\", type %02x, which this driver does not support",
			 reply->stranger, reply->stranger_type);
	keypanel_set_cause(conn->kp, reply->stranger[0] ? conn->stranger : conn->silence);
}

/*
 * Gets into step with the controller. It asks twice: the second reply shows
 * whether a 79 followed the first, and stands in for the missing checksum.
 */
int nkk_identify(struct nkk_conn *conn, struct nkk_identity *identity)
{
	struct nkk_command query = nkk_cmd(NKK_QUERY_IDENTITY);
	struct nkk_reply first = { .type = NKK_REPLY_IDENTITY };
	struct nkk_reply second = { .type = NKK_REPLY_IDENTITY_AGAIN };
	int err;

	if (nkk_family(conn) == NKK_CL01)
		nkk_wait_out_upload(conn);

	err = nkk_exchange(conn, &query, NULL, &first, 0) ?:
	      nkk_exchange(conn, &query, NULL, &second, 0);
	nkk_set_cause(conn, &first);
	if (err)
		return err;

	*identity = second.identity;
	first.identity.flags |= identity->flags & NKK_CL01_NO_DONE;
	if (memcmp(&first.identity, identity, sizeof(*identity)) ||
	    (nkk_family(conn) == NKK_KITS && identity->flags)) {
		nkk_doubt(conn, NKK_IN_DOUBT);
		return -EPROTO;
	}

	return 0;
}

int nkk_ping(struct nkk_conn *conn)
{
	struct nkk_command check = nkk_cmd(NKK_CHECK_COMMUNICATION);
	struct nkk_reply reply = { .expected = { NKK_BYTE_ACK }, .expected_len = 1 };
	struct nkk_identity identity;

	if (conn->identity.flags & NKK_CL01_NO_ACK)
		return nkk_identify(conn, &identity);

	return nkk_exchange(conn, &check, NULL, &reply, 0);
}

static void nkk_adopt(struct nkk_conn *conn, const struct nkk_identity *identity)
{
	struct keypanel *kp = conn->kp;
	bool other_kit = !conn->identified || conn->identity.kit != identity->kit;

	if (other_kit && conn->named_kit != NKK_KIT_UNNAMED && conn->named_kit != identity->kit)
		dev_warn(&kp->dev,
			 "described as \"%s\", but the controller is set to \"%s\"; changing nothing\n",
			 nkk_kit_names[conn->named_kit], nkk_kit_names[identity->kit]);

	keypanel_set_text(kp, KEYPANEL_MODEL, "%s", nkk_controller_names[identity->controller]);
	keypanel_set_text(kp, KEYPANEL_FIRMWARE_VERSION, "%u.%u", identity->major, identity->minor);

	mutex_lock(&conn->lock);
	conn->identity = *identity;
	conn->identified = true;
	mutex_unlock(&conn->lock);
}

static int nkk_get_in_step(struct nkk_conn *conn)
{
	struct nkk_identity identity;
	enum nkk_conn_state was;
	int err;

	/* It may be playing again, if a restart went unheard. */
	conn->listening = false;

	err = nkk_identify(conn, &identity);
	if (err)
		return err;

	mutex_lock(&conn->lock);
	was = conn->state;
	if (memcmp(&identity, &conn->identity, sizeof(identity)))
		was = max_t(enum nkk_conn_state, was, NKK_WAS_AWAY);
	if (was == NKK_WAS_AWAY && conn->playback != NKK_PLAYBACK_STOPPED)
		nkk_set_playback(conn, NKK_PLAYBACK_UNKNOWN);
	WRITE_ONCE(conn->state, conn->parser.state == NKK_OUT_OF_STEP ? NKK_IN_DOUBT : NKK_IN_STEP);
	mutex_unlock(&conn->lock);

	if (was < NKK_WAS_AWAY)
		return 0;

	nkk_adopt(conn, &identity);
	err = conn->start(conn, was);
	if (err)
		nkk_doubt(conn, was);

	return err;
}

int nkk_connect(struct keypanel *kp)
{
	struct nkk_conn *conn = nkk_conn_of(kp);

	if (READ_ONCE(conn->state) == NKK_JUST_OPENED) {
		msleep(NKK_REST_MS);
		mutex_lock(&conn->lock);
		if (conn->state == NKK_JUST_OPENED)
			WRITE_ONCE(conn->state, NKK_WAS_AWAY);
		mutex_unlock(&conn->lock);
	}

	nkk_doubt(conn, NKK_WAS_AWAY);
	return nkk_get_in_step(conn);
}

/*
 * Comes before each of the worker's steps and commands. A controller that has
 * restarted or stumbled is taken up again while it stays online, so the command
 * after a failed one works. An error means that it is gone.
 */
int nkk_prepare(struct nkk_conn *conn)
{
	int err;

	if (READ_ONCE(conn->state) == NKK_IN_STEP)
		return 0;

	err = nkk_get_in_step(conn);
	if (!err || err == -ENODEV)
		return err;

	/* It has now failed twice running, and may have restarted unheard. */
	keypanel_count(conn->kp, KEYPANEL_RETRIES);
	nkk_doubt(conn, NKK_WAS_AWAY);
	return nkk_get_in_step(conn);
}

int nkk_reset(struct keypanel *kp)
{
	struct nkk_command reboot = nkk_cmd(NKK_REBOOT);
	struct nkk_reply reply = { .type = NKK_REPLY_STARTED };
	struct nkk_conn *conn = nkk_conn_of(kp);

	return nkk_prepare(conn) ?: nkk_exchange(conn, &reboot, NULL, &reply, conn->boot_ms);
}
