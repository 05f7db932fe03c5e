// SPDX-License-Identifier: GPL-2.0
/* The agent's messages to the page. */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>

#include "agent.h"

#define LOG_LINES	200

static FILE *host;

int link_open(const char *path)
{
	int fd = open(path, O_RDWR | O_CLOEXEC);

	host = fd < 0 ? NULL : fdopen(fd, "w");
	if (!host)
		err(1, "%s", path);
	return fd;
}

cJSON *message_new(const char *kind)
{
	cJSON *message = cJSON_CreateObject();

	cJSON_AddStringToObject(message, "kind", kind);
	return message;
}

cJSON *text_new(const char *text)
{
	g_autofree char *valid = g_utf8_make_valid(text, -1);

	return cJSON_CreateString(valid);
}

void message_send(cJSON *message, unsigned int number)
{
	const char *kind = cJSON_GetStringValue(cJSON_GetObjectItem(message, "kind"));
	char *json;

	cJSON_AddNumberToObject(message, "number", number);
	json = cJSON_PrintUnformatted(message);
	if (!json || fprintf(host, "%s %u\t%s\n", kind, number, json) < 0 || fflush(host))
		err(1, "cannot reach the host");
	cJSON_free(json);
	cJSON_Delete(message);
}

void log_send(const char *source, const char *text)
{
	cJSON *message = message_new("log");
	static unsigned int count;

	cJSON_AddNumberToObject(message, "ms", (double)g_get_monotonic_time() / 1000);
	cJSON_AddStringToObject(message, "source", source);
	cJSON_AddItemToObject(message, "text", text_new(text));
	message_send(message, count++ % LOG_LINES);
}
