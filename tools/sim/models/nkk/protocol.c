// SPDX-License-Identifier: GPL-2.0
/* The framing of commands: section 6 of the kits' manual, section 5 of the CL01's. */
#include <string.h>

#include "nkk.h"

#define PING		0x01
#define FIRST_COMMAND	0x20
#define REBOOT		0x24
#define LAST_COMMAND	0x2f
#define UPLOAD_CHUNK	64

static uint8_t opcode(const struct nkk *nkk)
{
	return nkk->x.entry.bytes[0];
}

static bool is_download(uint8_t code)
{
	return code == 0x28 || code == 0x2a || code == 0x2f;
}

static void finish(struct nkk *nkk, const char *outcome)
{
	nkk->x.entry.outcome = outcome;
	nkk->log[nkk->logged++ % NKK_LOG_SIZE] = nkk->x.entry;
	nkk->state = NKK_IDLE;
}

static void fail(struct nkk *nkk, const char *outcome)
{
	if (is_download(opcode(nkk)) || (nkk->x.raw && nkk->x.offset < nkk->x.len))
		nkk->in_tail = true;
	finish(nkk, outcome);
}

static enum nkk_result send_done(struct nkk *nkk)
{
	nkk_send(nkk, nkk->codes.done);
	nkk->last_done = sim_now();
	return NKK_QUIET;
}

/* Returns how long the pictures take whose reports this reading puts ahead of 79. */
static uint64_t report_ahead_of_done(struct nkk *nkk)
{
	uint64_t duration = 0;

	if (!nkk->readings.reports_between)
		return 0;
	nkk_report_keys(nkk);
	for (int sw = 0; sw < nkk->switches; sw++)
		duration += nkk_update(nkk, sw);
	return duration;
}

static void conclude(struct nkk *nkk, enum nkk_result result)
{
	if (result == NKK_DONE) {
		const uint64_t duration = report_ahead_of_done(nkk);

		result = duration ? nkk_work(nkk, duration, send_done) : send_done(nkk);
	}
	if (result == NKK_QUIET) {
		finish(nkk, "done");
	} else if (result == NKK_REFUSED) {
		nkk->counts.refused++;
		nkk_send(nkk, nkk->codes.error);
		fail(nkk, "refused");
	}
}

enum nkk_result nkk_refuse(struct nkk *nkk, const char *what, unsigned int value)
{
	sim_violation(nkk->dev, "command %02x: bad %s %02x", opcode(nkk), what, value);
	return NKK_REFUSED;
}

enum nkk_result nkk_nothing_more(struct nkk *nkk)
{
	return NKK_DONE;
}

void nkk_time_out(struct nkk *nkk)
{
	sim_violation(nkk->dev, "command %02x: no byte for %llu ms after byte %zu", opcode(nkk),
		      nkk->ops->gap / SIM_MS, nkk->x.wire_len);
	nkk->counts.timeouts++;
	nkk_send(nkk, nkk->codes.timeout);
	nkk_send(nkk, nkk->codes.error);
	fail(nkk, "timeout");
}

/* The controller loses power, perhaps within a command. */
void nkk_cut_short(struct nkk *nkk)
{
	if (nkk->state != NKK_IDLE && nkk->state != NKK_BOOTING)
		fail(nkk, "reset");
}

enum nkk_result nkk_expect(struct nkk *nkk, size_t len, nkk_sink sink, nkk_handler then)
{
	nkk->state = NKK_ARGS;
	nkk->x.offset = 0;
	nkk->x.len = len;
	nkk->x.sink = sink;
	nkk->x.then = then;
	return NKK_PENDING;
}

enum nkk_result nkk_upload(struct nkk *nkk, int bank, uint16_t address)
{
	nkk->state = NKK_UPLOADING;
	nkk->x.bank = bank;
	nkk->x.address = address;
	nkk->x.offset = 0;
	nkk->x.len = nkk->store.banks[bank].size;
	nkk->counts.uploads++;
	return NKK_PENDING;
}

enum nkk_result nkk_work(struct nkk *nkk, uint64_t duration, nkk_handler then)
{
	nkk->state = NKK_WORKING;
	nkk->x.then = then;
	nkk_busy_until(nkk, sim_now() + duration);
	return NKK_PENDING;
}

/* An upload leaves in pieces, so that the controller stays busy for as long as it lasts. */
static enum nkk_result upload_chunk(struct nkk *nkk)
{
	struct nkk_exchange *x = &nkk->x;
	const size_t left = x->len - x->offset;
	const size_t len = left < UPLOAD_CHUNK ? left : UPLOAD_CHUNK;
	uint8_t data[UPLOAD_CHUNK];
	uint64_t end;

	if (!left)
		return NKK_DONE;
	nkk_store_read(&nkk->store, x->bank, x->address, x->offset, data, len);
	x->offset += len;
	if (nkk->ops->hex_replies) {
		nkk_send_hex(nkk, data, len / 2);
		if (nkk->readings.reports_inside)
			nkk_report_keys(nkk);
		end = nkk_send_hex(nkk, data + len / 2, len - len / 2);
	} else {
		end = sim_serial_send(nkk->dev, data, len);
	}
	nkk_busy_until(nkk, end);
	return NKK_PENDING;
}

