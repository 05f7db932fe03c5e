// SPDX-License-Identifier: GPL-2.0
/* keypanel nkk program, and nkk plan, which is its first half. */

#include <stdlib.h>
#include <string.h>

#include "ask.h"
#include "file.h"
#include "nkk-plan.h"
#include "nkk-store.h"
#include "progress.h"

struct program {
	struct nkk_pages pages;
	struct nkk_plan plan;
};

static void print_placing(const struct nkk_page *page, unsigned int sw,
			  const struct nkk_placing *placing)
{
	unsigned long ms = 0;

	for (size_t i = 0; i < placing->frame_count; i++)
		ms += placing->frames[i].ms;

	printf("%6u %6u %6u %6zu %8lu  ", sw + 1, placing->first, placing->last,
	       placing->frame_count, ms);
	put_text(page->name, stdout);
	putchar('\n');
}

static enum status read_program(const char *path, const struct nkk_info *info,
				struct program *program)
{
	struct blob text = {};
	enum status status;

	status = file_load(path, INI_MAX_BYTES, &text);
	status = status ?: nkk_pages_read(path, text.data, text.size, &program->pages);
	free(text.data);
	status = status ?: nkk_plan_make(&program->pages, info, &program->plan);
	if (status)
		return status;

	puts("SWITCH  FIRST   LAST FRAMES       MS  PAGE");
	for (size_t i = 0; i < program->pages.count; i++)
		for (unsigned int sw = 0; sw < info->displays; sw++)
			if (program->plan.placings[i][sw].needed)
				print_placing(&program->pages.pages[i], sw,
					      &program->plan.placings[i][sw]);

	return STATUS_OK;
}

static void free_program(struct program *program)
{
	nkk_plan_free(&program->plan);
	nkk_pages_free(&program->pages);
}

/* What the driver knows: whether a slot is in the way, and the time to read the rest. */
static bool known_in_use(const struct nkk_store *store, const struct nkk_contents *contents,
			 uint64_t *reading_us)
{
	*reading_us = 0;
	for (size_t i = 0; i < contents->picture_count; i++) {
		const struct nkk_stored_picture *picture = &contents->pictures[i];
		enum nkk_slot_state state = nkk_slot_state(store, picture->format,
							   picture->address);

		if (state == SLOT_USED) {
			*reading_us = 0;
			return true;
		}
		if (state == SLOT_UNKNOWN)
			*reading_us += nkk_picture_us(&store->info, picture->format, false);
	}

	return false;
}

/* A picture that is the same as @picture->data, if that is given, counts as none. */
static enum status look_at_picture(struct nkk_store *store, struct nkk_stored_picture picture,
				   bool *in_use)
{
	uint8_t data[NKK_MAX_PICTURE_SIZE];
	enum status status = nkk_read_picture(store, picture.format, picture.address, data);

	*in_use = !status && !nkk_picture_is_blank(store->info.kit, picture.format, data) &&
		  (!picture.data || memcmp(data, picture.data, nkk_format_size(picture.format)));

	return status;
}

/* A CL01's set-up may hold mere flags. It is in use if a start that would change shows anything. */
static enum status look_at_setup(struct nkk_store *store, const struct nkk_contents *contents,
				 bool *in_use)
{
	struct nkk_setup old = contents->setup;
	enum status status = nkk_read_setup(store, &old, in_use);

	if (nkk_is_kit(contents->kind))
		return status;

	*in_use = false;
	for (unsigned int sw = 0; sw < NKK_MAX_DISPLAYS && !status && !*in_use; sw++) {
		struct nkk_stored_picture first = { NKK_FORMAT_64X48, old.start[sw], NULL };
		struct nkk_attributes block = { .format = first.format, .address = first.address };

		if (!first.address || first.address == contents->setup.start[sw])
			continue;
		status = nkk_read_block(store, &block, in_use);
		if (!status && !*in_use)
			status = look_at_picture(store, first, in_use);
	}

	return status;
}

static enum status look(struct nkk_store *store, const struct nkk_contents *contents,
			uint64_t reading_us, bool *in_use)
{
	enum status status = look_at_setup(store, contents, in_use);

	nkk_progress_begin("Checking the slots",
			   reading_us + contents->block_count * nkk_block_us(&store->info, false));
	for (size_t i = 0; i < contents->block_count && !status && !*in_use; i++) {
		struct nkk_attributes block = contents->blocks[i];

		status = nkk_read_block(store, &block, in_use);
	}
	for (size_t i = 0; i < contents->picture_count && !status && !*in_use; i++) {
		struct nkk_stored_picture picture = contents->pictures[i];

		/* A kit's slot cannot take even the same picture again. */
		if (nkk_is_kit(contents->kind))
			picture.data = NULL;
		if (nkk_slot_state(store, picture.format, picture.address) != SLOT_ERASED)
			status = look_at_picture(store, picture, in_use);
	}
	progress_end();

	return status;
}

