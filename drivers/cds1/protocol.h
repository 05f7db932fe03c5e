/* SPDX-License-Identifier: GPL-2.0 */
/* The CDS1's packets (manual, section 5) and events (6.7, 6.8), as pure functions. */
#ifndef _CDS1_PROTOCOL_H
#define _CDS1_PROTOCOL_H

#include <linux/bits.h>
#include <linux/types.h>

#include "registers.h"

#define CDS1_COMMAND_READ	BIT(7)

/* The device takes 127 bytes, but its longest run of registers is this. */
#define CDS1_MAX_DATA		(CDS1_SETTINGS_END - CDS1_SWITCH_MODE)
#define CDS1_PACKET_SIZE(len)	((len) + 3)
#define CDS1_MAX_PACKET		CDS1_PACKET_SIZE(CDS1_MAX_DATA)

/* What stands before the data of a reply. The value is its length. */
enum cds1_header {
	CDS1_HEADER_NONE,
	CDS1_HEADER_COMMAND,
	CDS1_HEADER_COMMAND_ADDRESS,
	CDS1_HEADERS,
};

/**
 * struct cds1_framing - how packets look on one bus
 * @no_read_bit: a read's command byte is the bare length
 * @header: how a reply opens
 * @request_seed: the CRC before a request's first byte: that of the I2C
 *	address if it is covered, or else 0
 * @reply_seed: the same for a reply
 */
struct cds1_framing {
	bool no_read_bit;
	enum cds1_header header;
	u8 request_seed;
	u8 reply_seed;
};

extern const struct cds1_framing cds1_spi_framing;
extern const struct cds1_framing cds1_serial_framing;

/* Call it once, before any other function here. */
void cds1_protocol_init(void);
u8 cds1_crc(const u8 *data, size_t len, u8 seed);

/* These fill @packet, and return its length. */
size_t cds1_encode_read(const struct cds1_framing *framing, u8 *packet, u8 reg, size_t len);
size_t cds1_encode_write(const struct cds1_framing *framing, u8 *packet, u8 reg, const u8 *data,
			 size_t len);

static inline size_t cds1_reply_size(const struct cds1_framing *framing, size_t len)
{
	return framing->header + len + 1;
}

int cds1_decode_reply(const struct cds1_framing *framing, const u8 *packet, u8 reg, u8 *data,
		      size_t len);

/**
 * struct cds1_reply - the reply that a request on RS232 waits for
 * @packet: its first two bytes, known beforehand, and then what arrived
 * @size: its length
 * @received: how much of it has arrived
 */
struct cds1_reply {
	u8 packet[CDS1_MAX_PACKET];
	size_t size;
	size_t received;
};

void cds1_expect_data(struct cds1_reply *reply, u8 reg, size_t len);
void cds1_expect_acknowledgment(struct cds1_reply *reply, size_t len);

enum cds1_parser_state {
	CDS1_AWAIT_COMMAND,
	CDS1_AWAIT_CRC_OR_COMMAND,
	CDS1_AWAIT_ADDRESS,
	CDS1_AWAIT_FLAGS,
	CDS1_AWAIT_DATA,
};

/**
 * struct cds1_parser - tells replies from interrupt packets on RS232; starts as zeros
 * @state: what the next byte should be
 * @command: the first byte of the packet under way
 * @maybe_crc: @command could also be the end of the interrupt packet before it
 * @flags: INTERRUPT_FLAGS, as the latest interrupt packet gave them
 */
struct cds1_parser {
	enum cds1_parser_state state;
	u8 command;
	bool maybe_crc;
	u8 flags;
};

enum cds1_token {
	CDS1_TOKEN_NONE,
	CDS1_TOKEN_NOISE,
	CDS1_TOKEN_INTERRUPT,
	CDS1_TOKEN_REPLY_PART,
	CDS1_TOKEN_REPLY_END,
};

enum cds1_token cds1_parse(struct cds1_parser *parser, struct cds1_reply *reply, u8 byte);

/* Registers 02 to 06, which are only ever read together. */
struct cds1_status {
	u8 flags;
	u8 button;
	u8 softkey;
	u8 menu_picture;
	u8 menu_group;
};

/* Top, right, bottom, left and centre; the short strokes, and then the long ones. */
#define CDS1_STROKES		10

bool cds1_status_is_valid(const struct cds1_status *status);
unsigned long cds1_status_strokes(const struct cds1_status *status);
int cds1_wheel_steps(u8 from, u8 to, unsigned int pause_ms);

#endif
