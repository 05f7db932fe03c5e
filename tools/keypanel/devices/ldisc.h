/* SPDX-License-Identifier: GPL-2.0 */
/* The user's side of the line discipline. The selftests use it too. */
#ifndef KEYPANEL_DEVICES_LDISC_H
#define KEYPANEL_DEVICES_LDISC_H

#include <keypanel/attach.h>

/*
 * These return NULL, or what is wrong. A property's @value is numbers with
 * commas between them, or text, as @type says; a flag has none. A setting is
 * NAME or NAME=VALUE, and is taken as numbers if it starts with a digit.
 */
const char *request_begin(struct keypanel_attach *request, const char *kind);
const char *request_add(struct keypanel_attach *request, const char *name, unsigned int type,
			const char *value);
const char *request_add_setting(struct keypanel_attach *request, const char *setting);

/* These return a number that is not negative, or -1 with errno set. */
int ldisc_number(void);
/* Opens a tty and gives it the line discipline. */
int ldisc_open(const char *path, int number);
/* Gives a tty back its usual line discipline, and closes it. */
int ldisc_close(int tty);

#endif
