// SPDX-License-Identifier: GPL-2.0
/* The one framing layer of the kits and the CL01. */

#include <linux/errno.h>
#include <linux/string.h>

#include "parser.h"

#define NKK_CL01_MODE_SWITCH	0x33
#define NKK_CL01_MODE_DISPLAY	0x34
#define NKK_ADDRESS_DIGITS	4

/* More hex digits in a row than a report holds: a kit is still sending a picture. */
#define NKK_UPLOAD_DIGITS	16
/* Room for the late replies to earlier queries. More is hum on an open line. */
#define NKK_MAX_STRAYS		(4 * NKK_IDENTITY_SIZE)

#define COLOR_KIT		0x1
#define ROCKER_KIT		0x2
#define CL01			0x4
#define ALL			(COLOR_KIT | ROCKER_KIT | CL01)

static const struct {
	u8 byte;
	u8 senders;
	u8 type;
	u8 index;
} nkk_reports[] = {
	{ 0x81, COLOR_KIT | CL01, NKK_REPORT_PRESS, 0 },
	{ 0x82, COLOR_KIT | CL01, NKK_REPORT_PRESS, 1 },
	{ 0x91, ROCKER_KIT, NKK_REPORT_PRESS, 0 },
	{ 0x92, ROCKER_KIT, NKK_REPORT_PRESS, 1 },
	{ 0x93, ROCKER_KIT, NKK_REPORT_PRESS, 2 },
	{ 0xc1, COLOR_KIT, NKK_REPORT_RELEASE, 0 },
	{ 0xc2, COLOR_KIT, NKK_REPORT_RELEASE, 1 },
	/* Colour kits have been seen to send these too. */
	{ 0xb1, ALL, NKK_REPORT_RELEASE, 0 },
	{ 0xb2, ALL, NKK_REPORT_RELEASE, 1 },
	{ 0xb3, ROCKER_KIT, NKK_REPORT_RELEASE, 2 },
	{ 0x83, ALL, NKK_REPORT_TIMER, 0 },
	{ 0x84, COLOR_KIT | CL01, NKK_REPORT_TIMER, 1 },
	{ 0xff, COLOR_KIT, NKK_REPORT_ADDRESS, 0 },
	{ 0xfd, ROCKER_KIT | CL01, NKK_REPORT_ADDRESS, 0 },
	{ 0xfe, COLOR_KIT | CL01, NKK_REPORT_ADDRESS, 1 },
	{ NKK_BYTE_STARTED, ALL, NKK_REPORT_STARTED },
	{ NKK_BYTE_CARD_FAULT, CL01, NKK_REPORT_CARD_FAULT },
};

static struct nkk_report nkk_classify(u8 sender, u8 byte)
{
	struct nkk_report report = { .type = NKK_REPORT_NONE };
	size_t i;

	for (i = 0; i < sizeof(nkk_reports) / sizeof(*nkk_reports); i++) {
		if (nkk_reports[i].byte == byte && nkk_reports[i].senders & sender) {
			report.type = nkk_reports[i].type;
			report.index = nkk_reports[i].index;
			break;
		}
	}

	return report;
}

static u8 nkk_sender(const struct nkk_parser *parser)
{
	if (parser->family == NKK_CL01)
		return CL01;
	return parser->rocker ? ROCKER_KIT : COLOR_KIT;
}

/* Upper case only: 61, the acknowledgment, is a lower-case "a". */
static int nkk_digit(u8 byte)
{
	if (byte >= '0' && byte <= '9')
		return byte - '0';
	if (byte >= 'A' && byte <= 'F')
		return byte - 'A' + 10;
	return -EINVAL;
}

static void nkk_lose_step(struct nkk_parser *parser, struct nkk_report *report)
{
	parser->state = NKK_OUT_OF_STEP;
	report->type = NKK_REPORT_GARBLED;
}

