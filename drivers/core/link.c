// SPDX-License-Identifier: GPL-2.0
/*
 * Exchanges on a serial line.
 *
 * Ptys and USB adapters take kilobytes at once and never say when a byte has
 * left. So the link works out from the baud rate when the line will be free,
 * and keeps the port only a little ahead of that.
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include <keypanel/core.h>

#include "link_port.h"

#define BITS_PER_FRAME		10
#define MIN_BAUD		300

/* The port is filled this far ahead, and again when half of it has left. */
#define AHEAD_NS		(16 * NSEC_PER_MSEC)
/* A command of this length is one write at any rate, so no gap can split it. */
#define AHEAD_MIN_BYTES		32

/* A UART's rate may be 3 % under its name, which adds up over a long command. */
#define RATE_TOLERANCE		32

#define STALL_POLL_MS		4
#define STALL_LIMIT_MS		1000

/*
 * Hum on an open line must not draw a wait out for ever. So a reply has the time
 * of this many time-outs, and for each byte twice its time on the wire and this.
 */
#define REPLY_SILENCES		3
#define REPLY_BYTE_SLACK_NS	(2 * NSEC_PER_MSEC)

/* How much a device that never falls silent can lengthen a rest. */
#define REST_LIMIT_MS		500

void keypanel_link_init(struct keypanel_link *link, const struct keypanel_port_ops *ops)
{
	link->ops = ops;
	init_waitqueue_head(&link->wait);
	mutex_init(&link->lock);
}
EXPORT_SYMBOL_GPL(keypanel_link_init);

static bool link_is_dead(struct keypanel_link *link)
{
	return READ_ONCE(link->aborted) || READ_ONCE(link->hung_up);
}

void keypanel_link_hang_up(struct keypanel_link *link)
{
	WRITE_ONCE(link->hung_up, true);
	wake_up(&link->wait);
}
EXPORT_SYMBOL_GPL(keypanel_link_hang_up);

/**
 * keypanel_link_abort() - end the exchange under way, and refuse later ones
 * @link: the link
 */
void keypanel_link_abort(struct keypanel_link *link)
{
	WRITE_ONCE(link->aborted, true);
	wake_up(&link->wait);
}
EXPORT_SYMBOL_GPL(keypanel_link_abort);

static void link_end_exchange(struct keypanel_link *link, int result)
{
	link->exchange = NULL;
	WRITE_ONCE(link->result, result);
	wake_up(&link->wait);
}

static void link_receive_byte(struct keypanel_link *link, u8 byte)
{
	struct keypanel_exchange *exchange = link->exchange;
	int ret = link->receive(link->kp, exchange, byte);

	if (!exchange || ret == KEYPANEL_RX_UNASKED)
		return;

	if (ret == KEYPANEL_RX_MORE || ret == KEYPANEL_RX_ENOUGH) {
		link->reply_is_whole = ret == KEYPANEL_RX_ENOUGH;
		if (link->reply_is_whole) {
			WRITE_ONCE(link->deadline_moved, true);
			wake_up(&link->wait);
		}
		link->last_reply = link->last_rx;
		if (++link->reply_len <= exchange->reply_max)
			return;
		ret = -EMSGSIZE;
	}

	link_end_exchange(link, ret);
}

void keypanel_link_receive(struct keypanel_link *link, const u8 *data, size_t len)
{
	size_t i;

	mutex_lock(&link->lock);
	if (link->receive) {
		link->last_rx = ktime_get();
		keypanel_received(link->kp, data, len);
		for (i = 0; i < len; i++)
			link_receive_byte(link, data[i]);
	}
	mutex_unlock(&link->lock);
}
EXPORT_SYMBOL_GPL(keypanel_link_receive);

/* For a byte that the port has marked as spoilt or lost. No protocol here sends 00 unasked. */
void keypanel_link_receive_error(struct keypanel_link *link)
{
	mutex_lock(&link->lock);
	if (link->receive) {
		link->last_rx = ktime_get();
		keypanel_count(link->kp, KEYPANEL_CRC_ERRORS);
		if (link->exchange)
			link_end_exchange(link, -EBADMSG);
		link_receive_byte(link, 0);
	}
	mutex_unlock(&link->lock);
}
EXPORT_SYMBOL_GPL(keypanel_link_receive_error);

enum link_wake {
	WAKE_ON_TIME,
	WAKE_ON_ERROR,
	WAKE_ON_RESULT,
};

