// SPDX-License-Identifier: GPL-2.0
/* An open device, and what it shows now. Only what has changed is sent. */

#include <stdlib.h>
#include <string.h>

#include "devices/nkk-store.h"
#include "service/canvas.h"
#include "service/gallery.h"
#include "service/machine.h"
#include "service/words.h"

#define TIMEOUT		"stale_timeout_ms"
#define NOT_KNOWN	(-1)

struct shown {
	bool valid;
	bool tiled;
	struct view content;
	const struct face *face;	/* NULL for a slot */
	size_t frame;
	unsigned int plays;
	uint64_t frame_ends;
	bool sent;
	struct pixel light;		/* PIXEL_CLEAR if it is not known */
	char *trouble;
};

struct canvas {
	struct display display;
	struct gallery gallery;
	struct shown shown[1 + MAX_KEYS];
	char *scene;
	int brightness;
	int dark;
	uint64_t watchdog_ms;
	char found_brightness[8];	/* these two are to be put back, unless empty */
	char found_timeout[16];
};

static void forget(struct shown *shown)
{
	gallery_put(shown->face);
	view_clear(&shown->content);
	*shown = (struct shown) { .trouble = shown->trouble };
}

/* A face that cannot be drawn is told of once, and is no reason to try again. */
static void choose_content(struct canvas *canvas, const struct control *control,
			   struct shown *shown, const struct view *view, uint64_t now)
{
	const struct shape *shape = &canvas->display.shape;
	struct view content = view_content(control, view);
	bool tiled = view_is_tiled(shape, control, &content);
	struct pixel light = shown->light;
	struct held_errors held;

	if (shown->valid && shown->tiled == tiled && view_same_content(&content, &shown->content))
		return;

	forget(shown);
	shown->valid = true;
	shown->tiled = tiled;
	shown->content = view_copy(&content);
	shown->light = light;
	shown->frame_ends = NEVER;
	if (content.slot || !(control->can & CAN_TEXT))
		return;

	errors_hold(&held);
	shown->face = gallery_get(&canvas->gallery, shape, control, &content);
	complain(&shown->trouble, shape->device.name, errors_take(&held));
	if (shown->face->count > 1 && !shape_wears(shape))
		shown->frame_ends = now + MAX(shown->face->frames->delay_ms, 1);
}

/* Keeps the file's pace. After a long wait it goes on where it was. */
static void move_picture(struct shown *shown, uint64_t now)
{
	const struct face *face = shown->face;

	if (!face || face->count < 2)
		return;

	if (shown->frame_ends < now - 1000)
		shown->frame_ends = now;
	while (shown->frame_ends <= now) {
		if (shown->frame + 1 == face->count && ++shown->plays == face->plays) {
			shown->frame_ends = NEVER;
			return;
		}
		shown->frame = (shown->frame + 1) % face->count;
		shown->frame_ends += MAX(face->frames[shown->frame].delay_ms, 1);
		shown->sent = false;
	}
}

static enum status show_content(struct canvas *canvas, const struct control *control,
				const struct view *view, uint64_t now, uint64_t *next)
{
	struct shown *shown = &canvas->shown[control - canvas->display.shape.controls];
	enum status status = STATUS_OK;

	choose_content(canvas, control, shown, view, now);
	if (!view->dark) {
		move_picture(shown, now);
		*next = MIN(*next, shown->frame_ends);
	}

	if (!shown->sent && shown->content.slot)
		status = device_select(&canvas->display.shape, control->key, shown->content.slot);
	else if (!shown->sent && shown->face && shown->face->count)
		status = display_send(&canvas->display, shown->face, shown->frame);
	shown->sent = !status;

	return status;
}

static enum status show_light(struct canvas *canvas, const struct control *control,
			      const struct view *view)
{
	const struct shape *shape = &canvas->display.shape;
	struct shown *shown = &canvas->shown[control - shape->controls];
	struct pixel light = view_light(shape, view);
	enum status status;

	if (!memcmp(&light, &shown->light, sizeof(light)))
		return STATUS_OK;

	status = device_light(&shape->device, control->key, NULL, light);
	shown->light = status ? PIXEL_CLEAR : light;

	return status;
}

/* Never twice, since that would start a menu or a video anew. */
static enum status show_scene(struct canvas *canvas, const char *scene)
{
	const struct shape *shape = &canvas->display.shape;
	enum status status;

	if (!(shape->controls->can & CAN_SCENE) || !g_strcmp0(scene, canvas->scene))
		return STATUS_OK;

	status = device_scene(&shape->device, scene);
	g_free(canvas->scene);
	canvas->scene = status ? NULL : g_strdup(scene);

	return status;
}

static enum status show_backlight(struct canvas *canvas, int brightness, bool dark)
{
	const struct device *device = &canvas->display.shape.device;
	char folder[PATH_MAX], *found = canvas->found_brightness;
	enum status status = STATUS_OK;

	if (!canvas->display.shape.max_brightness)
		return STATUS_OK;