static void nkk_parse_address(struct nkk_parser *parser, u8 byte, struct nkk_report *report)
{
	bool is_kit = parser->family == NKK_KITS;
	int digit = nkk_digit(byte);

	if (parser->state == NKK_ADDRESS_FIRST) {
		/* A kit's addresses end at 01FF, so the first byte tells the form. */
		if (is_kit ? byte <= NKK_KIT_LAST_ADDRESS >> 8 : !parser->ascii_addresses) {
			parser->state = NKK_ADDRESS_RAW;
			parser->address = byte << 8;
			return;
		}
		parser->state = NKK_ADDRESS_HEX;
		parser->address = 0;
		parser->digits = 0;
	}

	if (parser->state == NKK_ADDRESS_RAW) {
		parser->address |= byte;
	} else if (digit >= 0) {
		parser->address = parser->address << 4 | digit;
		if (++parser->digits < NKK_ADDRESS_DIGITS)
			return;
	} else {
		nkk_lose_step(parser, report);
		return;
	}

	if (parser->address > nkk_last_address(parser->family)) {
		nkk_lose_step(parser, report);
		return;
	}

	parser->state = NKK_BETWEEN_REPORTS;
	report->type = NKK_REPORT_ADDRESS;
	report->index = parser->display;
	report->address = parser->address;
}

static bool nkk_match_kit(const u8 *recent, struct nkk_identity *identity)
{
	int major = nkk_digit(recent[7]), minor = nkk_digit(recent[8]);

	if (recent[0] != NKK_BYTE_ACK || recent[1] > NKK_KIT_ROCKER ||
	    memcmp(recent + 2, "S02L", 4) || (recent[6] != '1' && recent[6] != '2') ||
	    major < 0 || minor < 0)
		return false;

	*identity = (struct nkk_identity) {
		.controller = recent[6] == '1' ? NKK_CONTROLLER_S02L1 : NKK_CONTROLLER_S02L2,
		.kit = recent[1],
		.major = major,
		.minor = minor,
	};
	return true;
}

/* Whether the next byte is the version, which may look like anything. */
static bool nkk_cl01_version_is_next(const u8 *recent)
{
	return (recent[4] == NKK_CL01_MODE_SWITCH || recent[4] == NKK_CL01_MODE_DISPLAY) &&
	       !memcmp(recent + 5, "CL01", 4);
}

static int nkk_identified(struct nkk_parser *parser, struct nkk_reply *reply)
{
	bool done_follows = parser->done_seen;

	parser->state = NKK_BETWEEN_REPORTS;
	parser->rocker = reply->identity.kit == NKK_KIT_ROCKER;
	parser->done_seen = false;

	if (reply->type == NKK_REPLY_IDENTITY)
		return NKK_COMPLETE;
	if (!done_follows) {
		reply->identity.flags |= NKK_CL01_NO_DONE;
		return NKK_COMPLETE;
	}

	reply->type = NKK_REPLY_FIXED;
	reply->digits = 0;
	reply->expected[0] = NKK_BYTE_DONE;
	reply->expected_len = 1;
	return NKK_MORE;
}

/* At a 79. Other controllers of NKK's answer alike: 61, a type, a name and a version. */
static void nkk_note_stranger(struct nkk_reply *reply)
{
	const u8 *at = reply->recent, *end = at + NKK_IDENTITY_SIZE;
	size_t len = 0;

	while (at < end && *at != NKK_BYTE_ACK)
		at++;
	if (end - at < 2 + NKK_NAME_SIZE)
		return;

	reply->stranger_type = at[1];
	for (at += 2; len < NKK_NAME_SIZE && at[len] >= '0' && at[len] <= 'Z'; len++)
		reply->stranger[len] = at[len];
	reply->stranger[len < NKK_NAME_SIZE - 1 ? 0 : len] = '\0';
}

/* An identity is known by its text, so it can be found in any stream and with any flags. */
static int nkk_parse_identity(struct nkk_parser *parser, struct nkk_reply *reply, u8 byte)
{
	u8 *recent = reply->recent;

	if (parser->family == NKK_CL01 && nkk_cl01_version_is_next(recent)) {
		reply->identity = (struct nkk_identity) {
			.controller = NKK_CONTROLLER_CL01,
			.kit = recent[4] == NKK_CL01_MODE_SWITCH ? NKK_KIT_CL01_SWITCH :
								   NKK_KIT_CL01_DISPLAY,
			.major = byte >> 4,
			.minor = byte & 0xf,
			.flags = recent[3] == NKK_BYTE_ACK ? 0 : NKK_CL01_NO_ACK,
		};
		return nkk_identified(parser, reply);
	}

	if (parser->state != NKK_OUT_OF_STEP && nkk_classify(nkk_sender(parser), byte).type)
		return NKK_UNASKED;

	if (byte == NKK_BYTE_DONE)
		nkk_note_stranger(reply);
	memmove(recent, recent + 1, NKK_IDENTITY_SIZE - 1);
	recent[NKK_IDENTITY_SIZE - 1] = byte;
	if (parser->family == NKK_KITS && nkk_match_kit(recent, &reply->identity))
		return nkk_identified(parser, reply);

	/* Out of step, the wait is not to be drawn out by reports, only by a picture. */
	reply->digits = nkk_digit(byte) < 0 ? 0 : reply->digits + 1;
	if (reply->digits > NKK_UPLOAD_DIGITS)
		return NKK_MORE;
	if (parser->state == NKK_OUT_OF_STEP)
		return NKK_UNASKED;
	if (++reply->strays > NKK_MAX_STRAYS)
		return -EPROTO;

	return byte == NKK_BYTE_REFUSED ? -EREMOTEIO : NKK_MORE;
}

