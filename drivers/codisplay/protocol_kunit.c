// SPDX-License-Identifier: GPL-2.0
/* The Codisplay's protocol against the bytes that its manual prints. */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/prandom.h>

#include "protocol.c"

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the property tests");

#define BYTES(string)	{ (const u8 *)(string), sizeof(string) - 1 }

struct bytes {
	const u8 *data;
	size_t len;
};

static const struct codisplay_style no_style;
static const char *const line_ends[] = { "", "\r", "\n", "\r\n" };

static const struct example {
	enum codisplay_mode mode;
	enum codisplay_command command;
	struct bytes data;
	struct bytes sent;
	const char *reply;
	int result;
} examples[] = {
	{ CODISPLAY_HEX, CODISPLAY_TEST, {}, BYTES("\x1b\x30"), "Codisplay Respond" },
	{ CODISPLAY_HEX, CODISPLAY_TEST, {}, BYTES("\x1b\x30"), "\x74" },
	{ CODISPLAY_ASCII, CODISPLAY_TEST, {}, BYTES("*0"), "Codisplay Respond" },
	{ CODISPLAY_HEX, CODISPLAY_PWM, BYTES("\x16"), BYTES("\x1b\x31\x16"), "\x16", 22 },
	{ CODISPLAY_ASCII, CODISPLAY_PWM, BYTES("\x16"), BYTES("*122"), "22", 22 },
	{ CODISPLAY_HEX, CODISPLAY_CLEAR, BYTES("\x01"), BYTES("\x1b\x32\x01"), "\x4f" },
	{ CODISPLAY_HEX, CODISPLAY_CLEAR, BYTES("\xff"), BYTES("\x1b\x32\xff"), "\x4f" },
	{ CODISPLAY_HEX, CODISPLAY_CLEAR, BYTES("\x00"), BYTES("\x1b\x32\x00"), "\x4f" },
	{ CODISPLAY_ASCII, CODISPLAY_CLEAR, BYTES("\x01"), BYTES("*201"), "OK" },
	{ CODISPLAY_ASCII, CODISPLAY_CLEAR, BYTES("\xff"), BYTES("*2FF"), "OK" },
	{ CODISPLAY_ASCII, CODISPLAY_CLEAR, BYTES("\x00"), BYTES("*200"), "OK" },
	{ CODISPLAY_HEX, CODISPLAY_WRITE_BYTE, BYTES("\x00\x01"), BYTES("\x1b\x33\x00\x01"),
	  "\x4f" },
	{ CODISPLAY_HEX, CODISPLAY_WRITE_BYTE, BYTES("\x05\x80"), BYTES("\x1b\x33\x05\x80"),
	  "\x4f" },
	{ CODISPLAY_ASCII, CODISPLAY_WRITE_BYTE, BYTES("\x00\x01"), BYTES("*3001"), "OK" },
	{ CODISPLAY_ASCII, CODISPLAY_WRITE_BYTE, BYTES("\x05\x80"), BYTES("*3580"), "OK" },
	{ CODISPLAY_HEX, CODISPLAY_WRITE_BLOCK, BYTES("\x3f\x06\x5b\x4f\x66\x6d"),
	  BYTES("\x1b\x34\x3f\x06\x5b\x4f\x66\x6d"), "\x4f" },
	{ CODISPLAY_HEX, CODISPLAY_WRITE_BLOCK, BYTES("\x38\x39"), BYTES("\x1b\x34\x38\x39"),
	  "\x4f" },
	{ CODISPLAY_ASCII, CODISPLAY_WRITE_BLOCK, BYTES("\x3f\x06\x5b\x4f\x66\x6d"),
	  BYTES("*43F065B4F666D"), "OK" },
	{ CODISPLAY_ASCII, CODISPLAY_WRITE_BLOCK, BYTES("\x7d\x07"), BYTES("*47D07"), "OK" },
	{ CODISPLAY_HEX, CODISPLAY_DUMP, BYTES("123.567"),
	  BYTES("\x1b\x35\x31\x32\x33\x2e\x35\x36\x37"), "\x4f" },
	{ CODISPLAY_HEX, CODISPLAY_DUMP, BYTES("67"), BYTES("\x1b\x35\x36\x37"), "\x4f" },
	{ CODISPLAY_HEX, CODISPLAY_DUMP, BYTES(" HELP "),
	  BYTES("\x1b\x35\x20\x48\x45\x4c\x50\x20"), "\x4f" },
	{ CODISPLAY_ASCII, CODISPLAY_DUMP, BYTES("123.567"), BYTES("*5123.567"), "OK" },
	{ CODISPLAY_ASCII, CODISPLAY_DUMP, BYTES(" HELP"), BYTES("*5 HELP"), "OK" },
	{ CODISPLAY_HEX, CODISPLAY_POINT, BYTES("\x01"), BYTES("\x1b\x36\x01"), "\x4f" },
	{ CODISPLAY_HEX, CODISPLAY_POINT, BYTES("\x02"), BYTES("\x1b\x36\x02"), "\x4f" },
	{ CODISPLAY_ASCII, CODISPLAY_POINT, BYTES("\x01"), BYTES("*61"), "OK" },
	{ CODISPLAY_HEX, CODISPLAY_PWM, BYTES("\x12"), BYTES("\x1b\x31\x12"), "\x12", 18 },
	{ CODISPLAY_HEX, CODISPLAY_SAVE, {}, BYTES("\x1b\x37"), "\x4d" },
	{ CODISPLAY_HEX, CODISPLAY_SAVE, {}, BYTES("\x1b\x37"), "\x44" },
	{ CODISPLAY_ASCII, CODISPLAY_PWM, BYTES("\x12"), BYTES("*118"), "18", 18 },
	{ CODISPLAY_ASCII, CODISPLAY_SAVE, {}, BYTES("*7"), "DONE" },
	{ CODISPLAY_HEX, CODISPLAY_RESTART, {}, BYTES("\x1b\x38"), "Codisplay-RS232C" },
	{ CODISPLAY_ASCII, CODISPLAY_RESTART, {}, BYTES("*8"), "Codisplay-RS232C" },
	{ CODISPLAY_HEX, CODISPLAY_PWM, {}, BYTES("\x1b\x31"), "\x32", 50 },
	{ CODISPLAY_ASCII, CODISPLAY_PWM, {}, BYTES("*1"), "50", 50 },
};

