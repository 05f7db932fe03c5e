/* SPDX-License-Identifier: GPL-2.0 */
/* Running a panel in the guest, with /tmp/panel as the working folder. */
#ifndef SELFTESTS_SERVICE_H
#define SELFTESTS_SERVICE_H

#include <signal.h>

#include "tool.h"

#define SOON(cond)	WAIT_FOR(cond, 5000)

extern struct talk service;

/* Makes the folder anew. */
void begin(void);
void write_file(const char *path, const char *words);
/* Writes panel.ini and runs it. Its messages go to the file "log". */
void start(const char *file);
void start_file(const char *path);
void reload(const char *file);
/* Fails unless it ends well. */
void stop(void);

/* What the file holds, with blanks for newlines, or "" if there is none. */
const char *contents(const char *path);
bool holds(const char *path, const char *words);
unsigned int count(const char *path, const char *words);
const char *value(const char *name);
void set(const char *name, const char *to);
void tap(const char *model, const char *key);

/* Waits until an SD3624 shows what "keypanel COMMAND sample ARGUMENTS" does. */
void expect_key(const char *model, const char *command, const char *arguments);
bool is_lit(const char *model, const char *colour);

/* Attaches a CL01 named "pair", with a framebuffer for each key and six scratch slots. */
void attach_pair(void);

/* A broker on the loopback, with these further lines in its file. */
struct talk broker_start(const char *settings);
/* Writes "TOPIC TEXT" to the file "heard" for each message from now on. */
struct talk listen_to_all(void);
void publish(const char *options, const char *topic, const char *message);

#endif