/* A kit cannot be stopped, so damaged data is taken to its end and refused there. */
static int nkk_parse_fixed(struct nkk_reply *reply, u8 byte)
{
	int digit = nkk_digit(byte);

	if (byte == reply->expected[reply->matched]) {
		if (++reply->matched < reply->expected_len)
			return NKK_MORE;
		return reply->damaged || reply->digits != 2 * reply->size ? -EPROTO : NKK_COMPLETE;
	}

	if (reply->data && reply->matched && digit >= 0) {
		if (reply->digits < 2 * reply->size) {
			u8 *at = &reply->data[reply->digits / 2];

			*at = reply->digits % 2 ? *at | digit : digit << 4;
		}
		reply->digits++;
		return NKK_MORE;
	}

	return byte == NKK_BYTE_REFUSED ? -EREMOTEIO : NKK_UNASKED;
}

static int nkk_parse_reply(struct nkk_parser *parser, struct nkk_reply *reply, u8 byte)
{
	switch (reply->type) {
	case NKK_REPLY_FIXED:
		return nkk_parse_fixed(reply, byte);
	case NKK_REPLY_STARTED:
		return byte == NKK_BYTE_REFUSED ? -EREMOTEIO : NKK_UNASKED;
	default:
		return nkk_parse_identity(parser, reply, byte);
	}
}

static void nkk_parse_report(struct nkk_parser *parser, u8 byte, bool after_pause,
			     struct nkk_report *report)
{
	/* No picture and no address has a pause in it. */
	if (parser->state == NKK_OUT_OF_STEP && !(after_pause && byte == NKK_BYTE_STARTED))
		return;

	parser->state = NKK_BETWEEN_REPORTS;
	*report = nkk_classify(nkk_sender(parser), byte);

	if (report->type == NKK_REPORT_ADDRESS) {
		parser->state = NKK_ADDRESS_FIRST;
		parser->display = report->index;
		report->type = NKK_REPORT_NONE;
	} else if (!report->type && byte != NKK_BYTE_ACK && byte != NKK_BYTE_DONE &&
		   byte != NKK_BYTE_TIMED_OUT && byte != NKK_BYTE_REFUSED) {
		nkk_lose_step(parser, report);
	}
}

static int nkk_effect_on_reply(struct nkk_reply *reply, const struct nkk_report *report)
{
	switch (report->type) {
	case NKK_REPORT_STARTED:
		return reply->type == NKK_REPLY_STARTED ? NKK_COMPLETE : -ECONNRESET;
	case NKK_REPORT_CARD_FAULT:
		/* Before the acknowledgment, it was playback that met the fault. */
		if (reply->type == NKK_REPLY_FIXED &&
		    (reply->matched || reply->expected[0] != NKK_BYTE_ACK))
			return -EIO;
		break;
	case NKK_REPORT_GARBLED:
		if (reply->data)
			reply->damaged = true;
		break;
	default:
		break;
	}

	return NKK_UNASKED;
}

/**
 * nkk_parse() - take one byte from the controller
 * @parser: the stream's state
 * @reply: the reply that is awaited, or NULL; not to be passed again once it has ended
 * @byte: the byte
 * @after_pause: the line was silent for longer than it ever is within a report
 * @report: set to the report that the byte completes, if any
 *
 * Return: an &enum nkk_progress, or an error that ends @reply.
 */
