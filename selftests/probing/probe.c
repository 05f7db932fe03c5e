// SPDX-License-Identifier: GPL-2.0
/*
 * One failure at a time, in probe and in the first connection. kmemleak looks
 * for what they lost when the guest ends, after the modules are unloaded.
 */

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "../../tools/keypanel/devices/ldisc.h"
#include "../all-devices/works.h"

#define FAILSLAB	"/sys/kernel/debug/failslab/"
#define FAILPAGE	"/sys/kernel/debug/fail_page_alloc/"
#define MOST_WORKERS	16
#define HIGH_PRIORITY	(-20)

/* The checkers' own caches are spared, and so are pages unless @caches is NULL. */
static void choose_allocations(const char *caches)
{
	static const char *chosen;
	glob_t found;

	file_write(FAILSLAB "verbose", "0");
	file_write(FAILSLAB "cache-filter", "1");
	file_write(FAILSLAB "ignore-gfp-wait", "0");
	file_write(FAILPAGE "verbose", "0");
	file_write(FAILPAGE "min-order", caches ? "20" : "0");
	file_write(FAILPAGE "ignore-gfp-wait", "0");
	file_write(FAILPAGE "ignore-gfp-highmem", "0");

	for (int on = 0; on < 2; on++, chosen = caches) {
		if (!chosen)
			continue;
		CHECK(!glob(text("/sys/kernel/slab/%s/failslab", chosen),
			    GLOB_BRACE, NULL, &found));
		for (size_t i = 0; i < found.gl_pathc; i++)
			file_write(found.gl_pathv[i], on ? "1" : "0");
		globfree(&found);
	}
}

static int fuse_open(const char *process)
{
	int fuse;

	if (!file_exists("/proc/self/fail-nth"))
		test_skip("this kernel has no fault injection");
	fuse = open(text("%s/fail-nth", process), O_RDWR | O_CLOEXEC);
	CHECK_ERRNO(fuse, 0);
	return fuse;
}

static void fuse_set(int fuse, unsigned int nth)
{
	CHECK(dprintf(fuse, "%u", nth) > 0);
}

/* Whether the allocation was reached. The fuse is off afterwards. */
static bool fuse_has_blown(int fuse)
{
	char left[16] = "";

	/* A worker may have ended meanwhile. */
	if (pread(fuse, left, sizeof(left) - 1, 0) <= 0 || write(fuse, "0", 1) != 1)
		return false;
	return !strtoul(left, NULL, 10);
}

static int bind_with_fuse(struct subject *subject, int fuse, unsigned int nth, bool *blown)
{
	const char *device = subject->binding.device;
	int file = open(text("%s/bind", subject->binding.driver), O_WRONLY | O_CLOEXEC);
	int error;

	CHECK_ERRNO(file, 0);
	fuse_set(fuse, nth);
	error = write(file, device, strlen(device)) < 0 ? errno : 0;
	*blown = fuse_has_blown(fuse);
	close(file);

	return error;
}

