/* SPDX-License-Identifier: GPL-2.0 */
/* Values that outlast a restart. */
#ifndef KEYPANEL_SERVICE_KEPT_H
#define KEYPANEL_SERVICE_KEPT_H

#include "service/machine.h"

/* The file is written no more often than this, to spare an SD card. */
#define KEPT_PAUSE_MS	2000

struct kept;

/* From names to texts; NULL if @data is not such a file, or of another format. */
GHashTable *kept_parse(const char *data, size_t size);

/* Reads the values of the panel's file at @path. A file that it cannot use is set aside. */
struct kept *kept_open(const char *path);
void kept_restore(const struct kept *kept, const struct config *config, struct machine *machine);
void kept_put(struct kept *kept, const char *name, const char *text);
/* Returns once all is written. */
void kept_close(struct kept *kept);

#endif
