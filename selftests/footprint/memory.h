/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_MEMORY_H
#define SELFTESTS_MEMORY_H

#include <stdint.h>

/* The bytes that the kernel has allocated, once it has settled. Only differences mean anything. */
int64_t kernel_memory(void);
/* The bytes of a device's framebuffers, in whole pages. */
int64_t framebuffer_memory(const char *name);

#endif