/* Returns 0 at @time, or earlier with -ENODEV or the result that @wake asks for. */
static int link_sleep_until(struct keypanel_link *link, ktime_t time, enum link_wake wake)
{
	DEFINE_WAIT(entry);
	int ret;

	for (;;) {
		/* An erase takes minutes, which is neither load nor a hung task. */
		prepare_to_wait(&link->wait, &entry, TASK_IDLE);

		ret = READ_ONCE(link->result);
		if (wake == WAKE_ON_TIME || (wake == WAKE_ON_ERROR && ret > 0))
			ret = 0;
		if (link_is_dead(link))
			ret = -ENODEV;
		if (ret || !ktime_before(ktime_get(), time))
			break;
		if (wake == WAKE_ON_RESULT && READ_ONCE(link->deadline_moved))
			break;

		schedule_hrtimeout(&time, HRTIMER_MODE_ABS);
	}
	finish_wait(&link->wait, &entry);

	return ret;
}

/* When the last byte has surely reached the device. */
static ktime_t link_drained(struct keypanel_link *link)
{
	return ktime_add_ms(link->tx_end, link->ops->latency_ms);
}

static int link_rest(struct keypanel_link *link)
{
	ktime_t limit, end;
	int ret;

	if (!link->rest_ms)
		return 0;

	limit = ktime_add_ms(max(ktime_get(), link_drained(link)), link->rest_ms + REST_LIMIT_MS);
	for (;;) {
		mutex_lock(&link->lock);
		end = ktime_add_ms(max(link->last_rx, link_drained(link)), link->rest_ms);
		mutex_unlock(&link->lock);

		end = min(end, limit);
		if (!ktime_before(ktime_get(), end))
			break;

		ret = link_sleep_until(link, end, WAKE_ON_TIME);
		if (ret)
			return ret;
	}
	link->rest_ms = 0;

	return 0;
}

/* Tops the port up. Returns how many bytes it took, or an error. */
static int link_fill(struct keypanel_link *link, struct keypanel_exchange *exchange)
{
	const u8 *data = exchange->tx + exchange->sent;
	size_t len = exchange->tx_len - exchange->sent;
	ktime_t now = ktime_get();
	ktime_t start = max(now, link->tx_end);
	s64 room_ns = AHEAD_NS - ktime_to_ns(ktime_sub(start, now));
	size_t room = max_t(s64, div_s64(room_ns, link->byte_ns), AHEAD_MIN_BYTES);
	int ret;

	/* The reply may overtake the write's return, and must find @sent true. */
	mutex_lock(&link->lock);
	ret = link->result;
	if (ret >= 0)
		ret = link->ops->write(link, data, min(len, room));
	if (ret > 0) {
		keypanel_sent(link->kp, data, ret);
		exchange->sent += ret;
		link->tx_end = ktime_add_ns(start, (u64)ret * link->byte_ns);
	}
	mutex_unlock(&link->lock);

	return ret;
}

static int link_send(struct keypanel_link *link, struct keypanel_exchange *exchange)
{
	unsigned int stalled_ms = 0;
	ktime_t next;
	int ret;

	while (exchange->sent < exchange->tx_len) {
		if (stalled_ms)
			next = ktime_add_ms(ktime_get(), STALL_POLL_MS);
		else
			next = ktime_sub_ns(link->tx_end, AHEAD_NS / 2);

		ret = link_sleep_until(link, next, WAKE_ON_ERROR);
		if (!ret)
			ret = link_fill(link, exchange);
		if (ret < 0)
			return ret;

		stalled_ms = ret ? 0 : stalled_ms + STALL_POLL_MS;
		if (stalled_ms > STALL_LIMIT_MS) {
			link->ops->discard(link);
			return -ETIMEDOUT;
		}
	}

	return 0;
}

/* @left: when the command has left. */
static ktime_t link_deadline(struct keypanel_link *link, struct keypanel_exchange *exchange,
			     ktime_t left)
{
	unsigned int silence_ms = link->reply_is_whole ? exchange->gap_ms : exchange->timeout_ms;
	u64 bytes_ns = (u64)link->reply_len * (2 * link->byte_ns + REPLY_BYTE_SLACK_NS);
	ktime_t silent = ktime_add_ms(max(left, link->last_reply), silence_ms);
	ktime_t slow = ktime_add_ms(ktime_add_ns(left, bytes_ns),
				    REPLY_SILENCES * exchange->timeout_ms);

	return ktime_add_ms(min(silent, slow), link->ops->latency_ms);
}

