// SPDX-License-Identifier: GPL-2.0
/* The CDS1's packets and events, against bytes worked out from its manual. */

#include <kunit/test.h>
#include <linux/module.h>

#include "kunit.h"
#include "protocol.h"

static unsigned long seed = 1;
module_param(seed, ulong, 0444);
MODULE_PARM_DESC(seed, "Seed of the property tests");

static bool full;
module_param(full, bool, 0444);
MODULE_PARM_DESC(full, "Run the property tests at length");

unsigned int cds1_test_rounds(struct rnd_state *random)
{
	prandom_seed_state(random, seed);
	return full ? 100000 : 2000;
}

struct bytes {
	const u8 *data;
	size_t len;
};

#define SPAN(data, len)	((struct bytes){ data, len })
#define BYTES(...)	SPAN(((const u8[]){ __VA_ARGS__ }), sizeof((const u8[]){ __VA_ARGS__ }))

static void expect_packet(struct kunit *test, const u8 *packet, size_t len, struct bytes wanted)
{
	KUNIT_ASSERT_EQ(test, len, wanted.len);
	KUNIT_EXPECT_EQ_MSG(test, memcmp(packet, wanted.data, len), 0, "%*ph", (int)len, packet);
}

static void the_crc_is_ccitt_from_zero(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, cds1_crc((const u8 *)"123456789", 9, 0), 0xf4);
}

static void requests_are_command_address_data_and_crc(struct kunit *test)
{
	const struct cds1_framing *framing = &cds1_serial_framing;
	u8 packet[CDS1_MAX_PACKET];
	size_t len;

	len = cds1_encode_read(framing, packet, 0x00, 1);
	expect_packet(test, packet, len, BYTES(0x81, 0x00, 0xa3));
	len = cds1_encode_read(framing, packet, 0x02, 5);
	expect_packet(test, packet, len, BYTES(0x85, 0x02, 0xf9));
	len = cds1_encode_write(framing, packet, 0x12, (u8[]){ 0x07 }, 1);
	expect_packet(test, packet, len, BYTES(0x01, 0x12, 0x07, 0x03));
}

static void i2c_may_drop_the_read_bit_or_cover_the_address(struct kunit *test)
{
	const struct cds1_framing bare = { .no_read_bit = true };
	const struct cds1_framing covered = {
		.request_seed = cds1_crc((u8[]){ 0x7e }, 1, 0),
		.reply_seed = cds1_crc((u8[]){ 0x7f }, 1, 0),
	};
	u8 packet[CDS1_MAX_PACKET], id;
	size_t len;

	len = cds1_encode_read(&bare, packet, 0x00, 1);
	expect_packet(test, packet, len, BYTES(0x01, 0x00, 0x15));
	len = cds1_encode_read(&covered, packet, 0x00, 1);
	expect_packet(test, packet, len, BYTES(0x81, 0x00, 0xe8));

	KUNIT_EXPECT_EQ(test, cds1_decode_reply(&bare, (u8[]){ 0x53, 0xbe }, 0, &id, 1), 0);
	KUNIT_EXPECT_EQ(test, cds1_decode_reply(&covered, (u8[]){ 0x53, 0xdf }, 0, &id, 1), 0);
	KUNIT_EXPECT_EQ(test, cds1_decode_reply(&covered, (u8[]){ 0x53, 0xbe }, 0, &id, 1),
			-EBADMSG);
}

static void only_a_serial_reply_has_the_address(struct kunit *test)
{
	const u8 serial[] = { 0x81, 0x00, 0x53, 0xde }, spi[] = { 0x81, 0x53, 0x1d };
	u8 id = 0;

	KUNIT_EXPECT_EQ(test, cds1_decode_reply(&cds1_serial_framing, serial, 0, &id, 1), 0);
	KUNIT_EXPECT_EQ(test, id, 0x53);
	KUNIT_EXPECT_EQ(test, cds1_decode_reply(&cds1_serial_framing, serial, 1, &id, 1), -EPROTO);

	id = 0;
	KUNIT_EXPECT_EQ(test, cds1_decode_reply(&cds1_spi_framing, spi, 0, &id, 1), 0);
	KUNIT_EXPECT_EQ(test, id, 0x53);
}

