/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the live panel's agent share. */
#ifndef SIM_PANEL_AGENT_H
#define SIM_PANEL_AGENT_H

#include <cjson/cJSON.h>
#include <glib.h>
#include <stdbool.h>

/* link.c */
int link_open(const char *path);
cJSON *message_new(const char *kind);
/* Mends text that is no UTF-8. */
cJSON *text_new(const char *text);
/* Frees the message. The page has only the newest of each kind and number. */
void message_send(cJSON *message, unsigned int number);
void log_send(const char *source, const char *text);

/* mirror.c */
void mirror_start(void);
/* Takes words with tabs between them. */
void mirror_request(const char *words);

/* programs.c */
void programs_start(const char *config);
void programs_reload(void);

#endif
