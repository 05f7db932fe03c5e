// SPDX-License-Identifier: GPL-2.0
/* The parser, against the manuals' replies and against seeded random streams. */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/prandom.h>

/* The functions are private to the driver's module. */
#include "parser.c"

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the random streams");

static bool full;
module_param(full, bool, 0444);
MODULE_PARM_DESC(full, "Run many more of them");

#define ROUNDS		(full ? 20000 : 500)
#define MAX_REPORTS	32

struct stream {
	struct nkk_parser parser;
	struct nkk_reply reply;
	bool waiting;
	int result;
	struct nkk_report reports[MAX_REPORTS];
	size_t count;
};

static struct stream *stream_new(struct kunit *test, enum nkk_family family)
{
	struct stream *stream = kunit_kzalloc(test, sizeof(*stream), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, stream);
	stream->parser.family = family;
	stream->parser.state = NKK_BETWEEN_REPORTS;
	return stream;
}

static void await(struct stream *stream, enum nkk_reply_type type)
{
	stream->reply = (struct nkk_reply) { .type = type };
	stream->waiting = true;
	stream->result = NKK_UNASKED;
	stream->count = 0;
}

static void await_data(struct stream *stream, u8 *data, size_t size)
{
	static const struct nkk_identity kit = { };

	await(stream, NKK_REPLY_FIXED);
	nkk_expect_completion(&stream->reply, &kit);
	stream->reply.data = data;
	stream->reply.size = size;
}

static void feed_byte(struct stream *stream, u8 byte, bool after_pause)
{
	struct nkk_report report;
	int ret;

	ret = nkk_parse(&stream->parser, stream->waiting ? &stream->reply : NULL, byte, after_pause,
			&report);
	if (ret < 0 || ret == NKK_COMPLETE) {
		stream->waiting = false;
		stream->result = ret;
	}
	if (report.type && stream->count < MAX_REPORTS)
		stream->reports[stream->count++] = report;
}

static void feed(struct stream *stream, const void *bytes, size_t len)
{
	size_t i;

	for (i = 0; i < len; i++)
		feed_byte(stream, ((const u8 *)bytes)[i], false);
}

#define FEED(stream, text)	feed(stream, text, sizeof(text) - 1)

static bool is_report(const struct stream *stream, size_t at, enum nkk_report_type type, u8 index,
		      u16 address)
{
	const struct nkk_report *report = &stream->reports[at];

	return at < stream->count && report->type == type && report->index == index &&
	       report->address == address;
}

static void identify(struct stream *stream, const void *reply, size_t len)
{
	await(stream, NKK_REPLY_IDENTITY);
	feed(stream, reply, len);
	await(stream, NKK_REPLY_IDENTITY_AGAIN);
	feed(stream, reply, len);
}

static void expect_identity(struct kunit *test, struct stream *stream, struct nkk_identity wanted)
{
	KUNIT_EXPECT_EQ(test, stream->result, NKK_COMPLETE);
	KUNIT_EXPECT_EQ(test, memcmp(&stream->reply.identity, &wanted, sizeof(wanted)), 0);
	KUNIT_EXPECT_EQ(test, stream->count, 0);
}

static void identities_of_the_manuals(struct kunit *test)
{
	struct stream *kit = stream_new(test, NKK_KITS), *cl01 = stream_new(test, NKK_CL01);

	identify(kit, "\x61\x01\x53\x30\x32\x4c\x31\x31\x30\x79", 10);
	expect_identity(test, kit,
			(struct nkk_identity) { NKK_CONTROLLER_S02L1, NKK_KIT_FS, 1, 0 });
	identify(kit, "\x61\x03\x53\x30\x32\x4c\x32\x31\x43\x79", 10);
	expect_identity(test, kit,
			(struct nkk_identity) { NKK_CONTROLLER_S02L2, NKK_KIT_ROCKER, 1, 12 });
	identify(cl01, "\x61\x34\x43\x4c\x30\x31\x12\x79", 8);
	expect_identity(test, cl01,
			(struct nkk_identity) { NKK_CONTROLLER_CL01, NKK_KIT_CL01_DISPLAY, 1, 2 });
}

