/* SPDX-License-Identifier: GPL-2.0 */
/* What "keypanel run" does with a panel's file. */
#ifndef KEYPANEL_SERVICE_SERVICE_H
#define KEYPANEL_SERVICE_SERVICE_H

#include "service/config.h"

/*
 * Reads the file, and checks it against its devices and the files that it
 * names. With @strict it is a fault if a device is neither here nor described.
 */
enum status service_load(const char *path, bool strict, struct config **config);
/* Returns after SIGTERM or SIGINT. With @verbose it logs the events that it has grabbed. */
enum status service_run(const char *path, bool verbose);
/* Every page and state on one sheet; free() it. */
enum status service_preview(const struct config *config, struct picture **picture);

#endif