static void an_idle_spi_bus_is_no_reply(struct kunit *test)
{
	const u8 low[3] = { }, high[] = { 0xff, 0xff, 0xff };
	u8 id;

	KUNIT_EXPECT_EQ(test, cds1_decode_reply(&cds1_spi_framing, low, 0, &id, 1), -EPROTO);
	KUNIT_EXPECT_EQ(test, cds1_decode_reply(&cds1_spi_framing, high, 0, &id, 1), -EPROTO);
}

/* How often each token came. */
struct tally {
	unsigned int of[CDS1_TOKEN_REPLY_END + 1];
};

static struct tally feed(struct cds1_parser *parser, struct cds1_reply *reply, struct bytes bytes)
{
	struct tally tally = { };

	while (bytes.len--)
		tally.of[cds1_parse(parser, reply, *bytes.data++)]++;
	return tally;
}

static void all_four_forms_of_the_interrupt_packet_are_taken(struct kunit *test)
{
	struct cds1_parser parser = { };
	struct tally tally;

	tally = feed(&parser, NULL, BYTES(0x01, 0x02, 0x03, 0x81, 0x02, 0x03,
					  0x01, 0x02, 0x03, 0x48, 0x81, 0x02, 0x03, 0x43));
	KUNIT_EXPECT_EQ(test, tally.of[CDS1_TOKEN_INTERRUPT], 4);
	KUNIT_EXPECT_EQ(test, tally.of[CDS1_TOKEN_NOISE], 0);
	KUNIT_EXPECT_EQ(test, parser.flags, 0x03);
}

static void an_acknowledgment_of_one_byte_is_no_interrupt(struct kunit *test)
{
	struct cds1_parser parser = { };
	struct cds1_reply reply;
	struct tally tally;

	cds1_expect_acknowledgment(&reply, 1);
	tally = feed(&parser, &reply, BYTES(0x01, 0x02, 0x05, 0x01, 0x07));
	KUNIT_EXPECT_EQ(test, tally.of[CDS1_TOKEN_INTERRUPT], 1);
	KUNIT_EXPECT_EQ(test, tally.of[CDS1_TOKEN_REPLY_END], 1);
}

static void data_that_looks_like_an_interrupt_is_data(struct kunit *test)
{
	struct cds1_parser parser = { };
	struct cds1_reply reply;
	struct tally tally;

	cds1_expect_data(&reply, 0xfc, 4);
	tally = feed(&parser, &reply, BYTES(0x84, 0xfc, 0x81, 0x02, 0x03, 0x43, 0x00));
	KUNIT_EXPECT_EQ(test, tally.of[CDS1_TOKEN_INTERRUPT], 0);
	KUNIT_EXPECT_EQ(test, tally.of[CDS1_TOKEN_REPLY_END], 1);
}

static void a_crc_and_an_acknowledgment_make_no_second_interrupt(struct kunit *test)
{
	struct cds1_parser parser = { };
	struct cds1_reply reply;
	struct tally tally;

	cds1_expect_acknowledgment(&reply, 2);
	tally = feed(&parser, &reply, BYTES(0x01, 0x02, 0x41, 0x81, 0x02, 0x0e));
	KUNIT_EXPECT_EQ(test, tally.of[CDS1_TOKEN_INTERRUPT], 1);
	KUNIT_EXPECT_EQ(test, tally.of[CDS1_TOKEN_REPLY_END], 1);
}

static void half_a_reply_does_not_spoil_the_next(struct kunit *test)
{
	struct cds1_parser parser = { };
	struct cds1_reply reply;
	struct tally tally;

	cds1_expect_data(&reply, 0x02, 5);
	feed(&parser, &reply, BYTES(0x85, 0x02, 0x05));
	cds1_expect_data(&reply, 0x00, 1);
	tally = feed(&parser, &reply, BYTES(0x55, 0x81, 0x81, 0x00, 0x53, 0xde));
	KUNIT_EXPECT_EQ(test, tally.of[CDS1_TOKEN_NOISE], 2);
	expect_packet(test, reply.packet, reply.received, BYTES(0x81, 0x00, 0x53, 0xde));
}

