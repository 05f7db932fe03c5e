// SPDX-License-Identifier: GPL-2.0
/*
 * keypanel nkk backup and restore. Reading every slot takes hours, so a backup
 * follows the attribute blocks to the pictures, and says what it left unread.
 */

#include <stdlib.h>
#include <string.h>
#include <sys/sysinfo.h>

#include "ask.h"
#include "file.h"
#include "nkk-store.h"
#include "progress.h"

#define SLOTS		(UINT16_MAX + 1)

/* Where a switch starts with no set-up, and where a CL01's loop ends with no block. */
static const uint16_t kit_starts[] = { 0x01, 0x02 };
static const uint16_t cl01_starts[] = { 0x01, 0x10 };
static const uint16_t cl01_ends[] = { 0x10, 0x20 };

enum block_state {
	BLOCK_UNWANTED,
	BLOCK_WANTED,
	BLOCK_EMPTY,
	BLOCK_FOUND,
};

struct survey {
	struct nkk_store store;
	struct nkk_contents contents;
	bool all;
	bool listed[SLOTS];		/* by --slots */
	uint8_t blocks[SLOTS];		/* of the table that is being read */
	uint8_t pictures[SLOTS];	/* a bit for each format */
};

static unsigned int fitted_formats(const struct nkk_info *info)
{
	return 1U << info->display[0].format | 1U << info->display[info->displays - 1].format;
}

static unsigned int all_formats(const struct nkk_info *info)
{
	return nkk_is_kit(info->kit) ? (1U << NKK_FORMATS) - 1 : fitted_formats(info);
}

static void want_block(struct survey *survey, unsigned int address)
{
	if (address && address <= survey->store.info.last_address && !survey->blocks[address])
		survey->blocks[address] = BLOCK_WANTED;
}

static void want_loop(struct survey *survey, unsigned int first, unsigned int last)
{
	for (unsigned int address = first; address <= last || address == first; address++) {
		survey->pictures[address] |= fitted_formats(&survey->store.info);
		want_block(survey, address);
	}
}

static void take_block(struct survey *survey, const struct nkk_attributes *block)
{
	const struct nkk_info *info = &survey->store.info;

	if (!nkk_block_is_valid(info->kit, block)) {
		note("%s: attribute block %u leads past the last slot, and is left out",
		     survey->store.device.name, block->address);
		return;
	}

	nkk_add_block(&survey->contents, block);
	if (block->format != nkk_block_format(info->display[0].format))
		return;

	want_loop(survey, block->address, block->end);
	want_block(survey, block->address + 1);
	for (int i = 0; i < NKK_MAX_KEYS; i++)
		want_block(survey, block->press[i]);
}

/* A kit's table is read whole. On a CL01 the same slots are, and all that they lead to. */
static enum status read_table(struct survey *survey, enum nkk_format format,
			      const uint16_t *starts)
{
	const struct nkk_info *info = &survey->store.info;
	size_t wanted = 0;
	bool more = true;

	memset(survey->blocks, 0, sizeof(survey->blocks));
	for (unsigned int address = 1; address <= info->last_address; address++) {
		if (address < NKK_KIT_SLOTS || survey->all || survey->listed[address] ||
		    address == starts[0] || address == starts[1]) {
			want_block(survey, address);
			wanted++;
		}
	}

	/* A program goes on behind the scratch slots. */
	want_block(survey, info->scratch_first + info->scratch_count);

	nkk_progress_begin("Reading attribute blocks", wanted * nkk_block_us(info, false));
	while (more) {
		more = false;
		for (unsigned int address = 1; address <= info->last_address; address++) {
			struct nkk_attributes block = { .format = format, .address = address };
			enum status status;
			bool found;

			if (survey->blocks[address] != BLOCK_WANTED)
				continue;
			status = nkk_read_block(&survey->store, &block, &found);
			if (status)
				return status;

			survey->blocks[address] = found ? BLOCK_FOUND : BLOCK_EMPTY;
			if (found)
				take_block(survey, &block);
			more |= found;
		}
	}

	return STATUS_OK;
}

static enum status read_blocks(struct survey *survey)
{
	struct nkk_contents *contents = &survey->contents;
	bool kit = nkk_is_kit(contents->kind);
	const uint16_t *starts = kit ? kit_starts : cl01_starts;
	enum status status;

