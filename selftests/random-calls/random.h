/* SPDX-License-Identifier: GPL-2.0 */
/* Random calls on a device's files. */
#ifndef SELFTESTS_RANDOM_H
#define SELFTESTS_RANDOM_H

#include "../all-devices/files.h"

#define PICK(array)	((array)[test_random(sizeof(array) / sizeof((array)[0]))])

/* arguments.c */
#define ARGUMENT_SIZE	16384

/* Mostly small, sometimes at a limit, seldom anything. */
uint32_t random_number(void);
/* Zeroes @size bytes, then gives some of their 16-bit words random numbers. */
void random_fields(void *data, size_t size);
void random_bytes(void *data, size_t size);
/* Changes a few bytes or words. */
void random_damage(void *data, size_t size);
/*
 * Makes the ioctl on a copy of @size bytes that ends at an unmapped page, so
 * that nothing past them is touched unnoticed, and looks at what comes back.
 * Now and then the pointer is bad instead. Returns the result or -errno.
 */
int checked_ioctl(int fd, unsigned int request, const void *argument, size_t size);

/* Fails if @data holds a kernel address, or the fill of a stack or slab. */
void check_no_kernel_memory(const char *what, const void *data, size_t size);
/* Fails unless the kernel fills its slabs, and the check above knows its addresses. */
void check_leaks_would_show(void);

/* ioctls.c and writes.c: one call each, returning whether it succeeded. */
bool random_node_call(const struct open_file *file, bool privileged);
bool random_attribute_call(const struct open_file *file);

#endif
