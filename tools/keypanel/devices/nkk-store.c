// SPDX-License-Identifier: GPL-2.0
/* The requests of /dev/<name>, with their messages and their times. */

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/user.h"
#include "devices/nkk-store.h"

/* From the comment on struct nkk_info. */
#define COMMAND_BYTES		5
#define KIT_BLOCK_BYTES		16
#define CL01_BLOCK_BYTES	10

#define RESTART_MS		30000
#define RESTART_POLL_MS		50
#define READ_TRIES		3

static enum status get_info(const struct device *device, int fd, struct nkk_info *info)
{
	if (ioctl(fd, NKK_IOC_GET_INFO, info))
		return device_failed(device, "identify it", errno);
	if (info->kit >= NKK_KINDS)
		return fail(STATUS_UNSUPPORTED, "%s is of a kind that this keypanel does not know",
			    device->name);

	return STATUS_OK;
}

enum status nkk_identify(const struct device *device, struct nkk_info *info)
{
	enum status status;
	int fd;

	status = device_open(device, NODE_NKK, 0, O_RDONLY, &fd) ?: get_info(device, fd, info);
	if (fd >= 0)
		close(fd);

	return status;
}

enum status nkk_open(const char *name, struct nkk_store *store)
{
	struct device *device = &store->device;
	enum status status;

	*store = (struct nkk_store){ .fd = -1 };
	status = device_find(name, device);
	if (status)
		return status;
	if (device->kind != DEVICE_NKK_KIT && device->kind != DEVICE_NKK_CL01)
		return fail(STATUS_UNSUPPORTED, "%s is a %s, not an NKK controller", name,
			    device->model);

	status = device_need_online(device) ?: device_open(device, NODE_NKK, 0, O_RDWR, &store->fd);
	if (status)
		return status;
	if (flock(store->fd, LOCK_EX | LOCK_NB))
		return fail(STATUS_FAILED, "%s: another command is at work on it", name);
	status = get_info(device, store->fd, &store->info);
	if (status)
		return status;

	store->was_playing = device_is(device, "playback", "1");
	catch_stop();

	return STATUS_OK;
}

enum status nkk_restart(struct nkk_store *store)
{
	const struct device *device = &store->device;
	uint64_t end = clock_ms() + RESTART_MS;
	struct nkk_info info;
	int error;

	/* Writing 1 also drops a selected picture, which the driver would bring back. */
	store->was_playing = false;
	error = device_write(device, "playback", "1") ?: device_write(device, "reset", "1");
	/* For a kit that write is itself a restart, which may have begun. */
	if (error && (error != ENOTCONN || !nkk_is_kit(store->info.kit)))
		return device_failed(device, "restart it", error);

	while (!device_is(device, "online", "1") && clock_ms() < end && !stop_asked())
		usleep(RESTART_POLL_MS * 1000);
	if (!ioctl(store->fd, NKK_IOC_GET_INFO, &info))
		store->info = info;

	return device_need_online(device);
}

enum status nkk_close(struct nkk_store *store, enum status status)
{
	enum status resumed = STATUS_OK;

	progress_end();
	if (store->was_playing && device_is(&store->device, "playback", "0")) {
		if (nkk_is_kit(store->info.kit))
			resumed = nkk_restart(store);
		else
			device_write(&store->device, "playback", "1");
	}
	if (store->fd >= 0)
		close(store->fd);

	return status ?: resumed;
}

static uint64_t wire_us(const struct nkk_info *info, uint64_t bytes, bool write)
{
	return (bytes * (write ? info->write_byte_ns : info->read_byte_ns) +
		(uint64_t)COMMAND_BYTES * info->write_byte_ns) / 1000;
}

uint64_t nkk_picture_us(const struct nkk_info *info, enum nkk_format format, bool write)
{
	return wire_us(info, nkk_format_size(format), write);
}

uint64_t nkk_block_us(const struct nkk_info *info, bool write)
{
	if (!nkk_is_kit(info->kit))
		return wire_us(info, CL01_BLOCK_BYTES, write);

	/* The driver reads a kit's block before it writes it. */
	return wire_us(info, KIT_BLOCK_BYTES, false) +
	       (write ? wire_us(info, KIT_BLOCK_BYTES, true) : 0);
}

