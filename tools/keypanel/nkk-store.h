/* SPDX-License-Identifier: GPL-2.0 */
/* An open NKK controller, and the requests that the nkk commands make of its store. */
#ifndef KEYPANEL_NKK_STORE_H
#define KEYPANEL_NKK_STORE_H

#include "device.h"
#include "nkk-contents.h"

struct nkk_store {
	struct device device;
	struct nkk_info info;
	int fd;
	bool was_playing;
};

/* The options that the commands share. */
struct nkk_options {
	bool yes;
	bool dry_run;
	bool verify;
	bool erase;
};

/* Takes those of @options that have the letters y, n, v and e, and @count arguments. */
enum status nkk_parse(int argc, char **argv, const struct option *options, int count,
		      struct nkk_options *chosen);

/* Keeps other commands out, and makes Ctrl-C fail the next request. */
enum status nkk_open(const char *name, struct nkk_store *store);
/* Starts playback again if a request has stopped it. Returns @status. */
enum status nkk_close(struct nkk_store *store, enum status status);
/* Restarts the controller, so that it plays what it now holds, and waits for it. */
enum status nkk_restart(struct nkk_store *store);

/* Wire times in microseconds. Reading and writing advance the progress line by them. */
uint64_t nkk_picture_us(const struct nkk_info *info, enum nkk_format format, bool write);
uint64_t nkk_block_us(const struct nkk_info *info, bool write);
uint64_t nkk_contents_us(const struct nkk_info *info, const struct nkk_contents *contents,
			 bool write);
void nkk_progress_begin(const char *what, uint64_t us);

enum nkk_slot_state {
	SLOT_UNKNOWN,
	SLOT_USED,
	SLOT_ERASED,
	SLOT_SCRATCH,
};

/* What the driver knows; asking sends nothing. */
enum nkk_slot_state nkk_slot_state(const struct nkk_store *store, enum nkk_format format,
				   unsigned int address);
bool nkk_picture_is_erased(enum nkk_format format, const uint8_t *data);
/* Erased, or on a CL01 all zero too: what a new microSD card holds is not stated. */
bool nkk_picture_is_blank(enum nkk_kit kind, enum nkk_format format, const uint8_t *data);

/*
 * An ioctl() whose failure reads "cannot WHAT ADDRESS", without @address if that is 0.
 * With @found it is a read, which may be tried again and may find nothing.
 */
enum status nkk_request(struct nkk_store *store, unsigned long number, void *argument,
			bool *found, const char *what, unsigned int address);
enum status nkk_read_picture(struct nkk_store *store, enum nkk_format format, unsigned int address,
			     uint8_t *data);
/* @block comes with its format and address. */
enum status nkk_read_block(struct nkk_store *store, struct nkk_attributes *block, bool *found);
/* Leaves @setup as it is if there is none. */
enum status nkk_read_setup(struct nkk_store *store, struct nkk_setup *setup, bool *found);
enum status nkk_erase(struct nkk_store *store);

/* Prints what @contents holds, such as "3 pictures, 2 attribute blocks and the set-up". */
void nkk_print_contents(const struct nkk_contents *contents);
/* Prints how long nkk_install() takes, with @extra_us before it. */
void nkk_print_time(const struct nkk_info *info, const struct nkk_contents *contents,
		    const struct nkk_options *options, uint64_t extra_us);
/* Erases and verifies as @options say, writes @contents, and restarts the controller. */
enum status nkk_install(struct nkk_store *store, const struct nkk_contents *contents,
			const struct nkk_options *options);

#endif
