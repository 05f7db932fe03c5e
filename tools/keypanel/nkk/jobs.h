/* SPDX-License-Identifier: GPL-2.0 */
/* What can be done with the store of the NKK controller @name. Each asks before it destroys. */
#ifndef KEYPANEL_NKK_JOBS_H
#define KEYPANEL_NKK_JOBS_H

#include "devices/display.h"

struct nkk_options {
	bool yes;
	bool dry_run;
	bool verify;
	bool erase;
};

#define NKK_SLOTS	(UINT16_MAX + 1)

/* What a backup holds beyond the slots that the attribute blocks lead to. */
struct nkk_extras {
	bool all;
	bool listed[NKK_SLOTS];
};

enum status nkk_program(const char *name, const char *path, struct nkk_options *options);
/* The first half of that, with no device. */
enum status nkk_tell_plan(enum nkk_kit kind, const char *path);

/* Stores the pictures of a folder from the place's slot on, each fitted as @look says. */
enum status nkk_load(const char *name, const char *path, const struct place *place,
		     const struct content *look, struct nkk_options *options);

enum status nkk_backup(const char *name, const char *path, const struct nkk_extras *extras);
enum status nkk_restore(const char *name, const char *path, struct nkk_options *options);

enum status nkk_erase_kit(const char *name, bool yes);
enum status nkk_set_kit(const char *name, enum nkk_kit code, bool yes);

#endif