/* Version 1.1 is the byte that announces a start. */
static void an_identity_shows_the_flags(struct kunit *test)
{
	struct nkk_identity identity = { NKK_CONTROLLER_CL01, NKK_KIT_CL01_SWITCH, 1, 1 };
	struct stream *stream = stream_new(test, NKK_CL01);
	u8 bytes[NKK_IDENTITY_SIZE];

	for (; identity.flags <= NKK_ACK_FLAGS; identity.flags += NKK_CL01_NO_ACK) {
		identify(stream, bytes, nkk_cl01_identity_bytes(&identity, bytes));
		expect_identity(test, stream, identity);
	}
}

static void without_79_the_version_ends_a_command(struct kunit *test)
{
	struct nkk_identity identity = { .major = 1, .minor = 2, .flags = NKK_CL01_NO_DONE };
	struct stream *stream = stream_new(test, NKK_CL01);

	await(stream, NKK_REPLY_FIXED);
	KUNIT_EXPECT_TRUE(test, nkk_expect_completion(&stream->reply, &identity));
	FEED(stream, "\x61\xfd\x61\x12\x61");
	KUNIT_EXPECT_TRUE(test, stream->waiting);
	FEED(stream, "\x12");
	KUNIT_EXPECT_EQ(test, stream->result, NKK_COMPLETE);
	KUNIT_EXPECT_TRUE(test, is_report(stream, 0, NKK_REPORT_ADDRESS, 0, 0x6112));
}

static void keys_differ_by_controller(struct kunit *test)
{
	static const char *const keys[] = {
		"\x81\x82\xb1\xb2\xc1\xc2", "\x91\x92\x93\xb1\xb2\xb3", "\x81\x82\xb1\xb2",
	};
	struct stream *stream = stream_new(test, NKK_KITS);
	unsigned int who, byte;

	for (who = 0; who < ARRAY_SIZE(keys); who++) {
		for (byte = 1; byte <= U8_MAX; byte++) {
			stream->parser = (struct nkk_parser) {
				.family = who == 2 ? NKK_CL01 : NKK_KITS,
				.rocker = who == 1,
				.state = NKK_BETWEEN_REPORTS,
			};
			stream->count = 0;
			feed_byte(stream, byte, false);
			KUNIT_EXPECT_EQ(test, !!strchr(keys[who], byte),
					is_report(stream, 0, byte < 0xb0 ? NKK_REPORT_PRESS :
						  NKK_REPORT_RELEASE, (byte & 0xf) - 1, 0));
		}
	}
}

static void expect_every_address(struct kunit *test, enum nkk_family family, bool ascii)
{
	struct stream *stream = stream_new(test, family);
	unsigned int address, wrong = 0;
	char digits[8];

	stream->parser.ascii_addresses = ascii && family == NKK_CL01;
	await_data(stream, NULL, 0);
	FEED(stream, "\x61");

	for (address = 0; address <= nkk_last_address(family);
	     address += full ? 1 : 1 + address / 1024) {
		u8 raw[] = { address >> 8, address & 0xff };

		stream->count = 0;
		FEED(stream, "\xfe");
		if (ascii)
			feed(stream, digits, sprintf(digits, "%04X", address));
		else
			feed(stream, raw, sizeof(raw));
		wrong += stream->count != 1 ||
			 !is_report(stream, 0, NKK_REPORT_ADDRESS, 1, address);
	}

	KUNIT_EXPECT_EQ(test, wrong, 0);
	KUNIT_EXPECT_TRUE(test, stream->waiting);
}

static void no_byte_of_an_address_is_anything_else(struct kunit *test)
{
	expect_every_address(test, NKK_KITS, false);
	expect_every_address(test, NKK_KITS, true);
	expect_every_address(test, NKK_CL01, false);
	expect_every_address(test, NKK_CL01, true);
}

