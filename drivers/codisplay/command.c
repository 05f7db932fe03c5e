// SPDX-License-Identifier: GPL-2.0
/* The Codisplay's commands on the serial link, and what comes back. */

#include <linux/bitops.h>
#include <linux/ctype.h>
#include <linux/jiffies.h>

#include "codisplay.h"

/* Reading the PWM value takes longest: the display first waits 30 ms for a parameter. */
#define REPLY_MS	60
/* The manual gives no time for these two. */
#define SAVE_MS		500
#define RESTART_MS	2000

#define GAP_MS		10
/* After 30 ms the display has given up any part of a command (section 2). */
#define REST_MS		35
/* Allows for a USB adapter, which the link does in its own waits. */
#define OWED_MS		100
#define MAX_OWED	2
#define MAX_REPLY	(2 * CODISPLAY_REPLY_SIZE)

struct codisplay_exchange {
	struct keypanel_exchange link;
	struct codisplay_reply reply;
};

static void count_error(struct codisplay *cd, int error)
{
	switch (error) {
	case -ENXIO:
		keypanel_count(cd->kp, CODISPLAY_ADDRESS_ERRORS);
		break;
	case -ENODATA:
		keypanel_count(cd->kp, CODISPLAY_MISSING_PARAMETERS);
		break;
	case -ERANGE:
		keypanel_count(cd->kp, CODISPLAY_WRONG_VALUES);
		break;
	case -EILSEQ:
		keypanel_count(cd->kp, CODISPLAY_INCORRECT_VALUES);
		break;
	case -EBADMSG:
	case -EMSGSIZE:
		keypanel_count(cd->kp, CODISPLAY_BAD_REPLIES);
		break;
	}
}

static void receive_stray(struct codisplay *cd)
{
	keypanel_count(cd->kp, CODISPLAY_STRAY_BYTES);

	if (!test_and_set_bit(CODISPLAY_STRAY, &cd->flags))
		keypanel_kick(cd->kp);
	if (test_and_clear_bit(CODISPLAY_LISTENING, &cd->flags))
		keypanel_reconnect(cd->kp);
}

static void receive_owed(struct codisplay *cd, u8 byte)
{
	if (byte != CODISPLAY_OK_BYTE) {
		count_error(cd, codisplay_byte_error(byte));
		receive_stray(cd);
	}
	wake_up(&cd->paid);
}

int codisplay_receive(struct keypanel *kp, struct keypanel_exchange *exchange, u8 byte)
{
	struct codisplay *cd = kp->priv;
	struct codisplay_reply *reply;

	if (codisplay_banner_feed(&cd->banner_matched, byte))
		keypanel_count(kp, KEYPANEL_RESETS);

	if (atomic_add_unless(&cd->owed, -1, 0)) {
		receive_owed(cd, byte);
		return KEYPANEL_RX_UNASKED;
	}

	if (exchange && !exchange->tx_len) {
		receive_stray(cd);
		return KEYPANEL_RX_MORE;
	}

	if (!exchange || exchange->no_reply || exchange->sent < exchange->tx_len) {
		if (!codisplay_is_line_end(byte))
			receive_stray(cd);
		return KEYPANEL_RX_UNASKED;
	}

	reply = &container_of(exchange, struct codisplay_exchange, link)->reply;
	switch (codisplay_reply_feed(reply, byte)) {
	case CODISPLAY_PARTIAL:
		return KEYPANEL_RX_MORE;
	case CODISPLAY_WHOLE:
		return KEYPANEL_RX_ENOUGH;
	case CODISPLAY_ENDED:
		return KEYPANEL_RX_DONE;
	default:
		receive_stray(cd);
		return -EBADMSG;
	}
}

/* Lets a banner or the remains of a reply pass, and forgets all that rests on earlier replies. */
int codisplay_settle(struct codisplay *cd)
{
	struct keypanel_exchange silence = { .timeout_ms = REST_MS, .reply_max = MAX_REPLY };
	int ret;

	/* A device that cannot keep up without being waited for looks like this. */
	if (cd->overlapped)
		cd->may_overlap = false;
	cd->overlapped = false;
	atomic_set(&cd->owed, 0);

	cd->ok_style.form = CODISPLAY_FORM_UNKNOWN;
	cd->pwm_style.form = CODISPLAY_FORM_UNKNOWN;

	ret = keypanel_link_exchange(cd->link, &silence);

	return ret == -ETIMEDOUT ? 0 : ret;
}

static int wait_for_owed(struct codisplay *cd, int most)
{
	if (!wait_event_timeout(cd->paid, atomic_read(&cd->owed) <= most,
				msecs_to_jiffies(OWED_MS))) {
		keypanel_count(cd->kp, KEYPANEL_TIMEOUTS);
		return -ETIMEDOUT;
	}

	/* An error reply pays what is owed, and yet may come of overlapping. */
	if (!atomic_read(&cd->owed) && !test_bit(CODISPLAY_STRAY, &cd->flags))
		cd->overlapped = false;

	return 0;
}

