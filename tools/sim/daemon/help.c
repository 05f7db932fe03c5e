// SPDX-License-Identifier: GPL-2.0
/* "sim help". */

#include "simd.h"

static void print_commands(const struct sim_command *command, const char *name, FILE *out)
{
	for (; command && command->verb; command++)
		fprintf(out, "  sim %s %s%s\n", command->verb, name, command->usage);
}

static void print_options(const struct sim_option *option, FILE *out)
{
	for (; option && option->name; option++) {
		const char *choices = option->choices ? option->choices : "TEXT";

		fprintf(out, "  %s=%s: %s", option->name, *choices == '#' ? "N" : choices,
			option->help);
		if (option->initial)
			fprintf(out, " (%s)", option->initial);
		fputc('\n', out);
	}
}

int help_overview(const struct sim_command *rig, const struct sim_command *device, FILE *out)
{
	fputs("The rig:\n", out);
	print_commands(rig, "", out);
	fputs("\nAny device:\n", out);
	print_commands(device, "NAME ", out);
	fputs("\nWiring, for sim add:\n", out);
	print_options(wiring_options, out);
	fputs("\nFaults; rx is towards the device:\n"
	      "  drop=N double=N flip=N late=N: of 10000 bytes; late-ms=N (50)\n"
	      "  nak=N: of 10000 I2C or SPI transfers; fail-nth=N: that transfer, once\n"
	      "  dir=rx|tx|both, seed=N\n"
	      "  cut=N, cut-tx=N: the wire dies after N more bytes in that direction\n"
	      "  reset-at=N: a power cycle after N more bytes\n"
	      "  hit=N, hit-tx=N, mask=BITS: flips those bits of the Nth byte\n"
	      "  irq=stuck|dead: dead also keeps a switch's line from interrupting\n"
	      "\nModels, each with a \"sim help TYPE\":\n", out);
	for (size_t i = 0; model_at(i); i++)
		fprintf(out, "  %s\n", model_at(i)->type);
	return 0;
}

int help_model(const char *type, FILE *out)
{
	const struct sim_model *model = model_find(type);

	if (!model)
		return sim_error(out, "there is no model %s; see \"sim help\"", type);

	fputs("Options:\n", out);
	print_options(model->options, out);
	fputs("\nVerbs:\n", out);
	print_commands(model->commands, "NAME ", out);
	return 0;
}
