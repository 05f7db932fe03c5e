/* SPDX-License-Identifier: GPL-2.0 */
/* A device on a tty, as "keypanel attach" makes it. It goes when the test's process ends. */
#ifndef SELFTESTS_ATTACH_H
#define SELFTESTS_ATTACH_H

#include "harness.h"

struct keypanel_attach;

struct attachment {
	int tty;
	int fd;
};

/* @settings are properties with blanks between them: "label=oven crameda,digits=4 a-flag". */
struct attachment attach(const char *kind, const char *tty, const char *settings);
/* The same, returning 0 or errno. */
int attach_try(struct attachment *attachment, const char *kind, const char *tty,
	       const char *settings);
/* The request alone, for a test that makes the ioctl itself. */
void attach_request(struct keypanel_attach *request, const char *kind, const char *settings);
/* Whether the tty hangs up, and the device goes, within @ms. */
bool attach_hangs_up(const struct attachment *attachment, unsigned int ms);
/* Removes the device if it is still there, and closes the tty. */
void detach(const struct attachment *attachment);

#endif
