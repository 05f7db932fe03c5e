// SPDX-License-Identifier: GPL-2.0
/* Pictures on an NKK controller without a framebuffer: its slots, and its firmware's drawing. */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "base/user.h"
#include "devices/display.h"
#include "devices/nkk-store.h"

/* Whether the firmware leaves a column between characters is not stated, so allow for one. */
#define CHARACTER_PITCH	(NKK_FONT_WIDTH + 1)
#define LINE_PITCH	(NKK_FONT_HEIGHT + 1)
#define MAX_LINES	8

/* An open controller, and the displays that are meant. */
struct target {
	struct nkk_store store;
	unsigned int first;
	unsigned int end;
};

struct lines {
	unsigned int count;
	struct nkk_text line[MAX_LINES];
};

enum status choose_switches(const struct device *device, long key, unsigned int count,
			    unsigned int *first, unsigned int *end)
{
	*first = key == ALL_KEYS ? 0 : key - 1;
	*end = key == ALL_KEYS ? count : key;
	if (*first < count)
		return STATUS_OK;

	return fail(STATUS_UNSUPPORTED, "%s has no display %ld; it has %u, counted from 1",
		    device->name, key, count);
}

static enum status open_target(const struct device *device, long key, struct target *target)
{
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
static enum status give_block(struct target *target, enum nkk_format format, unsigned int slot)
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

static enum status write_slot(struct target *target, enum nkk_format format, unsigned int slot,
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
static enum status store_content(struct target *target, const struct place *place,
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
	struct target target;
	enum status status;

	status = open_target(device, place->key, &target);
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

/* The length of the line that begins at @text, or -1 if its first word is too long. */
static int line_length(const char *text, size_t columns)
{
	size_t length = strcspn(text, "\r\n");

	if (length <= columns)
		return length;

	for (length = columns; length && text[length] != ' ';)
		length--;

	return length ? (int)length : -1;
}

static enum status break_lines(const struct nkk_display *display, const char *text,
			       struct lines *lines)
{
	unsigned int columns = MIN(display->width / CHARACTER_PITCH, NKK_MAX_TEXT);
	unsigned int rows = MIN((display->height + 1) / LINE_PITCH, MAX_LINES);

	for (const char *at = text; *at; at++)
		if ((*at < ' ' || *at > '~') && *at != '\n' && *at != '\r')
			return fail(STATUS_BAD_INPUT,
				    "the firmware's font is plain ASCII; --slot stores any text");

	while (*text) {
		int length = line_length(text, columns);

		if (length < 0 || lines->count == rows)
			return fail(STATUS_BAD_INPUT,
				    "the firmware's font allows %u lines of %u characters here",
				    rows, columns);
		lines->line[lines->count].length = length;
		memcpy(lines->line[lines->count++].text, text, length);
		text += length;
		text += strspn(text, " \r");
		text += *text == '\n';
	}

	return STATUS_OK;
}

static enum status draw_display(struct target *target, unsigned int index,
				const struct content *content, struct lines *lines)
{
	const struct nkk_display *display = &target->store.info.display[index];
	struct pixel ink, background = PIXEL_BLACK;
	struct nkk_fill fill = { .display = index, .count = display->height };
	enum status status;

	content_colours(content, &ink, &background);
	fill.color = pixel_rgb565(background);
	status = nkk_request(&target->store, NKK_IOC_FILL_ROWS, &fill, NULL, "fill display",
			     index + 1);

	for (unsigned int i = 0; !status && i < lines->count; i++) {
		struct nkk_text *line = &lines->line[i];

		line->display = index;
		line->row = (display->height + 1 - lines->count * LINE_PITCH) / 2 + i * LINE_PITCH;
		line->column = (display->width - line->length * CHARACTER_PITCH) / 2;
		line->foreground = pixel_rgb565(ink);
		line->background = fill.color;
		if (line->length)
			status = nkk_request(&target->store, NKK_IOC_DRAW_TEXT, line, NULL,
					     "draw on display", index + 1);
	}

	return status;
}

enum status nkk_draw(const struct device *device, long key, const struct content *content)
{
	struct lines lines[NKK_MAX_DISPLAYS] = {};
	struct target target;
	enum status status;

	status = open_target(device, key, &target);
	if (!status && !(target.store.info.features & NKK_FEATURE_DRAW))
		status = fail(STATUS_UNSUPPORTED,
			      "%s cannot draw, and shows only what is stored; see --slot of %s",
			      device->name, content->text ? "text" : "show");
	if (!status && (content->lettering.font || content->lettering.size))
		status = fail(STATUS_UNSUPPORTED, "%s has one font; --font and --size need --slot",
			      device->name);
	if (status)
		return nkk_close(&target.store, status);

	for (unsigned int i = target.first; !status && content->text && i < target.end; i++)
		status = break_lines(&target.store.info.display[i], content->text, &lines[i]);

	/* The next stored picture would paint over it. */
	if (!status && target.store.was_playing) {
		int error = device_write(device, "playback", "0");

		target.store.was_playing = false;
		if (error)
			status = device_failed(device, "stop playback", error);
	}
	for (unsigned int i = target.first; !status && i < target.end; i++)
		status = draw_display(&target, i, content, &lines[i]);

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

enum status nkk_capture(const struct device *device, long key, struct animation *pictures)
{
	long slots[NKK_MAX_DISPLAYS] = {};
	struct target target;
	enum status status;
	char value[16];

	status = open_target(device, key, &target);
	if (status)
		return nkk_close(&target.store, status);

	for (unsigned int i = target.first; !status && i < target.end; i++) {
		device_read(device, i ? "image2" : "image1", value, sizeof(value));
		if (!parse_number(value, 1, UINT16_MAX, &slots[i]))
			status = fail(STATUS_FAILED, "%s: which slot display %u shows is not known",
				      device->name, i + 1);
	}
	for (unsigned int i = target.first; !status && i < target.end; i++)
		status = capture_slot(&target.store, &target.store.info.display[i], slots[i],
				      pictures);

	return nkk_close(&target.store, status);
}
