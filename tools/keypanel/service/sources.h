/* SPDX-License-Identifier: GPL-2.0 */
/* Values that come from a file or a command. */
#ifndef KEYPANEL_SERVICE_SOURCES_H
#define KEYPANEL_SERVICE_SOURCES_H

#include "service/machine.h"

/* A reading fails if it takes longer than this, and than its value's "every". */
#define READING_MS	10000

/* Gives a list for sources_stop(), which also ends their commands. */
GPtrArray *sources_start(const struct config *config, struct machine *machine);
void sources_stop(GPtrArray *sources);

#endif
