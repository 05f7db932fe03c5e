/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the models of NKK's two controllers share. Both firmwares are one main
 * loop that takes turns at keys, timers, pictures and the host's commands, and
 * does nothing else while it is at one of them.
 */
#ifndef SIM_NKK_H
#define SIM_NKK_H

#include "../support.h"
#include "store.h"

#define NKK_SWITCHES	2
#define NKK_KEYS	3
#define NKK_MAX_ARGS	132
#define NKK_RX_SIZE	32768
#define NKK_KEY_QUEUE	256
#define NKK_LOG_SIZE	4096
#define NKK_LOG_BYTES	14
#define NKK_BRIGHTEST	0x0f
#define NKK_LONGEST_MS	3600000

struct nkk;

enum nkk_result {
	NKK_DONE,	/* 79 follows */
	NKK_QUIET,	/* over, without 79 */
	NKK_PENDING,	/* goes on, by nkk_expect(), nkk_upload() or nkk_work() */
	NKK_REFUSED,	/* 6E follows */
};

typedef enum nkk_result (*nkk_handler)(struct nkk *nkk);
typedef void (*nkk_sink)(struct nkk *nkk, size_t offset, uint8_t byte);

#define NKK_STOPS	0x01	/* disables timers and switch execution */
#define NKK_RAW_ARGS	0x02
#define NKK_RAW_REPLY	0x04	/* so no report may come ahead of the reply */

struct nkk_command {
	const char *code;	/* the raw bytes that open it */
	size_t args;
	nkk_handler run;
	unsigned int flags;
	bool (*exists)(struct nkk *nkk);	/* NULL if every firmware has it */
};

struct nkk_ops {
	const struct nkk_command *commands;	/* ends with an empty entry */
	uint64_t gap;
	bool hex_replies;
	void (*reset)(struct nkk *nkk);
	void (*start)(struct nkk *nkk);		/* just after 11 */
	void (*boot_key)(struct nkk *nkk, int key, bool down);	/* optional */
	void (*key)(struct nkk *nkk, int key, bool down);
	void (*expire)(struct nkk *nkk, int sw);
	/* Sends the current picture to its panel, and returns how long that takes. */
	uint64_t (*show)(struct nkk *nkk, int sw);
};

/* The bytes that the controller sends. Zero is not sent. */
struct nkk_codes {
	uint8_t ack;
	uint8_t pong;
	uint8_t done;
	uint8_t error;
	uint8_t timeout;
	uint8_t press[NKK_KEYS];
	uint8_t release[NKK_KEYS];
	uint8_t timer[NKK_SWITCHES];
	uint8_t address[NKK_SWITCHES];
};

/* The options that the per-byte path needs, looked up once. */
struct nkk_readings {
	bool ascii_address;
	bool reports_between;
	bool reports_inside;
	bool take_bad_hex;
	bool keep_boot_rx;
	size_t rx_buffer;
	uint64_t rest;
};

enum nkk_state {
	NKK_BOOTING,
	NKK_IDLE,
	NKK_CODE,
	NKK_ARGS,
	NKK_UPLOADING,
	NKK_WORKING,
};

struct nkk_switch {
	uint16_t current;
	uint16_t start;
	bool update;
	bool expired;
	struct sim_timer timer;
};

struct nkk_key_event {
	uint8_t key;
	bool down;
	bool reported;
	bool held_back;		/* until the next command has begun */
};

struct nkk_log_entry {
	const char *outcome;
	bool stray;
	uint8_t len;
	uint8_t bytes[NKK_LOG_BYTES];
};

struct nkk_shown {
	uint64_t time;
	uint16_t address;
	uint8_t sw;
};

/* What "sim mark" zeroes. */
struct nkk_counts {
	size_t commands;
	size_t refused;
	size_t timeouts;
	size_t stray;
	size_t ignored;
	size_t overruns;
	size_t downloads;
	size_t uploads;
	size_t pictures;
};

/* The command in hand. */
struct nkk_exchange {
	const struct nkk_command *command;
	struct nkk_log_entry entry;
	size_t wire_len;
	uint8_t args[NKK_MAX_ARGS];
	size_t args_len;
	size_t offset;		/* in the stage that nkk_expect() or nkk_upload() began */
	size_t len;
	bool raw;
	bool half;
	uint8_t nibble;
	nkk_sink sink;
	nkk_handler then;
	int bank;
	uint16_t address;
	bool complained;	/* one violation or harm is enough for a command */
};

/* The first member of each model's own data. */
struct nkk {
	struct sim_device *dev;
	const struct nkk_ops *ops;
	struct nkk_readings readings;
	struct nkk_codes codes;
	struct nkk_store store;
	int switches;
	bool rocker;

	enum nkk_state state;
	unsigned int turn;
	struct sim_timer busy;
	struct sim_timer gap;
	uint64_t deadline;
	struct nkk_exchange x;
	bool in_tail;		/* the rest of an aborted command may still be coming */
	long abort_after;
	uint8_t abort_code;

	uint16_t rx[NKK_RX_SIZE];
	size_t rx_head;
	size_t rx_tail;
	uint64_t last_rx;

	struct nkk_key_event keys[NKK_KEY_QUEUE];
	size_t key_head;
	size_t key_tail;
	unsigned int held;

	struct nkk_switch sw[NKK_SWITCHES];
	bool playing;

