// SPDX-License-Identifier: GPL-2.0
/* keypanel: finds the command, and prints help. */

#include <errno.h>
#include <string.h>

#include "base/version.h"
#include "commands/command.h"

/* In the order of the help. */
static const struct command *const commands[] = {
	&list_command,
	&monitor_command,
	&show_command,
	&text_command,
	&color_command,
	&screenshot_command,
	&run_command,
	&set_command,
	&get_command,
	&convert_command,
	&attach_command,
	&doctor_command,
	&check_command,
	&nkk_program_command,
	&nkk_plan_command,
	&nkk_load_command,
	&nkk_backup_command,
	&nkk_restore_command,
	&nkk_erase_command,
	&nkk_set_kit_command,
	&cds1_pack_command,
	&cds1_lint_command,
};

static const char examples[] =
"Examples:\n"
"  keypanel list\n"
"  keypanel show sd3624-0 logo.png\n"
"  keypanel text codisplay-0 21.5\n"
"  keypanel color sd3624-0 orange\n"
"  keypanel nkk program nkk-0 panel.ini\n"
"  keypanel cds1 pack pictures /media/CDS1\n"
"\n"
"Exit status: 0 done, 1 failed or found a fault, 2 bad usage, 3 device missing or\n"
"offline, 4 not permitted, 5 bad file or text, 6 the device cannot do that.\n"
"\n"
"\"keypanel COMMAND --help\" and \"man keypanel\" give the details.\n";

/* The rest of a command's name if its first word is @word, or NULL. */
static const char *after_word(const struct command *command, const char *word)
{
	size_t length = strcspn(command->name, " ");

	if (strlen(word) != length || strncmp(command->name, word, length) != 0)
		return NULL;

	return command->name + length + (command->name[length] == ' ');
}

/* With @group, only the commands that begin with that word. */
static void print_commands(FILE *to, const char *group)
{
	fputs("Usage: keypanel COMMAND [ARGUMENT...]\n\n", to);
	for (size_t i = 0; i < COUNT(commands); i++)
		if (!group || after_word(commands[i], group))
			fprintf(to, "  %-14s%s\n", commands[i]->name, commands[i]->summary);
	if (!group)
		fprintf(to, "\n%s", examples);
}

static bool asks_for_help(int argc, char **argv)
{
	for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
		if (!strcmp(argv[i], "--help") || !strcmp(argv[i], "-h"))
			return true;

	return false;
}

static enum status run(const struct command *command, int argc, char **argv, bool help)
{
	current_command = command;
	if (!help)
		return command->run(argc, argv);

	printf("Usage: keypanel %s %s\n\n%s", command->name, command->arguments, command->help);

	return STATUS_OK;
}

static enum status dispatch(int argc, char **argv, bool help)
{
	const char *group = NULL;

	for (size_t i = 0; argc > 1 && i < COUNT(commands); i++) {
		const char *rest = after_word(commands[i], argv[1]);

		if (!rest)
			continue;
		if (!*rest)
			return run(commands[i], argc - 1, argv + 1, help);
		if (argc > 2 && !strcmp(rest, argv[2]))
			return run(commands[i], argc - 2, argv + 2, help);
		group = argv[1];
	}

	if (argc > 1 && !group && !(help && argv[1][0] == '-'))
		return fail(STATUS_USAGE, "no command \"%s\"; see \"keypanel --help\"", argv[1]);
	if (argc > 2 && !help)
		note("no command \"%s %s\"", argv[1], argv[2]);

	print_commands(help ? stdout : stderr, group);

	return help ? STATUS_OK : STATUS_USAGE;
}

int main(int argc, char **argv)
{
	enum status status = STATUS_OK;

	use_terminal();

	if (argc > 1 && !strcmp(argv[1], "--version"))
		puts("keypanel " VERSION);
	else if (argc > 1 && !strcmp(argv[1], "help"))
		status = dispatch(argc - 1, argv + 1, true);
	else
		status = dispatch(argc, argv, asks_for_help(argc, argv));

	if ((fflush(stdout) || ferror(stdout)) && !status)
		status = fail(STATUS_FAILED, "cannot write the output: %s", strerror(errno));

	return status;
}