static size_t random_interrupt(struct rnd_state *random, u8 *bytes)
{
	bytes[0] = cds1_test_below(random, 2) ? 0x81 : 0x01;
	bytes[1] = 0x02;
	bytes[2] = cds1_test_below(random, 256);
	bytes[3] = cds1_crc(bytes, 3, 0);
	return 3 + cds1_test_below(random, 2);
}

/* Returns the length of a random reply, and has @reply expect it. */
static size_t random_reply(struct rnd_state *random, struct cds1_reply *reply, u8 *bytes)
{
	size_t len = 1 + cds1_test_below(random, CDS1_MAX_DATA);

	if (cds1_test_below(random, 2)) {
		cds1_expect_acknowledgment(reply, len);
		bytes[0] = len;
		bytes[1] = cds1_crc(bytes, 1, 0);
		return 2;
	}

	bytes[0] = 0x80 | len;
	bytes[1] = len == 1 ? 0xf6 : cds1_test_below(random, CDS1_SETTINGS_END);
	prandom_bytes_state(random, bytes + 2, len);
	bytes[2 + len] = cds1_crc(bytes, 2 + len, 0);
	cds1_expect_data(reply, bytes[1], len);
	return len + 3;
}

/* The parser takes single bytes, so the one split that matters is where the request falls. */
static void a_request_may_split_an_interrupt_packet_anywhere(struct kunit *test)
{
	struct cds1_parser parser = { };
	struct rnd_state random;
	unsigned int rounds = cds1_test_rounds(&random);

	while (rounds--) {
		u8 bytes[4 + CDS1_MAX_PACKET];
		struct tally before, after;
		struct cds1_reply reply;
		size_t lead = random_interrupt(&random, bytes);
		size_t len = random_reply(&random, &reply, bytes + lead);
		size_t split = cds1_test_below(&random, lead + 1);

		before = feed(&parser, NULL, SPAN(bytes, split));
		after = feed(&parser, &reply, SPAN(bytes + split, lead + len - split));

		KUNIT_ASSERT_EQ_MSG(test, before.of[CDS1_TOKEN_INTERRUPT] +
				    after.of[CDS1_TOKEN_INTERRUPT], 1,
				    "%*ph", (int)(lead + len), bytes);
		KUNIT_ASSERT_EQ(test, parser.flags, bytes[2]);
		KUNIT_ASSERT_EQ(test, before.of[CDS1_TOKEN_NOISE] + after.of[CDS1_TOKEN_NOISE], 0);
		KUNIT_ASSERT_EQ(test, after.of[CDS1_TOKEN_REPLY_END], 1);
		expect_packet(test, reply.packet, reply.received, SPAN(bytes + lead, len));
	}
}

/* A write and a serial reply have one shape, but for the read bit. */
static void what_is_encoded_decodes_and_no_flipped_bit_does(struct kunit *test)
{
	const struct cds1_framing framing = {
		.no_read_bit = true,
		.header = CDS1_HEADER_COMMAND_ADDRESS,
	};
	struct rnd_state random;
	unsigned int rounds = cds1_test_rounds(&random);

	while (rounds--) {
		u8 data[CDS1_MAX_DATA], back[CDS1_MAX_DATA], packet[CDS1_MAX_PACKET];
		size_t size, len = 1 + cds1_test_below(&random, CDS1_MAX_DATA);
		u8 reg = cds1_test_below(&random, 256);

		prandom_bytes_state(&random, data, len);
		size = cds1_encode_write(&framing, packet, reg, data, len);
		KUNIT_ASSERT_EQ(test, cds1_decode_reply(&framing, packet, reg, back, len), 0);
		expect_packet(test, back, len, SPAN(data, len));

		packet[cds1_test_below(&random, size)] ^= BIT(cds1_test_below(&random, 8));
		KUNIT_ASSERT_LT(test, cds1_decode_reply(&framing, packet, reg, back, len), 0);
	}
}