static void an_address_that_lost_a_byte_makes_no_key(struct kunit *test)
{
	struct stream *kit = stream_new(test, NKK_KITS), *cl01 = stream_new(test, NKK_CL01);

	FEED(kit, "\xff\x81\x82");
	FEED(cl01, "\x00\x81\x82");
	KUNIT_EXPECT_TRUE(test, kit->count == 1 && is_report(kit, 0, NKK_REPORT_GARBLED, 0, 0));
	KUNIT_EXPECT_TRUE(test, cl01->count == 1 && is_report(cl01, 0, NKK_REPORT_GARBLED, 0, 0));
}

static void a_start_cuts_an_address_short(struct kunit *test)
{
	struct stream *stream = stream_new(test, NKK_CL01);

	FEED(stream, "\xfd\x00");
	feed_byte(stream, NKK_BYTE_STARTED, true);
	FEED(stream, "\x81");
	KUNIT_EXPECT_TRUE(test, is_report(stream, 0, NKK_REPORT_STARTED, 0, 0));
	KUNIT_EXPECT_TRUE(test, is_report(stream, 1, NKK_REPORT_PRESS, 0, 0));
}

static void replies_that_go_wrong(struct kunit *test)
{
	static const struct {
		enum nkk_family family;
		const char *bytes;
		size_t size;
		int result;
	} cases[] = {
		{ NKK_KITS, "an", 0, -EREMOTEIO },
		{ NKK_CL01, "aln", 0, -EREMOTEIO },
		{ NKK_CL01, "ao", 0, -EIO },
		{ NKK_CL01, "oay", 0, NKK_COMPLETE },
		{ NKK_KITS, "a\x11", 0, -ECONNRESET },
		{ NKK_KITS, "yay", 0, NKK_COMPLETE },
		{ NKK_KITS, "a5Ay", 1, NKK_COMPLETE },
		{ NKK_KITS, "a5y", 1, -EPROTO },
		{ NKK_KITS, "a5AAy", 1, -EPROTO },
		{ NKK_KITS, "a5GAy", 1, -EPROTO },
	};
	size_t i;
	u8 data[1];

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct stream *stream = stream_new(test, cases[i].family);

		await_data(stream, NULL, 0);
		if (cases[i].size)
			await_data(stream, data, cases[i].size);
		feed(stream, cases[i].bytes, strlen(cases[i].bytes));
		KUNIT_EXPECT_EQ_MSG(test, stream->result, cases[i].result, "case %zu", i);
	}
}

static u32 pick(struct rnd_state *random, u32 bound)
{
	return prandom_u32_state(random) % bound;
}

/* Whatever the encoder sends, a kit sends back alike. Reports may split it anywhere. */
static void reports_split_a_kits_reply_anywhere(struct kunit *test)
{
	struct stream *stream = stream_new(test, NKK_KITS);
	u8 block[NKK_KIT_BLOCK_SIZE], back[NKK_KIT_BLOCK_SIZE], wire[2 + 2 * NKK_KIT_BLOCK_SIZE];
	struct nkk_command reply = { .raw = { 0x61 }, .raw_len = 1, .payload = block,
				     .payload_len = sizeof(block) };
	struct rnd_state random;
	unsigned int round;

	prandom_seed_state(&random, seed);
	for (round = 0; round < ROUNDS; round++) {
		size_t cut = pick(&random, sizeof(wire) + 1);
		u16 address = pick(&random, NKK_KIT_SLOTS);
		u8 reports[] = { 0x82, 0xff, address >> 8, address & 0xff, 0x84, 0xc2 };

		prandom_bytes_state(&random, block, sizeof(block));
		wire[nkk_encode(&reply, wire)] = 0x79;

		await_data(stream, back, sizeof(back));
		feed(stream, wire, cut);
		feed(stream, reports, sizeof(reports));
		feed(stream, wire + cut, sizeof(wire) - cut);

		KUNIT_ASSERT_EQ(test, stream->result, NKK_COMPLETE);
		KUNIT_ASSERT_EQ(test, memcmp(back, block, sizeof(block)), 0);
		KUNIT_ASSERT_TRUE(test, stream->count == 4 &&
				  is_report(stream, 0, NKK_REPORT_PRESS, 1, 0) &&
				  is_report(stream, 1, NKK_REPORT_ADDRESS, 0, address) &&
				  is_report(stream, 2, NKK_REPORT_TIMER, 1, 0) &&
				  is_report(stream, 3, NKK_REPORT_RELEASE, 1, 0));
	}
}

