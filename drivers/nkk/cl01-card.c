// SPDX-License-Identifier: GPL-2.0
/*
 * The CL01's microSD card.
 *
 * An upload is raw, and the flags may take away the 61 and 79 around it. So no
 * byte is judged as it comes. A query for the identity is sent behind the
 * upload, everything up to its reply is captured, and only then is the data cut
 * out and the rest parsed as reports. If the data could lie in two places, it
 * is read again, and the second reading settles the first.
 */

#include <linux/delay.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "cl01.h"
#include "store.h"

#define NKK_READINGS		3
/* For the identity, and for more key reports than two fingers can make. */
#define NKK_READING_SLACK	64

/**
 * struct nkk_capture - the bytes of up to NKK_READINGS readings
 * @tap: brings them here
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
	struct nkk_tap tap;
	size_t size;
	u8 identity[NKK_IDENTITY_SIZE];
	size_t identity_len;
	unsigned int readings;
	size_t starts[NKK_READINGS + 1];
	size_t len;
	size_t room;
	u8 bytes[];
};

static struct nkk_capture *nkk_capture_of(struct nkk_conn *conn)
{
	return container_of(conn->tap, struct nkk_capture, tap);
}

static int nkk_capture_byte(struct nkk_conn *conn, bool awaited, u8 byte, bool after_pause)
{
	static const struct nkk_report started = { .type = NKK_REPORT_STARTED };
	struct nkk_capture *capture = nkk_capture_of(conn);
	size_t tail = capture->identity_len;

	/* The first byte of the data may follow a pause as well. */
	if (after_pause && byte == NKK_BYTE_STARTED &&
	    capture->len > capture->starts[capture->readings] + 1) {
		nkk_take_report(conn, &started, false);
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
static unsigned int nkk_capture_locate(struct nkk_conn *conn, unsigned int reading,
				       const u8 *known, size_t *at)
{
	const struct nkk_capture *capture = nkk_capture_of(conn);
	size_t start = capture->starts[reading];
	size_t len = capture->starts[reading + 1] - capture->identity_len - start;
	unsigned int places;

	*at = 0;
	places = nkk_cl01_locate(capture->bytes + start, len, conn->identity.flags, known,
				 capture->size, at);
	*at += start;

	return places;
}

/* Returns whether a fault of the card was among the reports. */
static bool nkk_capture_parse(struct nkk_conn *conn, size_t from, size_t to)
{
	struct nkk_report report;
	bool fault = false;

	for (; from < to; from++) {
		nkk_parse(&conn->parser, NULL, nkk_capture_of(conn)->bytes[from], false, &report);
		nkk_take_report(conn, &report, false);
		fault |= report.type == NKK_REPORT_CARD_FAULT;
	}

	return fault;
}

/* Delivers the reports around each reading of @data, and those that have come since. */
static int nkk_capture_deliver(struct nkk_conn *conn, const u8 *data)
{
	const struct nkk_capture *capture = nkk_capture_of(conn);
	bool fault = false;
	unsigned int i;
	size_t at;

	for (i = 0; i < capture->readings; i++) {
		if (!nkk_capture_locate(conn, i, data, &at))
			return -EPROTO;

		fault |= nkk_capture_parse(conn, capture->starts[i], at);
		fault |= nkk_capture_parse(conn, at + capture->size,
					   capture->starts[i + 1] - capture->identity_len);
	}
	nkk_capture_parse(conn, capture->starts[i], capture->len);

	return fault ? -EIO : 0;
}

/* A reading that went wrong may have held keys, and more of it may be on its way. */
static int nkk_capture_give_up(struct nkk_conn *conn, int err)
{
	static const struct nkk_report garbled = { .type = NKK_REPORT_GARBLED };
	static const struct nkk_report fault = { .type = NKK_REPORT_CARD_FAULT };
	const struct nkk_capture *capture = nkk_capture_of(conn);
	size_t first = !(conn->identity.flags & NKK_CL01_NO_ACK);

	conn->parser.state = NKK_OUT_OF_STEP;
	nkk_take_report(conn, &garbled, false);

	if (err == -ENODEV || err == -ECONNRESET || capture->len <= first)
		return err;

	switch (capture->bytes[first]) {
	case NKK_BYTE_CARD_FAULT:
		nkk_take_report(conn, &fault, false);
		return -EIO;
	case NKK_BYTE_REFUSED:
		return -EREMOTEIO;
	default:
		return err;
	}
}

/* Playback must be stopped, so that there is no report but of a single byte. */
int nkk_cl01_fetch(struct nkk_conn *conn, const struct nkk_command *command, u8 *data, size_t size)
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

	capture->tap.take = nkk_capture_byte;
	capture->size = size;
	capture->room = room;
	capture->identity_len = nkk_cl01_identity_bytes(&conn->identity, capture->identity);

	mutex_lock(&conn->lock);
	conn->tap = &capture->tap;
	do {
		mutex_unlock(&conn->lock);
		err = nkk_exchange(conn, command, &query, NULL, 0);
		mutex_lock(&conn->lock);
		if (!err)
			places = nkk_capture_locate(conn, capture->readings - 1, NULL, &at);
	} while (!err && places > 1 && capture->readings < NKK_READINGS);

	if (!err && places != 1)
		err = -EPROTO;
	if (!err) {
		memcpy(data, capture->bytes + at, size);
		err = nkk_capture_deliver(conn, data);
	}
	if (err && err != -EIO)
		err = nkk_capture_give_up(conn, err);
	conn->tap = NULL;
	mutex_unlock(&conn->lock);

	kvfree(capture);
	return err;
}

