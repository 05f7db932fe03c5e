/* SPDX-License-Identifier: GPL-2.0 */
/* A model of one [E3] SD3624 key. Quoted titles are sections of its datasheet, version 1.0. */
#ifndef SIM_SD3624_KEY_H
#define SIM_SD3624_KEY_H

#include "../support.h"

#define KEY_COLUMNS		36
#define KEY_ROWS		24
#define KEY_RAM_USED		288
#define KEY_RAM_SIZE		512	/* nine address bits */
#define KEY_COLOUR_MAX		0x7f
#define KEY_ANSWER_MAX		17

#define KEY_MODE_SET_GROUP	0x80
#define KEY_MODE_DISPLAY	0x40
#define KEY_MODE_BACKLIGHT	0x20
#define KEY_MODE_POSITIVE	0x10
#define KEY_MODE_GROUP		0x0f

enum key_command {
	KEY_WRITE = 0x40,
	KEY_COLOUR,
	KEY_RGB,
	KEY_END,
	KEY_READ_ID,
	KEY_READ_SERIAL,
	KEY_EXTENDED = 0x47,
	KEY_SEGMENTS,
};

/* What the next word is. */
enum key_expect {
	EXPECT_COMMAND,
	EXPECT_ARGUMENT,
	EXPECT_NIBBLE,
	EXPECT_EXTENSION,
	/* From here on a word has eight bits of data, and no leading 0 to wait for. */
	EXPECT_MODE,
	EXPECT_FRAME_MARK,
	EXPECT_FRAME,
};

struct key_light {
	uint8_t rgb[2][3];	/* upper, lower */
	uint8_t command;	/* that set it, or 0 */
	uint8_t levels;		/* the argument of 41 */
	bool split;		/* by 48, since power-up */
};

struct key_answer {
	uint8_t bytes[KEY_ANSWER_MAX];
	size_t len;
};

/* The options, read once: the edge path has no time for look-ups. */
struct key_settings {
	uint64_t max_period;
	uint64_t rest;
	uint64_t bounce;
	uint32_t answer_delay;
	uint32_t answer_period;
	struct key_answer answers[2];	/* to 44 and 45 */
	uint8_t dim_below;
	bool answer;
	bool resistors;
	bool hold_both;
	bool latch;
	bool chain;
	bool mode_pause;
	bool frame_high_first;
	bool active_high;
	bool levels_known;
	bool lower_first;
	bool stays_split;
};

struct key_wire {
	uint64_t fell;
	uint64_t rose;
	uint64_t data_changed;
	uint64_t word_start;
	uint64_t last_bit;
	uint64_t word_time;	/* from the first to the last bit of the latest word */
	uint64_t answer_start;
	uint64_t answer_end;	/* 0 unless the key is answering */
	uint8_t word;
	uint8_t bits;
	bool clock;
	bool data;
	bool driven;		/* the host drives one of the lines */
	bool let_go;		/* it has driven neither at some time since it asked */
	bool sampled;		/* the latest clock pulse carried a bit of a word */
	bool faulted;		/* this word has had its violation */
};

/* Everything that is lost with the power. */
struct key_chip {
	uint8_t ram[KEY_RAM_SIZE];
	uint8_t shown[KEY_RAM_USED];
	struct key_light light;
	struct key_light shown_light;
	uint8_t mode;
	enum key_expect expect;
	uint8_t command;
	uint8_t args[9];
	unsigned int count;
	unsigned int address;
	uint64_t deaf_until;
	const char *deaf_after;
	uint64_t sequence_start;
	uint64_t sequence_bytes;
};

struct key_record {
	uint64_t commands[KEY_SEGMENTS - KEY_WRITE + 1];
	uint64_t modes;
	uint64_t frames;
	uint64_t updates;
	uint64_t colour_changes;
	uint64_t last_update;
	uint64_t last_event;
	uint64_t sequence_start;
	uint64_t sequence_end;
	uint64_t sequence_bytes;
	uint8_t ever_set[KEY_RAM_USED];
};

struct key {
	struct sim_device *dev;
	long clock_line;	/* each -1 if not wired */
	long data_line;
	long switch_line;
	struct key_settings settings;
	struct key_wire wire;
	struct key_chip chip;
	struct key_record record;
	struct sim_timer answer_timer;
	struct sim_timer bounce_timer;
	long bounces_left;
	bool pressed;
	uint32_t junk;
};

/* commands.c */
void key_reset(struct key *key, bool junk);
/* @start and @end are the times of the word's first and last bit. */
void key_take_word(struct key *key, uint8_t word, uint64_t start, uint64_t end);

/* wire.c */
void key_wire_reset(struct key *key);
void key_lay_answers(struct key *key, bool present);
void key_begin_answer(struct key *key, uint8_t command, uint64_t asked);
void key_gpio_change(struct sim_device *dev);
void key_spi_transfer(struct sim_device *dev, const struct sim_transfer *t);

/* picture.c */
struct sim_image *key_draw(struct sim_device *dev, int display);
struct sim_image *key_portrait(struct sim_device *dev);

#endif