static enum codisplay_progress feed(struct codisplay_reply *reply, const char *text)
{
	for (; *text; text++)
		codisplay_reply_feed(reply, *text);

	return reply->progress;
}

static bool is_whole(const struct codisplay_reply *reply)
{
	return reply->progress == CODISPLAY_WHOLE || reply->progress == CODISPLAY_ENDED;
}

static void the_manuals_commands_are_encoded(struct kunit *test)
{
	const struct example *e;
	u8 out[CODISPLAY_COMMAND_SIZE];
	int len;

	for (e = examples; e < examples + ARRAY_SIZE(examples); e++) {
		len = codisplay_encode(e->mode, e->command, e->data.data, e->data.len, out);
		KUNIT_ASSERT_EQ_MSG(test, len, (int)e->sent.len, "example %td", e - examples);
		KUNIT_EXPECT_EQ_MSG(test, memcmp(out, e->sent.data, len), 0, "example %td",
				    e - examples);
	}
}

static void the_manuals_replies_are_taken_with_any_line_end(struct kunit *test)
{
	struct codisplay_reply reply;
	const struct example *e;
	size_t i;

	for (e = examples; e < examples + ARRAY_SIZE(examples); e++) {
		for (i = 0; i < ARRAY_SIZE(line_ends); i++) {
			codisplay_reply_init(&reply, e->command, e->data.data, e->data.len,
					     no_style);
			feed(&reply, e->reply);
			feed(&reply, line_ends[i]);
			KUNIT_EXPECT_TRUE_MSG(test, is_whole(&reply), "example %td", e - examples);
			KUNIT_EXPECT_EQ(test, reply.result, e->result);

			/* The second time, its last byte ends it. */
			codisplay_reply_init(&reply, e->command, e->data.data, e->data.len,
					     reply.style);
			feed(&reply, e->reply);
			KUNIT_EXPECT_EQ_MSG(test, feed(&reply, line_ends[i]), CODISPLAY_ENDED,
					    "example %td", e - examples);
		}
	}
}

