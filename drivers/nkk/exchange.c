// SPDX-License-Identifier: GPL-2.0
/* One command at a time on the line, and every byte that comes back. */

#include <linux/delay.h>
#include <linux/slab.h>

#include "nkk.h"

/* No report and no picture has such a gap in it. */
#define NKK_PAUSE_MS		100

/* Over a USB adapter's 16 ms of latency, and under the 35 ms between playback's reports. */
#define NKK_QUIET_MS		25
#define NKK_CL01_UPLOAD_MS	1200

/* The longest reply is a kit's picture in ASCII hex. */
#define NKK_REPLY_MAX		(2 * NKK_MAX_PICTURE_SIZE + 256)

struct nkk_exchange {
	struct keypanel_exchange link;
	struct nkk_reply *reply;
	unsigned int busy_ms;
};

static int nkk_parse_byte(struct nkk *nkk, struct nkk_exchange *exchange, u8 byte, bool after_pause)
{
	struct nkk_reply *reply = exchange ? exchange->reply : NULL;
	struct nkk_report report;
	int ret;

	ret = nkk_parse(&nkk->parser, reply, byte, after_pause, &report);
	/* It may be a damaged 11, or the glitch of a transmitter that is just coming up. */
	if (report.type == NKK_REPORT_GARBLED && after_pause)
		set_bit(NKK_MAY_HAVE_RESTARTED, &nkk->flags);
	nkk_take_report(nkk, &report, reply && reply->type == NKK_REPLY_STARTED);

	/* Only a controller that has the command is given long to carry it out. */
	if (ret == NKK_MORE && exchange->busy_ms)
		WRITE_ONCE(exchange->link.timeout_ms, exchange->busy_ms);

	return ret;
}

int nkk_receive(struct keypanel *kp, struct keypanel_exchange *link_exchange, u8 byte)
{
	struct nkk_exchange *exchange = NULL;
	struct nkk *nkk = to_nkk(kp);
	ktime_t now = ktime_get();
	bool after_pause;
	int ret;

	if (link_exchange)
		exchange = container_of(link_exchange, struct nkk_exchange, link);

	mutex_lock(&nkk->lock);
	after_pause = ktime_after(now, ktime_add_ms(nkk->last_byte, NKK_PAUSE_MS));
	nkk->last_byte = now;
	if (nkk->capture)
		ret = nkk_capture_byte(nkk, exchange, byte, after_pause);
	else
		ret = nkk_parse_byte(nkk, exchange, byte, after_pause);
	mutex_unlock(&nkk->lock);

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
 * @nkk: the device
 * @command: the command
 * @behind: a second one to send straight after it, or NULL
 * @reply: what to wait for; NULL while a capture takes the bytes
 * @busy_ms: how long the controller may be silent once it has begun, or 0
 *
 * Return: 0, or one of the errors that the user interface lists.
 */
int nkk_exchange(struct nkk *nkk, const struct nkk_command *command,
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
	err = keypanel_link_exchange(nkk->link, &exchange.link);
	kvfree(tx);

	if (err == -EREMOTEIO)
		keypanel_count(nkk->kp, NKK_REFUSALS);
	/* It hears nothing while it starts, and its 11 may have been lost. */
	if (err == -ETIMEDOUT)
		set_bit(NKK_MAY_HAVE_RESTARTED, &nkk->flags);
	/* A refusal ends its command, but a second command may yet be answered. */
	if (err && (err != -EREMOTEIO || behind))
		set_bit(NKK_IN_DOUBT, &nkk->flags);

	return err == -EMSGSIZE || err == -EBADMSG ? -EPROTO : err;
}

int nkk_send_slow(struct nkk *nkk, struct nkk_command command, unsigned int busy_ms)
{
	struct nkk_command query = nkk_cmd(NKK_CL01_QUERY_VERSION);
	struct nkk_reply reply = { .type = NKK_REPLY_FIXED };
	bool needs_query = nkk_expect_completion(&reply, &nkk->identity);

	return nkk_exchange(nkk, &command, needs_query ? &query : NULL, &reply, busy_ms);
}

/* Returns once the controller has carried the command out, whatever its flags. */
int nkk_send(struct nkk *nkk, struct nkk_command command)
{
	return nkk_send_slow(nkk, command, 0);
}

/* A CL01's picture may hold any bytes, those of an identity too: let it pass first. */
static void nkk_wait_out_upload(struct nkk *nkk)
{
	ktime_t limit = ktime_add_ms(ktime_get(), NKK_CL01_UPLOAD_MS);

	while (ktime_before(ktime_get(), limit) && !keypanel_is_removed(nkk->kp)) {
		bool pass;

		mutex_lock(&nkk->lock);
		pass = nkk->parser.state != NKK_OUT_OF_STEP ||
		       ktime_ms_delta(ktime_get(), nkk->last_byte) >= NKK_QUIET_MS;
		mutex_unlock(&nkk->lock);
		if (pass)
			break;

		msleep(NKK_QUIET_MS);
	}
}

/*
 * Gets into step with the controller. It asks twice: the second reply shows
 * whether a 79 followed the first, and stands in for the missing checksum.
 */
int nkk_identify(struct nkk *nkk, struct nkk_identity *identity)
{
	struct nkk_command query = nkk_cmd(NKK_QUERY_IDENTITY);
	struct nkk_reply first = { .type = NKK_REPLY_IDENTITY };
	struct nkk_reply second = { .type = NKK_REPLY_IDENTITY_AGAIN };
	int err;

	if (nkk_family(nkk) == NKK_CL01)
		nkk_wait_out_upload(nkk);

	err = nkk_exchange(nkk, &query, NULL, &first, 0) ?:
	      nkk_exchange(nkk, &query, NULL, &second, 0);
	if (err)
		return err;

	*identity = second.identity;
	first.identity.flags |= identity->flags & NKK_CL01_NO_DONE;
	if (memcmp(&first.identity, identity, sizeof(*identity)) ||
	    (nkk_family(nkk) == NKK_KITS && identity->flags)) {
		set_bit(NKK_IN_DOUBT, &nkk->flags);
		return -EPROTO;
	}

	return 0;
}

int nkk_ping(struct nkk *nkk)
{
	struct nkk_command check = nkk_cmd(NKK_CHECK_COMMUNICATION);
	struct nkk_reply reply = { .expected = { NKK_BYTE_ACK }, .expected_len = 1 };
	struct nkk_identity identity;

	if (nkk->identity.flags & NKK_CL01_NO_ACK)
		return nkk_identify(nkk, &identity);

	return nkk_exchange(nkk, &check, NULL, &reply, 0);
}

int nkk_reboot(struct nkk *nkk)
{
	struct nkk_command reboot = nkk_cmd(NKK_REBOOT);
	struct nkk_reply reply = { .type = NKK_REPLY_STARTED };

	return nkk_exchange(nkk, &reboot, NULL, &reply, nkk->variant->type.boot_ms);
}
