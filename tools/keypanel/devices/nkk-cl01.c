// SPDX-License-Identifier: GPL-2.0
/* The NKK CL01: slots on its card, and framebuffers if its overlay asks for them. */

#include "devices/kind.h"

/* Where it has not answered yet, its two switches are known all the same. */
static void add_controls(struct shape *shape)
{
	struct nkk_info usual = nkk_info_of_kind(NKK_KIT_CL01_SWITCH);

	nkk_add_controls(shape, shape->nkk.displays ? &shape->nkk : &usual,
			 shape->screens ? CAN_PIXELS : 0, shape->screens > 1 ? CAN_PIXELS : 0);
}

static void probe(struct shape *shape)
{
	nkk_probe(shape);
	fb_probe(shape, false);
	add_controls(shape);
}

static enum status describe(const struct description *description, struct shape *shape)
{
	static const char *const modes[] = { "switch", "display", NULL };
	/* By how many framebuffers there are. */
	static const char *const fbs[] = { "", "mirror", "per-key", NULL };
	int mode = parse_word(description->mode ?: modes[0], modes);
	int screens = parse_word(description->fb ?: fbs[0], fbs);
	const struct nkk_display *display = &shape->nkk.display[0];

	if (mode < 0)
		return fail(STATUS_BAD_INPUT, "mode takes switch or display, not \"%s\"",
			    description->mode);
	if (screens < 0)
		return fail(STATUS_BAD_INPUT, "fb takes per-key or mirror, not \"%s\"",
			    description->fb);

	shape->nkk = nkk_info_of_kind(NKK_KIT_CL01_SWITCH + mode);
	fb_describe(shape, screens, display->visible_width, display->visible_height, false);
	add_controls(shape);

	return STATUS_OK;
}

static enum status render(const struct shape *shape, struct content *content, struct face *face)
{
	if (!shape->screens)
		return fail(STATUS_UNSUPPORTED,
			    "%s has no framebuffer; add fb=mirror to its overlay, or use --slot",
			    shape->device.name);

	return fb_render(shape, content, face);
}

static enum status capture(const struct shape *shape, long key, struct animation *pictures)
{
	return (shape->screens ? fb_capture : nkk_capture)(shape, key, pictures);
}

const struct device_ops nkk_cl01_ops = {
	.probe = probe,
	.describe = describe,
	.render = render,
	.send = fb_send,
	.wait = fb_wait,
	.store = nkk_show_slot,
	.capture = capture,
	.name_key = nkk_name_key,
	.max_brightness = NKK_MAX_BRIGHTNESS,
};
