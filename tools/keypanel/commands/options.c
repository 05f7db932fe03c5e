// SPDX-License-Identifier: GPL-2.0
/* A command's options and arguments. */

#include <stdlib.h>
#include <string.h>

#include "commands/command.h"

int next_option(int argc, char **argv, const struct option *options)
{
	int found;

	opterr = 0;
	found = getopt_long(argc, argv, ":", options, NULL);
	if (found == ':')
		exit(usage("%s needs a value", argv[optind - 1]));
	if (found == '?' && optopt && strncmp(argv[optind - 1], "--", 2) != 0)
		exit(usage("no option -%c; put -- before arguments that begin with a dash",
			   optopt));
	if (found == '?')
		exit(usage("no option %s", argv[optind - 1]));

	return found;
}

enum status need_arguments(int argc, int min, int max)
{
	int given = argc - optind;

	if (given >= min && given <= max)
		return STATUS_OK;

	return usage("too %s arguments for %s %s", given < min ? "few" : "many",
		     current_command->name, current_command->arguments);
}

enum status option_number(const char *option, long min, long max, long *number)
{
	if (parse_number(optarg, min, max, number))
		return STATUS_OK;

	return usage("%s takes a number from %ld to %ld, not \"%s\"", option, min, max, optarg);
}

enum status option_word(const char *option, const char *const *words, int *index)
{
	char list[256] = "";
	size_t used = 0;

	*index = parse_word(optarg, words);
	if (*index >= 0)
		return STATUS_OK;

	for (int i = 0; words[i] && used < sizeof(list); i++)
		used += snprintf(list + used, sizeof(list) - used, "%s%s",
				 !i ? "" : words[i + 1] ? ", " : " or ", words[i]);

	return usage("%s takes %s, not \"%s\"", option, list, optarg);
}
