// SPDX-License-Identifier: GPL-2.0
/* What both NKK controllers have: their keys, and pictures in slots. */

#include <stdlib.h>
#include <string.h>

#include "base/user.h"
#include "devices/kind.h"

#define ROCKER_KEYS	3

static const char *const rocker_keys[ROCKER_KEYS] = { "top", "middle", "bottom" };
static const char *const images[NKK_MAX_DISPLAYS] = { "image1", "image2" };

void nkk_probe(struct shape *shape)
{
	struct held_errors held;

	errors_hold(&held);
	if (nkk_identify(&shape->device, &shape->nkk))
		shape->nkk = (struct nkk_info) {};
	free(errors_take(&held));
}

static void set_size(struct control *control, const struct nkk_display *display)
{
	control->width = display->visible_width;
	control->height = display->visible_height;
}

void nkk_add_controls(struct shape *shape, const struct nkk_info *info, unsigned int can,
		      unsigned int keys_can)
{
	bool rocker = info->kit == NKK_KIT_ROCKER;

	set_size(shape_add(shape, "", ALL_KEYS, can | CAN_SLOT | CAN_PRESS), &info->display[0]);
	for (size_t i = 0; rocker && i < ROCKER_KEYS; i++)
		shape_add(shape, rocker_keys[i], ALL_KEYS, CAN_PRESS);
	for (unsigned int i = 0; !rocker && i < info->displays; i++)
		set_size(shape_add_key(shape, i + 1, keys_can | CAN_SLOT | CAN_PRESS),
			 &info->display[i]);
}

/* The switches come first and the rocker last, where the driver offers both. */
void nkk_name_key(unsigned int scan, unsigned int scans, struct stroke *stroke)
{
	if (scans >= ROCKER_KEYS && scans - 1 - scan < ROCKER_KEYS)
		snprintf(stroke->control, sizeof(stroke->control), "%s",
			 rocker_keys[scan + ROCKER_KEYS - scans]);
	else
		snprintf(stroke->control, sizeof(stroke->control), "%u", scan % MAX_KEYS + 1);
}

enum status device_select(const struct shape *shape, long key, unsigned int slot)
{
	const struct device *device = &shape->device;
	unsigned int first, end;
	enum status status;
	char value[16];
	int error;

	status = choose_switches(device, key, shape->nkk.displays ?: NKK_MAX_DISPLAYS, &first,
				 &end);
	if (status)
		return status;

	snprintf(value, sizeof(value), "%u", slot);
	error = device_write(device, "playback", "0");
	for (unsigned int i = first; !error && i < end; i++)
		error = device_write(device, images[i], value);

	return error ? device_failed(device, "select the slot", error) : STATUS_OK;
}

enum status nkk_open_target(const struct device *device, long key, struct nkk_target *target)
{
	*target = (struct nkk_target) {};

	return nkk_open(device->name, &target->store) ?:
	       choose_switches(device, key, target->store.info.displays, &target->first,
			       &target->end);
}

/* Fails if the slot holds another picture. *@stored is true if it holds this one. */
static enum status check_slot(struct nkk_store *store, const struct place *place,
			      enum nkk_format format, const uint8_t *bytes, bool *stored)
{
	enum nkk_slot_state state = nkk_slot_state(store, format, place->slot);
	bool kit = nkk_is_kit(store->info.kit);
	uint8_t old[NKK_MAX_PICTURE_SIZE];
	enum status status;

	*stored = false;
	if (state == SLOT_SCRATCH)
		return fail(STATUS_FAILED, "%s: slot %ld belongs to its framebuffers",
			    store->device.name, place->slot);
	if (state == SLOT_ERASED || (place->overwrite && !kit))
		return STATUS_OK;

	nkk_progress_begin("Looking at the slot", nkk_picture_us(&store->info, format, false));
	status = nkk_read_picture(store, format, place->slot, old);
	if (status)
		return status;

	*stored = !memcmp(old, bytes, format_size(&formats[format]));
	if (*stored || nkk_picture_is_blank(store->info.kit, format, old))
		return STATUS_OK;

	return fail(STATUS_FAILED, "%s: slot %ld holds another picture; choose a free one, or %s",
		    store->device.name, place->slot,
		    kit ? "erase the whole kit with \"keypanel nkk erase\"" : "add --overwrite");
}

/* A controller may refuse to show a slot that has no attribute block. This one stands still. */
static enum status give_block(struct nkk_target *target, enum nkk_format format, unsigned int slot)
{
	struct nkk_attributes block = { .format = format, .address = slot };
	enum status status;
	bool found;