void nkk_progress_begin(const char *what, uint64_t us)
{
	progress_begin(what, us, us / 1000);
}

enum nkk_slot_state nkk_slot_state(const struct nkk_store *store, enum nkk_format format,
				   unsigned int address)
{
	struct nkk_slots slots = { .format = format };

	if (address - store->info.scratch_first < store->info.scratch_count)
		return SLOT_SCRATCH;
	if (address >= NKK_KIT_SLOTS || ioctl(store->fd, NKK_IOC_GET_SLOTS, &slots))
		return SLOT_UNKNOWN;
	if (slots.used[address / 8] & 1 << address % 8)
		return SLOT_USED;

	return slots.erased[address / 8] & 1 << address % 8 ? SLOT_ERASED : SLOT_UNKNOWN;
}

bool nkk_picture_is_erased(enum nkk_format format, const uint8_t *data)
{
	return data[0] == 0xff && !memcmp(data, data + 1, nkk_format_size(format) - 1);
}

bool nkk_picture_is_blank(enum nkk_kit kind, enum nkk_format format, const uint8_t *data)
{
	if (nkk_is_kit(kind) || data[0])
		return nkk_picture_is_erased(format, data);

	return !memcmp(data, data + 1, nkk_format_size(format) - 1);
}

enum status nkk_request(struct nkk_store *store, unsigned long number, void *argument,
			bool *found, const char *what, unsigned int address)
{
	int error = 0;
	char text[64];

	if (stop_asked())
		return fail(STATUS_FAILED, "%s: interrupted", store->device.name);

	for (int tries = found ? READ_TRIES : 1; tries; tries--) {
		error = ioctl(store->fd, number, argument) ? errno : 0;
		if (error != ETIMEDOUT && error != EPROTO && error != EREMOTEIO)
			break;
	}
	if (found)
		*found = !error;
	if (!error || (found && error == ENODATA))
		return STATUS_OK;

	snprintf(text, sizeof(text), address ? "%s %u" : "%s", what, address);
	if (error == EEXIST)
		return fail(STATUS_FAILED, "%s: cannot %s: it is in use; erase the kit first",
			    store->device.name, text);
	if (error == EIO)
		return fail(STATUS_FAILED, "%s: cannot %s: the microSD card failed",
			    store->device.name, text);

	return device_failed(&store->device, text, error);
}

static enum status move_picture(struct nkk_store *store, enum nkk_format format,
				unsigned int address, const uint8_t *data, bool write)
{
	struct nkk_picture picture = {
		.data = (uintptr_t)data,
		.length = nkk_format_size(format),
		.format = format,
		.address = address,
	};
	enum status status;
	bool found;

	if (write)
		status = nkk_request(store, NKK_IOC_WRITE_PICTURE, &picture, NULL, "write picture",
				     picture.address);
	else
		status = nkk_request(store, NKK_IOC_READ_PICTURE, &picture, &found, "read picture",
				     picture.address);
	progress_advance(nkk_picture_us(&store->info, picture.format, write));

	return status;
}

enum status nkk_read_picture(struct nkk_store *store, enum nkk_format format, unsigned int address,
			     uint8_t *data)
{
	return move_picture(store, format, address, data, false);
}

enum status nkk_write_picture(struct nkk_store *store, enum nkk_format format, unsigned int address,
			      const uint8_t *data)
{
	return move_picture(store, format, address, data, true);
}

enum status nkk_read_block(struct nkk_store *store, struct nkk_attributes *block, bool *found)
{
	enum status status = nkk_request(store, NKK_IOC_READ_ATTRIBUTES, block, found,
					 "read attribute block", block->address);

	progress_advance(nkk_block_us(&store->info, false));

	return status;
}

enum status nkk_read_setup(struct nkk_store *store, struct nkk_setup *setup, bool *found)
{
	return nkk_request(store, NKK_IOC_READ_SETUP, setup, found, "read the set-up", 0);
}

enum status nkk_erase(struct nkk_store *store)
{
	uint32_t key = NKK_ERASE_EVERYTHING;
	enum status status;

	progress_begin("Erasing", 1, store->info.erase_ms);
	status = nkk_request(store, NKK_IOC_ERASE, &key, NULL, "erase it", 0);
	progress_end();

	return status;
}
