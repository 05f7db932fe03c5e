// SPDX-License-Identifier: GPL-2.0
/*
 * Uploads from the CL01.
 *
 * Their data is raw, and the flags may take away the 61 and 79 around it. So no
 * byte is judged as it comes. A query for the identity is sent behind the
 * upload, everything up to its reply is captured, and only then is the data cut
 * out and the rest parsed as reports. If the data could lie in two places, it
 * is read again, and the second reading settles the first.
 */

#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "nkk.h"

#define NKK_READINGS		3
/* For the identity, and for more key reports than two fingers can make. */
#define NKK_READING_SLACK	64

/**
 * struct nkk_capture - the bytes of up to NKK_READINGS readings
 * @size: of the data
 * @identity: the bytes that end a reading
 * @identity_len: how many
 * @readings: how many are complete
 * @starts: where each begins in @bytes, and where the last one ends
 * @len: of @bytes
 * @room: how many @bytes can hold
 * @bytes: all that has come
 */
struct nkk_capture {
	size_t size;
	u8 identity[NKK_IDENTITY_SIZE];
	size_t identity_len;
	unsigned int readings;
	size_t starts[NKK_READINGS + 1];
	size_t len;
	size_t room;
	u8 bytes[];
};

int nkk_capture_byte(struct nkk *nkk, bool awaited, u8 byte, bool after_pause)
{
	static const struct nkk_report started = { .type = NKK_REPORT_STARTED };
	struct nkk_capture *capture = nkk->capture;
	size_t tail = capture->identity_len;

	/* The first byte of the data may follow a pause as well. */
	if (after_pause && byte == NKK_BYTE_STARTED &&
	    capture->len > capture->starts[capture->readings] + 1) {
		nkk_take_report(nkk, &started, false);
		return -ECONNRESET;
	}

	if (capture->len == capture->room)
		return -EPROTO;
	capture->bytes[capture->len++] = byte;

	if (!awaited)
		return NKK_UNASKED;
	if (capture->len < capture->starts[capture->readings] + capture->size + tail ||
	    memcmp(capture->bytes + capture->len - tail, capture->identity, tail))
		return NKK_MORE;

	capture->starts[++capture->readings] = capture->len;
	return NKK_COMPLETE;
}

/* Returns how many places fit, and sets @at to one of them. */
static unsigned int nkk_capture_locate(struct nkk *nkk, unsigned int reading, const u8 *known,
				       size_t *at)
{
	const struct nkk_capture *capture = nkk->capture;
	size_t start = capture->starts[reading];
	size_t len = capture->starts[reading + 1] - capture->identity_len - start;
	unsigned int places;

	*at = 0;
	places = nkk_cl01_locate(capture->bytes + start, len, nkk->identity.flags, known,
				 capture->size, at);
	*at += start;

	return places;
}

/* Returns whether a fault of the card was among the reports. */
static bool nkk_capture_parse(struct nkk *nkk, size_t from, size_t to)
{
	struct nkk_report report;
	bool fault = false;

	for (; from < to; from++) {
		nkk_parse(&nkk->parser, NULL, nkk->capture->bytes[from], false, &report);
		nkk_take_report(nkk, &report, false);
		fault |= report.type == NKK_REPORT_CARD_FAULT;
	}

	return fault;
}

/* Delivers the reports around each reading of @data, and those that have come since. */
static int nkk_capture_deliver(struct nkk *nkk, const u8 *data)
{
	const struct nkk_capture *capture = nkk->capture;
	bool fault = false;
	unsigned int i;
	size_t at;

	for (i = 0; i < capture->readings; i++) {
		if (!nkk_capture_locate(nkk, i, data, &at))
			return -EPROTO;

		fault |= nkk_capture_parse(nkk, capture->starts[i], at);
		fault |= nkk_capture_parse(nkk, at + capture->size,
					   capture->starts[i + 1] - capture->identity_len);
	}
	nkk_capture_parse(nkk, capture->starts[i], capture->len);

	return fault ? -EIO : 0;
}

/* A reading that went wrong may have held keys, and more of it may be on its way. */
static int nkk_capture_give_up(struct nkk *nkk, int err)
{
	static const struct nkk_report garbled = { .type = NKK_REPORT_GARBLED };
	static const struct nkk_report fault = { .type = NKK_REPORT_CARD_FAULT };
	const struct nkk_capture *capture = nkk->capture;
	size_t first = !(nkk->identity.flags & NKK_CL01_NO_ACK);

	nkk->parser.state = NKK_OUT_OF_STEP;
	nkk_take_report(nkk, &garbled, false);

	if (err == -ENODEV || err == -ECONNRESET || capture->len <= first)
		return err;

	switch (capture->bytes[first]) {
	case NKK_BYTE_CARD_FAULT:
		nkk_take_report(nkk, &fault, false);
		return -EIO;
	case NKK_BYTE_REFUSED:
		return -EREMOTEIO;
	default:
		return err;
	}
}

/* Playback must be stopped, so that there is no report but of a single byte. */
int nkk_capture_fetch(struct nkk *nkk, const struct nkk_command *command, u8 *data, size_t size)
{
	struct nkk_command query = nkk_cmd(NKK_QUERY_IDENTITY);
	size_t room = NKK_READINGS * (size + NKK_READING_SLACK);
	struct nkk_capture *capture;
	unsigned int places = 0;
	size_t at;
	int err;

	capture = kvzalloc(struct_size(capture, bytes, room), GFP_KERNEL);
	if (!capture)
		return -ENOMEM;

	capture->size = size;
	capture->room = room;
	capture->identity_len = nkk_cl01_identity_bytes(&nkk->identity, capture->identity);

	mutex_lock(&nkk->lock);
	nkk->capture = capture;
	do {
		mutex_unlock(&nkk->lock);
		err = nkk_exchange(nkk, command, &query, NULL, 0);
		mutex_lock(&nkk->lock);
		if (!err)
			places = nkk_capture_locate(nkk, capture->readings - 1, NULL, &at);
	} while (!err && places > 1 && capture->readings < NKK_READINGS);

	if (!err && places != 1)
		err = -EPROTO;
	if (!err) {
		memcpy(data, capture->bytes + at, size);
		err = nkk_capture_deliver(nkk, data);
	}
	if (err && err != -EIO)
		err = nkk_capture_give_up(nkk, err);
	nkk->capture = NULL;
	mutex_unlock(&nkk->lock);

	kvfree(capture);
	return err;
}
