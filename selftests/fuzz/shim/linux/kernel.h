/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_KERNEL_H
#define SHIM_KERNEL_H

#include <errno.h>
#include <linux/bits.h>
#include <linux/types.h>
#include <stdio.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))

__attribute__((__format__(__printf__, 3, 4)))
int scnprintf(char *text, size_t size, const char *format, ...);

#endif
