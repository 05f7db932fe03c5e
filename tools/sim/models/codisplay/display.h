/* SPDX-License-Identifier: GPL-2.0 */
/* A model of the Crameda Codisplay 190003. Section numbers are those of its manual. */
#ifndef SIM_CODISPLAY_DISPLAY_H
#define SIM_CODISPLAY_DISPLAY_H

#include "../support.h"

#define DISPLAY_INDICATORS	6
#define DISPLAY_POINT		0x80
#define DISPLAY_PWM_MAX		98
#define DISPLAY_PWM_FACTORY	50
#define DISPLAY_HISTORY		4096

enum display_command {
	DISPLAY_TEST,
	DISPLAY_PWM,
	DISPLAY_FILL,
	DISPLAY_BYTE,
	DISPLAY_BLOCK,
	DISPLAY_TEXT,
	DISPLAY_SET_POINT,
	DISPLAY_SAVE,
	DISPLAY_RESTART,
	DISPLAY_COMMANDS,
};

enum display_reply {
	REPLY_OK,
	REPLY_RESPOND,
	REPLY_DONE,
	REPLY_ADDRESS,
	REPLY_MISSING,
	REPLY_WRONG,
	REPLY_INCORRECT,
	REPLY_NONE,
};

enum display_phase {
	PHASE_BOOTING,
	PHASE_IDLE,
	PHASE_CODE,
	PHASE_PARAMETERS,
};

/* Section 1. They are read at power-up only. */
struct display_switches {
	unsigned int baud;
	int digits;
	bool hex;
	bool literal;
};

/* How the manual is read. These hold from the moment that they are set. */
struct display_readings {
	uint64_t gap;
	uint64_t block_gap;
	uint64_t delay;
	uint64_t endurance;
	const char *terminator;
	uint8_t save_reply;
	uint8_t incorrect_reply;
	bool form_by_mode;
	bool value_by_mode;
	bool pad;
	bool text_waits;
	bool block_waits;
	bool long_block_void;
	bool misses_quick;
	bool overlap[2];	/* with single bytes, with literals */
};

struct display_parser {
	enum display_phase phase;
	enum display_command command;
	uint8_t values[DISPLAY_INDICATORS];
	size_t count;
	unsigned int partial;	/* ASCII digits of the value in hand */
	unsigned int partial_len;
	bool incorrect;
	bool missed;		/* the command in hand began too soon */
	bool restarted;		/* by the host, which then knows to wait for the banner */
	enum display_phase expired;	/* what the latest gap cut off, until the next byte */
	uint64_t deadline;
	uint64_t busy_until;	/* a command before this is a violation */
	uint64_t reply_end;
};

struct display_change {
	uint64_t when;
	uint8_t segments[DISPLAY_INDICATORS];
};

struct display_record {
	uint64_t commands[DISPLAY_COMMANDS];
	uint64_t ignored;
	uint64_t missed;
	uint64_t long_blocks;
	uint64_t errors;
	uint64_t banners;
	uint64_t saves;
	uint64_t updates;
	uint64_t last_update;
	uint64_t changes;
	struct display_change history[DISPLAY_HISTORY];
};

struct display {
	struct sim_device *dev;
	struct display_switches switches;
	struct display_readings readings;
	struct display_parser parser;
	uint8_t segments[DISPLAY_INDICATORS];
	uint8_t pwm;
	uint8_t saved_pwm;
	enum display_reply refusal;
	long refusals;
	char reply[32];		/* waiting for reply_timer */
	size_t reply_len;
	bool reply_literal;
	struct sim_timer timer;	/* the boot, then the gap */
	struct sim_timer reply_timer;
	struct display_record record;
};

/* parser.c */
void display_receive(struct sim_device *dev, uint8_t byte);

/* commands.c */
void display_boot(struct display *display, bool restarted);
void display_note_change(struct display *display);
void display_run(struct display *display);
/* Answers the command in hand with an error that the host has earned. */
void display_reject(struct display *display, enum display_reply which, const char *why);

/* picture.c */
uint8_t display_glyph(uint8_t character);
struct sim_image *display_draw(struct sim_device *dev, int number);
struct sim_image *display_portrait(struct sim_device *dev);

#endif
