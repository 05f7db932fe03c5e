/* SPDX-License-Identifier: GPL-2.0 */
/* What the steps for the NKK kits and for the CL01 share. None of them stores anything. */
#ifndef KEYPANEL_CHECK_NKK_H
#define KEYPANEL_CHECK_NKK_H

#include "check/check.h"
#include "devices/nkk-store.h"

extern struct nkk_store checked_store;

enum status nkk_check_prepare(struct session *session);
enum status nkk_check_finish(struct session *session);

/* An ioctl() whose failure is noted in the report. */
bool nkk_try(struct session *session, unsigned long number, const void *argument);
/* Stops playback, and selects a slot for switch 1. */
bool nkk_select(struct session *session, unsigned int address);
/* Selects and reads what switch 1 shows, or the slot at @address. NULL if that fails. */
struct picture *nkk_look(struct session *session, unsigned int address);
/* Waits up to @ms for an event of that type, and drops those before it. */
bool nkk_next_event(enum nkk_event_type type, int ms, struct nkk_event *event);
void nkk_drop_events(void);

enum verdict nkk_check_colours(struct session *session);
enum verdict nkk_check_addresses(struct session *session);

#endif