static int nkk_cl01_download(struct nkk_conn *conn, struct nkk_command download,
			     struct nkk_command upload)
{
	size_t size = download.payload_len;
	u8 *stored;
	int err;

	keypanel_count(conn->kp, NKK_CARD_WRITES);

	/* Under some flags, a CL01 that has dropped the command sounds like one that has not. */
	err = nkk_download(conn, download);
	if (err || !(conn->flags & NKK_CL01_NO_DONE) ||
	    !(conn->flags & (NKK_CL01_NO_ACK | NKK_CL01_NO_ERRORS)))
		return err;

	stored = kmalloc(size, GFP_KERNEL);
	if (!stored)
		return -ENOMEM;

	err = nkk_upload(conn, upload, stored, size);
	if (!err && memcmp(stored, download.payload, size)) {
		/* The link saw no failure, so it has not let the line rest. */
		msleep(NKK_REST_MS);
		err = -EREMOTEIO;
	}
	kfree(stored);

	return err;
}

int nkk_cl01_store_picture(struct nkk_conn *conn, u16 address, const u8 *pixels)
{
	enum nkk_format format = NKK_FORMAT_64X48;

	return nkk_cl01_download(conn, nkk_cmd_download(NKK_CL01, format, address, pixels),
				 nkk_cmd_upload(NKK_CL01, format, address));
}

int nkk_cl01_write_picture(struct nkk_conn *conn, void *transfer)
{
	const struct nkk_transfer *picture = transfer;
	struct nkk_cl01 *cl01 = to_cl01(conn);

	if (picture->address >= cl01->scratch_first &&
	    picture->address - cl01->scratch_first < cl01->scratch_count)
		return -EBUSY;

	return nkk_cl01_store_picture(conn, picture->address, picture->pixels);
}

static int nkk_cl01_write_block(struct nkk_conn *conn, u16 address, const u8 *block)
{
	return nkk_cl01_download(conn, nkk_cmd_download_block(NKK_CL01, NKK_FORMAT_64X48, block),
				 nkk_cmd_upload_block(NKK_CL01, NKK_FORMAT_64X48, address));
}

int nkk_cl01_write_attributes(struct nkk_conn *conn, void *arg)
{
	const struct nkk_attributes *attributes = arg;
	u8 block[NKK_CL01_BLOCK_SIZE];

	return nkk_pack_attributes(NKK_CL01, attributes, block) ?:
	       nkk_cl01_write_block(conn, attributes->address, block);
}

int nkk_cl01_write_setup(struct nkk_conn *conn, void *setup)
{
	u8 block[NKK_CL01_BLOCK_SIZE];
	int err;

	err = nkk_pack_setup(NKK_CL01, setup, block);
	if (err)
		return err;

	to_cl01(conn)->setup_written = true;

	return nkk_cl01_write_block(conn, NKK_SETUP_ADDRESS, block);
}