int nkk_parse(struct nkk_parser *parser, struct nkk_reply *reply, u8 byte, bool after_pause,
	      struct nkk_report *report)
{
	int ret;

	*report = (struct nkk_report) { .type = NKK_REPORT_NONE };

	if (parser->state >= NKK_ADDRESS_FIRST) {
		if (!after_pause) {
			nkk_parse_address(parser, byte, report);
			return reply ? nkk_effect_on_reply(reply, report) : NKK_UNASKED;
		}
		nkk_lose_step(parser, report);
	}

	if (byte == NKK_BYTE_DONE)
		parser->done_seen = true;

	ret = reply ? nkk_parse_reply(parser, reply, byte) : NKK_UNASKED;
	if (ret != NKK_UNASKED)
		return ret;

	nkk_parse_report(parser, byte, after_pause, report);

	return reply ? nkk_effect_on_reply(reply, report) : NKK_UNASKED;
}

/**
 * nkk_expect_completion() - await the end of a command that has no result
 * @reply: zeroed
 * @identity: the controller's, with its flags
 *
 * Return: true if 79 is turned off. The caller must then send
 * NKK_CL01_QUERY_VERSION behind the command, and that reply marks the end.
 */
bool nkk_expect_completion(struct nkk_reply *reply, const struct nkk_identity *identity)
{
	bool acks = !(identity->flags & NKK_CL01_NO_ACK);
	bool query = identity->flags & NKK_CL01_NO_DONE;

	if (acks)
		reply->expected[reply->expected_len++] = NKK_BYTE_ACK;
	if (acks && query)
		reply->expected[reply->expected_len++] = NKK_BYTE_ACK;
	reply->expected[reply->expected_len++] = query ? identity->major << 4 | identity->minor :
							 NKK_BYTE_DONE;
	return query;
}

/* What this CL01 answers to NKK_QUERY_IDENTITY: at most NKK_IDENTITY_SIZE bytes. */
size_t nkk_cl01_identity_bytes(const struct nkk_identity *identity, u8 *out)
{
	size_t len = 0;

	if (!(identity->flags & NKK_CL01_NO_ACK))
		out[len++] = NKK_BYTE_ACK;
	out[len++] = identity->kit == NKK_KIT_CL01_SWITCH ? NKK_CL01_MODE_SWITCH :
							    NKK_CL01_MODE_DISPLAY;
	memcpy(out + len, "CL01", 4);
	len += 4;
	out[len++] = identity->major << 4 | identity->minor;
	if (!(identity->flags & NKK_CL01_NO_DONE))
		out[len++] = NKK_BYTE_DONE;

	return len;
}

/* With playback stopped, these are all that a CL01 reports. */
static bool nkk_cl01_only_reports(const u8 *bytes, size_t len, bool stray_done)
{
	for (; len; len--, bytes++) {
		enum nkk_report_type type = nkk_classify(CL01, *bytes).type;

		if (type != NKK_REPORT_PRESS && type != NKK_REPORT_RELEASE &&
		    type != NKK_REPORT_CARD_FAULT && !(stray_done && *bytes == NKK_BYTE_DONE))
			return false;
	}

	return true;
}

/**
 * nkk_cl01_locate() - find raw data among the reports around it
 * @stream: all that came between an upload command and the reply to the next one
 * @len: its length
 * @flags: say whether 61 and 79 enclose the data
 * @known: the data, if another reading has given it; or NULL
 * @size: of the data
 * @offset: set to the last place that fits
 *
 * Return: how many places fit. Several can if the data's ends look like keys.
 */
unsigned int nkk_cl01_locate(const u8 *stream, size_t len, u8 flags, const u8 *known, size_t size,
			     size_t *offset)
{
	size_t ack = !(flags & NKK_CL01_NO_ACK), done = !(flags & NKK_CL01_NO_DONE);
	unsigned int places = 0;
	size_t at;

	for (at = ack; at + size + done <= len; at++) {
		size_t after = at + size + done;

		if ((ack && stream[at - 1] != NKK_BYTE_ACK) ||
		    (done && stream[at + size] != NKK_BYTE_DONE) ||
		    !nkk_cl01_only_reports(stream, at - ack, ack) ||
		    !nkk_cl01_only_reports(stream + after, len - after, false) ||
		    (known && memcmp(stream + at, known, size)))
			continue;

		*offset = at;
		places++;
	}

	return places;
}