void nkk_continue(struct nkk *nkk)
{
	conclude(nkk, nkk->state == NKK_UPLOADING ? upload_chunk(nkk) : nkk->x.then(nkk));
}

static enum nkk_result enter(struct nkk *nkk, const struct nkk_command *command)
{
	nkk->x.command = command;
	if (command->flags & NKK_STOPS)
		nkk_stop_playing(nkk);
	if (nkk->readings.reports_between && !nkk->readings.reports_inside &&
	    !(command->flags & NKK_RAW_REPLY))
		nkk_report_keys(nkk);
	if (!command->args)
		return command->run(nkk);
	nkk->x.raw = command->flags & NKK_RAW_ARGS;
	return nkk_expect(nkk, command->args, NULL, command->run);
}

/* Asking for a command that only some firmware has is how a host finds out: no violation. */
static enum nkk_result match_code(struct nkk *nkk)
{
	const struct nkk_log_entry *seen = &nkk->x.entry;
	bool elsewhere = false;

	for (const struct nkk_command *command = nkk->ops->commands; command->code; command++) {
		const size_t len = strlen(command->code);

		if (len < seen->len || memcmp(command->code, seen->bytes, seen->len) != 0)
			continue;
		if (command->exists && !command->exists(nkk))
			elsewhere = true;
		else
			return len == seen->len ? enter(nkk, command) : NKK_PENDING;
	}
	return elsewhere ? NKK_REFUSED : nkk_refuse(nkk, "code", seen->bytes[seen->len - 1]);
}

static int hex_digit(uint8_t byte)
{
	if (byte >= '0' && byte <= '9')
		return byte - '0';
	if (byte >= 'A' && byte <= 'F')
		return byte - 'A' + 10;
	return -1;
}

static enum nkk_result take_argument(struct nkk *nkk, uint8_t byte)
{
	struct nkk_exchange *x = &nkk->x;

	if (!x->raw) {
		int digit = hex_digit(byte);

		if (digit < 0) {
			nkk_refuse(nkk, "hex digit", byte);
			if (!nkk->readings.take_bad_hex)
				return NKK_REFUSED;
			digit = byte & 0x0f;
		}
		x->half = !x->half;
		if (x->half) {
			x->nibble = (uint8_t)digit;
			return NKK_PENDING;
		}
		byte = (uint8_t)(x->nibble << 4 | digit);
	}
	if (x->sink)
		x->sink(nkk, x->offset, byte);
	else
		x->args[x->args_len++] = byte;
	return ++x->offset < x->len ? NKK_PENDING : x->then(nkk);
}

static bool abort_is_due(const struct nkk *nkk)
{
	return nkk->x.wire_len == (size_t)nkk->abort_after &&
	       (nkk->abort_code ? opcode(nkk) == nkk->abort_code : is_download(opcode(nkk)));
}

static void note(struct nkk_exchange *x, uint8_t byte)
{
	x->wire_len++;
	if (x->entry.len < NKK_LOG_BYTES)
		x->entry.bytes[x->entry.len++] = byte;
}

void nkk_feed(struct nkk *nkk, uint8_t byte)
{
	note(&nkk->x, byte);
	nkk->deadline = sim_now() + nkk->ops->gap;
	if (abort_is_due(nkk)) {
		nkk->abort_after = 0;
		conclude(nkk, NKK_REFUSED);
	} else {
		conclude(nkk, nkk->state == NKK_CODE ? match_code(nkk) : take_argument(nkk, byte));
	}
}

static void answer_check(struct nkk *nkk)
{
	note(&nkk->x, PING);
	nkk_send(nkk, nkk->codes.pong);
	if (sim_option_is(nkk->dev, "ping-reply", "61-79"))
		send_done(nkk);
	finish(nkk, "done");
}

static void obey_reboot(struct nkk *nkk)
{
	note(&nkk->x, REBOOT);
	if (!sim_option_is(nkk->dev, "reboot-reply", "none"))
		nkk_send(nkk, nkk->codes.ack);
	if (sim_option_is(nkk->dev, "reboot-reply", "61-79"))
		send_done(nkk);
	finish(nkk, "done");
	nkk_reboot(nkk);
}

/* Returns false if the byte opens no command. */
bool nkk_begin(struct nkk *nkk, uint8_t byte, bool rested)
{
	if (byte != PING && (byte < FIRST_COMMAND || byte > LAST_COMMAND)) {
		nkk->counts.ignored++;
		return false;
	}

	if (rested)
		nkk->in_tail = false;
	if (nkk->in_tail) {
		nkk->counts.stray++;
		sim_violation(nkk->dev, "stray command %02x in the rest of an aborted one", byte);
	}
	nkk->counts.commands++;
	nkk->x = (struct nkk_exchange){ .entry = { .stray = nkk->in_tail } };
	nkk_let_keys_go(nkk);

	if (byte == PING) {
		answer_check(nkk);
	} else if (byte == REBOOT) {
		obey_reboot(nkk);
	} else {
		nkk_send(nkk, nkk->codes.ack);
		nkk->state = NKK_CODE;
		nkk_feed(nkk, byte);
	}
	return true;
}
