/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DTPARAM_H
#define DTPARAM_H

#include <libfdt.h>
#include <stdnoreturn.h>

/* Every tree is opened into this much room. */
#define TREE_SIZE	(1 << 20)
#define TEXT_SIZE	1024

noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Passes on a result of libfdt, unless it is an error. */
int check(int result, const char *what);

/*
 * Applies one parameter. References inside @overlay have been raised by @delta
 * already, and the phandles of its nodes have not.
 */
void apply_parameter(void *overlay, uint32_t delta, const char *name, const char *value);

#endif
