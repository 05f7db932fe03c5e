// SPDX-License-Identifier: GPL-2.0
/* Random arguments, and the search for kernel memory in what comes back. */

#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "random.h"

/* Of CONFIG_INIT_STACK_ALL_PATTERN with gcc, and of slab_debug=P. */
#define STACK_FILL	0xfe
#define SLAB_FILL	0x6b
#define SLAB_PAD_FILL	0x5a
#define FILL_RUN	4

uint32_t random_number(void)
{
	static const uint32_t limits[] = {
		7, 8, 12, 15, 16, 24, 32, 36, 48, 63, 64, 98, 99, 127, 128, 255, 256, 511, 512,
		0x2ff, 0x300, 1000, 0x7fff, 0x8000, 0xffff, 0x10000, 0x7fffffff, 0x80000000,
		0xffffffff,
	};
	uint32_t choice = test_random(16);

	if (choice < 10)
		return test_random(choice < 7 ? 3 : 8);
	return choice < 15 ? PICK(limits) : test_random(UINT32_MAX);
}

void random_fields(void *data, size_t size)
{
	uint32_t density = 1 + test_random(4);

	memset(data, 0, size);
	for (size_t at = 0; at + 2 <= size; at += 2) {
		uint16_t word = (uint16_t)random_number();

		if (test_random(4) < density)
			memcpy((char *)data + at, &word, sizeof(word));
	}
}

/* With no fill among them, since they may be read back. */
void random_bytes(void *data, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		uint8_t byte = (uint8_t)test_random(256);

		((uint8_t *)data)[i] = byte ^ (byte == STACK_FILL || byte == SLAB_FILL ||
					       byte == SLAB_PAD_FILL);
	}
}

void random_damage(void *data, size_t size)
{
	for (uint32_t n = test_random(3); n; n--) {
		size_t width = test_random(2) && size >= 4 ? 4 : 1;
		size_t at = test_random((uint32_t)(size / width)) * width;
		uint32_t number = random_number();

		memcpy((char *)data + at, &number, width);
	}
}

/* The guest has no KASLR: the linear map, then the kernel, its modules and vmalloc. */
static bool is_kernel_address(uint64_t value)
{
	return (value >= 0xffff000000200000 && value < 0xffff000040000000) ||
	       (value >= 0xffff800000200000 && value < 0xffff8000f0000000);
}

static const char *find_kernel_memory(const uint8_t *data, size_t size)
{
	size_t run = 0;

	for (size_t i = 0; i < size; i++) {
		uint64_t value = 0;

		run = i && data[i] == data[i - 1] ? run + 1 : 1;
		if (run == FILL_RUN &&
		    (data[i] == STACK_FILL || data[i] == SLAB_FILL || data[i] == SLAB_PAD_FILL))
			return text("a run of %02x at byte %zu", data[i], i);

		if (i % sizeof(value) == 0 && size - i >= sizeof(value))
			memcpy(&value, data + i, sizeof(value));
		if (is_kernel_address(value))
			return text("the address %#lx at byte %zu", value, i);
	}

	return NULL;
}

void check_no_kernel_memory(const char *what, const void *data, size_t size)
{
	const char *found = find_kernel_memory(data, size);

	if (found)
		FAIL("%s gave %s", what, found);
	test_checked();
}

void check_leaks_would_show(void)
{
	FILE *symbols = fopen("/proc/kallsyms", "re");
	char line[32] = "";
	uint64_t address;

	CHECK(strstr(file_read("/proc/cmdline"), " slab_debug=P"));

	CHECK(symbols && fgets(line, sizeof(line), symbols));
	fclose(symbols);
	address = strtoull(line, NULL, 16);
	CHECK(find_kernel_memory((const uint8_t *)&address, sizeof(address)));
}

static uint8_t *mapping_end(void)
{
	size_t page = (size_t)getpagesize();
	static uint8_t *start;

	if (!start) {
		start = mmap(NULL, ARGUMENT_SIZE + page, PROT_READ | PROT_WRITE,
			     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
		CHECK(start != MAP_FAILED && !mprotect(start + ARGUMENT_SIZE, page, PROT_NONE));
	}

	return start + ARGUMENT_SIZE;
}

/* Random fields can look like the upper half of an address. Those that we sent are no leak. */
static void clear_own_upper_halves(uint8_t *result, const uint8_t *argument, size_t size)
{
	for (size_t at = 4; at + 4 <= size; at += 8)
		if (!memcmp(result + at, argument + at, 4) && result[at + 3] == 0xff)
			memset(result + at, 0, 4);
}

int checked_ioctl(int fd, unsigned int request, const void *argument, size_t size)
{
	uint8_t *copy = memcpy(mapping_end() - size, argument, size);
	const uintptr_t bad[] = { 0, (uintptr_t)(copy + size / 2 + 1), 0xffff800080000000 };
	int result;

	if (!test_random(32))
		return ioctl(fd, request, PICK(bad)) < 0 ? -errno : 0;

	result = ioctl(fd, request, copy);
	if (result < 0)
		result = -errno;

	if (memcmp(copy, argument, size)) {
		clear_own_upper_halves(copy, argument, size);
		check_no_kernel_memory(text("ioctl %#x", request), copy, size);
	}
	return result;
}