	status = nkk_read_setup(&survey->store, &contents->setup, &contents->has_setup);
	if (status)
		return status;
	if (contents->has_setup && !nkk_setup_is_valid(contents->kind, &contents->setup)) {
		note("%s: the set-up is out of range, and is left out", survey->store.device.name);
		contents->has_setup = false;
	}
	if (contents->has_setup)
		starts = contents->setup.start;

	status = read_table(survey, NKK_FORMAT_64X48, starts);
	if (kit && !status)
		status = read_table(survey, NKK_FORMAT_ROCKER, starts);

	for (unsigned int sw = 0; sw < NKK_MAX_DISPLAYS; sw++) {
		bool by_default = !kit && survey->blocks[starts[sw]] == BLOCK_EMPTY;

		if (sw < survey->store.info.displays)
			want_loop(survey, starts[sw], by_default ? cl01_ends[sw] : 0);
	}

	return status;
}

/* Settles which pictures to read, and returns their time. */
static uint64_t choose_pictures(struct survey *survey, unsigned int *unread, uint64_t *unread_us)
{
	const struct nkk_info *info = &survey->store.info;
	uint64_t us = 0;

	for (unsigned int address = 1; address <= info->last_address; address++) {
		uint8_t *wanted = &survey->pictures[address];

		*wanted |= survey->all ? all_formats(info) : 0;
		*wanted |= survey->listed[address] ? fitted_formats(info) : 0;
		for (unsigned int format = 0; all_formats(info) >> format; format++) {
			enum nkk_slot_state state = nkk_slot_state(&survey->store, format, address);

			if (state == SLOT_ERASED || state == SLOT_SCRATCH) {
				*wanted &= ~(1U << format);
			} else if (state == SLOT_USED || *wanted & 1U << format) {
				*wanted |= 1U << format;
				us += nkk_picture_us(info, format, false);
			} else {
				++*unread;
				*unread_us += nkk_picture_us(info, format, false);
			}
		}
	}

	return us;
}

static enum status read_pictures(struct survey *survey)
{
	uint8_t data[NKK_MAX_PICTURE_SIZE];

	for (unsigned int slot = NKK_FORMATS; slot < SLOTS * NKK_FORMATS; slot++) {
		unsigned int address = slot / NKK_FORMATS, format = slot % NKK_FORMATS;
		enum status status;

		if (!(survey->pictures[address] & 1U << format))
			continue;
		status = nkk_read_picture(&survey->store, format, address, data);
		if (status)
			return status;
		if (!nkk_is_kit(survey->contents.kind) || !nkk_picture_is_erased(format, data))
			nkk_add_picture(&survey->contents, format, address, data);
	}

	return STATUS_OK;
}

/* A CL01's pictures are held twice at the end, which is too late to find the memory short. */
static enum status check_memory(const struct survey *survey)
{
	const struct nkk_info *info = &survey->store.info;
	uint64_t needed = 2ULL * info->last_address * info->display[0].picture_size;
	struct sysinfo memory;

	if (!survey->all || sysinfo(&memory) ||
	    ((uint64_t)memory.totalram + memory.totalswap) * memory.mem_unit >= needed)
		return STATUS_OK;

	return fail(STATUS_FAILED, "%s: --all needs %u MiB of memory; add swap, or use --slots",
		    survey->store.device.name, (unsigned int)(needed >> 20) + 1);
}

static enum status back_up(struct survey *survey, const char *path)
{
	char text[DURATION_SIZE];
	unsigned int unread = 0;
	uint64_t unread_us = 0;
	enum status status;
	uint8_t *data;
	size_t size;

	survey->contents.kind = survey->store.info.kit;
	status = file_can_save(path) ?: check_memory(survey) ?: read_blocks(survey);
	if (status)
		return status;

	nkk_progress_begin("Reading pictures", choose_pictures(survey, &unread, &unread_us));
	status = read_pictures(survey);
	progress_end();
	if (status)
		return status;

	data = nkk_backup_encode(&survey->contents, &size);
	status = file_save_keeping_old(path, data, size);
	free(data);
	if (!status && strcmp(path, "-")) {
		nkk_print_contents(&survey->contents);
		puts(" saved.");
	}
	if (!status && unread)
		note("%u slots outside any loop are not saved; see --slots, or --all (%s more)",
		     unread, duration_text(unread_us / 1000, text));

