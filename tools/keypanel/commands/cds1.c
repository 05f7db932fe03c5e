// SPDX-License-Identifier: GPL-2.0
/* keypanel cds1 pack and lint */

#include "cds1/jobs.h"
#include "commands/request.h"

/* Plus an enum cds1_setting. */
#define SETTING_OPTION	0x100

static const struct option options[] = {
	OPTION("interface", SETTING_OPTION + CDS1_INTERFACE),
	OPTION("i2c-speed", SETTING_OPTION + CDS1_I2C_SPEED),
	OPTION("i2c-address", SETTING_OPTION + CDS1_I2C_ADDRESS),
	OPTION("irq-packet", SETTING_OPTION + CDS1_IRQ_PACKET),
	OPTION("fit", 'f'), OPTION("background", 'b'), OPTION("color", 'c'), OPTION("colour", 'c'),
	OPTION("names", 'N'), FLAG("replace", 'r'), FLAG("dry-run", 'n'), {}
};

static enum status parse(int argc, char **argv, struct cds1_order *order)
{
	static const char *const namings[] = { "rule", "example", NULL };
	int found, fit = FIT_CONTAIN, naming = CDS1_BY_RULE;
	enum status status = STATUS_OK;

	while (!status && (found = next_option(argc, argv, options)) != -1) {
		const char *choice = NULL;

		order->replace |= found == 'r';
		order->dry_run |= found == 'n';
		if (found == 'N')
			status = option_word("--names", namings, &naming);
		if (found == 'f')
			status = option_word("--fit", fit_names, &fit);
		if (found == 'b')
			status = content_colour(optarg, &order->background);
		if (found == 'c')
			status = content_colour(optarg, &order->ink);
		if (found >= SETTING_OPTION)
			choice = cds1_config_set(&order->config, found - SETTING_OPTION, optarg);
		if (choice)
			status = usage("--%s takes %s, not \"%s\"",
				       options[found - SETTING_OPTION].name, choice, optarg);
	}
	order->fit = fit;
	order->naming = naming;

	return status ?: need_arguments(argc, 2, 2);
}

static enum status run_pack(int argc, char **argv)
{
	struct cds1_order order = {};

	return parse(argc, argv, &order) ?: cds1_pack(argv[optind], argv[optind + 1], &order);
}

static enum status run_lint(int argc, char **argv)
{
	static const struct option none[] = { {} };

	next_option(argc, argv, none);

	return need_arguments(argc, 1, 1) ?: cds1_lint(argv[optind]);
}

const struct command cds1_pack_command = {
	.name = "cds1 pack",
	.arguments = "DIR OUT [OPTION...]",
	.summary = "make the files for a CDS1's USB drive",
	.help =
"Converts the pictures in DIR, writes them and Config.ini to the folder OUT, and\n"
"lists their numbers. A name that begins with a number keeps it.\n"
"\n"
"  DIR/*  DIR/backgrounds/*   backgrounds; at the top, one that moves is a video\n"
"  DIR/parts/*                parts, which keep their size and transparency\n"
"  DIR/menus/GROUP/*          a menu, in the order of the names\n"
"  DIR/videos/*               videos\n"
"  DIR/Config.ini             optional; the options below go before it\n"
"\n"
"  --interface BUS      i2c, spi, rs232 or usb\n"
"  --i2c-speed KHZ      100 or 400\n"
"  --i2c-address 0xNN   0x3F unless set\n"
"  --irq-packet on|off  for rs232 and usb\n"
"  --names rule|example background 1 is B0001 (the default), or B0100\n"
FIT_HELP
"  --background COLOUR  around backgrounds and videos, and assumed behind the rest\n"
"  --color COLOUR       of icons that have one colour\n"
"  --replace            remove OUT's other pictures and videos, and change Config.ini\n"
"  --dry-run            write nothing\n"
"\n"
"Example:\n"
"  keypanel cds1 pack pictures /media/CDS1 --interface i2c --replace\n",
	.run = run_pack,
};

const struct command cds1_lint_command = {
	.name = "cds1 lint",
	.arguments = "DIR",
	.summary = "say what a CDS1 would ignore on its drive, and why",
	.help =
"Checks names, formats, sizes, frame times, menus and Config.ini against the manual.\n"
"The exit status is 1 if a picture would be ignored, and 0 with warnings alone.\n"
"\n"
"Example:\n"
"  keypanel cds1 lint /media/CDS1\n",
	.run = run_lint,
};
