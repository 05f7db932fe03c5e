/* SPDX-License-Identifier: GPL-2.0 */
/* Shell commands, which nothing waits for. */
#ifndef KEYPANEL_SERVICE_JOBS_H
#define KEYPANEL_SERVICE_JOBS_H

#include "service/machine.h"

#define MAX_JOBS	32
/* How long a control's command may keep its next one waiting. */
#define JOB_LEAD_MS	250

/* Ours, with each value that is known; g_strfreev() it. */
char **shell_environment(const struct config *config, const struct machine *machine);
/* Starts sh in a process group of its own. With an @output of -1, it shares ours. */
enum status shell_start(const char *command, const char *folder, char **environment, int output,
			GPid *pid);
/* Fails unless @wait_status is that of success. */
enum status shell_result(int wait_status);

/* The commands of "run" actions. */
struct jobs;

struct jobs *jobs_new(void);
/* The command gets the values as they are now, but starts only in jobs_start(). */
enum status jobs_add(struct jobs *jobs, const struct config *config, const struct machine *machine,
		     const struct touch *touch, const struct action *action);
/* Starts those whose turn it is. Returns when to call it again, if none ends before. */
uint64_t jobs_start(struct jobs *jobs, uint64_t now);
/* Whether one waits for its turn, or runs and was started after @since. */
bool jobs_busy(const struct jobs *jobs, uint64_t since);
/* Those that run are left running. */
void jobs_free(struct jobs *jobs);

#endif
