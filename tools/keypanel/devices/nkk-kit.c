// SPDX-License-Identifier: GPL-2.0
/* The NKK kits: slots that are written once, and text that newer firmware draws. */

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "devices/kind.h"

#define LINE_PITCH	(NKK_FONT_HEIGHT + 1)
#define MAX_LINES	8

struct lines {
	unsigned int count;
	struct nkk_text line[MAX_LINES];
};

static void add_controls(struct shape *shape)
{
	unsigned int can = shape->nkk.features & NKK_FEATURE_DRAW ? CAN_TEXT | CAN_COLOUR : 0;

	nkk_add_controls(shape, &shape->nkk, can, can);
}

static void probe(struct shape *shape)
{
	nkk_probe(shape);
	add_controls(shape);
}

static enum status describe(const struct description *description, struct shape *shape)
{
	int kit = parse_word(description->kit ?: "", nkk_kind_names);

	if (kit < 0 || !nkk_is_kit(kit))
		return fail(STATUS_BAD_INPUT, "a kit needs kit = ff, fs, ds or rocker");

	shape->nkk = nkk_info_of_kind(kit);
	shape->nkk.features = kit == NKK_KIT_ROCKER ? 0 : NKK_FEATURE_DRAW;
	add_controls(shape);

	return STATUS_OK;
}

/* At a blank, or after a hyphen between two letters. */
static bool may_break(const char *text, size_t at)
{
	return text[at] == ' ' ||
	       (at >= 2 && isalnum(text[at - 2]) && text[at - 1] == '-' && isalpha(text[at]));
}

/* The length of the line that begins at @text, or -1 if its first word is too long. */
static int line_length(const char *text, size_t columns)
{
	size_t length = strcspn(text, "\r\n");

	if (length <= columns)
		return length;

	for (length = columns; length && !may_break(text, length);)
		length--;

	return length ? (int)length : -1;
}

static enum status break_lines(const struct nkk_display *display, const char *text,
			       struct lines *lines)
{
	unsigned int columns = MIN(display->width / NKK_FONT_PITCH, NKK_MAX_TEXT);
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

static enum status render(const struct shape *shape, struct content *content, struct face *face)
{
	const struct device *device = &shape->device;
	struct nkk_info info = shape->nkk;
	enum status status = STATUS_OK;
	unsigned int first, end;

	if (content->path)
		return fail(STATUS_UNSUPPORTED,
			    "%s shows only stored pictures, and a slot is written once; give --slot",
			    device->name);
	if (!info.displays)
		status = device_need_online(device) ?: nkk_identify(device, &info);
	status = status ?: choose_switches(device, face->key, info.displays, &first, &end);
	if (status)
		return status;
	if (!(info.features & NKK_FEATURE_DRAW))
		return fail(STATUS_UNSUPPORTED,
			    "%s cannot draw, and shows only what is stored; see --slot of %s",
			    device->name, content->text ? "text" : "show");
	if (content->lettering.font || content->lettering.size)
		return fail(STATUS_UNSUPPORTED, "%s has one font; --font and --size need --slot",
			    device->name);

	face_set_text(face, content->text);
	face->background = PIXEL_BLACK;
	content_colours(content, &face->ink, &face->background);
	for (unsigned int i = first; !status && i < end; i++)
		status = break_lines(&info.display[i], face->text, &(struct lines) {});

	return status;
}

static enum status draw_display(struct nkk_target *target, unsigned int index,
				const struct face *face, struct lines *lines)
{
	const struct nkk_display *display = &target->store.info.display[index];
	struct nkk_fill fill = { .display = index, .count = display->height };
	enum status status;

	fill.color = pixel_rgb565(face->background);
	status = nkk_request(&target->store, NKK_IOC_FILL_ROWS, &fill, NULL, "fill display",
			     index + 1);

	for (unsigned int i = 0; !status && i < lines->count; i++) {
		struct nkk_text *line = &lines->line[i];

		line->display = index;
		line->row = (display->height + 1 - lines->count * LINE_PITCH) / 2 + i * LINE_PITCH;
		line->column = (display->width - line->length * NKK_FONT_PITCH) / 2;
		line->foreground = pixel_rgb565(face->ink);
		line->background = fill.color;
		if (line->length)
			status = nkk_request(&target->store, NKK_IOC_DRAW_TEXT, line, NULL,
					     "draw on display", index + 1);
	}

	return status;
}

/* It takes the controller for one face at a time, and so never draws into a download. */
static enum status draw(struct display *display, const struct face *face, size_t frame)
{
	const struct device *device = &display->shape.device;
	struct nkk_target target;
	enum status status = nkk_open_target(device, face->key, &target);

	/* The next stored picture would paint over it. */
	if (!status && target.store.was_playing) {
		int error = device_write(device, "playback", "0");

		target.store.was_playing = false;
		if (error)
			status = device_failed(device, "stop playback", error);
	}
	for (unsigned int i = target.first; !status && i < target.end; i++) {
		struct lines lines = {};

		status = break_lines(&target.store.info.display[i], face->text, &lines) ?:
			 draw_display(&target, i, face, &lines);
	}

	return nkk_close(&target.store, status);
}

const struct device_ops nkk_kit_ops = {
	.probe = probe,
	.describe = describe,
	.render = render,
	.send = draw,
	.store = nkk_show_slot,
	.capture = nkk_capture,
	.name_key = nkk_name_key,
	.max_brightness = NKK_MAX_BRIGHTNESS,
};
