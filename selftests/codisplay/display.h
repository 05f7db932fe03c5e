/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The display under test. The command line gives name=, which is both the
 * device's label and the model's name; tty=, if it is to be attached; and
 * baud=, mode= and replies= for the model's DIP switches. With pace=quick, the
 * model takes a command right after another.
 */
#ifndef SELFTESTS_CODISPLAY_DISPLAY_H
#define SELFTESTS_CODISPLAY_DISPLAY_H

#include "attach.h"
#include "device.h"
#include "sim.h"
#include "system.h"

#define BLANK		"00 00 00 00 00 00"
#define SHOWS_21_5	"5b 86 6d 00 00 00"
#define SHOWS_012345	"3f 06 5b 4f 66 6d"

/* Longer than any wait of the driver within one update. */
#define QUIET_MS	150
/* Longer than the pause after which the driver repeats new digits. */
#define REPEATED_MS	1500

extern const char *display;

/* Leaves the display online, blank, at brightness 50, with nothing on the wire. */
void display_begin(void);
/* Gives the model @options, cycles its power, and waits until the driver has caught up. */
void display_restart(const char *options);
/* Takes the driver away, and binds it anew with no state. */
void display_unbind(void);
void display_bind(void);

void display_write(const char *message);
/* Two quick writes may be the first that the display cannot follow, which costs one time-out. */
#define SOON_MS	300
#define EXPECT_SHOWN(segments, ms)	WAIT_FOR(sim_is(display, "segments", segments), ms)
#define EXPECT_PWM(pwm, ms)		WAIT_FOR(sim_number(display, "pwm") == (pwm), ms)

const char *backlight_path(const char *attr);
void display_set_brightness(int level);

/* The segments of @number in six digits, as the model prints them. */
const char *segments_of(unsigned int number);
/* Writes ever new numbers, each some @pause_us after the last, and never returns. */
void display_flood(void *pause_us);

#endif
