// SPDX-License-Identifier: GPL-2.0
/* The serial link's exchanges, on a port that takes any amount at once, as a pty does. */

#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/workqueue.h>

#include <keypanel/core.h>

#include "link_port.h"

#define BAUD		115200
#define BYTE_NS		86805
#define LONG_LEN	25000

/* What the receiver makes of a byte. */
#define UNASKED		"u"
#define MORE		"m"
#define ENOUGH		"e"
#define DONE		"d"
#define REFUSED		"r"

struct rig {
	struct keypanel kp;
	struct keypanel_link link;
	struct keypanel_exchange exchange;
	u8 command[LONG_LEN];

	/* The device, which acts once it has been given so many bytes. */
	struct work_struct work;
	size_t act_after;
	const char *reply;	/* NULL hangs up */
	unsigned int pause_ms;	/* after each byte of it */

	bool stalled;
	bool discarded;
	size_t given;
	unsigned int writes;
	unsigned int outside;	/* bytes received outside an exchange */
	ktime_t first_write;
	ktime_t last_write;
	ktime_t wire_free;
	s64 most_ahead_ns;
};

static int port_write(struct keypanel_link *link, const u8 *data, size_t len)
{
	struct rig *rig = container_of(link, struct rig, link);
	ktime_t now = ktime_get();

	if (rig->stalled)
		return 0;

	if (!rig->writes++)
		rig->first_write = now;
	rig->last_write = now;
	rig->wire_free = ktime_add_ns(max(now, rig->wire_free), len * BYTE_NS);
	rig->most_ahead_ns = max(rig->most_ahead_ns, ktime_sub(rig->wire_free, now));

	if (rig->given < rig->act_after && rig->given + len >= rig->act_after)
		schedule_work(&rig->work);
	rig->given += len;

	return len;
}

static int port_set_baud(struct keypanel_link *link, unsigned int baud)
{
	return baud == BAUD ? 0 : -EINVAL;
}

static void port_discard(struct keypanel_link *link)
{
	container_of(link, struct rig, link)->discarded = true;
}

static const struct keypanel_port_ops port_ops = {
	.set_baud = port_set_baud,
	.write = port_write,
	.discard = port_discard,
};

static void device_acts(struct work_struct *work)
{
	struct rig *rig = container_of(work, struct rig, work);
	const char *byte;

	if (!rig->reply)
		keypanel_link_hang_up(&rig->link);
	else if (!rig->pause_ms)
		keypanel_link_receive(&rig->link, rig->reply, strlen(rig->reply));

	for (byte = rig->reply; rig->pause_ms && *byte; byte++) {
		keypanel_link_receive(&rig->link, byte, 1);
		msleep(rig->pause_ms);
	}
}

static int receive(struct keypanel *kp, struct keypanel_exchange *exchange, u8 byte)
{
	container_of(kp, struct rig, kp)->outside += !exchange;

	switch (byte) {
	case 'm':
		return KEYPANEL_RX_MORE;
	case 'e':
		return KEYPANEL_RX_ENOUGH;
	case 'd':
		return KEYPANEL_RX_DONE;
	case 'r':
		return -EPROTO;
	default:
		return KEYPANEL_RX_UNASKED;
	}
}

static int rig_init(struct kunit *test)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	if (!rig)
		return -ENOMEM;

	test->priv = rig;
	INIT_WORK(&rig->work, device_acts);
	keypanel_link_init(&rig->link, &port_ops);
	rig->link.kp = &rig->kp;
	rig->link.receive = receive;
	rig->exchange.tx = rig->command;
	rig->exchange.timeout_ms = 1000;
	rig->exchange.reply_max = 4;

	return keypanel_link_set_baud(&rig->link, BAUD);
}

/* Sends @len bytes; the device sends @reply once it has been given @after of them. */
static int run(struct rig *rig, size_t len, size_t after, const char *reply)
{
	int ret;

	rig->exchange.tx_len = len;
	rig->act_after = after ? rig->given + after : 0;
	rig->reply = reply;
	ret = keypanel_link_exchange(&rig->link, &rig->exchange);
	flush_work(&rig->work);

	return ret;
}

static s64 timeouts(struct rig *rig)
{
	return atomic64_read(&rig->kp.counters[KEYPANEL_TIMEOUTS]);
}

static void a_long_command_is_never_far_ahead_of_the_wire(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->exchange.no_reply = true;
	KUNIT_EXPECT_EQ(test, run(rig, LONG_LEN, 0, NULL), 0);
	KUNIT_EXPECT_EQ(test, rig->given, LONG_LEN);
	KUNIT_EXPECT_LE(test, rig->most_ahead_ns, 20 * NSEC_PER_MSEC);
	KUNIT_EXPECT_GE(test, ktime_sub(ktime_get(), rig->first_write), 2160 * NSEC_PER_MSEC);

	kunit_info(test, "the line was busy for %lld of %lld us, in %u writes\n",
		   ktime_to_us((s64)LONG_LEN * BYTE_NS),
		   ktime_us_delta(rig->wire_free, rig->first_write), rig->writes);
}

static void bytes_around_a_reply_are_handed_on(struct kunit *test)
{
	struct rig *rig = test->priv;

	KUNIT_EXPECT_EQ(test, run(rig, 32, 32, UNASKED MORE UNASKED DONE UNASKED REFUSED), 0);
	KUNIT_EXPECT_EQ(test, rig->writes, 1);
	KUNIT_EXPECT_EQ(test, rig->outside, 2);
	KUNIT_EXPECT_EQ(test, atomic64_read(&rig->kp.counters[KEYPANEL_RX_BYTES]), 6);
}

