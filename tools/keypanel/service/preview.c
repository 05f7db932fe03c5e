// SPDX-License-Identifier: GPL-2.0
/* A sheet with a row for each page, and one more for each of its conditions. */

#include <stdlib.h>
#include <string.h>

#include "service/gallery.h"
#include "service/machine.h"
#include "service/service.h"
#include "service/verify.h"
#include "service/words.h"

#define MAX_PIXELS	(32 << 20)
#define ZOOM		2
#define GAP		12
#define LABEL_WIDTH	200
#define HEAD_HEIGHT	24
#define LABEL_SIZE	14
/* For what has no pixels of ours: a scene, a slot, a digit. */
#define BOX_HEIGHT	48
#define BOX_WIDTH	64
#define DIGIT_WIDTH	16
#define LIGHT_HEIGHT	6
#define PAPER		pixel_from_rgb(0x303438)
#define LED_RED		pixel_from_rgb(0xff3020)

struct row {
	const struct page *page;
	const struct condition *condition;
};

struct column {
	const struct unit *unit;
	const struct control *control;
	struct box box;
};

struct sheet {
	const struct config *config;
	struct shape shapes[MAX_UNITS];
	struct gallery galleries[MAX_UNITS];
	struct view views[MAX_CONTROLS + MAX_UNITS];
	GArray *rows;
	GArray *columns;
	int width;
	int row_height;
	struct picture *picture;
};

static void add_conditions(struct sheet *sheet, const struct page *page, const struct page *of,
			   GHashTable *seen)
{
	for_each(struct section, section, of->sections) {
		struct row row = { page, &section->condition };

		if (row.condition->words && row.condition->value->kind != VALUE_PAGE &&
		    g_hash_table_add(seen, (char *)row.condition->words))
			g_array_append_val(sheet->rows, row);
	}
}

static void choose_rows(struct sheet *sheet)
{
	GHashTable *seen = g_hash_table_new(g_str_hash, g_str_equal);

	for_each(struct page, page, sheet->config->pages) {
		struct row row = { .page = page };

		g_array_append_val(sheet->rows, row);
		add_conditions(sheet, page, page, seen);
		add_conditions(sheet, page, &sheet->config->all, seen);
		g_hash_table_remove_all(seen);
	}
	g_hash_table_unref(seen);
}

static void choose_columns(struct sheet *sheet, const struct unit *unit)
{
	const struct shape *shape = &sheet->shapes[unit->index];

	for (const struct control *control = shape->controls;
	     control < shape->controls + shape->count; control++) {
		struct column column = { unit, control, { .x = sheet->width } };

		if (!control_serves(shape, control, CAN_TEXT) &&
		    !control_serves(shape, control, CAN_SLOT | CAN_SCENE))
			continue;

		column.box.width = ZOOM * (shape->digits ? (int)shape->digits * DIGIT_WIDTH :
					   control->can & CAN_SCENE ? BOX_WIDTH :
					   control->width ?: BOX_WIDTH);
		column.box.height = ZOOM * (shape->digits ? BOX_HEIGHT / 2 :
					    control->can & CAN_SCENE ? BOX_HEIGHT :
					    control->height ?: BOX_HEIGHT);
		sheet->width += column.box.width + GAP;
		sheet->row_height = MAX(sheet->row_height, column.box.height + GAP);
		g_array_append_val(sheet->columns, column);
	}
}

static void fill(struct sheet *sheet, struct box box, struct pixel colour)
{
	struct picture *part = picture_new(box.width, box.height, colour);

	picture_paste(sheet->picture, part, box.x, box.y);
	free(part);
}

static void write_in(struct sheet *sheet, struct box box, const char *text, int size,
		     struct pixel ink, struct pixel background)
{
	struct fitting fitting = {
		.width = box.width, .height = box.height, .background = background,
	};
	struct lettering lettering = { .size = size, .ink = ink, .lenient = true };
	struct picture *part;

	fill(sheet, box, background);
	if (text && text[strspn(text, " ")] && !font_draw(text, &lettering, &fitting, &part)) {
		picture_paste(sheet->picture, part, box.x, box.y);
		free(part);
	}
}

/* A digit at a time, so that a number stands where it will. What scrolls shows its start. */
static void draw_digits(struct sheet *sheet, struct box box, const char *text)
{
	struct box digit = { box.x, box.y, ZOOM * DIGIT_WIDTH, box.height };

	fill(sheet, box, PIXEL_BLACK);
	for (; text && *text && digit.x < box.x + box.width; digit.x += digit.width) {
		const char *end = g_utf8_next_char(text);
		char *letter;

		end += *end == '.' || *end == ',';
		letter = g_strndup(text, end - text);
		write_in(sheet, digit, letter, digit.width, LED_RED, PIXEL_BLACK);
		g_free(letter);
		text = end;
	}
}

/* An LCD's clear pixels have the colour of its light. */
static void draw_pixels(struct sheet *sheet, struct box box, const struct face *face,
			struct pixel light)
{
	struct picture *frame = format_decode(&face->format, face->frames->bytes);

	for (int y = 0; y < MIN(box.height, ZOOM * frame->height); y++) {
		for (int x = 0; x < MIN(box.width, ZOOM * frame->width); x++) {
			struct pixel pixel = frame->pixels[y / ZOOM * frame->width + x / ZOOM];

			sheet->picture->pixels[(box.y + y) * sheet->width + box.x + x] =
				face->format.lcd && pixel.green ? light : pixel;
		}
	}
	free(frame);
}

