// SPDX-License-Identifier: GPL-2.0
/* Erasing and the kit code, which only the Engineering Kits have. */

#include <errno.h>
#include <sys/ioctl.h>

#include "base/user.h"
#include "devices/nkk-store.h"
#include "nkk/jobs.h"

static enum status open_kit(const char *name, const char *lack, struct nkk_store *store)
{
	enum status status = nkk_open(name, store);

	if (!status && !nkk_is_kit(store->info.kit))
		return fail(STATUS_UNSUPPORTED, "%s is a CL01, which %s", name, lack);

	return status;
}

enum status nkk_erase_kit(const char *name, bool yes)
{
	struct nkk_store store;
	enum status status;

	status = open_kit(name, "cannot be erased; its slots are simply overwritten", &store) ?:
		 confirm(yes, "everything stored in %s will be erased", name) ?: nkk_erase(&store);
	if (status)
		return nkk_close(&store, status);

	/* A restart would show the erased slots, which are white. */
	store.was_playing = false;
	tell("%s: erased.", name);
	note("%s is dim for now, but will start white and bright; program it, or keep it unplugged",
	     name);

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
		tell("%s: the kit code is %s already.", name, nkk_kind_names[code]);
		return STATUS_OK;
	}

	status = confirm(yes, "%s is set to %s. The code %s can DESTROY the OLEDs unless it has %s",
			 name, nkk_kind_names[store->info.kit], nkk_kind_names[code], fitted[code]);
	if (status)
		return status;
	if (ioctl(store->fd, NKK_IOC_SET_KIT, &code))
		return device_failed(&store->device, "set the kit code", errno);

	tell("%s: the kit code is now %s.", name, nkk_kind_names[code]);

	return STATUS_OK;
}

enum status nkk_set_kit(const char *name, enum nkk_kit code, bool yes)
{
	struct nkk_store store;
	enum status status = open_kit(name, "has a Mode Select Switch instead", &store);

	return nkk_close(&store, status ?: set_kit(&store, code, yes));
}