static void noise_before_the_identity_makes_no_report(struct kunit *test)
{
	struct stream *stream = stream_new(test, NKK_CL01);
	struct rnd_state random;
	unsigned int round;
	u8 noise[64];

	prandom_seed_state(&random, seed);
	for (round = 0; round < ROUNDS; round++) {
		stream->parser.state = NKK_OUT_OF_STEP;
		prandom_bytes_state(&random, noise, sizeof(noise));
		await(stream, NKK_REPLY_IDENTITY);
		feed(stream, noise, pick(&random, sizeof(noise)));
		FEED(stream, "a3CL01\x14y\x82");

		KUNIT_ASSERT_EQ(test, stream->result, NKK_COMPLETE);
		KUNIT_ASSERT_TRUE(test, stream->count == 1 &&
				  is_report(stream, 0, NKK_REPORT_PRESS, 1, 0));
	}
}

static size_t put_from(u8 *out, size_t count, struct rnd_state *random, const char *choices)
{
	size_t i;

	for (i = 0; i < count; i++)
		out[i] = choices[pick(random, strlen(choices))];
	return count;
}

/* The data is made of nothing but bytes that could frame it. */
static void raw_data_is_found_among_keys(struct kunit *test)
{
	static const char keys[] = "\x81\x82\xb1\xb2";
	unsigned int round, ambiguous = 0;
	struct rnd_state random;
	u8 stream[32];

	prandom_seed_state(&random, seed);
	for (round = 0; round < ROUNDS; round++) {
		u8 flags = pick(&random, 256);
		size_t len = put_from(stream, pick(&random, 3), &random, keys), start, at = 0;
		unsigned int places;

		len += put_from(stream + len, !(flags & NKK_CL01_NO_ACK), &random, "a");
		start = len;
		len += put_from(stream + len, 10, &random, "\x81\xb1\x61\x79\x11");
		len += put_from(stream + len, !(flags & NKK_CL01_NO_DONE), &random, "y");
		len += put_from(stream + len, pick(&random, 3), &random, keys);

		places = nkk_cl01_locate(stream, len, flags, NULL, 10, &at);
		ambiguous += places > 1;
		KUNIT_ASSERT_TRUE(test, places > 1 || (places && at == start));

		places = nkk_cl01_locate(stream, len, flags, stream + start, 10, &at);
		KUNIT_ASSERT_GT(test, places, 0);
		KUNIT_ASSERT_EQ(test, memcmp(stream + at, stream + start, 10), 0);
	}
	KUNIT_EXPECT_GT(test, ambiguous, 0);
}

static struct kunit_case nkk_parser_cases[] = {
	KUNIT_CASE(identities_of_the_manuals),
	KUNIT_CASE(an_identity_shows_the_flags),
	KUNIT_CASE(without_79_the_version_ends_a_command),
	KUNIT_CASE(keys_differ_by_controller),
	KUNIT_CASE(no_byte_of_an_address_is_anything_else),
	KUNIT_CASE(an_address_that_lost_a_byte_makes_no_key),
	KUNIT_CASE(a_start_cuts_an_address_short),
	KUNIT_CASE(replies_that_go_wrong),
	KUNIT_CASE(reports_split_a_kits_reply_anywhere),
	KUNIT_CASE(noise_before_the_identity_makes_no_report),
	KUNIT_CASE(raw_data_is_found_among_keys),
	{ }
};

static struct kunit_suite nkk_parser_suite = {
	.name = "nkk-parser",
	.test_cases = nkk_parser_cases,
};

kunit_test_suite(nkk_parser_suite);
