/* SPDX-License-Identifier: GPL-2.0 */
/* The last steps of every job that writes to a controller. */
#ifndef KEYPANEL_NKK_INSTALL_H
#define KEYPANEL_NKK_INSTALL_H

#include "devices/nkk-store.h"
#include "nkk/contents.h"
#include "nkk/jobs.h"

/* guard.c */

/*
 * Tells the time that it will take and, but for a dry run, looks whether @contents
 * would replace anything. Where they have no set-up, only their pictures count.
 */
enum status nkk_look_first(struct nkk_store *store, const struct nkk_contents *contents,
			   struct nkk_options *options, bool *in_use);
/* For contents in the slots @first to @last. On a kit it sets @options to erase. */
enum status nkk_ask_to_replace(const struct nkk_store *store, const struct nkk_contents *contents,
			       struct nkk_options *options, unsigned int first, unsigned int last);

/* install.c */

/* Tells what it holds, as in "3 pictures, 2 attribute blocks and the set-up", and @more. */
void nkk_tell_contents(const struct nkk_contents *contents, const char *more);
/* Tells how long nkk_install() takes, with @extra_us before it. */
void nkk_tell_time(const struct nkk_info *info, const struct nkk_contents *contents,
		   const struct nkk_options *options, uint64_t extra_us);
/* Erases and verifies as @options say, writes @contents, and restarts the controller. */
enum status nkk_install(struct nkk_store *store, const struct nkk_contents *contents,
			const struct nkk_options *options);

#endif