static void draw_cell(struct sheet *sheet, const struct column *column, struct box box,
		      const struct view *view)
{
	const struct shape *shape = &sheet->shapes[column->unit->index];
	const struct control *control = column->control;
	struct view content = view_content(control, view);
	const struct face *face;
	char slot[16];

	if (view->slot || !(control->can & CAN_TEXT)) {
		snprintf(slot, sizeof(slot), "slot %d", view->slot);
		write_in(sheet, box, view->slot ? slot : view->scene, LABEL_SIZE, PIXEL_WHITE,
			 PIXEL_BLACK);
		box.y += box.height - LIGHT_HEIGHT;
		box.height = LIGHT_HEIGHT;
		if (control->can & CAN_LIGHT)
			fill(sheet, box, view_light(shape, view));
		return;
	}

	face = gallery_get(&sheet->galleries[column->unit->index], shape, control, &content);
	if (face->count && face->frames->bytes)
		draw_pixels(sheet, box, face, view_light(shape, view));
	else if (shape->digits)
		draw_digits(sheet, box, face->text);
	else
		write_in(sheet, box, face->text, ZOOM * NKK_FONT_HEIGHT, face->ink,
			 face->background);
	gallery_put(face);
}

static void on_show(void *context, const struct element *element, const struct view *view)
{
	struct sheet *sheet = context;

	view_clear(&sheet->views[element->index]);
	sheet->views[element->index] = view_copy(view);
}

static void on_changed(void *context, const struct value *value)
{
}

/* Gives the value a text for which the condition holds. */
static void satisfy(struct machine *machine, const struct condition *condition)
{
	const struct value *value = condition->value;
	char *text, *right = machine_fill(machine, condition->text);
	double number = 0;

	number_parse(right, &number);

	if (condition->comparison == COMPARE_EQUAL)
		text = strcmp(right, UNKNOWN_TEXT) ? g_strdup(right) : NULL;
	else if (condition->comparison == COMPARE_UNEQUAL)
		text = machine_holds(machine, condition) ? g_strdup(machine_text(machine, value)) :
							   number_text(!number);
	else
		text = number_text(number + (condition->comparison == COMPARE_LESS ? -1 : 1));
	machine_set(machine, value, text, 0);
	g_free(text);
	g_free(right);
}

static void draw_row(struct sheet *sheet, const struct row *row, int y)
{
	static const struct machine_outputs outputs = { .show = on_show, .changed = on_changed };
	const struct config *config = sheet->config;
	struct machine *machine = machine_new(config, &outputs, sheet, 0);
	char *label = g_strjoin("\nif ", row->page->name,
				row->condition ? row->condition->words : NULL, NULL);

	for_each(struct value, value, config->values)
		if (!value->initial || value->kind == VALUE_ONLINE)
			machine_set(machine, value, value->initial ? "1" : "0", 0);
	machine_set(machine, config->values->pdata[0], row->page->name, 0);
	if (row->condition)
		satisfy(machine, row->condition);
	machine_settle(machine, 0);
	machine_free(machine);

	write_in(sheet, (struct box) { 0, y, LABEL_WIDTH, sheet->row_height - GAP }, label,
		 LABEL_SIZE, PIXEL_WHITE, PAPER);
	for (unsigned int i = 0; i < sheet->columns->len; i++) {
		const struct column *column = &g_array_index(sheet->columns, struct column, i);
		struct views *views = views_of(column->unit, sheet->views);
		struct box box = column->box;

		box.y = y + (sheet->row_height - GAP - box.height) / 2;
		draw_cell(sheet, column, box, views_find(views, column->control));
		views_free(views);
	}
	g_free(label);
}

static void draw_sheet(struct sheet *sheet)
{
	for (unsigned int i = 0; i < sheet->columns->len; i++) {
		const struct column *column = &g_array_index(sheet->columns, struct column, i);
		char *name = g_strjoin("/", column->unit->name,
				       *column->control->name ? column->control->name : NULL, NULL);

		write_in(sheet, (struct box) { column->box.x, 0, column->box.width, HEAD_HEIGHT },
			 name, LABEL_SIZE, PIXEL_WHITE, PAPER);
		g_free(name);
	}
	for (unsigned int i = 0; i < sheet->rows->len; i++)
		draw_row(sheet, &g_array_index(sheet->rows, struct row, i),
			 HEAD_HEIGHT + i * sheet->row_height);
}

enum status service_preview(const struct config *config, struct picture **picture)
{
	struct sheet *sheet = g_new0(struct sheet, 1);
	enum status status = STATUS_OK;
	int64_t height;

	sheet->config = config;
	sheet->rows = g_array_new(FALSE, FALSE, sizeof(struct row));
	sheet->columns = g_array_new(FALSE, FALSE, sizeof(struct column));
	sheet->width = LABEL_WIDTH + GAP;
	sheet->row_height = BOX_HEIGHT + GAP;
	choose_rows(sheet);
	for_each(struct unit, unit, config->units) {
		shape_for(unit, &sheet->shapes[unit->index]);
		choose_columns(sheet, unit);
	}

	height = HEAD_HEIGHT + (int64_t)sheet->rows->len * sheet->row_height;
	if (height * sheet->width > MAX_PIXELS) {
		status = fail(STATUS_BAD_INPUT, "%u states need a sheet of over %d megapixels",
			      sheet->rows->len, MAX_PIXELS >> 20);
	} else {
		sheet->picture = picture_new(sheet->width, height, PAPER);
		draw_sheet(sheet);
	}

	*picture = sheet->picture;
	for (size_t i = 0; i < COUNT(sheet->galleries); i++)
		gallery_clear(&sheet->galleries[i]);
	for (size_t i = 0; i < COUNT(sheet->views); i++)
		view_clear(&sheet->views[i]);
	g_array_unref(sheet->rows);
	g_array_unref(sheet->columns);
	g_free(sheet);

	return status;
}
