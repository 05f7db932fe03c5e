// SPDX-License-Identifier: GPL-2.0
/* What a view means on a device of a given shape. */

#include <stdlib.h>
#include <string.h>

#include "service/render.h"
#include "service/words.h"

/* After a number, as in "21.5 °C". */
#define MAX_UNIT_LETTERS	3

struct views *views_of(const struct unit *unit, const struct view *all)
{
	struct views *views = g_malloc0(sizeof(*views) +
					unit->elements->len * sizeof(views->list[0]));

	for_each(struct element, element, unit->elements)
		views->list[views->count++] = (struct named_view) {
			g_strdup(element->part), view_copy(&all[element->index])
		};

	return views;
}

void views_free(struct views *views)
{
	for (unsigned int i = 0; views && i < views->count; i++) {
		g_free(views->list[i].part);
		view_clear(&views->list[i].view);
	}
	g_free(views);
}

const struct view *views_find(const struct views *views, const struct control *control)
{
	for (unsigned int i = 1; i < views->count; i++)
		if (!strcmp(views->list[i].part, control->name))
			return &views->list[i].view;

	return &views->list[0].view;
}

bool control_serves(const struct shape *shape, const struct control *control, unsigned int can)
{
	for (size_t i = 1; control == shape->controls && i < shape->count; i++)
		if (shape->controls[i].can & can)
			return false;

	return control->can & can;
}

bool shape_is_known(const struct shape *shape)
{
	return shape->device.kind != DEVICE_NKK_KIT || shape->nkk.displays;
}

bool shape_wears(const struct shape *shape)
{
	return shape->screens > 1;
}

struct pixel view_light(const struct shape *shape, const struct view *view)
{
	/* An LCD shows nothing unlit. */
	struct pixel light = shape->screen.lcd ? PIXEL_WHITE : PIXEL_BLACK;
	int level = MAX_LIGHT_LEVEL;

	if (view->color.alpha)
		light = view->color;
	if (!shape->max_brightness && view->brightness != NO_BRIGHTNESS)
		level = MIN(view->brightness, level);
	if (view->blank || view->dark || view->blinked)
		level = 0;

	return (struct pixel) {
		light.red * level / MAX_LIGHT_LEVEL, light.green * level / MAX_LIGHT_LEVEL,
		light.blue * level / MAX_LIGHT_LEVEL, UINT8_MAX
	};
}

struct view view_content(const struct control *control, const struct view *view)
{
	/* A kit's firmware draws, and a kit cannot turn its displays off. */
	bool by_firmware = (control->can & (CAN_COLOUR | CAN_PICTURE)) == CAN_COLOUR;
	struct view content = *view;

	if (control->can & CAN_LIGHT)
		content.color = PIXEL_CLEAR;
	else if (view->blinked || (view->dark && by_firmware))
		content = VIEW_BLANK;
	content.scene = NULL;

	return content;
}

bool view_is_tiled(const struct shape *shape, const struct control *control,
		   const struct view *view)
{
	const struct control *whole = shape->controls;

	return view->spans && (view->text || view->picture) && shape->screen.lcd &&
	       whole->width * whole->height > control->width * control->height;
}

static bool is_reading(const char *text)
{
	size_t length = strspn(text, "+-." G_CSET_DIGITS);
	double number;

	if (number_parse(text, &number))
		return true;

	return (strcspn(text, G_CSET_DIGITS) < length || g_str_has_prefix(text, UNKNOWN_TEXT)) &&
	       !strpbrk(text + length, G_CSET_DIGITS) &&
	       g_utf8_strlen(text + length, -1) <= MAX_UNIT_LETTERS;
}

/* A number stands at the right. Scrolling or cut, it could be read as another. */
static char *on_digits(const char *text, unsigned int digits)
{
	unsigned int used = 0;

	if (!is_reading(text))
		return g_strdup(text);

	for (const char *at = text; *at; at = g_utf8_next_char(at))
		used += at == text || !strchr(".,", *at) || strchr(".,", at[-1]);
	if (used > digits || !strcmp(text, UNKNOWN_TEXT))
		return g_strnfill(digits, '-');

	return g_strdup_printf("%*s%s", digits - used, "", text);
}

enum status view_render(const struct shape *shape, const struct control *control,
			const struct view *view, bool lenient, struct face *face)
{
	char *digits = view->text && shape->digits ? on_digits(view->text, shape->digits) : NULL;
	struct content content = CONTENT_DEFAULTS;
	enum status status;

	content.path = view->picture;
	content.text = digits ?: (view->text && *view->text ? view->text : NULL);
	content.lettering.font = view->font;
	content.lettering.size = view->size;
	content.lettering.ink = view->color;
	content.lettering.lenient = lenient;
	content.background = view->background;
	content.fit = view->fit;
	status = content_free(&content, face_render(shape, control->key, &content, face));
	g_free(digits);

	return status;
}

void face_cut(const struct shape *shape, const struct control *control, const struct face *whole,
	      struct face *tile)
{
	int columns = whole->format.width / control->width;
	struct picture *part = picture_new(control->width, control->height, PIXEL_WHITE);

	*tile = (struct face) {
		.key = control->key,
		.count = whole->count,
		.frames = xalloc(whole->count, sizeof(*tile->frames)),
		.plays = whole->plays,
		.format = whole->format,
	};
	tile->format.width = part->width;
	tile->format.height = part->height;

	for (size_t i = 0; i < whole->count; i++) {
		struct picture *all = format_decode(&whole->format, whole->frames[i].bytes);

		picture_paste(part, all, -(control->key % columns) * part->width,
			      -(control->key / columns) * part->height);
		tile->frames[i].delay_ms = whole->frames[i].delay_ms;
		tile->frames[i].bytes = xalloc(format_size(&tile->format), 1);
		format_encode(&tile->format, part, tile->frames[i].bytes);
		free(all);
	}
	free(part);
}