	if (brightness != canvas->brightness) {
		if (!*found && device_node(device, NODE_BACKLIGHT, 0, folder))
			sysfs_read(folder, "brightness", found, sizeof(canvas->found_brightness));
		status = device_brightness(device, brightness == NO_BRIGHTNESS ?
						   strtol(found, NULL, 10) : brightness);
		if (status)
			return status;
		canvas->brightness = brightness;
	}
	if (dark != canvas->dark) {
		status = device_darken(device, dark);
		canvas->dark = status ? NOT_KNOWN : dark;
	}

	return status;
}

/* A CL01's mirror draws on both keys at once, but a slot is chosen for each. */
static bool has_content(const struct shape *shape, const struct control *control, bool any_slot)
{
	if (control_serves(shape, shape->controls, CAN_TEXT) && !any_slot)
		return control == shape->controls;

	return control_serves(shape, control, CAN_TEXT | CAN_SLOT);
}

enum status canvas_show(struct canvas *canvas, const struct views *views, uint64_t *next)
{
	const struct shape *shape = &canvas->display.shape;
	const struct view *whole = &views->list[0].view;
	bool any_slot = false, all_blank = true;
	enum status status = STATUS_OK;
	uint64_t now = clock_ms();

	for (unsigned int i = 0; i < views->count; i++) {
		any_slot |= views->list[i].view.slot;
		all_blank &= views->list[i].view.blank;
	}

	*next = NEVER;
	for (size_t i = 0; !status && i < shape->count; i++) {
		const struct control *control = &shape->controls[i];
		const struct view *view = views_find(views, control);

		if (has_content(shape, control, any_slot))
			status = show_content(canvas, control, view, now, next);
		else
			canvas->shown[i].valid = false;
		if (!status && control_serves(shape, control, CAN_LIGHT))
			status = show_light(canvas, control, view);
	}

	/* A controller that shows only slots has no other way to be blank. */
	all_blank &= (shape->controls->can & (CAN_SLOT | CAN_TEXT)) == CAN_SLOT;

	return status ?: show_backlight(canvas, whole->brightness, whole->dark || all_blank) ?:
	       show_scene(canvas, whole->scene ?: "black");
}

enum status canvas_set_watchdog(struct canvas *canvas, uint64_t ms)
{
	const struct device *device = &canvas->display.shape.device;
	char text[sizeof(canvas->found_timeout)];
	int error = 0;

	if (ms == canvas->watchdog_ms)
		return STATUS_OK;

	if (!*canvas->found_timeout)
		error = device_read(device, TIMEOUT, canvas->found_timeout, sizeof(text));
	snprintf(text, sizeof(text), "%u", (unsigned int)ms);
	error = error ?: device_write(device, TIMEOUT, ms ? text : canvas->found_timeout);
	if (error)
		return device_failed(device, "set its " TIMEOUT, error);

	canvas->watchdog_ms = ms;

	return STATUS_OK;
}

void canvas_feed_watchdog(struct canvas *canvas)
{
	device_write(&canvas->display.shape.device, "stale", "0");
}

static void forget_all(struct canvas *canvas)
{
	for (size_t i = 0; i < COUNT(canvas->shown); i++)
		forget(&canvas->shown[i]);
	gallery_clear(&canvas->gallery);
}

static enum status open_display(struct canvas *canvas, const struct device *device)
{
	enum status status = display_open(device, &canvas->display);
	struct nkk_info info;

	/* Asking again gives the reason. */
	if (!status && !shape_is_known(&canvas->display.shape))
		return nkk_identify(device, &info) ?:
		       fail(STATUS_NO_DEVICE, "%s: cannot ask which kit it is", device->name);

	return status;
}

enum status canvas_refresh(struct canvas *canvas)
{
	struct device device = canvas->display.shape.device;

	forget_all(canvas);
	display_close(&canvas->display);

	return open_display(canvas, &device);
}

static void tidy_up(struct canvas *canvas)
{
	struct views *empty = g_malloc0(sizeof(*empty) + sizeof(empty->list[0]));
	struct held_errors held;
	uint64_t next;

	/* Not blank, which would leave an LCD unlit for the next program. */
	empty->list[empty->count++].view.brightness = NO_BRIGHTNESS;
	errors_hold(&held);
	canvas_show(canvas, empty, &next);
	canvas_set_watchdog(canvas, 0);
	free(errors_take(&held));
	views_free(empty);
}

void canvas_close(struct canvas *canvas, bool tidy)
{
	if (tidy)
		tidy_up(canvas);
	forget_all(canvas);
	for (size_t i = 0; i < COUNT(canvas->shown); i++)
		free(canvas->shown[i].trouble);
	display_close(&canvas->display);
	g_free(canvas->scene);
	g_free(canvas);
}

enum status canvas_open(const struct device *device, struct canvas **canvas)
{
	enum status status;

	*canvas = g_new0(struct canvas, 1);
	(*canvas)->brightness = NO_BRIGHTNESS;
	(*canvas)->dark = NOT_KNOWN;
	status = open_display(*canvas, device);
	if (status)
		canvas_close(g_steal_pointer(canvas), false);

	return status;
}
