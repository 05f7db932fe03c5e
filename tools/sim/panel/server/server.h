/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the live panel's server share. */
#ifndef SIM_PANEL_SERVER_H
#define SIM_PANEL_SERVER_H

#include <glib.h>
#include <microhttpd.h>
#include <stdbool.h>

/* feed.c */
void feed_start(void (*resumed)(void));
/* Takes a line from the agent. */
void feed_publish(const char *line);
struct MHD_Response *feed_subscribe(struct MHD_Connection *connection);

/* verbs.c: both return an HTTP status. */
void verbs_start(int agent);
unsigned int verbs_send(const char *line);
unsigned int verbs_do(const char *verb, const char *device, const char *argument);

/* http.c: returns the port. */
uint16_t http_start(const char *page, uint16_t port);

#endif