	struct nkk_counts counts;
	struct nkk_log_entry log[NKK_LOG_SIZE];
	size_t logged;
	struct nkk_shown history[NKK_LOG_SIZE];
	size_t boots;
	uint64_t last_event;
	uint64_t last_picture;
	uint64_t last_done;
};

static inline uint16_t nkk_be16(const uint8_t *bytes)
{
	return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

/* loop.c */
void nkk_power(struct sim_device *dev, bool on);
void nkk_receive(struct sim_device *dev, uint8_t byte);
void nkk_reboot(struct nkk *nkk);
void nkk_boot_wait(struct nkk *nkk);
void nkk_run(struct nkk *nkk);
void nkk_busy_until(struct nkk *nkk, uint64_t when);
void nkk_send(struct nkk *nkk, uint8_t code);
uint64_t nkk_send_hex(struct nkk *nkk, const uint8_t *data, size_t len);
bool nkk_key(struct nkk *nkk, int key, bool down, bool held_back);
void nkk_report_keys(struct nkk *nkk);
void nkk_let_keys_go(struct nkk *nkk);
void nkk_report_address(struct nkk *nkk, int sw);
uint64_t nkk_update(struct nkk *nkk, int sw);
void nkk_timer_start(struct nkk *nkk, int sw, uint64_t delay);
void nkk_timer_stop(struct nkk *nkk, int sw);
void nkk_stop_playing(struct nkk *nkk);

/* protocol.c */
bool nkk_begin(struct nkk *nkk, uint8_t byte, bool rested);
void nkk_feed(struct nkk *nkk, uint8_t byte);
void nkk_continue(struct nkk *nkk);
void nkk_time_out(struct nkk *nkk);
void nkk_cut_short(struct nkk *nkk);
/* Takes @len more bytes in ASCII hex. With no @sink they are added to the arguments. */
enum nkk_result nkk_expect(struct nkk *nkk, size_t len, nkk_sink sink, nkk_handler then);
enum nkk_result nkk_upload(struct nkk *nkk, int bank, uint16_t address);
enum nkk_result nkk_work(struct nkk *nkk, uint64_t duration, nkk_handler then);
/* Counts a violation, and returns NKK_REFUSED. */
enum nkk_result nkk_refuse(struct nkk *nkk, const char *what, unsigned int value);
enum nkk_result nkk_nothing_more(struct nkk *nkk);

/* verbs.c */
int nkk_configure(struct sim_device *dev, const struct nkk_ops *ops, FILE *out);
void nkk_destroy(struct sim_device *dev);
void nkk_mark(struct sim_device *dev);
void nkk_state(struct sim_device *dev, struct sim_state *state);
int nkk_verb_press(struct sim_device *dev, int argc, char **argv, FILE *out);
int nkk_verb_release(struct sim_device *dev, int argc, char **argv, FILE *out);
int nkk_verb_abort(struct sim_device *dev, int argc, char **argv, FILE *out);
int nkk_verb_slot(struct sim_device *dev, int argc, char **argv, FILE *out);
int nkk_verb_load(struct sim_device *dev, int argc, char **argv, FILE *out);
int nkk_verb_slots(struct sim_device *dev, int argc, char **argv, FILE *out);
int nkk_verb_wipe(struct sim_device *dev, int argc, char **argv, FILE *out);
int nkk_verb_commands(struct sim_device *dev, int argc, char **argv, FILE *out);
int nkk_verb_history(struct sim_device *dev, int argc, char **argv, FILE *out);

/* A model's table: what both have, then its own entries and the empty one. */
#define NKK_VERBS(...) { \
	{ "press", "1|2|top|middle|bottom [next]", 1, 2, nkk_verb_press }, \
	{ "release", "1|2|top|middle|bottom [next]", 1, 2, nkk_verb_release }, \
	{ "abort", "BYTES [COMMAND]", 1, 2, nkk_verb_abort }, \
	{ "slot", "BANK ADDRESS [HEX...]", 2, 18, nkk_verb_slot }, \
	{ "load", "BANK ADDRESS FILE", 3, 3, nkk_verb_load }, \
	{ "slots", "", 0, 0, nkk_verb_slots }, \
	{ "wipe", "", 0, 0, nkk_verb_wipe }, \
	{ "commands", "", 0, 0, nkk_verb_commands }, \
	{ "history", "[1|2]", 0, 1, nkk_verb_history }, \
	__VA_ARGS__ }

#define NKK_OPTIONS(...) { \
	{ "address-report", "raw", "raw|ascii", "the form of a reported address" }, \
	{ "reports", "around", "around|between|inside", \
	  "reports wait for 79, may come between 61 and 79, or also inside ASCII hex" }, \
	{ "reboot-reply", "61", "none|61|61-79", "what 24 gets ahead of 11" }, \
	{ "ping-reply", "61", "61|61-79", "what 01 gets" }, \
	{ "boot-report", "no", "no|yes", "whether the first addresses are reported after 11" }, \
	{ "bad-hex", "refuse", "refuse|take", "what becomes of a byte that is no hex digit" }, \
	{ "rx-buffer", "32768", "#", "bytes that the receive buffer holds" }, \
	{ "rest-ms", "10", "#", "silence after an abort, without which a command is stray" }, \
	__VA_ARGS__ }

/* picture.c */
struct nkk_face {
	struct sim_image *display;	/* nkk_portrait() frees it */
	bool is_switch;
	bool pressed;
};

uint32_t nkk_colour(uint16_t bgr565);
struct sim_image *nkk_portrait(struct nkk_face *faces, int count, unsigned int brightness);

#endif