static void parameters_out_of_range_are_refused(struct kunit *test)
{
	static const struct {
		enum codisplay_command command;
		struct bytes data;
	} bad[] = {
		{ CODISPLAY_TEST, BYTES("\x00") },
		{ CODISPLAY_PWM, BYTES("\x63") },
		{ CODISPLAY_CLEAR },
		{ CODISPLAY_WRITE_BYTE, BYTES("\x06\x00") },
		{ CODISPLAY_WRITE_BYTE, BYTES("\x00") },
		{ CODISPLAY_WRITE_BLOCK },
		{ CODISPLAY_WRITE_BLOCK, BYTES("1234567") },
		{ CODISPLAY_DUMP, BYTES("1.2.3.4.5.6.7") },
		{ CODISPLAY_POINT, BYTES("\x07") },
		{ CODISPLAY_RESTART + 1 },
	};
	u8 out[CODISPLAY_COMMAND_SIZE];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(bad); i++)
		KUNIT_EXPECT_EQ_MSG(test, codisplay_encode(CODISPLAY_ASCII, bad[i].command,
							   bad[i].data.data, bad[i].data.len, out),
				    -EINVAL, "case %zu", i);
}

static void each_error_reply_is_an_error_of_its_own(struct kunit *test)
{
	static const struct {
		const char *byte;
		const char *literal;
		int error;
	} errors[] = {
		{ "\x41", "ADDRESS IS OUT OF RANGE", -ENXIO },
		{ "\x50", "PARAMETER MISSING", -ENODATA },
		{ "\x57", "WRONG VALUE", -ERANGE },
		{ "\x49", "INCORRECT VALUE", -EILSEQ },
	};
	const struct codisplay_style usual = { CODISPLAY_FORM_BYTE };
	struct codisplay_reply reply;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(errors); i++) {
		codisplay_reply_init(&reply, CODISPLAY_WRITE_BYTE, NULL, 0, usual);
		KUNIT_EXPECT_EQ(test, feed(&reply, errors[i].byte), CODISPLAY_WHOLE);
		KUNIT_EXPECT_EQ(test, reply.result, errors[i].error);

		codisplay_reply_init(&reply, CODISPLAY_PWM, (const u8[]){ 7 }, 1, usual);
		KUNIT_EXPECT_EQ(test, feed(&reply, errors[i].literal), CODISPLAY_WHOLE);
		KUNIT_EXPECT_EQ(test, reply.result, errors[i].error);

		KUNIT_EXPECT_EQ(test, codisplay_byte_error(errors[i].byte[0]), errors[i].error);
	}
	KUNIT_EXPECT_EQ(test, codisplay_byte_error('t'), -EBADMSG);
}

static int echo(const u8 *sent, const char *format, u8 value)
{
	struct codisplay_reply reply;
	char text[8];
	int len, i;

	codisplay_reply_init(&reply, CODISPLAY_PWM, sent, !!sent, no_style);
	len = snprintf(text, sizeof(text), format, value);
	for (i = 0; i < len; i++)
		codisplay_reply_feed(&reply, text[i]);

	return is_whole(&reply) ? reply.result : -EBADMSG;
}

static void every_pwm_value_is_a_value_whatever_it_looks_like(struct kunit *test)
{
	u8 pwm;

	for (pwm = 0; pwm <= CODISPLAY_PWM_MAX; pwm++) {
		KUNIT_EXPECT_EQ(test, echo(&pwm, "%c", pwm), pwm);
		KUNIT_EXPECT_EQ(test, echo(&pwm, "%c\r\n", pwm), pwm);
		KUNIT_EXPECT_EQ(test, echo(&pwm, "%u", pwm), pwm);
		KUNIT_EXPECT_EQ(test, echo(&pwm, "%02u\n", pwm), pwm);
		KUNIT_EXPECT_EQ(test, echo(NULL, "%c", pwm), pwm);
		KUNIT_EXPECT_EQ(test, echo(NULL, "%02u\r\n", pwm), pwm);
		KUNIT_EXPECT_LT(test, echo(&pwm, "%02u", pwm + 1), 0);
		KUNIT_EXPECT_LT(test, echo(&pwm, "%c", pwm ^ 0x80), 0);
	}
	KUNIT_EXPECT_LT(test, echo(NULL, "%u", 99), 0);
	KUNIT_EXPECT_LT(test, echo(NULL, "%c", 99), 0);
}