static int link_await_reply(struct keypanel_link *link, struct keypanel_exchange *exchange)
{
	u64 slack_ns = div_u64((u64)exchange->tx_len * link->byte_ns, RATE_TOLERANCE);
	ktime_t left = ktime_add_ns(max(ktime_get(), link->tx_end), slack_ns);
	ktime_t deadline;
	int ret;

	do {
		mutex_lock(&link->lock);
		deadline = link_deadline(link, exchange, left);
		WRITE_ONCE(link->deadline_moved, false);
		if (!ktime_before(ktime_get(), deadline) && link->exchange)
			link_end_exchange(link,
					  link->reply_is_whole ? KEYPANEL_RX_DONE : -ETIMEDOUT);
		mutex_unlock(&link->lock);

		ret = link_sleep_until(link, deadline, WAKE_ON_RESULT);
	} while (!ret);

	if (ret < 0)
		return ret;

	/* The device has the command, whatever the clock says. */
	link->tx_end = min(link->tx_end, ktime_get());

	return 0;
}

/**
 * keypanel_link_exchange() - send a command and wait for its reply
 * @link: the link
 * @exchange: the command; the receiver sees it until the call returns
 *
 * If the receiver ends the reply early, the rest of the command is still sent.
 * A time-out is counted unless the exchange only listens.
 *
 * Return: 0, the receiver's error, -ETIMEDOUT, -EMSGSIZE if the reply goes on
 * past @exchange->reply_max, -EBADMSG if the port saw a spoilt byte, -ENODEV,
 * or the port's error.
 */
int keypanel_link_exchange(struct keypanel_link *link, struct keypanel_exchange *exchange)
{
	int ret;

	exchange->sent = 0;
	ret = link_is_dead(link) ? -ENODEV : link_rest(link);
	if (ret)
		return ret;

	mutex_lock(&link->lock);
	link->exchange = exchange;
	link->result = 0;
	link->reply_len = 0;
	link->reply_is_whole = false;
	mutex_unlock(&link->lock);

	ret = link_send(link, exchange);
	if (!ret && exchange->no_reply)
		ret = link_sleep_until(link, link->tx_end, WAKE_ON_ERROR);
	else if (!ret)
		ret = link_await_reply(link, exchange);

	mutex_lock(&link->lock);
	link->exchange = NULL;
	if (!ret && link->result < 0)
		ret = link->result;
	mutex_unlock(&link->lock);

	if (ret)
		link->rest_ms = exchange->rest_ms;
	if (ret == -ETIMEDOUT && exchange->tx_len)
		keypanel_count(link->kp, KEYPANEL_TIMEOUTS);

	return ret;
}
EXPORT_SYMBOL_GPL(keypanel_link_exchange);

/**
 * keypanel_link_set_baud() - change the rate, once all that was sent has left
 * @link: the link
 * @baud: the rate
 *
 * Return: 0, -EINVAL if the port cannot do that rate, or -ENODEV.
 */
int keypanel_link_set_baud(struct keypanel_link *link, unsigned int baud)
{
	int ret;

	if (baud < MIN_BAUD)
		return -EINVAL;
	if (baud == link->baud)
		return link_is_dead(link) ? -ENODEV : 0;

	ret = link_sleep_until(link, link_drained(link), WAKE_ON_TIME);
	if (ret)
		return ret;

	/* A port that refuses a rate is left at some other one. */
	link->baud = 0;
	ret = link->ops->set_baud(link, baud);
	if (ret)
		return ret;

	link->baud = baud;
	link->byte_ns = div_u64((u64)BITS_PER_FRAME * NSEC_PER_SEC, baud);

	return 0;
}
EXPORT_SYMBOL_GPL(keypanel_link_set_baud);

static void link_set_receiver(struct keypanel_link *link, struct keypanel *kp,
			      keypanel_receive_fn receive)
{
	mutex_lock(&link->lock);
	link->kp = kp;
	link->receive = receive;
	mutex_unlock(&link->lock);
}

static void link_close(void *link)
{
	link_set_receiver(link, NULL, NULL);
}

/**
 * devm_keypanel_link_open() - start the port
 * @link: as handed to the driver's probe
 * @kp: the device whose counters and tracepoints show the traffic
 * @baud: the rate to begin with
 * @receive: takes each byte, until the driver is unbound
 *
 * Return: 0 or an error, which has been logged.
 */
int devm_keypanel_link_open(struct keypanel_link *link, struct keypanel *kp, unsigned int baud,
			    keypanel_receive_fn receive)
{
	int ret;

	/* A tty's link outlives the drivers that are bound to it. */
	WRITE_ONCE(link->aborted, false);
	link->baud = 0;

	ret = link->ops->open ? link->ops->open(link) : 0;
	if (ret)
		return dev_err_probe(link->dev, ret, "cannot open the serial port\n");

	ret = keypanel_link_set_baud(link, baud);
	if (ret)
		return dev_err_probe(link->dev, ret, "cannot set the port to %u baud\n", baud);

	link_set_receiver(link, kp, receive);

	return devm_add_action_or_reset(link->dev, link_close, link);
}
EXPORT_SYMBOL_GPL(devm_keypanel_link_open);