/* Waits for the replies that codisplay_draw_all() left outstanding. */
int codisplay_collect(struct codisplay *cd)
{
	return wait_for_owed(cd, 0);
}

static unsigned int reply_ms(enum codisplay_command command)
{
	if (command == CODISPLAY_SAVE)
		return SAVE_MS;

	return command == CODISPLAY_RESTART ? RESTART_MS : REPLY_MS;
}

/* @style is what to expect, and takes what came. Without one the reply is left owing. */
static int run(struct codisplay *cd, enum codisplay_mode mode, enum codisplay_command command,
	       const u8 *data, size_t len, struct codisplay_style *style)
{
	u8 bytes[CODISPLAY_COMMAND_SIZE];
	struct codisplay_exchange exchange = {
		.link.tx = bytes,
		.link.timeout_ms = reply_ms(command),
		.link.gap_ms = GAP_MS,
		.link.reply_max = MAX_REPLY,
		.link.no_reply = !style,
		.link.rest_ms = REST_MS,
	};
	int ret;

	ret = codisplay_encode(mode, command, data, len, bytes);
	if (ret < 0)
		return ret;
	exchange.link.tx_len = ret;

	ret = wait_for_owed(cd, style ? 0 : MAX_OWED - 1);
	if (ret)
		return ret;

	if (!style) {
		cd->overlapped |= atomic_inc_return(&cd->owed) > 1;
		return keypanel_link_exchange(cd->link, &exchange.link);
	}

	codisplay_reply_init(&exchange.reply, command, data, len, *style);
	ret = keypanel_link_exchange(cd->link, &exchange.link) ?: exchange.reply.result;
	if (ret < 0)
		count_error(cd, ret);
	else
		*style = exchange.reply.style;

	return ret;
}

/* Returns the &enum codisplay_form of the reply, or an error. */
int codisplay_test(struct codisplay *cd, enum codisplay_mode mode)
{
	struct codisplay_style style = {};

	return run(cd, mode, CODISPLAY_TEST, NULL, 0, &style) ?: style.form;
}

/*
 * In single-byte mode the next command need not wait for the reply (section 1,
 * SW1-3). Only a command for all digits makes up for one that was missed.
 */
int codisplay_draw_all(struct codisplay *cd, enum codisplay_command command, const u8 *data,
		       size_t len)
{
	bool overlap = cd->may_overlap && cd->ok_style.form == CODISPLAY_FORM_BYTE &&
		       !cd->ok_style.line_end;

	return run(cd, cd->found.mode, command, data, len, overlap ? NULL : &cd->ok_style);
}

int codisplay_draw_one(struct codisplay *cd, u8 indicator, u8 pattern)
{
	const u8 data[] = { indicator, pattern };

	return run(cd, cd->found.mode, CODISPLAY_WRITE_BYTE, data, sizeof(data), &cd->ok_style);
}

int codisplay_set_pwm(struct codisplay *cd, u8 pwm)
{
	int ret = run(cd, cd->found.mode, CODISPLAY_PWM, &pwm, 1, &cd->pwm_style);

	return ret < 0 ? ret : 0;
}

int codisplay_get_pwm(struct codisplay *cd)
{
	struct codisplay_style first = {}, second = {};
	int pwm, ret;

	/* Nothing else shows that the value came through unharmed. */
	pwm = run(cd, cd->found.mode, CODISPLAY_PWM, NULL, 0, &first);
	if (pwm < 0)
		return pwm;
	ret = run(cd, cd->found.mode, CODISPLAY_PWM, NULL, 0, &second);
	if (ret != pwm)
		return ret < 0 ? ret : -EBADMSG;

	if (first.form != CODISPLAY_FORM_BYTE || !isdigit(pwm))
		return pwm;

	/* "2" is 2, or the factory's 32h. The echo of a value of two digits tells which. */
	cd->pwm_style.form = CODISPLAY_FORM_UNKNOWN;
	ret = codisplay_set_pwm(cd, pwm);
	if (ret)
		return ret;
	if (cd->pwm_style.form == CODISPLAY_FORM_BYTE)
		return pwm;

	return codisplay_set_pwm(cd, pwm - '0') ?: pwm - '0';
}

int codisplay_save(struct codisplay *cd)
{
	struct codisplay_style style = {};

	return run(cd, cd->found.mode, CODISPLAY_SAVE, NULL, 0, &style);
}

int codisplay_restart(struct codisplay *cd)
{
	struct codisplay_style style = {};
	int ret = run(cd, cd->found.mode, CODISPLAY_RESTART, NULL, 0, &style);

	/* The display reads its switches anew, so the banner may come at another rate. */
	return ret == -EBADMSG ? 0 : ret;
}