static void a_banner_answers_nothing_but_a_restart(struct kunit *test)
{
	enum codisplay_command command;
	struct codisplay_reply reply;

	for (command = CODISPLAY_TEST; command < CODISPLAY_RESTART; command++) {
		codisplay_reply_init(&reply, command, NULL, 0, no_style);
		KUNIT_EXPECT_EQ(test, feed(&reply, "Codisplay-RS232C"), CODISPLAY_GARBLED);
	}
}

static void a_late_line_end_is_skipped_and_the_style_learnt_anew(struct kunit *test)
{
	const struct codisplay_style usual = { CODISPLAY_FORM_LITERAL };
	struct codisplay_reply reply;

	codisplay_reply_init(&reply, CODISPLAY_CLEAR, NULL, 0, usual);
	KUNIT_EXPECT_EQ(test, feed(&reply, "\r\nOK"), CODISPLAY_WHOLE);
	KUNIT_EXPECT_EQ(test, feed(&reply, "\r\n"), CODISPLAY_ENDED);
	KUNIT_EXPECT_EQ(test, reply.style.line_end, 2);
}

static void the_banner_is_found_after_any_noise(struct kunit *test)
{
	static const char banner[] = "Codisplay-RS232C";
	unsigned int round, i, count;
	struct rnd_state random;
	u8 matched = 0;

	prandom_seed_state(&random, seed);
	for (round = 0; round < 500; round++) {
		count = prandom_u32_state(&random) % 15;
		for (i = 0; i < count; i++)
			KUNIT_ASSERT_FALSE(test, codisplay_banner_feed(&matched, banner[i]));
		if (round % 2)
			codisplay_banner_feed(&matched, prandom_u32_state(&random) | 0x80);

		for (i = 0; banner[i]; i++)
			KUNIT_ASSERT_EQ(test, codisplay_banner_feed(&matched, banner[i]),
					!banner[i + 1]);
	}
}

static void a_reply_with_a_wrong_bit_is_no_success(struct kunit *test)
{
	struct codisplay_reply reply;
	const struct example *e;
	size_t bit, i;

	for (e = examples; e < examples + ARRAY_SIZE(examples); e++) {
		/* A value that was read can be any. */
		if (e->command == CODISPLAY_PWM && !e->data.len)
			continue;

		for (bit = 0; bit < 8 * strlen(e->reply); bit++) {
			codisplay_reply_init(&reply, e->command, e->data.data, e->data.len,
					     no_style);
			for (i = 0; e->reply[i]; i++)
				codisplay_reply_feed(&reply,
						     e->reply[i] ^ (i == bit / 8) << bit % 8);
			KUNIT_EXPECT_FALSE_MSG(test, is_whole(&reply) && reply.result >= 0,
					       "example %td, bit %zu", e - examples, bit);
		}
	}
}

static void random_blocks_decode_to_what_was_encoded(struct kunit *test)
{
	u8 data[CODISPLAY_INDICATORS], back[CODISPLAY_INDICATORS], out[CODISPLAY_COMMAND_SIZE];
	struct rnd_state random;
	unsigned int round;
	size_t len;

	prandom_seed_state(&random, seed);
	for (round = 0; round < 500; round++) {
		len = 1 + prandom_u32_state(&random) % sizeof(data);
		prandom_bytes_state(&random, data, len);

		KUNIT_ASSERT_EQ(test, codisplay_encode(CODISPLAY_ASCII, CODISPLAY_WRITE_BLOCK, data,
						       len, out), (int)(2 + 2 * len));
		KUNIT_ASSERT_EQ(test, hex2bin(back, (const char *)out + 2, len), 0);
		KUNIT_ASSERT_EQ(test, memcmp(back, data, len), 0);
		KUNIT_ASSERT_FALSE(test, codisplay_holds_command(out + 1, 1 + 2 * len));
	}
}

