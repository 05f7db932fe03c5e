/* SPDX-License-Identifier: GPL-2.0 */
/* The commands, and what they share: options, and the terminal. */
#ifndef KEYPANEL_COMMANDS_COMMAND_H
#define KEYPANEL_COMMANDS_COMMAND_H

#include <getopt.h>

#include "base/user.h"

struct command {
	const char *name;	/* one word, or two: "cds1 pack" */
	const char *arguments;
	const char *summary;
	const char *help;	/* options and examples */
	/* argv[0] is the last word of the command's name. */
	enum status (*run)(int argc, char **argv);
};

extern const struct command attach_command;
extern const struct command cds1_lint_command;
extern const struct command cds1_pack_command;
extern const struct command color_command;
extern const struct command convert_command;
extern const struct command check_command;
extern const struct command doctor_command;
extern const struct command get_command;
extern const struct command list_command;
extern const struct command monitor_command;
extern const struct command nkk_backup_command;
extern const struct command nkk_erase_command;
extern const struct command nkk_load_command;
extern const struct command nkk_plan_command;
extern const struct command nkk_program_command;
extern const struct command nkk_restore_command;
extern const struct command nkk_set_kit_command;
extern const struct command run_command;
extern const struct command screenshot_command;
extern const struct command set_command;
extern const struct command show_command;
extern const struct command text_command;

/* options.c */

#define OPTION(name, letter)	{ name, required_argument, NULL, letter }
#define FLAG(name, letter)	{ name, no_argument, NULL, letter }

/* getopt_long(): returns an option's val, or -1 at the end. A bad option ends the program. */
int next_option(int argc, char **argv, const struct option *options);
/* After the options: fails unless @min to @max arguments are left, from argv[optind] on. */
enum status need_arguments(int argc, int min, int max);
/* parse_number() and parse_word() for optarg, with a message that names @option. */
enum status option_number(const char *option, long min, long max, long *number);
enum status option_word(const char *option, const char *const *words, int *index);

/* terminal.c */

/* The command that runs, for messages. */
extern const struct command *current_command;

/* Makes the standard streams the front. */
void use_terminal(void);
bool signal_is_ignored(int number);

/* progress.c: a line with the time left, shown only if stderr is a terminal. */

void progress_line_begin(const char *what, uint64_t total, uint64_t expected_ms);
void progress_line_advance(uint64_t amount);
/* Wipes the line, before other output. It comes back by itself. */
void progress_line_clear(void);

#endif
