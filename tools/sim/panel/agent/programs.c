// SPDX-License-Identifier: GPL-2.0
/* Runs "keypanel monitor" and "keypanel run", and shows the page what they say. */

#include <err.h>
#include <glib-unix.h>
#include <stdio.h>
#include <string.h>

#include "../lines.h"
#include "agent.h"

#define MAX_LINE	2000
#define MAX_FAULTS	50
#define PREFIX		"keypanel: "

static struct {
	char *folder;
	char *name;
	cJSON *faults;
	GPid pid;		/* or 0 */
	bool saved_since;	/* it started, and it has not said that it read that */
} service;

static GPid spawn(const char *folder, const char *const *argv, void (*handler)(const char *line))
{
	GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD;
	GError *error = NULL;
	int output[2];
	GPid pid;

	if (!g_unix_open_pipe(output, FD_CLOEXEC, &error) ||
	    !g_spawn_async_with_fds(folder, (char **)argv, NULL, flags, NULL, NULL, &pid, -1,
				    output[1], output[1], &error))
		errx(1, "%s", error->message);

	close(output[1]);
	lines_follow(output[0], MAX_LINE, handler);
	return pid;
}

/* A line starts with the guest's time of day, which means nothing to the page. */
static void monitor_said(const char *line)
{
	const char *event = strchr(line, ' ');

	if (event && g_ascii_isdigit(*line))
		log_send("monitor", event + 1);
}

static void send_config(void)
{
	cJSON *message = message_new("config");

	cJSON_AddItemToObject(message, "name", text_new(service.name + strlen("./")));
	cJSON_AddBoolToObject(message, "running", service.pid);
	cJSON_AddItemReferenceToObject(message, "faults", service.faults);
	message_send(message, 0);
}

static void service_said(const char *line)
{
	const char *text = g_str_has_prefix(line, PREFIX) ? line + strlen(PREFIX) : line;
	bool of_file = g_str_has_prefix(text, service.name);
	const char *rest = of_file ? text + strlen(service.name) : "";

	/* The monitor has said so. */
	if (g_regex_match_simple("^\\S+ is (online|offline|removed)", text, G_REGEX_RAW, 0))
		return;

	if (of_file)
		text += strlen("./");
	log_send("run", text);
	if (g_str_has_prefix(rest, " is "))
		service.saved_since = false;
	if (*rest != ':' || cJSON_GetArraySize(service.faults) == MAX_FAULTS)
		return;

	puts(text);
	fflush(stdout);
	cJSON_AddItemToArray(service.faults, text_new(text));
	send_config();
}

static void service_ended(GPid pid, int status, void *none)
{
	service.pid = 0;
	send_config();
	if (service.saved_since)
		programs_reload();
}

void programs_reload(void)
{
	const char *const argv[] = { "keypanel", "run", "--verbose", service.name, NULL };

	if (!service.name)
		return;

	cJSON_Delete(service.faults);
	service.faults = cJSON_CreateArray();
	service.saved_since = service.pid;
	if (service.pid) {
		kill(service.pid, SIGHUP);
	} else {
		service.pid = spawn(service.folder, argv, service_said);
		g_child_watch_add(service.pid, service_ended, NULL);
	}
	send_config();
}

void programs_start(const char *config)
{
	spawn(NULL, (const char *const[]){ "keypanel", "monitor", NULL }, monitor_said);
	if (!config)
		return;

	/* So that a name such as "-" is a file's. */
	service.name = g_strconcat(".", strrchr(config, '/'), NULL);
	service.folder = g_path_get_dirname(config);
	programs_reload();
}