static unsigned long strokes(u8 flags, u8 button, u8 softkey)
{
	const struct cds1_status status = { .flags = flags, .button = button, .softkey = softkey };

	return cds1_status_strokes(&status);
}

static void each_status_bit_is_its_own_stroke(struct kunit *test)
{
	/* SOFTKEY_STATUS from bit 0: bottom, left, top, right; short, and then long. */
	static const unsigned int scan[] = { 2, 3, 0, 1, 7, 8, 5, 6 };
	unsigned int bit;

	for (bit = 0; bit < 8; bit++)
		KUNIT_EXPECT_EQ(test, strokes(0x05, 0, BIT(bit)), BIT(scan[bit]));
	KUNIT_EXPECT_EQ(test, strokes(0x03, 0x01, 0), BIT(4));
	KUNIT_EXPECT_EQ(test, strokes(0x03, 0x02, 0), BIT(9));
}

static void a_key_without_its_flag_is_no_stroke(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, strokes(0x03, 0x00, 0xff), 0);
	KUNIT_EXPECT_EQ(test, strokes(0x05, 0x03, 0x00), 0);
}

static void reserved_bits_give_a_garbled_status_away(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, cds1_status_is_valid(&(struct cds1_status){ 0xdf, 0x03, 0xff }));
	KUNIT_EXPECT_FALSE(test, cds1_status_is_valid(&(struct cds1_status){ .flags = 0x20 }));
	KUNIT_EXPECT_FALSE(test, cds1_status_is_valid(&(struct cds1_status){ .button = 0x04 }));
}

static void clockwise_is_positive_across_the_wrap(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, cds1_wheel_steps(100, 90, 20), 10);
	KUNIT_EXPECT_EQ(test, cds1_wheel_steps(3, 250, 20), 9);
	KUNIT_EXPECT_EQ(test, cds1_wheel_steps(250, 3, 20), -9);
}

static void a_landing_is_no_turn_but_a_creep_is(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, cds1_wheel_steps(100, 70, 1000), 0);
	KUNIT_EXPECT_EQ(test, cds1_wheel_steps(0, 128, 20), 0);
	KUNIT_EXPECT_EQ(test, cds1_wheel_steps(100, 99, 1000), 1);
}

static struct kunit_case cds1_protocol_cases[] = {
	KUNIT_CASE(the_crc_is_ccitt_from_zero),
	KUNIT_CASE(requests_are_command_address_data_and_crc),
	KUNIT_CASE(i2c_may_drop_the_read_bit_or_cover_the_address),
	KUNIT_CASE(only_a_serial_reply_has_the_address),
	KUNIT_CASE(an_idle_spi_bus_is_no_reply),
	KUNIT_CASE(all_four_forms_of_the_interrupt_packet_are_taken),
	KUNIT_CASE(an_acknowledgment_of_one_byte_is_no_interrupt),
	KUNIT_CASE(data_that_looks_like_an_interrupt_is_data),
	KUNIT_CASE(a_crc_and_an_acknowledgment_make_no_second_interrupt),
	KUNIT_CASE(half_a_reply_does_not_spoil_the_next),
	KUNIT_CASE(a_request_may_split_an_interrupt_packet_anywhere),
	KUNIT_CASE(what_is_encoded_decodes_and_no_flipped_bit_does),
	KUNIT_CASE(each_status_bit_is_its_own_stroke),
	KUNIT_CASE(a_key_without_its_flag_is_no_stroke),
	KUNIT_CASE(reserved_bits_give_a_garbled_status_away),
	KUNIT_CASE(clockwise_is_positive_across_the_wrap),
	KUNIT_CASE(a_landing_is_no_turn_but_a_creep_is),
	{ }
};

static struct kunit_suite cds1_protocol_suite = {
	.name = "cds1-protocol",
	.test_cases = cds1_protocol_cases,
};

kunit_test_suite(cds1_protocol_suite);

MODULE_DESCRIPTION("KUnit tests of the SCHURTER CDS1 driver");
MODULE_LICENSE("GPL");
