// SPDX-License-Identifier: GPL-2.0
/* All that a page can make the guest do. Nothing of it passes through a shell. */

#include <string.h>
#include <unistd.h>

#include "server.h"

#define KEYS	"|1|2|top|middle|bottom"
/* A finger's pace. The driver would take a quicker start for a finger that lands elsewhere. */
#define STEP_MS	"4"

static const struct {
	const char *name;
	const char *argument;	/* a pattern for all of it; spaces part its words */
	const char *sim_verb;
	const char *last_word;
} verbs[] = {
	{ "press", KEYS, "press", NULL },
	{ "release", KEYS, "release", NULL },
	{ "stroke", "(top|right|bottom|left|centre) (short|long)", "stroke", NULL },
	{ "touch", "[0-9]{1,3}", "touch", NULL },
	{ "turn", "-?[0-9]{1,4}", "turn", STEP_MS },
	{ "power", "on|off", "power", NULL },
	{ "pull", "", "fault", "cut=0" },
	{ "plug", "", "fault", "off" },
};

static int to_agent = -1;

void verbs_start(int agent)
{
	to_agent = agent;
}

/* A pipe takes a line of this size whole, or not at all. */
unsigned int verbs_send(const char *line)
{
	g_autofree char *data = g_strconcat(line, "\n", NULL);

	return write(to_agent, data, strlen(data)) < 0 ? MHD_HTTP_SERVICE_UNAVAILABLE :
							 MHD_HTTP_NO_CONTENT;
}

static bool matches(const char *pattern, const char *text)
{
	g_autofree char *whole = g_strconcat("\\A(", pattern, ")\\z", NULL);

	return g_regex_match_simple(whole, text, G_REGEX_RAW, 0);
}

unsigned int verbs_do(const char *verb, const char *device, const char *argument)
{
	g_autoptr(GString) line = g_string_new(NULL);
	g_autofree char *words = g_strdup(argument);
	size_t i = 0;

	while (i < G_N_ELEMENTS(verbs) && strcmp(verbs[i].name, verb) != 0)
		i++;
	if (i == G_N_ELEMENTS(verbs))
		return MHD_HTTP_NOT_FOUND;
	if (!matches("[^\\x00-\\x1f]{1,255}", device) || !matches(verbs[i].argument, argument))
		return MHD_HTTP_BAD_REQUEST;

	g_string_printf(line, "%s\t%s", verbs[i].sim_verb, device);
	if (*words)
		g_string_append_printf(line, "\t%s", g_strdelimit(words, " ", '\t'));
	if (verbs[i].last_word)
		g_string_append_printf(line, "\t%s", verbs[i].last_word);
	return verbs_send(line->str);
}
