/* SPDX-License-Identifier: GPL-2.0 */
/* An open NKK controller, and the requests to its store. */
#ifndef KEYPANEL_DEVICES_NKK_STORE_H
#define KEYPANEL_DEVICES_NKK_STORE_H

#include "devices/device.h"
#include "devices/nkk-kinds.h"

struct nkk_store {
	struct device device;
	struct nkk_info info;
	int fd;
	bool was_playing;
};

/* Sends nothing, and keeps nobody out. */
enum status nkk_identify(const struct device *device, struct nkk_info *info);
/* Keeps other commands out, and makes Ctrl-C fail the next request. */
enum status nkk_open(const char *name, struct nkk_store *store);
/* Starts playback again if a request has stopped it. Returns @status. */
enum status nkk_close(struct nkk_store *store, enum status status);
/* Restarts the controller, so that it plays what it now holds, and waits for it. */
enum status nkk_restart(struct nkk_store *store);

/* Wire times in microseconds. Reading and writing advance the progress line by them. */
uint64_t nkk_picture_us(const struct nkk_info *info, enum nkk_format format, bool write);
uint64_t nkk_block_us(const struct nkk_info *info, bool write);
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
enum status nkk_write_picture(struct nkk_store *store, enum nkk_format format, unsigned int address,
			      const uint8_t *data);
/* @block comes with its format and address. */
enum status nkk_read_block(struct nkk_store *store, struct nkk_attributes *block, bool *found);
/* Leaves @setup as it is if there is none. */
enum status nkk_read_setup(struct nkk_store *store, struct nkk_setup *setup, bool *found);
enum status nkk_erase(struct nkk_store *store);

#endif
