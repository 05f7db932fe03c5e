// SPDX-License-Identifier: GPL-2.0
/* Power, cables and sleep, on every device and bus. */

#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "field.h"

static void cycle_power(struct subject *subject)
{
	struct face face;

	for_each_face(&face, subject) {
		if (face_is_mapped(&face))
			continue;

		face_change(&face);
		subject_wait_quiet(subject, 500);
		sim("power %s cycle", subject->name);
		CHECK(face_shown(&face) != face.number);
		face_wait(&face);
	}
	subject_check_works(subject);
}

TEST(field, "after a power cycle the display returns unasked, and keys work")
{
	field_tell(cycle_power, NULL);
}

/* As if the host were asleep already. Only an interrupt line can tell of it. */
static void cycle_power_unheard(const struct subject *subject)
{
	sim("fault %s cut=0 irq=dead", subject->name);
	sim("power %s cycle", subject->name);
	sleep_ms(BOOT_MS);
	sim("fault %s off", subject->name);
}

/* One suspend serves them all, since it is dear. */
TEST(field, "a panel that loses power while the host sleeps returns unasked, and keys work")
{
	struct face faces[16], *end = faces, *face;
	struct subject *subject;

	for_each_subject(subject) {
		CHECK(end < faces + COUNT(faces));
		field_start(subject);
		/* An SD3624's refresh would do the resume's work. */
		attr_write(subject->name, "refresh_ms", "0");
		/* Of a CL01, the framebuffer on one bus and a stored picture on the other. */
		face_find(end, subject, subject->kind == &cl01_kind && subject->bus);
		face_change(end++);
	}

	for (face = faces; face < end; face++) {
		subject_wait_quiet(face->subject, 500);
		cycle_power_unheard(face->subject);
		CHECK(face_shown(face) != face->number);
	}
	system_suspend(PANEL_SUSPEND_S);

	for (face = faces; face < end; face++)
		face_wait(face);
	for_each_subject(subject) {
		subject_check_works(subject);
		subject_finish(subject);
	}
}

static void power_late(struct subject *subject)
{
	struct face face;

	subject_remove(subject);
	sim("power %s off", subject->name);
	subject_add(subject);
	face_find(&face, subject, 0);
	face_choose(&face);
	face_set(&face);

	/* By then the driver tries at its lowest rate. */
	sleep_ms(test_scale(4000, 30000) + test_random(1500));
	CHECK_EQ(device_is_online(subject->name), subject->kind == &sd3624_kind);

	sim("power %s on", subject->name);
	face_wait(&face);
	CHECK(device_is_online(subject->name));
	/* It may have come to life in the middle of a command. */
	subject_excuse(subject);
	subject_check_works(subject);
}

TEST(field, "a device that is powered after the host comes online, with what was set meanwhile")
{
	field_tell(power_late, NULL);
}

static unsigned int idle_ms(void)
{
	return (unsigned int)(1000 * strtod(strchr(file_read("/proc/uptime"), ' '), NULL));
}

static long context_switches(void)
{
	return strtol(strstr(file_read("/proc/stat"), "\nctxt ") + strlen("\nctxt "), NULL, 10);
}

static void check_system_rests(void)
{
	unsigned int idle = idle_ms();
	long switches = context_switches();

	sleep_ms(500);
	CHECK_IN(idle_ms() - idle, 450, INT32_MAX);
	CHECK_IN(context_switches() - switches, 0, 100);
}

static void unplug_in_update(struct subject *subject)
{
	struct face face;

	face_find(&face, subject, 0);
	face_choose(&face);
	face_set(&face);
	sim("unplug %s", subject->name);
	CHECK(attach_hangs_up(&subject->attachment, RECOVERY_MS));

	/* The dead tty is still open here. */
	sleep_ms(500);
	subject_check_gone(subject);
	check_system_rests();

	subject_excuse(subject);
	subject_replug(subject);
	subject_check_works(subject);
}

TEST(field, "an unplugged port leaves the processor idle, and its device comes back")
{
	field_tell(unplug_in_update, is_on_tty);
}

static bool holds_keys_on_tty(const struct subject *subject)
{
	return is_on_tty(subject) && subject->kind->release;
}

/* evdev gives ENODEV in place of what is queued, so only a reader that is prompt sees this. */
static void await_release(void *input)
{
	const struct sched_param highest = { .sched_priority = 99 };

	CHECK_ERRNO(sched_setscheduler(0, SCHED_FIFO, &highest), 0);
	EXPECT_KEY(*(int *)input, KEY_F13, 0);
}

static void unplug_with_key_held(struct subject *subject)
{
	const struct kind *kind = subject->kind;
	int input = input_open(subject->name);
	pid_t reader;

	sim("%s %s %s", kind->press, subject->name, kind->key);
	EXPECT_KEY(input, KEY_F13, 1);
	reader = child_start(await_release, &input);
	sleep_ms(100);
	sim("unplug %s", subject->name);
	child_join(reader);
	close(input);

	sim("%s %s %s", kind->release, subject->name, kind->key);
	subject_excuse(subject);
	subject_replug(subject);
	subject_check_works(subject);
}

TEST(field, "a key that is held as its port is unplugged is released, and the next press counts")
{
	field_tell(unplug_with_key_held, holds_keys_on_tty);
}

/* Nothing comes back over an SD3624's GPIO lines, so nothing can be seen to fail. */
static bool can_notice_errors(const struct subject *subject)
{
	return is_on_tty(subject) || strcmp(subject->bus, "platform");
}

static void fail_now_and_then(struct subject *subject)
{
	const char *name = subject->name;
	struct face face;

	face_find(&face, subject, 0);
	for (unsigned int round = 0; round < test_scale(4, 40); round++) {
		int64_t retries = device_stat(name, "retries");

		subject_wait_quiet(subject, 1000);
		face_choose(&face);
		/* A serial line loses a command, or else its reply. */
		if (subject_is_serial(subject))
			sim("fault %s drop=10000 dir=%s", name, round % 2 ? "tx" : "rx");
		else
			sim("fault %s fail-nth=1", name);
		face_set(&face);
		sleep_ms(20);
		sim("fault %s off", name);

		WAIT_FOR(device_stat(name, "retries") > retries, RECOVERY_MS);
		face_wait(&face);
	}

	CHECK_EQ(device_stat(name, "disconnects"), 0);
	/* The SPI core has lines of its own for a controller's failure, which no wire causes. */
	CHECK_IN(log_count(name) - log_count(text("%s spi", name)), 0, 1);
	subject_excuse(subject);
}

TEST(field, "an error on the wire now and then costs a counted retry, and a log line at most")
{
	field_tell(fail_now_and_then, can_notice_errors);
}
