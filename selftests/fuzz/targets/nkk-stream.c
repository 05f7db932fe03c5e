// SPDX-License-Identifier: GPL-2.0
/* What an NKK controller sends: replies, with reports around and inside them. */

#include "fuzz.h"
#include "nkk/parser.h"

#define PAUSE		0x00

static bool new_reply(struct nkk_reply *reply, struct input *input, u8 *room, size_t size)
{
	u8 choice = take(input);
	struct nkk_identity identity = { .flags = choice & NKK_ACK_FLAGS, .major = 1, .minor = 4 };

	*reply = (struct nkk_reply){ .type = choice >> 3 & 3 };
	if (reply->type == NKK_REPLY_FIXED)
		nkk_expect_completion(reply, &identity);
	if (reply->type == NKK_REPLY_FIXED && choice & 1) {
		reply->data = room;
		reply->size = size;
	}

	return choice < 0xe0;
}

/* The driver uses these as indices, and no byte but a key's own may become a key. */
static void check_report(const struct nkk_parser *parser, const struct nkk_report *report, u8 byte)
{
	switch (report->type) {
	case NKK_REPORT_PRESS:
	case NKK_REPORT_RELEASE:
		REQUIRE(report->index < (parser->rocker ? NKK_MAX_KEYS : NKK_MAX_DISPLAYS));
		REQUIRE(byte >= 0x81 && byte <= 0xc2 && (byte & 0xf) == report->index + 1);
		break;
	case NKK_REPORT_ADDRESS:
		REQUIRE(report->address <= nkk_last_address(parser->family));
		REQUIRE(report->index < NKK_MAX_DISPLAYS);
		break;
	case NKK_REPORT_TIMER:
		REQUIRE(report->index < NKK_MAX_DISPLAYS);
		break;
	default:
		break;
	}
}

static void check_complete(const struct nkk_parser *parser, const struct nkk_reply *reply)
{
	const struct nkk_identity *identity = &reply->identity;

	if (reply->data)
		REQUIRE(reply->digits == 2 * reply->size && !reply->damaged);
	if (reply->type != NKK_REPLY_IDENTITY && reply->type != NKK_REPLY_IDENTITY_AGAIN)
		return;

	REQUIRE(identity->kit <= NKK_KIT_CL01_DISPLAY);
	REQUIRE((identity->kit > NKK_KIT_ROCKER) == (parser->family == NKK_CL01));
	REQUIRE((identity->controller == NKK_CONTROLLER_CL01) == (parser->family == NKK_CL01));
	fuzz_accepted++;
}

static void locate(struct input input, u8 flags, size_t size)
{
	size_t offset = SIZE_MAX;

	if (!nkk_cl01_locate(input.data, input.size, flags, NULL, size, &offset))
		return;

	REQUIRE(offset + size <= input.size);
	REQUIRE(nkk_cl01_locate(input.data, input.size, flags, input.data + offset, size, &offset));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct input input = { data, size };
	u8 choice = take(&input);
	struct nkk_parser parser = {
		.family = choice & 1 ? NKK_CL01 : NKK_KITS,
		.rocker = (choice & 3) == 2,
		.ascii_addresses = choice & 4,
		.state = choice & 8 ? NKK_BETWEEN_REPORTS : NKK_OUT_OF_STEP,
	};
	size_t room_size = 1 + (choice >> 4);
	u8 *room = malloc(room_size);
	struct nkk_report report;
	struct nkk_reply reply;
	bool waiting, paused = false;

	locate(input, choice, room_size);

	waiting = new_reply(&reply, &input, room, room_size);
	while (input.size) {
		u8 byte = take(&input);
		int result = nkk_parse(&parser, waiting ? &reply : NULL, byte, paused, &report);

		check_report(&parser, &report, byte);
		REQUIRE(waiting || result == NKK_UNASKED);
		REQUIRE(reply.matched <= reply.expected_len);
		if (result == NKK_COMPLETE)
			check_complete(&parser, &reply);
		if (result == NKK_COMPLETE || result < 0)
			waiting = new_reply(&reply, &input, room, room_size);
		paused = byte == PAUSE && take(&input) & 1;
	}

	free(room);
	return 0;
}
