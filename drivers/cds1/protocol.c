// SPDX-License-Identifier: GPL-2.0
/* The CDS1's packets (manual, section 5) and events (6.7, 6.8), as pure functions. */

#include <linux/crc8.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/string.h>

#include "protocol.h"

#define CDS1_CRC_POLYNOMIAL	0x07

/*
 * The wheel does not say when a finger lifts. One that stays down is reported
 * again within the pause unless it creeps, and no hand gets further than a
 * quarter turn in that time.
 */
#define CDS1_WHEEL_PAUSE_MS	120
#define CDS1_WHEEL_SWEEP	64
#define CDS1_WHEEL_CREEP	8

DECLARE_CRC8_TABLE(cds1_crc_table);

const struct cds1_framing cds1_spi_framing = { .header = CDS1_HEADER_COMMAND };
EXPORT_SYMBOL_GPL(cds1_spi_framing);

const struct cds1_framing cds1_serial_framing = { .header = CDS1_HEADER_COMMAND_ADDRESS };
EXPORT_SYMBOL_GPL(cds1_serial_framing);

void cds1_protocol_init(void)
{
	crc8_populate_msb(cds1_crc_table, CDS1_CRC_POLYNOMIAL);
}

u8 cds1_crc(const u8 *data, size_t len, u8 seed)
{
	return crc8(cds1_crc_table, data, len, seed);
}
EXPORT_SYMBOL_GPL(cds1_crc);

size_t cds1_encode_read(const struct cds1_framing *framing, u8 *packet, u8 reg, size_t len)
{
	packet[0] = framing->no_read_bit ? len : CDS1_COMMAND_READ | len;
	packet[1] = reg;
	packet[2] = cds1_crc(packet, 2, framing->request_seed);
	return CDS1_PACKET_SIZE(0);
}
EXPORT_SYMBOL_GPL(cds1_encode_read);

size_t cds1_encode_write(const struct cds1_framing *framing, u8 *packet, u8 reg, const u8 *data,
			 size_t len)
{
	packet[0] = len;
	packet[1] = reg;
	memcpy(packet + 2, data, len);
	packet[2 + len] = cds1_crc(packet, 2 + len, framing->request_seed);
	return CDS1_PACKET_SIZE(len);
}
EXPORT_SYMBOL_GPL(cds1_encode_write);

/* Returns 0 and fills @data, or -EPROTO for a wrong header, or -EBADMSG for a wrong CRC. */
int cds1_decode_reply(const struct cds1_framing *framing, const u8 *packet, u8 reg, u8 *data,
		      size_t len)
{
	size_t crc_at = framing->header + len;
	u8 ignored = framing->no_read_bit ? CDS1_COMMAND_READ : 0;

	if (framing->header >= CDS1_HEADER_COMMAND &&
	    (packet[0] | ignored) != (CDS1_COMMAND_READ | len))
		return -EPROTO;
	if (framing->header >= CDS1_HEADER_COMMAND_ADDRESS && packet[1] != reg)
		return -EPROTO;
	if (packet[crc_at] != cds1_crc(packet, crc_at, framing->reply_seed))
		return -EBADMSG;

	memcpy(data, packet + framing->header, len);
	return 0;
}
EXPORT_SYMBOL_GPL(cds1_decode_reply);

void cds1_expect_data(struct cds1_reply *reply, u8 reg, size_t len)
{
	reply->packet[0] = CDS1_COMMAND_READ | len;
	reply->packet[1] = reg;
	reply->size = cds1_reply_size(&cds1_serial_framing, len);
	reply->received = 0;
}
EXPORT_SYMBOL_GPL(cds1_expect_data);

void cds1_expect_acknowledgment(struct cds1_reply *reply, size_t len)
{
	reply->packet[0] = len;
	reply->packet[1] = cds1_crc(reply->packet, 1, 0);
	reply->size = 2;
	reply->received = 0;
}
EXPORT_SYMBOL_GPL(cds1_expect_acknowledgment);

/* The manual calls the interrupt packet a read, and shows it without the read bit. */
static bool cds1_opens_interrupt(u8 byte)
{
	return (byte & ~CDS1_COMMAND_READ) == 1;
}

static enum cds1_token cds1_parse_command(struct cds1_parser *parser,
					  const struct cds1_reply *reply, u8 byte, bool maybe_crc)
{
	if (!cds1_opens_interrupt(byte) && !(reply && byte == reply->packet[0])) {
		parser->state = CDS1_AWAIT_COMMAND;
		return maybe_crc ? CDS1_TOKEN_NONE : CDS1_TOKEN_NOISE;
	}

	parser->state = CDS1_AWAIT_ADDRESS;
	parser->command = byte;
	parser->maybe_crc = maybe_crc;
	return CDS1_TOKEN_NONE;
}