/* This covers opening the line discipline, too. */
static int attach_with_fuse(struct subject *subject, int fuse, unsigned int nth, bool *blown)
{
	struct attachment *attachment = &subject->attachment;
	struct keypanel_attach request;
	int number = ldisc_number(), error = 0;

	attach_request(&request, subject->kind->model, subject_settings(subject));
	attachment->tty = open(subject_tty(subject), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	CHECK_ERRNO(attachment->tty, 0);

	fuse_set(fuse, nth);
	attachment->fd = ioctl(attachment->tty, TIOCSETD, &number) ?:
			 ioctl(attachment->tty, KEYPANEL_IOC_ATTACH, &request);
	if (attachment->fd < 0)
		error = errno;
	*blown = fuse_has_blown(fuse);

	if (error)
		ldisc_close(attachment->tty);
	return error;
}

static size_t framebuffers_registered(void)
{
	const char *list = file_read("/proc/fb");
	size_t count = !!*list;

	while (*list)
		count += *list++ == '\n';
	return count;
}

/* Returns false once @nth is past the last allocation. */
static bool probe_failing(struct subject *subject, int fuse, unsigned int nth, unsigned int *failed)
{
	bool blown;
	int error = (subject->bus ? bind_with_fuse : attach_with_fuse)(subject, fuse, nth, &blown);

	if (error && !blown)
		FAIL("%s: %s, though no allocation failed", subject->name, strerror(error));

	/* The kernel does without some, such as those for uevents and debugfs. */
	if (!error) {
		if (!file_exists(attr_path(subject->name, "online")) ||
		    file_count("/sys/class/graphics/fb[0-9]*") != framebuffers_registered())
			FAIL("%s: allocation %u was ignored", subject->name, nth);
		subject_remove(subject);
		if (subject_is_serial(subject))
			subject_excuse(subject);
	}

	*failed += !!error;
	subject_check_gone(subject);
	return blown;
}

static void check_later_probe(struct subject *subject)
{
	subject_add(subject);
	subject_check_works(subject);
	subject_finish(subject);
}

/* Fails one allocation in every @stride. */
static void fail_allocations(const char *caches, unsigned int stride)
{
	int fuse = fuse_open("/proc/self");
	unsigned int total = 0;
	struct subject *subject;

	choose_allocations(caches);
	for_each_subject(subject) {
		unsigned int made = 0, failed = 0;

		subject_prepare(subject);
		while (probe_failing(subject, fuse, made * stride + 1 + test_random(stride),
				     &failed))
			made++;
		test_note("%s: %u allocations failed, and %u probes", subject->name, made, failed);
		check_later_probe(subject);
		total += failed;
	}

	choose_allocations(NULL);
	CHECK_IN(total, !!caches, INT64_MAX);
}

TEST(probe, "an allocation fails in probe, and a later probe works")
{
	fail_allocations("{kmalloc-*,radix_tree_node,maple_node,vmap_area}", test_scale(60, 1));
}

/* To a driver these are all alike: the registration that makes the file fails. */
TEST(probe_more, "the node of a file cannot be allocated in probe")
{
	fail_allocations("{kernfs_node_cache,dentry,inode_cache}", 10);
}

TEST(probe_more, "a page cannot be allocated in probe")
{
	fail_allocations(NULL, 1);
}

/* The class's workers are unbound and of high priority. */
static unsigned int worker_fuses_open(int *fuses)
{
	unsigned int count = 0;
	glob_t found;

	CHECK(!glob("/proc/[0-9]*", 0, NULL, &found));
	for (size_t i = 0; i < found.gl_pathc && count < MOST_WORKERS; i++) {
		const char *process = found.gl_pathv[i], *name;
		id_t pid = (id_t)strtoul(process + strlen("/proc/"), NULL, 10);

		if (getpriority(PRIO_PROCESS, pid) == HIGH_PRIORITY &&
		    !file_try_read(text("%s/comm", process), &name) && strstr(name, "kworker/u"))
			fuses[count++] = fuse_open(process);
	}
	globfree(&found);

	CHECK_IN(count, 1, MOST_WORKERS);
	return count;
}

static void reconnect_afresh(struct subject *subject)
{
	subject_remove(subject);
	subject_prepare(subject);
	/* A device that is starting would hide the fault. */
	sleep_ms(300);
}

static bool connect_without_memory(struct subject *subject, unsigned int nth)
{
	int fuses[MOST_WORKERS];
	unsigned int count = worker_fuses_open(fuses);
	bool blown = false;

	for (unsigned int i = 0; i < count; i++)
		fuse_set(fuses[i], nth);
	subject_add(subject);
	subject_wait_online(subject);
	/* Not until the wire is quiet: a CDS1 with no IRQ line is polled for ever. */
	sleep_ms(300);

	for (unsigned int i = 0; i < count; i++) {
		blown |= fuse_has_blown(fuses[i]);
		close(fuses[i]);
	}

	return blown;
}

/* A transfer fails on I2C and SPI. Other wires tell of no failure, and so go dead at a byte. */
static bool connect_with_bad_wire(struct subject *subject, unsigned int nth)
{
	bool serial = subject_is_serial(subject), struck;

	sim("mark %s", subject->name);
	sim("fault %s %s=%u", subject->name, serial ? "cut" : "fail-nth", nth - serial);
	subject_add(subject);
	sleep_ms(500);
	struck = serial ? sim_number(subject->name, "rx_bytes") >= nth - 1 :
			  sim_number(subject->name, "faults");
	sim("fault %s off", subject->name);

	subject_wait_online(subject);
	subject_excuse(subject);
	return struck;
}

static void fail_connections(bool (*connect)(struct subject *subject, unsigned int nth),
			     const char *what)
{
	unsigned int total = 0;
	struct subject *subject;

	for_each_subject(subject) {
		unsigned int made = 0;

		/* No call on a GPIO line of the SoC can fail, and that worker allocates nothing. */
		if (subject->bus && !strcmp(subject->bus, "platform"))
			continue;

		subject_prepare(subject);
		sleep_ms(300);
		while (connect(subject, made + 1)) {
			subject_check_works(subject);
			subject_check_content(subject);
			reconnect_afresh(subject);
			made++;
		}

		test_note("%s: %u %s failed", subject->name, made, what);
		subject_check_works(subject);
		subject_finish(subject);
		total += made;
	}

	CHECK_IN(total, 1, INT64_MAX);
}

TEST(connect, "a transfer or a byte of the first connection fails, and the device comes online")
{
	fail_connections(connect_with_bad_wire, "transfers or bytes");
}

TEST(connect, "an allocation fails in the first connection, and the device comes online")
{
	choose_allocations("kmalloc-*");
	fail_connections(connect_without_memory, "allocations");
	choose_allocations(NULL);
}
