/* SPDX-License-Identifier: GPL-2.0 */
/* The tool's code inside the harness. */
#ifndef SELFTESTS_TOOL_NATIVE_H
#define SELFTESTS_TOOL_NATIVE_H

#include <string.h>

#include "harness.h"
#include "nkk/plan.h"

/* The tool's messages go to last_message() from here on. */
void catch_messages(void);
/* What it has printed since the last call, without "keypanel: " and the line's end. */
const char *last_message(void);

#endif