static enum cds1_token cds1_parse_data(struct cds1_parser *parser, struct cds1_reply *reply,
				       u8 byte)
{
	reply->packet[reply->received++] = byte;
	if (reply->received < reply->size) {
		parser->state = CDS1_AWAIT_DATA;
		return CDS1_TOKEN_REPLY_PART;
	}

	parser->state = CDS1_AWAIT_COMMAND;
	return CDS1_TOKEN_REPLY_END;
}

/*
 * The second byte decides. Register 02 is never read alone and no
 * acknowledgment has 02 as its CRC, so no reply opens as an interrupt does.
 */
static enum cds1_token cds1_parse_address(struct cds1_parser *parser, struct cds1_reply *reply,
					  u8 byte)
{
	/* But a packet's CRC may be 01 or 81, and the acknowledgment behind it open with 02. */
	bool opens_reply = parser->maybe_crc && reply && byte == reply->packet[0];
	bool was_noise = !parser->maybe_crc;
	enum cds1_token token;

	if (cds1_opens_interrupt(parser->command) && byte == CDS1_INTERRUPT_FLAGS && !opens_reply) {
		parser->state = CDS1_AWAIT_FLAGS;
		return CDS1_TOKEN_NONE;
	}

	if (reply && parser->command == reply->packet[0] && byte == reply->packet[1]) {
		reply->received = 1;
		return cds1_parse_data(parser, reply, byte);
	}

	token = cds1_parse_command(parser, reply, byte, false);
	return was_noise ? CDS1_TOKEN_NOISE : token;
}

static u8 cds1_interrupt_crc(const struct cds1_parser *parser)
{
	const u8 packet[] = { parser->command, CDS1_INTERRUPT_FLAGS, parser->flags };

	return cds1_crc(packet, sizeof(packet), 0);
}

/**
 * cds1_parse() - take one byte from RS232
 * @parser: the state between bytes
 * @reply: what is awaited, or NULL. It may change between any two bytes.
 * @byte: the byte
 *
 * Return: what the byte completed. After CDS1_TOKEN_REPLY_END the CRC of a
 * read's reply is still to be checked, by cds1_decode_reply().
 */
enum cds1_token cds1_parse(struct cds1_parser *parser, struct cds1_reply *reply, u8 byte)
{
	if (reply && reply->received == reply->size)
		reply = NULL;

	switch (parser->state) {
	case CDS1_AWAIT_COMMAND:
		break;
	case CDS1_AWAIT_CRC_OR_COMMAND:
		return cds1_parse_command(parser, reply, byte, byte == cds1_interrupt_crc(parser));
	case CDS1_AWAIT_ADDRESS:
		return cds1_parse_address(parser, reply, byte);
	case CDS1_AWAIT_FLAGS:
		parser->flags = byte;
		parser->state = CDS1_AWAIT_CRC_OR_COMMAND;
		return CDS1_TOKEN_INTERRUPT;
	case CDS1_AWAIT_DATA:
		if (reply && reply->received)
			return cds1_parse_data(parser, reply, byte);
		break;
	}

	return cds1_parse_command(parser, reply, byte, false);
}
EXPORT_SYMBOL_GPL(cds1_parse);

/* One garbled reply in 256 has a good CRC. The reserved bits unmask most of those. */
bool cds1_status_is_valid(const struct cds1_status *status)
{
	return !(status->flags & CDS1_INT_RESERVED) && !(status->button & ~(CDS1_DBL | CDS1_DBS));
}
EXPORT_SYMBOL_GPL(cds1_status_is_valid);

/* Returns a bit for each stroke. A key's bit counts only with its interrupt flag. */
unsigned long cds1_status_strokes(const struct cds1_status *status)
{
	u8 softkey = status->flags & CDS1_INT_SK ? status->softkey : 0;
	u8 button = status->flags & CDS1_INT_TB ? status->button : 0;
	const u8 struck[CDS1_STROKES] = {
		softkey & CDS1_TOP_S, softkey & CDS1_RIGHT_S, softkey & CDS1_BOTTOM_S,
		softkey & CDS1_LEFT_S, button & CDS1_DBS,
		softkey & CDS1_TOP_L, softkey & CDS1_RIGHT_L, softkey & CDS1_BOTTOM_L,
		softkey & CDS1_LEFT_L, button & CDS1_DBL,
	};
	unsigned long strokes = 0;
	unsigned int i;

	for (i = 0; i < CDS1_STROKES; i++)
		if (struck[i])
			strokes |= BIT(i);
	return strokes;
}
EXPORT_SYMBOL_GPL(cds1_status_strokes);

/* Returns the clockwise steps between two segments, or 0 if a finger has landed anew. */
int cds1_wheel_steps(u8 from, u8 to, unsigned int pause_ms)
{
	int most = pause_ms > CDS1_WHEEL_PAUSE_MS ? CDS1_WHEEL_CREEP : CDS1_WHEEL_SWEEP;
	/* The segments are numbered counter-clockwise. */
	int steps = (s8)(from - to);

	return steps >= -most && steps <= most ? steps : 0;
}
EXPORT_SYMBOL_GPL(cds1_wheel_steps);
