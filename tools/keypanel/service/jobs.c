// SPDX-License-Identifier: GPL-2.0
/*
 * Shell commands. Those of one control start in turn: the press and the release
 * of a quick tap come together, and "motor off" must not overtake "motor on".
 */

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "service/jobs.h"

struct job {
	struct jobs *jobs;
	char *control;
	char *place;
	char *command;
	char *folder;
	char **environment;
	unsigned int watch;	/* 0 until it runs */
	uint64_t started;
};

struct jobs {
	GPtrArray *list;	/* oldest first */
};

char **shell_environment(const struct config *config, const struct machine *machine)
{
	GPtrArray *list = g_ptr_array_new();

	for (char **entry = environ; *entry; entry++)
		if (!g_str_has_prefix(*entry, "VALUE_") && !g_str_has_prefix(*entry, "WATCHDOG_") &&
		    !g_str_has_prefix(*entry, "NOTIFY_SOCKET="))
			g_ptr_array_add(list, g_strdup(*entry));
	for_each(struct value, value, config->values)
		if (machine_text(machine, value))
			g_ptr_array_add(list, g_strconcat(value->variable, "=",
							  machine_text(machine, value), NULL));
	g_ptr_array_add(list, NULL);

	return (char **)g_ptr_array_free(list, FALSE);
}

enum status shell_start(const char *command, const char *folder, char **environment, int output,
			GPid *pid)
{
	const char *const arguments[] = { "sh", "-c", "--", command, NULL };
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t signals;
	int error;

	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	if (output >= 0)
		posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
	/* libmosquitto's sockets would stay open in it. */
	posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
	posix_spawn_file_actions_addchdir_np(&files, folder);

	posix_spawnattr_init(&attributes);
	sigfillset(&signals);
	posix_spawnattr_setsigdefault(&attributes, &signals);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);

	error = posix_spawn(pid, "/bin/sh", &files, &attributes, (char **)arguments, environment);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&files);

	return error ? fail(STATUS_FAILED, "cannot start the command in %s: %s", folder,
			    strerror(error)) : STATUS_OK;
}

enum status shell_result(int wait_status)
{
	if (WIFSIGNALED(wait_status))
		return fail(STATUS_FAILED, "the command ended by signal %d", WTERMSIG(wait_status));
	if (wait_status)
		return fail(STATUS_FAILED, "the command ended with status %d",
			    WEXITSTATUS(wait_status));

	return STATUS_OK;
}

static void free_job(void *data)
{
	struct job *job = data;

	g_clear_handle_id(&job->watch, g_source_remove);
	g_free(job->control);
	g_free(job->place);
	g_free(job->command);
	g_free(job->folder);
	g_strfreev(job->environment);
	g_free(job);
}

struct jobs *jobs_new(void)
{
	struct jobs *jobs = g_new(struct jobs, 1);

	jobs->list = g_ptr_array_new_with_free_func(free_job);

	return jobs;
}

void jobs_free(struct jobs *jobs)
{
	g_ptr_array_unref(jobs->list);
	g_free(jobs);
}

enum status jobs_add(struct jobs *jobs, const struct config *config, const struct machine *machine,
		     const struct touch *touch, const struct action *action)
{
	/* A release has room of its own, since it may have to stop what the press began. */
	unsigned int most = touch->gesture == ON_RELEASE ? 2 * MAX_JOBS : MAX_JOBS;
	char **environment;
	struct job *job;

	if (jobs->list->len >= most)
		return fail(STATUS_FAILED, "not run: %u commands have not ended yet",
			    jobs->list->len);

	environment = shell_environment(config, machine);
	if (touch->gesture == ON_TURN)
		environment = g_environ_setenv(environment, "KEYPANEL_STEP",
					       touch->step < 0 ? "-1" : "1", TRUE);
	job = g_new(struct job, 1);
	*job = (struct job) {
		.jobs = jobs,
		.control = g_strdup(touch->control),
		.place = g_strdup_printf("%s:%u", config->path, action->line),
		.command = g_strdup(action->command),
		.folder = g_strdup(config->folder),
		.environment = environment,
	};
	g_ptr_array_add(jobs->list, job);

	return STATUS_OK;
}

static void job_ended(GPid pid, int wait_status, void *data)
{
	struct job *job = data;

	message_context(job->place);
	shell_result(wait_status);
	message_context(NULL);
	job->watch = 0;
	g_ptr_array_remove(job->jobs->list, job);
}

static bool start_job(struct job *job, uint64_t now)
{
	enum status status;
	GPid pid;

	message_context(job->place);
	status = shell_start(job->command, job->folder, job->environment, -1, &pid);
	message_context(NULL);
	g_strfreev(g_steal_pointer(&job->environment));
	job->started = now;
	if (!status)
		job->watch = g_child_watch_add(pid, job_ended, job);

	return !status;
}

static uint64_t turn_of(const struct jobs *jobs, unsigned int index)
{
	const struct job *job = jobs->list->pdata[index];

	while (index--) {
		const struct job *before = jobs->list->pdata[index];

		if (!strcmp(before->control, job->control))
			return before->watch ? before->started + JOB_LEAD_MS : NEVER;
	}

	return 0;
}

uint64_t jobs_start(struct jobs *jobs, uint64_t now)
{
	uint64_t next = NEVER;

	for (unsigned int i = 0; i < jobs->list->len; i++) {
		struct job *job = jobs->list->pdata[i];
		uint64_t turn = job->watch ? NEVER : turn_of(jobs, i);

		if (turn > now)
			next = MIN(next, turn);
		else if (!start_job(job, now))
			g_ptr_array_remove_index(jobs->list, i--);
	}

	return next;
}

bool jobs_busy(const struct jobs *jobs, uint64_t since)
{
	for_each(struct job, job, jobs->list)
		if (!job->watch || job->started >= since)
			return true;

	return false;
}
