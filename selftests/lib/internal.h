/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the selftests' library share, and tests do not call. */
#ifndef SELFTESTS_INTERNAL_H
#define SELFTESTS_INTERNAL_H

#include <stdarg.h>

#include "harness.h"

void test_random_stir(uint64_t value);
void log_begin(void);

/* The way to the models. A request returns allocated output. */
bool sim_is_there(void);
char *sim_request(const char *command, int *status);

/* After a test: notes and forgets the models' violations. */
bool sim_models_are_content(void);

/* Takes over allocated text, cuts its last newline, and frees it 32 calls later. */
const char *text_keep(char *allocated);
/* Returns allocated text. */
__test_printf(1, 0) char *text_format(const char *fmt, va_list args);
int64_t text_number(const char *value, const char *what);

#endif
