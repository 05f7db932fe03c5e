/* SPDX-License-Identifier: GPL-2.0 */
/* A state machine whose outputs are written down, a line each. */
#ifndef SELFTESTS_SERVICE_RIG_H
#define SELFTESTS_SERVICE_RIG_H

#include <string.h>

#include "harness.h"
#include "service/machine.h"

extern struct config *config;
extern struct machine *machine;
/* What machine_settle() last returned, from now; -1 for never. */
extern int64_t next_ms;

/* The messages about a file, or "" if it is sound. */
const char *faults_of(const char *file);
/* Starts a machine, or reloads the one that runs. */
void load(const char *file);

/* These let the machine settle, and return its actions and messages since the last of them. */
const char *down(const char *control);
const char *up(const char *control);
const char *tap(const char *control);
const char *long_stroke(const char *control);
const char *turn(const char *control, int detents);
const char *set(const char *name, const char *value);
const char *unplug(const char *name);
const char *pass(unsigned int ms);

/* "?" while it is unknown. */
const char *value_of(const char *name);
const struct view *face_of(const char *name);
/* How many faces have come out so far. */
extern unsigned int faces_shown;

#endif
