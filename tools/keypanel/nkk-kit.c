// SPDX-License-Identifier: GPL-2.0
/* keypanel nkk erase and set-kit, which only the Engineering Kits have. */

#include <errno.h>
#include <sys/ioctl.h>

#include "ask.h"
#include "nkk-store.h"

static const struct option yes_option[] = {
	{ "yes", no_argument, NULL, 'y' },
	{}
};

static enum status open_kit(const char *name, const char *lack, struct nkk_store *store)
{
	enum status status = nkk_open(name, store);

	if (!status && !nkk_is_kit(store->info.kit))
		return fail(STATUS_UNSUPPORTED, "%s is a CL01, which %s", name, lack);

	return status;
}

static enum status run_erase(int argc, char **argv)
{
	struct nkk_options options;
	struct nkk_store store;
	enum status status;
	const char *name;

	status = nkk_parse(argc, argv, yes_option, 1, &options);
	if (status)
		return status;

	name = argv[optind];
	status = open_kit(name, "cannot be erased; its slots are simply overwritten", &store);
	status = status ?: confirm(options.yes, "everything stored in %s will be erased", name);
	status = status ?: nkk_erase(&store);
	if (!status)
		printf("%s: erased.\n", name);

	return nkk_close(&store, status);
}

static enum status set_kit(struct nkk_store *store, uint32_t code, bool yes)
{
	static const char *const fitted[] = {
		[NKK_KIT_FF] = "two frameless 96x64 switches",
		[NKK_KIT_FS] = "a frameless 96x64 switch, then a standard 64x48 one",
		[NKK_KIT_DS] = "a 52x36 display, then a standard 64x48 switch",
		[NKK_KIT_ROCKER] = "the rocker",
	};
	const char *name = store->device.name;
	enum status status;

	if (store->info.kit == code) {
		printf("%s: the kit code is %s already.\n", name, nkk_kind_names[code]);
		return STATUS_OK;
	}

	status = confirm(yes, "%s is set to %s. The code %s can DESTROY the OLEDs unless it has %s",
			 name, nkk_kind_names[store->info.kit], nkk_kind_names[code], fitted[code]);
	if (status)
		return status;
	if (ioctl(store->fd, NKK_IOC_SET_KIT, &code))
		return device_failed(&store->device, "set the kit code", errno);

	printf("%s: the kit code is now %s.\n", name, nkk_kind_names[code]);

	return STATUS_OK;
}

static enum status run_set_kit(int argc, char **argv)
{
	struct nkk_options options;
	struct nkk_store store;
	enum status status;
	int code;

	status = nkk_parse(argc, argv, yes_option, 2, &options);
	if (status)
		return status;

	code = parse_word(argv[optind + 1], nkk_kind_names);
	if (code < 0 || !nkk_is_kit(code))
		return usage("KIT is ff, fs, ds or rocker, not \"%s\"", argv[optind + 1]);

	status = open_kit(argv[optind], "has a Mode Select Switch instead", &store);

	return nkk_close(&store, status ?: set_kit(&store, code, options.yes));
}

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
