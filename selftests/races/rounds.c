// SPDX-License-Identifier: GPL-2.0
/* Unbind, unload, hang-up and suspend, while other processes use all that a device offers. */

#include <stdlib.h>

#include "../all-devices/works.h"
#include "users.h"

#define LEAD_US		30000
#define MMAP_MS		20
#define DRAW_EVERY	12

/*
 * A driver has 200 rounds: 50 of each of the four kinds, unless $ROUNDS or
 * rounds= says otherwise. They are shared out among its devices and buses.
 */
static unsigned int rounds_each(unsigned int subjects)
{
	const char *asked = getenv("ROUNDS") ?: test_arg("rounds", "50");
	unsigned int rounds = test_scale(1, strtoul(asked, NULL, 10));

	return (rounds + subjects - 1) / subjects;
}

static void check_round(const struct subject *subject, unsigned int round)
{
	subject_check_works(subject);
	if (round % DRAW_EVERY == DRAW_EVERY - 1)
		subject_check_draws(subject);
}

/**
 * struct removal - a way for a device to go
 * @needs_tty: it applies to those on a tty alone
 * @prepare: optional; runs once the files are open
 * @remove: runs while they are in use
 * @restore: runs once they are closed
 */
struct removal {
	bool needs_tty;
	void (*prepare)(struct subject *subject, struct files *files);
	void (*remove)(struct subject *subject);
	void (*restore)(struct subject *subject);
};

static void remove_in_use(struct subject *subject, const struct removal *removal)
{
	bool outlive = test_random(2);
	struct users users;
	struct files files;

	files_open(&files, subject->name);
	if (removal->prepare)
		removal->prepare(subject, &files);
	users_start(&users, &files);
	sleep_us(test_random(LEAD_US));

	removal->remove(subject);
	subject_check_gone(subject);
	files_check_stale(&files);
	users_stop(&users);

	/* Removal ends a serial command where it stands. */
	if (subject_is_serial(subject))
		subject_excuse(subject);

	/* Half of the time the old files are still open beside the new device. */
	if (!outlive)
		files_close(&files);
	removal->restore(subject);
	files_close(&files);
}

static void run_rounds(const struct removal *removal)
{
	unsigned int subjects = 0, total = 0;
	struct subject *subject;

	for_each_subject(subject)
		subjects += !removal->needs_tty || !subject->bus;
	if (!subjects)
		FAIL("no device is chosen");

	for_each_subject(subject) {
		if (removal->needs_tty && subject->bus)
			continue;

		test_note("%s", subject->name);
		subject_prepare(subject);
		subject_add(subject);
		subject_wait_online(subject);
		for (unsigned int round = 0; round < rounds_each(subjects); round++, total++) {
			remove_in_use(subject, removal);
			check_round(subject, round);
		}
		subject_finish(subject);
	}

	CHECK_IN(users_calls(), total, INT64_MAX);
	test_note("%u rounds beside %lu calls", total, users_calls());
}

static void unbind(struct subject *subject)
{
	if (!subject->bus)
		subject->binding = device_binding(subject->name);
	device_unbind(&subject->binding);
}

static void bind_again(struct subject *subject)
{
	CHECK_EQ(device_try_bind(&subject->binding), 0);
}

TEST(unbind, "a device in use is unbound, and works when it is bound again")
{
	run_rounds(&(struct removal){ .remove = unbind, .restore = bind_again });
}

static void pull_out(struct subject *subject)
{
	sim("unplug %s", subject->name);
	CHECK(attach_hangs_up(&subject->attachment, 60000));
}

TEST(hangup, "a tty in use hangs up, and works when it is plugged in again")
{
	static const struct removal hanging_up = {
		.needs_tty = true, .remove = pull_out, .restore = subject_replug,
	};

	run_rounds(&hanging_up);
}

/* Of all the files, only /dev/<name> belongs to a driver's own module. */
static void release_module(struct subject *subject, struct files *files)
{
	struct open_file *file;

	for_each_file(file, files)
		if (file->type == FILE_NODE)
			CHECK_EQ(module_try_unload(subject->module), EWOULDBLOCK);
	files_close_type(files, FILE_NODE);
}

