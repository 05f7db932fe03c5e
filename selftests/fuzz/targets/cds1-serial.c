// SPDX-License-Identifier: GPL-2.0
/* The CDS1's replies and interrupt packets on RS232, while requests come and go. */

#include "cds1/protocol.h"
#include "fuzz.h"

#define NEW_REQUEST	0xff

struct request {
	struct cds1_reply reply;
	bool is_read;
	u8 reg;
	size_t len;
};

static struct cds1_reply *new_request(struct request *request, struct input *input)
{
	u8 choice = take(input);

	request->is_read = choice & 1;
	request->len = 1 + choice / 4 % CDS1_MAX_DATA;
	request->reg = take(input);
	if (request->is_read)
		cds1_expect_data(&request->reply, request->reg, request->len);
	else
		cds1_expect_acknowledgment(&request->reply, request->len);

	return choice & 2 ? NULL : &request->reply;
}

/* What is taken for a reply is the last bytes of the stream, and one flipped bit spoils it. */
static void check_reply(struct request *request, const u8 *end, u8 flip)
{
	u8 *packet = request->reply.packet, data[CDS1_MAX_DATA];
	size_t size = request->reply.size;

	REQUIRE(request->reply.received == size && packet[size - 1] == end[-1]);
	if (!request->is_read ||
	    cds1_decode_reply(&cds1_serial_framing, packet, request->reg, data, request->len))
		return;

	REQUIRE(!memcmp(data, packet + 2, request->len) && !cds1_crc(packet, size, 0));
	packet[flip / 8 % size] ^= 1 << flip % 8;
	REQUIRE(cds1_decode_reply(&cds1_serial_framing, packet, request->reg, data, request->len));
	fuzz_accepted++;
}

/* Whatever came before, a packet that is repeated is soon understood. */
static void check_regains_step(struct cds1_parser *parser)
{
	static const u8 packets[] = { 0x81, 0x02, 0x05, 0x81, 0x02, 0x05, 0x81, 0x02, 0x05 };
	enum cds1_token token = CDS1_TOKEN_NONE;

	for (size_t i = 0; i < sizeof(packets); i++)
		token = cds1_parse(parser, NULL, packets[i]);
	REQUIRE(token == CDS1_TOKEN_INTERRUPT && parser->flags == 0x05);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct input input = { data, size };
	struct cds1_parser parser = { };
	struct cds1_reply *reply;
	struct request request;
	static bool ready;

	if (!ready)
		cds1_protocol_init();
	ready = true;

	reply = new_request(&request, &input);
	while (input.size) {
		u8 byte = take(&input);
		enum cds1_token token = cds1_parse(&parser, reply, byte);

		REQUIRE(request.reply.received <= request.reply.size);
		if (token == CDS1_TOKEN_INTERRUPT)
			REQUIRE(parser.flags == byte);
		if (token == CDS1_TOKEN_REPLY_PART || token == CDS1_TOKEN_REPLY_END)
			REQUIRE(reply);
		if (token == CDS1_TOKEN_REPLY_END)
			check_reply(&request, input.data, (u8)size);
		if (byte == NEW_REQUEST)
			reply = new_request(&request, &input);
	}

	check_regains_step(&parser);
	return 0;
}
