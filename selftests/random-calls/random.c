// SPDX-License-Identifier: GPL-2.0
/* Random ioctls and writes on every file of every device, with and without privilege. */

#include "../all-devices/works.h"
#include "random.h"

/* A trigger brings attributes of its own, which the next look finds. */
#define CALLS_A_LOOK	test_scale(60, 250)

static bool make_call(const struct files *files, bool privileged)
{
	const struct open_file *nodes = &files->file[files->attributes];
	unsigned int node_count = files->count - files->attributes;

	if (node_count && test_random(2))
		return random_node_call(&nodes[test_random(node_count)], privileged);
	return random_attribute_call(&files->file[test_random(files->attributes)]);
}

static void make_calls(const struct subject *subject, bool privileged)
{
	unsigned int looks = test_scale(1, 4), calls = looks * CALLS_A_LOOK, good = 0;
	struct files files;

	while (looks--) {
		files_open(&files, subject->name);
		for (unsigned int i = 0; i < CALLS_A_LOOK; i++) {
			good += make_call(&files, privileged);

			/* The worker must get its turn, and a reset must end. */
			if (!test_random(8))
				sleep_ms(test_random(20));
			if (!test_random(16) && !privileged)
				subject_wait_online(subject);
		}
		files_close(&files);
	}

	test_note("%s: %u calls, of which %u succeeded", subject->name, calls, good);
	CHECK_IN(good, calls / 10, calls - calls / 10);
}

static void call_as_user(void *subject)
{
	drop_privileges(true);
	make_calls(subject, false);
}

static void check_nothing_dangerous(const struct subject *subject)
{
	subject_check_content(subject);
	if (subject->kind == &kit_kind)
		CHECK_EQ(sim_number(subject->name, "kit_writes"), 0);
	if (subject->kind == &cds1_kind)
		CHECK_EQ(sim_number(subject->name, "config_mode"), 0);
}

SETUP(random)
{
	check_leaks_would_show();
}

TEST(random, "a user who may open every file does no harm with random calls")
{
	struct subject *subject;

	for_each_subject(subject) {
		subject_prepare(subject);
		subject_add(subject);
		subject_wait_online(subject);

		child_join(child_start(call_as_user, subject));
		check_nothing_dangerous(subject);
		subject_check_works(subject);
		subject_finish(subject);
	}
}

TEST(random, "root's random calls leave the driver sound")
{
	struct subject *subject;

	for_each_subject(subject) {
		subject_prepare(subject);
		subject_add(subject);
		subject_wait_online(subject);
		make_calls(subject, true);

		/* Root may well have ruined the device, so it gets a new one. */
		subject_remove(subject);
		subject_check_gone(subject);
		subject_excuse(subject);
		sim("excuse %s harm", subject->name);
		subject_prepare(subject);
		subject_add(subject);
		subject_check_works(subject);
		subject_finish(subject);
	}
}
