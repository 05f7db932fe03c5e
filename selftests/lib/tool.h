/* SPDX-License-Identifier: GPL-2.0 */
/* Running the tool in the guest. */
#ifndef SELFTESTS_TOOL_H
#define SELFTESTS_TOOL_H

#include <stdio.h>
#include <string.h>

#include "attach.h"
#include "device.h"
#include "sim.h"
#include "system.h"

#define DOCS		"/keypanel/Documentation"
#define EXAMPLE		DOCS "/nkk-example"

/* What the last command printed, on both streams. */
extern char said[32768];

/* Runs a shell command, and fails unless it ends with @status. */
__test_printf(4, 5) void run_at(const char *file, int line, int status, const char *fmt, ...);
#define RUN(status, ...)	run_at(__FILE__, __LINE__, status, __VA_ARGS__)

void check_said(const char *file, int line, const char *words, bool wanted);
#define SAID(words)		check_said(__FILE__, __LINE__, words, true)
#define NOT_SAID(words)		check_said(__FILE__, __LINE__, words, false)

/* Adds a model on a pty, attaches it under the same name, and waits until it is online. */
struct attachment attach_model(const char *kind, const char *name, const char *options);
/* A sum over all that an NKK model stores. */
int64_t flash_sum(const char *model);

/* A command that goes on while the test talks to it. */
struct talk {
	pid_t pid;
	int input;
	int output;
};

struct talk talk_begin(const char *command);
/* Reads into said[] up to and including @words. False if the command ends first. */
bool talk_until(const struct talk *talk, const char *words);
/* Returns its status. With a @signal, it first sends that and reads the rest. */
int talk_end(const struct talk *talk, int signal);

#endif
