/* SPDX-License-Identifier: GPL-2.0 */
/* Tells a controller's replies from its reports, a byte at a time. No I/O, no locks. */
#ifndef _NKK_PARSER_H
#define _NKK_PARSER_H

#include <linux/types.h>

#include "protocol.h"

#define NKK_BYTE_STARTED	0x11
#define NKK_BYTE_ACK		0x61
#define NKK_BYTE_TIMED_OUT	0x6c
#define NKK_BYTE_REFUSED	0x6e
#define NKK_BYTE_CARD_FAULT	0x6f
#define NKK_BYTE_DONE		0x79

#define NKK_ACK_FLAGS		(NKK_CL01_NO_ACK | NKK_CL01_NO_DONE)
#define NKK_NAME_SIZE		5
/* A kit's: the acknowledgment, the kit code, five letters and two digits. */
#define NKK_IDENTITY_SIZE	9

enum nkk_report_type {
	NKK_REPORT_NONE,
	NKK_REPORT_PRESS,
	NKK_REPORT_RELEASE,
	NKK_REPORT_TIMER,
	NKK_REPORT_ADDRESS,
	NKK_REPORT_STARTED,
	NKK_REPORT_CARD_FAULT,
	NKK_REPORT_GARBLED,	/* the parser has just lost step */
	NKK_REPORT_KEYS_UNKNOWN,	/* not from the parser: a release may be lost */
};

struct nkk_report {
	enum nkk_report_type type;
	u8 index;		/* the key or the display */
	u16 address;
};

struct nkk_identity {
	u8 controller;		/* an enum nkk_controller */
	u8 kit;			/* an enum nkk_kit */
	u8 major;
	u8 minor;
	u8 flags;		/* those of NKK_ACK_FLAGS that the reply's shape shows */
};

enum nkk_parser_state {
	/* Any byte may be the middle of a picture or an address. An identity ends this. */
	NKK_OUT_OF_STEP,
	NKK_BETWEEN_REPORTS,
	NKK_ADDRESS_FIRST,
	NKK_ADDRESS_RAW,
	NKK_ADDRESS_HEX,
};

/**
 * struct nkk_parser - the state of the byte stream
 * @family: who is talking
 * @rocker: the kit is the rocker
 * @ascii_addresses: the CL01 reports addresses in ASCII hex
 * @state: see &enum nkk_parser_state
 * @display: whose address is being read
 * @digits: how many of its digits have been
 * @address: what they come to
 * @done_seen: a 79 has followed the last identity
 */
struct nkk_parser {
	enum nkk_family family;
	bool rocker;
	bool ascii_addresses;
	enum nkk_parser_state state;
	u8 display;
	u8 digits;
	u16 address;
	bool done_seen;
};

enum nkk_reply_type {
	NKK_REPLY_FIXED,		/* the bytes of @expected, with @data before the last */
	NKK_REPLY_STARTED,
	NKK_REPLY_IDENTITY,		/* ends with the version */
	NKK_REPLY_IDENTITY_AGAIN,	/* ends with 79, if the one before it did */
};

/**
 * struct nkk_reply - the reply that is awaited, and how much of it has come
 * @type: see &enum nkk_reply_type
 * @expected: bytes that must come in this order, with reports between them
 * @expected_len: how many
 * @matched: how many have come
 * @data: where a kit's ASCII hex is decoded to; may be NULL
 * @size: of @data
 * @digits: hex digits so far
 * @strays: bytes that made no identity, and were no picture
 * @damaged: something else came among them
 * @recent: the last bytes that were no report, the newest last
 * @identity: the result
 * @stranger: the name in an identity that is not known, or empty
 * @stranger_type: the byte before that name
 */
struct nkk_reply {
	enum nkk_reply_type type;
	u8 expected[3];
	u8 expected_len;
	u8 matched;
	u8 *data;
	size_t size;
	size_t digits;
	u8 strays;
	bool damaged;
	u8 recent[NKK_IDENTITY_SIZE];
	struct nkk_identity identity;
	char stranger[NKK_NAME_SIZE + 1];
	u8 stranger_type;
};

enum nkk_progress {
	NKK_UNASKED,
	NKK_MORE,
	NKK_COMPLETE,
};

bool nkk_expect_completion(struct nkk_reply *reply, const struct nkk_identity *identity);
int nkk_parse(struct nkk_parser *parser, struct nkk_reply *reply, u8 byte, bool after_pause,
	      struct nkk_report *report);

size_t nkk_cl01_identity_bytes(const struct nkk_identity *identity, u8 *out);
unsigned int nkk_cl01_locate(const u8 *stream, size_t len, u8 flags, const u8 *known, size_t size,
			     size_t *offset);

#endif
