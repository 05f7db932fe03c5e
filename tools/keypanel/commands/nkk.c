// SPDX-License-Identifier: GPL-2.0
/* keypanel nkk program, plan, load, backup, restore, erase and set-kit */

#include <stdlib.h>
#include <string.h>

#include "commands/request.h"
#include "nkk/jobs.h"

static const struct option yes_option[] = { FLAG("yes", 'y'), {} };

static void take_flag(struct nkk_options *chosen, int found)
{
	chosen->yes |= found == 'y';
	chosen->dry_run |= found == 'n';
	chosen->verify |= found == 'v';
	chosen->erase |= found == 'e';
}

/* Takes @options, and @count arguments. */
static enum status parse(int argc, char **argv, const struct option *options, int count,
			 struct nkk_options *chosen)
{
	int found;

	*chosen = (struct nkk_options){};
	while ((found = next_option(argc, argv, options)) != -1)
		take_flag(chosen, found);

	return need_arguments(argc, count, count);
}

static enum status run_program(int argc, char **argv)
{
	static const struct option known[] = {
		FLAG("dry-run", 'n'), FLAG("verify", 'v'), FLAG("erase", 'e'), FLAG("yes", 'y'), {}
	};
	struct nkk_options options;

	return parse(argc, argv, known, 2, &options) ?:
	       nkk_program(argv[optind], argv[optind + 1], &options);
}

static enum status run_plan(int argc, char **argv)
{
	static const struct option none[] = { {} };
	struct nkk_options options;
	enum status status;
	int kind;

	status = parse(argc, argv, none, 2, &options);
	if (status)
		return status;

	optarg = argv[optind];

	return option_word("KIND", nkk_kind_names, &kind) ?: nkk_tell_plan(kind, argv[optind + 1]);
}

static enum status run_load(int argc, char **argv)
{
	static const struct option known[] = {
		FLAG("dry-run", 'n'), FLAG("verify", 'v'), FLAG("erase", 'e'), FLAG("yes", 'y'),
		OPTION("first", '1'), OPTION("key", 'k'), OPTION("fit", 'f'),
		OPTION("background", 'b'), OPTION("color", 'c'), OPTION("colour", 'c'), {}
	};
	struct request request = { .place = { .key = ALL_KEYS, .slot = 1 } };
	struct nkk_options options = {};
	enum status status = STATUS_OK;
	int found;

	while (!status && (found = next_option(argc, argv, known)) != -1) {
		take_flag(&options, found);
		if (found == '1')
			status = option_number("--first", 1, UINT16_MAX, &request.place.slot);
		else
			status = request_option(&request, found);
	}

	return status ?: need_arguments(argc, 2, 2) ?:
	       nkk_load(argv[optind], argv[optind + 1], &request.place, &request.content, &options);
}

/* "3,10-20" */
static enum status list_slots(struct nkk_extras *extras, const char *text)
{
	char *copy = xprintf("%s", text), *rest = copy;
	bool good = true;

	while (rest && good) {
		char *to = strsep(&rest, ","), *from = strsep(&to, "-");
		long first, last;

		good = parse_number(from, 1, UINT16_MAX, &first) &&
		       parse_number(to ?: from, first, UINT16_MAX, &last);
		while (good && first <= last)
			extras->listed[first++] = true;
	}
	free(copy);

	return good ? STATUS_OK : usage("--slots takes slots such as 3,10-20, not \"%s\"", text);
}

static enum status run_backup(int argc, char **argv)
{
	static const struct option known[] = { FLAG("all", 'a'), OPTION("slots", 's'), {} };
	static struct nkk_extras extras;
	enum status status = STATUS_OK;
	int found;

	while (!status && (found = next_option(argc, argv, known)) != -1) {
		extras.all |= found == 'a';
		if (found == 's')
			status = list_slots(&extras, optarg);
	}

	return status ?: need_arguments(argc, 2, 2) ?:
	       nkk_backup(argv[optind], argv[optind + 1], &extras);
}

static enum status run_restore(int argc, char **argv)
{
	static const struct option known[] = {
		FLAG("dry-run", 'n'), FLAG("verify", 'v'), FLAG("yes", 'y'), {}
	};
	struct nkk_options options;

	return parse(argc, argv, known, 2, &options) ?:
	       nkk_restore(argv[optind], argv[optind + 1], &options);
}

static enum status run_erase(int argc, char **argv)
{
	struct nkk_options options;

	return parse(argc, argv, yes_option, 1, &options) ?:
	       nkk_erase_kit(argv[optind], options.yes);
}

static enum status run_set_kit(int argc, char **argv)
{
	struct nkk_options options;
	enum status status;
	int code;

	status = parse(argc, argv, yes_option, 2, &options);
	if (status)
		return status;

	code = parse_word(argv[optind + 1], nkk_kind_names);
	if (code < 0 || !nkk_is_kit(code))
		return usage("KIT is ff, fs, ds or rocker, not \"%s\"", argv[optind + 1]);

