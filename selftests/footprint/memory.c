// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's memory, counted to the object: slab objects, allocations too
 * large for a slab, vmalloc and per-CPU memory. Threads are left out: the
 * drivers start none, and the kernel's spare workers come and go.
 */

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "../all-devices/files.h"
#include "memory.h"

#define SETTLE_MS	20000

#define SLABINFO_LINE	"%63s %ld %*d %ld %*d %ld : tunables %*d %*d %*d : slabdata %*d %ld"

static int64_t info_bytes(const char *info, const char *name)
{
	const char *line = strstr(info, name);

	if (!line)
		FAIL("/proc/meminfo has no %s", name);
	return 1024 * strtoll(line + strlen(name), NULL, 10);
}

/* Until a cache is shrunk, the free objects that a CPU keeps count as used. */
static void shrink_caches(void)
{
	glob_t caches;

	CHECK(!glob("/sys/kernel/slab/*", GLOB_NOSORT, NULL, &caches));
	for (size_t i = 0; i < caches.gl_pathc; i++)
		file_write(text("%s/shrink", caches.gl_pathv[i]), "1");
	globfree(&caches);
}

/* These follow what the test does, threads, or what the kernel's checkers keep. */
static bool is_counted(const char *cache)
{
	static const char *const others[] = {
		"dentry", "inode_cache", "proc_inode_cache", "filp", "names_cache", "buffer_head",
		"kmemleak_object", "debug_objects_cache", "lsm_inode_cache", "lsm_file_cache",
		"vm_area_struct", "vma_lock", "anon_vma", "anon_vma_chain", "task_struct",
		"signal_cache", "sighand_cache", "cred_jar", "cred", "pid", "task_delay_info",
	};

	for (size_t i = 0; i < COUNT(others); i++)
		if (!strcmp(cache, others[i]))
			return false;
	return true;
}

/* Returns the bytes in objects, and sets those in the slabs that hold them. */
static int64_t slab_objects(int64_t *slab_bytes)
{
	char *info = strdup(file_read("/proc/slabinfo")), *rest = info, *line;
	int64_t bytes = 0;

	*slab_bytes = 0;
	while ((line = strsep(&rest, "\n"))) {
		long objects, size, pages, slabs;
		char cache[64];

		if (sscanf(line, SLABINFO_LINE, cache, &objects, &size, &pages, &slabs) != 5)
			continue;

		if (is_counted(cache))
			bytes += objects * size;
		*slab_bytes += slabs * pages * getpagesize();
	}
	free(info);

	return bytes;
}

static int64_t vmalloc_memory(void)
{
	FILE *areas = fopen("/proc/vmallocinfo", "re");
	int64_t pages = 0;
	char line[256];

	CHECK(areas);
	while (fgets(line, sizeof(line), areas)) {
		const char *count = strstr(line, " pages=");

		if (count && !strstr(line, " copy_process") && !strstr(line, " kernel_clone") &&
		    !strstr(line, " dup_task_struct"))
			pages += strtol(count + strlen(" pages="), NULL, 10);
	}
	fclose(areas);

	return pages * getpagesize();
}

int64_t kernel_memory(void)
{
	int64_t objects, slabs, before;
	const char *info;

	file_write("/proc/sys/vm/drop_caches", "2");
	sleep_ms(SETTLE_MS);
	shrink_caches();
	sleep_ms(1000);

	/* Reading these files takes slabs too, and both must count the same ones. */
	slab_objects(&slabs);
	do {
		before = slabs;
		file_write("/proc/sys/vm/stat_refresh", "1");
		info = file_read("/proc/meminfo");
		objects = slab_objects(&slabs);
	} while (slabs != before);

	/* Slab counts the large allocations too. */
	return objects + info_bytes(info, "Slab:") - slabs + vmalloc_memory() +
	       info_bytes(info, "Percpu:");
}

int64_t framebuffer_memory(const char *name)
{
	int64_t page = getpagesize(), bytes = 0;
	struct open_file *file;
	struct files files;

	files_open(&files, name);
	for_each_file(file, &files)
		bytes += ((int64_t)file->map_size + page - 1) / page * page;
	files_close(&files);

	return bytes;
}