	status = nkk_read_block(&target->store, &block, &found);
	if (status || found)
		return status;

	block = (struct nkk_attributes) { .format = format, .address = slot, .end = slot };

	return nkk_request(&target->store, NKK_IOC_WRITE_ATTRIBUTES, &block, NULL,
			   "store attribute block", slot);
}

static enum status write_slot(struct nkk_target *target, enum nkk_format format, unsigned int slot,
			      const uint8_t *bytes)
{
	struct nkk_picture picture = {
		.data = (uintptr_t)bytes,
		.length = format_size(&formats[format]),
		.format = format,
		.address = slot,
	};

	progress_begin("Storing", 1, nkk_picture_us(&target->store.info, format, true) / 1000);

	return nkk_request(&target->store, NKK_IOC_WRITE_PICTURE, &picture, NULL, "store picture",
			   slot);
}

/* Each format has slots of its own. All are checked before the first is written. */
static enum status store_content(struct nkk_target *target, const struct place *place,
				 struct content *content)
{
	uint8_t *bytes[NKK_FORMATS] = {};
	enum status status = STATUS_OK;
	bool stored[NKK_FORMATS] = {};

	for (unsigned int i = target->first; !status && i < target->end; i++) {
		const struct nkk_display *display = &target->store.info.display[i];

		if (!bytes[display->format])
			status = content_encode(content, &formats[display->format],
						format_fitting_nkk(display),
						&bytes[display->format]);
	}
	for (enum nkk_format format = 0; !status && format < NKK_FORMATS; format++)
		if (bytes[format])
			status = check_slot(&target->store, place, format, bytes[format],
					    &stored[format]);

	for (enum nkk_format format = 0; format < NKK_FORMATS; format++) {
		if (!status && bytes[format] && !stored[format])
			status = write_slot(target, format, place->slot, bytes[format]);
		if (!status && bytes[format])
			status = give_block(target, format, place->slot);
		free(bytes[format]);
	}

	return status;
}

enum status nkk_show_slot(const struct device *device, const struct place *place,
			  struct content *content)
{
	struct nkk_show show = {};
	struct nkk_target target;
	enum status status;

	status = nkk_open_target(device, place->key, &target);
	if (!status && place->slot > target.store.info.last_address)
		status = fail(STATUS_UNSUPPORTED, "%s has no slot %ld; its last is %u",
			      device->name, place->slot, target.store.info.last_address);
	if (!status && (content->path || content->text))
		status = store_content(&target, place, content);
	if (status)
		return nkk_close(&target.store, status);

	/* Starting playback again would take the picture away. */
	target.store.was_playing = false;
	for (unsigned int i = target.first; i < target.end; i++)
		show.address[i] = place->slot;
	status = nkk_request(&target.store, NKK_IOC_SHOW, &show, NULL, "show slot", place->slot);

	return nkk_close(&target.store, status);
}

static enum status capture_slot(struct nkk_store *store, const struct nkk_display *display,
				unsigned int slot, struct animation *pictures)
{
	uint8_t bytes[NKK_MAX_PICTURE_SIZE];
	struct picture *whole, *visible;
	enum status status;

	nkk_progress_begin("Reading", nkk_picture_us(&store->info, display->format, false));
	status = nkk_read_picture(store, display->format, slot, bytes);
	if (status)
		return status;

	whole = format_decode(&formats[display->format], bytes);
	visible = picture_new(display->visible_width, display->visible_height, PIXEL_CLEAR);
	picture_paste(visible, whole, -display->visible_x, 0);
	animation_add(pictures, visible);
	free(whole);

	return STATUS_OK;
}

enum status nkk_capture(const struct shape *shape, long key, struct animation *pictures)
{
	const struct device *device = &shape->device;
	long slots[NKK_MAX_DISPLAYS] = {};
	struct nkk_target target;
	enum status status;
	char value[16];

	status = nkk_open_target(device, key, &target);
	if (status)
		return nkk_close(&target.store, status);

	for (unsigned int i = target.first; !status && i < target.end; i++) {
		device_read(device, images[i], value, sizeof(value));
		if (!parse_number(value, 1, UINT16_MAX, &slots[i]))
			status = fail(STATUS_FAILED, "%s: which slot display %u shows is not known",
				      device->name, i + 1);
	}
	for (unsigned int i = target.first; !status && i < target.end; i++)
		status = capture_slot(&target.store, &target.store.info.display[i], slots[i],
				      pictures);

	return nkk_close(&target.store, status);
}