	return status;
}

/* "3,10-20" */
static enum status list_slots(struct survey *survey, const char *text)
{
	char *copy = xprintf("%s", text), *rest = copy;
	bool good = true;

	while (rest && good) {
		char *to = strsep(&rest, ","), *from = strsep(&to, "-");
		long first, last;

		good = parse_number(from, 1, UINT16_MAX, &first) &&
		       parse_number(to ?: from, first, UINT16_MAX, &last);
		while (good && first <= last)
			survey->listed[first++] = true;
	}
	free(copy);

	return good ? STATUS_OK : usage("--slots takes slots such as 3,10-20, not \"%s\"", text);
}

static enum status check_listed(const struct survey *survey)
{
	unsigned int last = survey->store.info.last_address;

	for (unsigned int address = last + 1; address < SLOTS; address++)
		if (survey->listed[address])
			return usage("--slots: %s has slots 1 to %u", survey->store.device.name,
				     last);

	return STATUS_OK;
}

static enum status run_backup(int argc, char **argv)
{
	static const struct option known[] = {
		{ "all", no_argument, NULL, 'a' },
		{ "slots", required_argument, NULL, 's' },
		{}
	};
	static struct survey survey;
	enum status status = STATUS_OK;
	int found;

	while (!status && (found = next_option(argc, argv, known)) != -1) {
		survey.all |= found == 'a';
		if (found == 's')
			status = list_slots(&survey, optarg);
	}
	status = status ?: need_arguments(argc, 2, 2);
	if (status)
		return status;

	status = nkk_open(argv[optind], &survey.store) ?: check_listed(&survey);
	status = status ?: back_up(&survey, argv[optind + 1]);
	nkk_contents_free(&survey.contents);

	return nkk_close(&survey.store, status);
}

static enum status check_fit(const struct nkk_store *store, const char *path,
			     const struct nkk_contents *contents)
{
	const char *name = store->device.name;

	if (contents->kind != store->info.kit)
		return fail(STATUS_BAD_INPUT,
			    "%s is from a controller of the kind %s, and %s is %s",
			    path, nkk_kind_names[contents->kind], name,
			    nkk_kind_names[store->info.kit]);

	for (size_t i = 0; i < contents->picture_count; i++) {
		const struct nkk_stored_picture *picture = &contents->pictures[i];

		if (nkk_slot_state(store, picture->format, picture->address) == SLOT_SCRATCH)
			return fail(STATUS_BAD_INPUT,
				    "%s uses slot %u, which %s keeps for its framebuffers",
				    path, picture->address, name);
	}

	return STATUS_OK;
}

static enum status restore(struct nkk_store *store, const struct nkk_contents *contents,
			   struct nkk_options *options)
{
	const char *name = store->device.name;
	enum status status;

	options->erase = nkk_is_kit(contents->kind);
	nkk_print_time(&store->info, contents, options, 0);
	if (options->dry_run)
		return STATUS_OK;

	if (options->erase)
		status = confirm(options->yes, "everything stored in %s will be erased first",
				 name);
	else
		status = confirm(options->yes, "those slots of %s will be overwritten", name);

	return status ?: nkk_install(store, contents, options);
}

static enum status run_restore(int argc, char **argv)
{
	static const struct option known[] = {
		{ "dry-run", no_argument, NULL, 'n' },
		{ "verify", no_argument, NULL, 'v' },
		{ "yes", no_argument, NULL, 'y' },
		{}
	};
	struct nkk_contents contents;
	struct nkk_options options;
	struct nkk_store store;
	struct blob file = {};
	enum status status;
	const char *path;

	status = nkk_parse(argc, argv, known, 2, &options);
	if (status)
		return status;

	path = argv[optind + 1];
	status = file_load(path, NKK_MAX_BACKUP_BYTES, &file);
	status = status ?: nkk_backup_decode(path, file.data, file.size, &contents);
	free(file.data);
	if (status)
		return status;

	status = nkk_open(argv[optind], &store) ?: check_fit(&store, path, &contents);
	status = status ?: restore(&store, &contents, &options);
	nkk_contents_free(&contents);

	return nkk_close(&store, status);
}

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