	return nkk_set_kit(argv[optind], code, options.yes);
}

const struct command nkk_program_command = {
	.name = "nkk program",
	.arguments = "NAME FILE [OPTION...]",
	.summary = "store the pages of an INI file in an NKK controller, and play them",
	.help =
"Checks the file and its pictures, prints the slots of each page, and only then\n"
"writes. If those slots are in use, it asks before it erases or overwrites them.\n"
"\n"
"  --dry-run  only check, and print the time that it will take\n"
"  --verify   read everything back\n"
"  --erase    erase a kit without looking whether it needs that\n"
"  --yes      do not ask\n"
"\n"
"The file has [panel], with start1, start2, brightness, beep and report_addresses,\n"
"and a section for each page, with picture, text, color, background, fit, frame_ms,\n"
"press, press_other, end, end_other and switch; for the rocker also press_top,\n"
"press_middle and press_bottom.\n"
"\n"
"Example:\n"
"  [off]\n"
"  text = Pump\\noff\n"
"  press = on\n"
"  [on]\n"
"  picture = running.gif\n"
"  press = off\n"
"\n"
"  keypanel nkk program nkk-0 panel.ini --verify\n",
	.run = run_program,
};

const struct command nkk_plan_command = {
	.name = "nkk plan",
	.arguments = "KIND FILE",
	.summary = "check such a file with no device present",
	.help =
"Prints the slots of each page, and the time to write them. KIND is ff, fs, ds,\n"
"rocker, cl01-switch or cl01-display.\n"
"\n"
"Example:\n"
"  keypanel nkk plan fs panel.ini\n",
	.run = run_plan,
};

const struct command nkk_load_command = {
	.name = "nkk load",
	.arguments = "NAME DIR [OPTION...]",
	.summary = "store a folder of pictures in consecutive slots",
	.help =
"Converts the pictures in DIR, in the order of their names, prints the slot of each,\n"
"and only then writes. If those slots are in use, it asks before it erases the whole\n"
"kit, or overwrites them on a CL01.\n"
"\n"
"  --first N            the slot of the first picture, in place of 1\n"
"  --key N              only in the size of switch 1 or 2, where they differ\n"
FIT_HELP BACKGROUND_HELP
"  --color COLOUR       of icons that have one colour\n"
"  --dry-run            only check, and print the time that it will take\n"
"  --verify             read everything back\n"
"  --erase              erase a kit without looking whether it needs that\n"
"  --yes                do not ask\n"
"\n"
"Example:\n"
"  keypanel nkk load nkk-0 pictures --first 20 --verify\n",
	.run = run_load,
};

const struct command nkk_backup_command = {
	.name = "nkk backup",
	.arguments = "NAME FILE [OPTION...]",
	.summary = "save what an NKK controller holds",
	.help =
"Saves the set-up, the attribute blocks, the pictures of their loops, and any other\n"
"picture that the driver knows of. FILE is replaced whole or not at all; if it held\n"
"something else, that is kept as FILE.~1~, or under the next free number.\n"
"\n"
"  --slots LIST  also these slots, such as 3,10-20\n"
"  --all         every slot: over 3 hours on a kit, and 19 on a CL01\n"
"\n"
"Example:\n"
"  keypanel nkk backup nkk-0 factory.nkk\n",
	.run = run_backup,
};

const struct command nkk_restore_command = {
	.name = "nkk restore",
	.arguments = "NAME FILE [OPTION...]",
	.summary = "put a backup back",
	.help =
"Checks the whole backup, and that it is from this kind of controller. Then it asks,\n"
"erases a kit, and writes. A CL01 keeps the slots that the backup lacks.\n"
"\n"
"  --dry-run  only check, and print the time that it will take\n"
"  --verify   read everything back\n"
"  --yes      do not ask\n"
"\n"
"Example:\n"
"  keypanel nkk restore nkk-0 factory.nkk --verify\n",
	.run = run_restore,
};

const struct command nkk_erase_command = {
	.name = "nkk erase",
	.arguments = "NAME [--yes]",
	.summary = "erase everything stored in an NKK kit",
	.help =
"Takes two minutes, and cannot be undone: \"keypanel nkk backup\" first.\n"
"\n"
"  --yes  do not ask\n"
"\n"
"Example:\n"
"  keypanel nkk erase nkk-0\n",
	.run = run_erase,
};

const struct command nkk_set_kit_command = {
	.name = "nkk set-kit",
	.arguments = "NAME ff|fs|ds|rocker [--yes]",
	.summary = "tell an NKK kit which OLEDs it has",
	.help =
"Only for a kit whose OLEDs were changed. A wrong code can destroy them. Needs root.\n"
"The letters are those of switch 1 and 2: frameless, standard or display.\n"
"\n"
"  --yes  do not ask\n"
"\n"
"Example:\n"
"  sudo keypanel nkk set-kit nkk-0 fs\n",
	.run = run_set_kit,
};