static enum status ask_to_replace(const struct nkk_store *store, struct nkk_options *options,
				  const struct nkk_plan *plan)
{
	const char *name = store->device.name;
	char text[DURATION_SIZE];

	if (!nkk_is_kit(store->info.kit))
		return confirm(options->yes,
			       "%s is in use; its set-up and slots 1 to %u will be overwritten",
			       name, plan->next_address - 1);

	if (!options->erase)
		printf("The slots are in use. Erasing takes %s more.\n",
		       duration_text(store->info.erase_ms, text));
	options->erase = true;

	return confirm(options->yes, "everything stored in %s will be erased first", name);
}

static void print_caveat(const struct nkk_store *store, uint64_t reading_us)
{
	char reading[DURATION_SIZE], erasing[DURATION_SIZE];

	if (!reading_us)
		return;

	printf("%s of that are to see that the slots are free; ",
	       duration_text(reading_us / 1000, reading));
	if (nkk_is_kit(store->info.kit))
		printf("--erase takes %s instead.\n", duration_text(store->info.erase_ms, erasing));
	else
		puts("--yes spares that.");
}

static enum status store_plan(struct nkk_store *store, struct nkk_plan *plan,
			      struct nkk_options *options)
{
	struct nkk_contents *contents = &plan->contents;
	enum status status = STATUS_OK;
	uint64_t reading_us = 0;
	bool in_use, found;

	/* With leave to overwrite a CL01, it does not matter what is there. */
	in_use = nkk_is_kit(contents->kind) ? options->erase : options->yes;
	if (!in_use && known_in_use(store, contents, &reading_us)) {
		options->erase = true;
		in_use = true;
	}
	nkk_print_time(&store->info, contents, options, reading_us);
	print_caveat(store, reading_us);
	if (options->dry_run)
		return STATUS_OK;

	if (!in_use)
		status = look(store, contents, reading_us, &in_use);
	/* A CL01 keeps the flags and the two bytes that the file does not speak of. */
	if (!status && !nkk_is_kit(contents->kind)) {
		status = nkk_read_setup(store, &contents->setup, &found);
		nkk_plan_setup(plan, &contents->setup);
	}
	if (!status && in_use)
		status = ask_to_replace(store, options, plan);

	return status ?: nkk_install(store, contents, options);
}

static enum status run_program(int argc, char **argv)
{
	static const struct option known[] = {
		{ "dry-run", no_argument, NULL, 'n' },
		{ "verify", no_argument, NULL, 'v' },
		{ "erase", no_argument, NULL, 'e' },
		{ "yes", no_argument, NULL, 'y' },
		{}
	};
	struct program program = {};
	struct nkk_options options;
	struct nkk_store store;
	enum status status;

	status = nkk_parse(argc, argv, known, 2, &options);
	if (status)
		return status;

	status = nkk_open(argv[optind], &store);
	options.erase &= nkk_is_kit(store.info.kit);
	status = status ?: read_program(argv[optind + 1], &store.info, &program);
	status = status ?: store_plan(&store, &program.plan, &options);
	free_program(&program);

	return nkk_close(&store, status);
}

static enum status run_plan(int argc, char **argv)
{
	static const struct option none[] = { {} };
	struct program program = {};
	struct nkk_options options;
	struct nkk_info info;
	enum status status;
	int kind;

	status = nkk_parse(argc, argv, none, 2, &options);
	if (status)
		return status;

	optarg = argv[optind];
	status = option_word("KIND", nkk_kind_names, &kind);
	if (status)
		return status;

	info = nkk_info_of_kind(kind);
	status = read_program(argv[optind + 1], &info, &program);
	if (!status)
		nkk_print_time(&info, &program.plan.contents, &options, 0);
	free_program(&program);

	return status;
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
"and a section for each page, with picture, frame_ms, press, press_other, end,\n"
"end_other and switch; for the rocker also press_top, press_middle and press_bottom.\n"
"\n"
"Example:\n"
"  [off]\n"
"  picture = off.png\n"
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