static void an_error_stops_a_long_command_and_the_next_waits_for_rest(struct kunit *test)
{
	struct rig *rig = test->priv;
	ktime_t idle_from;

	rig->exchange.rest_ms = 50;
	KUNIT_EXPECT_EQ(test, run(rig, LONG_LEN, 1000, REFUSED), -EPROTO);
	KUNIT_EXPECT_EQ(test, rig->exchange.sent, rig->given);
	KUNIT_EXPECT_LT(test, rig->given, 2000);

	idle_from = rig->wire_free;
	KUNIT_EXPECT_EQ(test, run(rig, 2, 2, DONE), 0);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(rig->last_write, idle_from), 49);
}

static void an_early_end_of_the_reply_cuts_no_command(struct kunit *test)
{
	struct rig *rig = test->priv;

	KUNIT_EXPECT_EQ(test, run(rig, 1000, 1, DONE), 0);
	KUNIT_EXPECT_EQ(test, rig->given, 1000);
}

static void silence_is_counted_from_the_last_byte_on_the_wire(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->exchange.timeout_ms = 10;
	KUNIT_EXPECT_EQ(test, run(rig, 150, 150, MORE), -ETIMEDOUT);
	KUNIT_EXPECT_GE(test, ktime_ms_delta(ktime_get(), rig->wire_free), 9);
	KUNIT_EXPECT_EQ(test, timeouts(rig), 1);

	KUNIT_EXPECT_EQ(test, run(rig, 0, 0, NULL), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, timeouts(rig), 1);
}

static void silence_ends_a_reply_that_is_enough(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->exchange.gap_ms = 5;
	KUNIT_EXPECT_EQ(test, run(rig, 2, 2, MORE ENOUGH), 0);
	KUNIT_EXPECT_EQ(test, run(rig, 2, 2, ENOUGH MORE), -ETIMEDOUT);
}

static void a_reply_without_end_fails(struct kunit *test)
{
	struct rig *rig = test->priv;

	KUNIT_EXPECT_EQ(test, run(rig, 2, 2, MORE MORE MORE MORE DONE), 0);
	KUNIT_EXPECT_EQ(test, run(rig, 2, 2, MORE MORE MORE MORE MORE DONE), -EMSGSIZE);
}

static void a_reply_may_pause_but_not_trickle(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->exchange.timeout_ms = 100;
	rig->exchange.reply_max = 100;
	rig->pause_ms = 70;
	KUNIT_EXPECT_EQ(test, run(rig, 2, 2, MORE MORE MORE DONE), 0);
	KUNIT_EXPECT_EQ(test, run(rig, 2, 2, MORE MORE MORE MORE MORE MORE DONE), -ETIMEDOUT);
}

static void a_port_that_takes_nothing_fails_and_is_emptied(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->stalled = true;
	KUNIT_EXPECT_EQ(test, run(rig, 2, 0, NULL), -ETIMEDOUT);
	KUNIT_EXPECT_TRUE(test, rig->discarded);

	rig->stalled = false;
	KUNIT_EXPECT_EQ(test, run(rig, 2, 2, DONE), 0);
}

static void a_hang_up_ends_a_command_and_refuses_the_next(struct kunit *test)
{
	struct rig *rig = test->priv;

	KUNIT_EXPECT_EQ(test, run(rig, LONG_LEN, 1000, NULL), -ENODEV);
	KUNIT_EXPECT_LT(test, rig->given, 2000);
	KUNIT_EXPECT_EQ(test, run(rig, 2, 2, DONE), -ENODEV);
	KUNIT_EXPECT_EQ(test, rig->exchange.sent, 0);
	KUNIT_EXPECT_EQ(test, keypanel_link_set_baud(&rig->link, BAUD), -ENODEV);
}

static void a_rate_that_the_port_lacks_is_refused(struct kunit *test)
{
	struct rig *rig = test->priv;

	KUNIT_EXPECT_EQ(test, keypanel_link_set_baud(&rig->link, 0), -EINVAL);
	KUNIT_EXPECT_EQ(test, keypanel_link_set_baud(&rig->link, 9600), -EINVAL);
}

static struct kunit_case keypanel_link_cases[] = {
	KUNIT_CASE(a_long_command_is_never_far_ahead_of_the_wire),
	KUNIT_CASE(bytes_around_a_reply_are_handed_on),
	KUNIT_CASE(an_error_stops_a_long_command_and_the_next_waits_for_rest),
	KUNIT_CASE(an_early_end_of_the_reply_cuts_no_command),
	KUNIT_CASE(silence_is_counted_from_the_last_byte_on_the_wire),
	KUNIT_CASE(silence_ends_a_reply_that_is_enough),
	KUNIT_CASE(a_reply_without_end_fails),
	KUNIT_CASE(a_reply_may_pause_but_not_trickle),
	KUNIT_CASE(a_port_that_takes_nothing_fails_and_is_emptied),
	KUNIT_CASE(a_hang_up_ends_a_command_and_refuses_the_next),
	KUNIT_CASE(a_rate_that_the_port_lacks_is_refused),
	{ }
};

static struct kunit_suite keypanel_link_suite = {
	.name = "keypanel-link",
	.init = rig_init,
	.test_cases = keypanel_link_cases,
};

kunit_test_suite(keypanel_link_suite);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("KUnit tests of the keypanel serial link");
MODULE_LICENSE("GPL");