static void unload(struct subject *subject)
{
	drivers_unload();
}

/* A tty stays attached, and is bound as the driver returns. */
static void load_again(struct subject *subject)
{
	module_reload(subject->kind->driver);
	module_reload(subject->module);
	if (subject->bus)
		subject_add(subject);
}

TEST(unload, "a driver in use is unloaded, and works when it is loaded again")
{
	static const struct removal unloading = {
		.prepare = release_module, .remove = unload, .restore = load_again,
	};

	run_rounds(&unloading);
}

TEST(core, "each of the core's modules stays while it is in use, and unloads afterwards")
{
	struct subject *subject = subject_named("cl01-tty");
	struct files files;

	subject_prepare(subject);
	subject_add(subject);
	subject_wait_online(subject);
	files_open(&files, subject->name);
	release_module(subject, &files);
	drivers_unload();

	CHECK_EQ(module_try_unload("keypanel_link"), EWOULDBLOCK);
	detach(&subject->attachment);
	CHECK_EQ(module_try_unload("keypanel_link"), 0);

	CHECK_EQ(module_try_unload("keypanel_fb"), EWOULDBLOCK);
	CHECK_EQ(files_close_type(&files, FILE_FB), 2);
	/* The mappings are left. */
	CHECK_EQ(module_try_unload("keypanel_fb"), EWOULDBLOCK);
	files_close(&files);
	CHECK_EQ(module_try_unload("keypanel_fb"), 0);
	CHECK_EQ(module_try_unload("keypanel"), 0);

	subject_prepare(subject);
	subject_add(subject);
	subject_check_works(subject);
	subject_finish(subject);
}

/* On the real clock nobody waits for an alarm: the kernel turns back once all is suspended. */
static void sleep_and_wake(void)
{
	if (!clock_is_real()) {
		system_suspend(PANEL_SUSPEND_S);
		return;
	}

	file_write("/sys/power/pm_test", "platform");
	file_write("/sys/power/state", "freeze");
}

#define DRIVERS		4
#define MOST_BUSES	4

/* The files stay open from one round to the next, and must go on working. */
static void suspend_rounds(struct subject *const *subjects)
{
	static struct files files[DRIVERS];
	struct users users[DRIVERS];

	for (int i = 0; i < DRIVERS; i++) {
		subject_wait_online(subjects[i]);
		files_open(&files[i], subjects[i]->name);
	}

	for (unsigned int round = 0; round < rounds_each(MOST_BUSES); round++) {
		for (int i = 0; i < DRIVERS; i++)
			users_start(&users[i], &files[i]);
		sleep_us(test_random(LEAD_US));
		sleep_and_wake();
		sleep_us(test_random(LEAD_US));

		for (int i = 0; i < DRIVERS; i++)
			users_stop(&users[i]);
		/* The driver hears of their last store into a mapping that much later. */
		sleep_ms(MMAP_MS);
		for (int i = 0; i < DRIVERS; i++)
			check_round(subjects[i], round);
	}

	for (int i = 0; i < DRIVERS; i++)
		files_close(&files[i]);
}

TEST(suspend, "a panel in use is suspended, and works when it wakes")
{
	static const char *const drivers[DRIVERS] = { "sd3624", "codisplay", "cds1", "nkk" };
	struct subject *subjects[DRIVERS];
	unsigned int rounds = 0;

	for (unsigned int turn = 0; turn < MOST_BUSES; turn += test_scale(3, 1)) {
		for (int i = 0; i < DRIVERS; i++) {
			subjects[i] = subject_of_driver(drivers[i], turn) ?:
				      subject_of_driver(drivers[i], turn % 2);
			subject_prepare(subjects[i]);
			subject_add(subjects[i]);
		}
		test_note("%s, %s, %s and %s", subjects[0]->name, subjects[1]->name,
			  subjects[2]->name, subjects[3]->name);

		suspend_rounds(subjects);
		rounds += rounds_each(MOST_BUSES);
		for (int i = 0; i < DRIVERS; i++)
			subject_finish(subjects[i]);
	}

	CHECK_IN(users_calls(), rounds, INT64_MAX);
	test_note("%u rounds beside %lu calls", rounds, users_calls());
}
