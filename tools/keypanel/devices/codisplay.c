// SPDX-License-Identifier: GPL-2.0
/* The Codisplay: seven-segment digits, whose driver draws the text. */

#include <errno.h>
#include <glib.h>
#include <string.h>

#include "devices/kind.h"

#define USUAL_DIGITS	6
#define MAX_BRIGHTNESS	98

static enum status describe(const struct description *description, struct shape *shape)
{
	long digits = description->digits ?: USUAL_DIGITS;

	if (digits != 4 && digits != 6)
		return fail(STATUS_BAD_INPUT, "digits takes 4 or 6");

	shape->digits = digits;
	shape_add(shape, "", ALL_KEYS, CAN_TEXT);

	return STATUS_OK;
}

static void probe(struct shape *shape)
{
	bool four = device_is(&shape->device, "num_chars", "4");

	describe(&(struct description) { .digits = four ? 4 : USUAL_DIGITS }, shape);
}

static enum status render(const struct shape *shape, struct content *content, struct face *face)
{
	const struct lettering *lettering = &content->lettering;
	char *composed;

	if (content->path || (!content->text && content->background.alpha))
		return fail(STATUS_UNSUPPORTED,
			    "%s has seven-segment digits of one colour; use \"keypanel text\"",
			    shape->device.name);
	if (lettering->font || lettering->size || lettering->ink.alpha ||
	    content->background.alpha || face->key != ALL_KEYS)
		return fail(STATUS_UNSUPPORTED, "%s has no fonts, colours or keys to choose from",
			    shape->device.name);
	if (content->text && strlen(content->text) > MAX_TEXT_BYTES)
		return fail(STATUS_BAD_INPUT, "the text is over %d bytes", MAX_TEXT_BYTES);

	/* The driver gives each character a digit, also an accent that follows its letter. */
	composed = g_utf8_normalize(content->text ?: "", -1, G_NORMALIZE_NFC);
	face_set_text(face, composed ?: content->text);
	g_free(composed);

	return STATUS_OK;
}

static enum status send_text(struct display *display, const struct face *face, size_t frame)
{
	int error = device_write(&display->shape.device, "message", face->text);

	display->removed = error == ENOENT || error == ENODEV;

	return error ? device_failed(&display->shape.device, "show the text", error) : STATUS_OK;
}

static enum status check_online(struct display *display, long key)
{
	return device_state_sent(&display->shape.device);
}

static enum status capture(const struct shape *shape, long key, struct animation *pictures)
{
	return fail(STATUS_UNSUPPORTED, "%s has no pixels; %s/%s/message has its text",
		    shape->device.name, DEVICE_CLASS, shape->device.name);
}

const struct device_ops codisplay_ops = {
	.probe = probe,
	.describe = describe,
	.render = render,
	.send = send_text,
	.wait = check_online,
	.capture = capture,
	.max_brightness = MAX_BRIGHTNESS,
};