static void a_command_within_data_is_noticed(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, codisplay_holds_command("\x00\x1b\x37", 3));
	KUNIT_EXPECT_TRUE(test, codisplay_holds_command("\x2a\x38", 2));
	KUNIT_EXPECT_FALSE(test, codisplay_holds_command("\x37\x1b\x39\x1b", 4));
}

/* Two bytes on a line, 8N1, timed in ticks of which 9600 baud has 192 a bit. */
struct line {
	u8 bytes[2];
	int bit;
	int pause;
};

static bool line_level(const struct line *line, int time)
{
	int second = 10 * line->bit + line->pause;
	u8 byte = line->bytes[time >= second];
	int index = (time >= second ? time - second : time) / line->bit;

	return index > 8 || (index > 0 && byte >> (index - 1) & 1);
}

/*
 * Whether a UART with @bit ticks a bit hears a start sign and, however many
 * bytes it then drops, a command code. After a bad stop bit one kind of UART
 * waits for an edge, and another takes the low level for a start bit.
 */
static bool is_heard_as_command(const struct line *line, int bit, bool needs_edge)
{
	int end = 20 * line->bit + line->pause;
	bool started = false;
	int time = 0, i;
	u8 byte;

	while (time < end) {
		if (line_level(line, time) || line_level(line, time + bit / 2) ||
		    (needs_edge && time && !line_level(line, time - 1))) {
			time++;
			continue;
		}

		for (byte = 0, i = 0; i < 8; i++)
			byte |= line_level(line, time + bit * (i + 1) + bit / 2) << i;
		if (started && byte >= CODISPLAY_TEST && byte <= CODISPLAY_RESTART)
			return true;

		started |= byte == 0x1b || byte == '*';
		time += 9 * bit + bit / 2;
	}

	return false;
}

static void the_search_is_no_command_at_any_wrong_rate(struct kunit *test)
{
	static const int bits[] = { 192, 96, 48, 32 };
	u8 out[CODISPLAY_COMMAND_SIZE];
	struct line line;
	int i, skew, bit;

	for (i = 0; i < 64; i++) {
		int from = i & 3, to = i >> 2 & 3;
		bool edge = i & 16;

		codisplay_encode(i & 32 ? CODISPLAY_ASCII : CODISPLAY_HEX, CODISPLAY_TEST, NULL, 0,
				 out);
		memcpy(line.bytes, out, sizeof(line.bytes));
		line.bit = bits[from];

		/* The bytes go out in one write, but allow a pause, and clocks 3 % apart. */
		for (skew = -1; skew <= 1; skew++) {
			bit = bits[to] + skew * bits[to] / 32;
			for (line.pause = 0; line.pause <= 2 * line.bit; line.pause += line.bit / 2)
				KUNIT_EXPECT_EQ_MSG(test, is_heard_as_command(&line, bit, edge),
						    from == to, "case %d, skew %d, pause %d", i,
						    skew, line.pause);
		}
	}
}

static struct kunit_case codisplay_protocol_cases[] = {
	KUNIT_CASE(the_manuals_commands_are_encoded),
	KUNIT_CASE(the_manuals_replies_are_taken_with_any_line_end),
	KUNIT_CASE(parameters_out_of_range_are_refused),
	KUNIT_CASE(each_error_reply_is_an_error_of_its_own),
	KUNIT_CASE(every_pwm_value_is_a_value_whatever_it_looks_like),
	KUNIT_CASE(a_banner_answers_nothing_but_a_restart),
	KUNIT_CASE(a_late_line_end_is_skipped_and_the_style_learnt_anew),
	KUNIT_CASE(the_banner_is_found_after_any_noise),
	KUNIT_CASE(a_reply_with_a_wrong_bit_is_no_success),
	KUNIT_CASE(random_blocks_decode_to_what_was_encoded),
	KUNIT_CASE(a_command_within_data_is_noticed),
	KUNIT_CASE(the_search_is_no_command_at_any_wrong_rate),
	{ }
};

static struct kunit_suite codisplay_protocol_suite = {
	.name = "codisplay-protocol",
	.test_cases = codisplay_protocol_cases,
};

kunit_test_suite(codisplay_protocol_suite);

MODULE_AUTHOR("The keypanel developers");
MODULE_DESCRIPTION("KUnit tests of the Codisplay driver");
MODULE_LICENSE("GPL");
