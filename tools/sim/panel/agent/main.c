// SPDX-License-Identifier: GPL-2.0
/* panel-agent PORT: the guest's end of the live panel. $CONFIG may name a file to run. */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "../lines.h"
#include "agent.h"

#define MAX_REQUEST	4096

static void obey(const char *line)
{
	if (!strcmp(line, RELOAD))
		programs_reload();
	else
		mirror_request(line);
}

int main(int argc, char **argv)
{
	const char *config = getenv("CONFIG");

	if (argc != 2)
		errx(2, "usage: panel-agent PORT");

	lines_follow(link_open(argv[1]), MAX_REQUEST, obey);
	mirror_start();
	programs_start(config && *config ? config : NULL);

	for (;;)
		g_main_context_iteration(NULL, TRUE);
}
