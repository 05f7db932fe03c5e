/* SPDX-License-Identifier: GPL-2.0 */
/* What the user says while a command runs: answers, and Ctrl-C. */
#ifndef KEYPANEL_ASK_H
#define KEYPANEL_ASK_H

#include "keypanel.h"

/* Asks on stderr and reads a line, without its blanks. False at the end of input or on Ctrl-C. */
bool ask_line(const char *question, char *answer, size_t size);
/* Unless @yes, says what is about to happen, and fails if the user does not agree. */
__tool_printf(2, 3) enum status confirm(bool yes, const char *fmt, ...);

/* From here on the first signal to end only sets stop_asked(), so that a command can tidy up. */
void catch_stop(void);
bool stop_asked(void);
bool signal_is_ignored(int number);

#endif
